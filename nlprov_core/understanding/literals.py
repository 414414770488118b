"""The numbers and dates in a question."""

from __future__ import annotations

import re
import string
from datetime import date

from nlprov_core.english.periods import Period, find_periods
from nlprov_core.english.quantities import Quantity, find_quantities

__all__ = ["Period", "Quantity", "find_literals"]

# One character for one, so that offsets hold; `str.lower` can change a text's length.
_PLAIN = str.maketrans(
    string.ascii_uppercase + "−–‑’\t\n\u00a0\u202f", string.ascii_lowercase + "---'    "
)
_DATE_IN_DIGITS = re.compile(r"[0-9]+([-/.])[0-9]+\1[0-9]+")


def find_literals(text: str, today: date) -> list[Quantity | Period]:
    """Every candidate in order of position. Candidates may overlap; a bare year is a Quantity.

    >>> for literal in find_literals("5 MB since yesterday", date(2024, 3, 1)):
    ...     print(literal)
    Quantity(start=0, end=1, value=5, unit=None, ordinal=False, spelled=False)
    Quantity(start=0, end=4, value=5, unit='megabyte', ordinal=False, spelled=False)
    Period(start=11, end=20, first='2024-02-29', after='2024-03-01')
    """
    text = text.translate(_PLAIN)
    numbers = find_quantities(text)
    periods = find_periods(text, today, numbers)
    # The parts of 2018-03-17 are never numbers of their own.
    dates = [period for period in periods if _DATE_IN_DIGITS.match(text, period.start)]
    literals: list[Quantity | Period] = [
        number for number in numbers if not any(d.start <= number.start < d.end for d in dates)
    ]
    return sorted([*literals, *periods], key=lambda literal: (literal.start, literal.end))
