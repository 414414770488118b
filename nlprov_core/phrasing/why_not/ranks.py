"""A rank that is too low for a top N."""

from __future__ import annotations

from nlprov_core.phrasing.tree import Phrase, say
from nlprov_core.phrasing.values import number, ordinal
from nlprov_core.phrasing.why_not.marking import Mark
from nlprov_core.phrasing.words import Words
from nlprov_core.query.reading import Thing
from nlprov_core.query.to_sql import RankedRow
from nlprov_core.text import Role


def limit_mark(words: Words) -> Mark:
    order = words.reading.order
    by = f" by {words.term(order[0].term)}" if order else ""
    return Mark(tuple(sort.span for sort in order[:1] if sort.span), f"{_top(words)}{by}")


def rank_phrase(row: RankedRow, last: RankedRow | None, words: Words, would: bool) -> Phrase:
    """What follows a name: "ranks 31st by number of albums, with 2; the top 3 ends at 11"."""
    if row.rank is None:
        comes = "would come" if would else "comes"
        return say(f"{comes} {ordinal(row.position + 1)}, and the question asks for {_top(words)}")
    term, value = words.reading.order[0].term, row.sorts[0][0]
    if value is None:
        return say(f"{'would have' if would else 'has'} no known {words.term(term)} to rank by")
    ranks = f"{'would rank' if would else 'ranks'} {ordinal(row.rank)} by {words.term(term)}"
    if isinstance(term, Thing) or would or last is None or last.sorts[0][0] in (None, value):
        return say(f"{ranks}, and the question asks for {_top(words)}")
    needed = "first place has" if words.reading.limit == 1 else f"the last of {_top(words)} has"
    own, cut = (words.value(term, each.sorts[0][0], Role.NUMBER) for each in (row, last))
    return say(f"{ranks}, with ", own, f"; {needed} ", cut)


def _top(words: Words) -> str:
    limit = words.reading.limit or 0
    if limit == 1:
        return "only the first"
    return f"the {'top' if words.reading.order else 'first'} {number(limit)}"
