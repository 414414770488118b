"""Numbers and quoted values that the question has and its SQL lacks."""

from __future__ import annotations

import re
from datetime import date

from nlprov_core.catalog import fold
from nlprov_core.query.reading import Constant, Reading
from nlprov_core.query.walk import find_all
from nlprov_core.understanding.literals import Quantity, find_literals
from nlprov_core.understanding.mentions.words import Question

_NUMBER = re.compile(r"\d+(?:\.\d+)?")


def unused_literals(question: Question, reading: Reading) -> list[str]:
    """A note for each. Amounts with a unit are passed over, as the SQL may have converted them."""
    values = [constant.value for constant in find_all(reading, Constant)]
    values += [inner.limit for inner in find_all(reading, Reading)]
    texts = [str(value) for value in values if value is not None]
    numbers = [float(digits) for text in texts for digits in _NUMBER.findall(text)]
    quoted = [question.span(*quote) for quote in question.quotes]
    unused = [s.text for s in quoted if not any(_overlap(s.text, text) for text in texts)]
    literals = find_literals(question.text, date.today())
    for literal in literals:
        alone = not any(
            other is not literal and other.start < literal.end and literal.start < other.end
            for other in (*literals, *quoted)
        )
        if isinstance(literal, Quantity) and alone and not (literal.spelled or literal.unit):
            # "at least 3" may be "> 2", and "at least 1" a mere join.
            size = abs(literal.value)
            if size > 1 and not any(abs(size - number) <= 1 for number in numbers):
                unused.append(question.text[literal.start : literal.end])
    return [f"The question says “{text}”, but the SQL does not use it." for text in unused]


def _overlap(typed: str, stored: str) -> bool:
    one, other = fold(typed).replace(" ", ""), fold(stored).replace(" ", "")
    return one in other or (bool(other) and other in one)
