"""Where an answer stands in a top N: its rank, its ties and the runner-up."""

from __future__ import annotations

from dataclasses import dataclass

from nlprov_core.phrasing.tree import Phrase, say
from nlprov_core.phrasing.values import count_of, ordinal
from nlprov_core.phrasing.word_lists import EXTREMES
from nlprov_core.phrasing.words import Words
from nlprov_core.query.reading import Thing, Value
from nlprov_core.text import Role, Run


@dataclass(frozen=True, slots=True)
class Standing:
    rank: int
    ties: int  # other answers of the same rank
    value: Value  # of the first sort term
    after_missing: bool = False  # answers with no value rank above it, as SQL has them
    runner_up: tuple[str, Value] | None = (
        None  # of the first one left out: its name, if any, and value
    )


def standing_phrase(standing: Standing, words: Words, follows_value: bool) -> Phrase:
    """ ", the most; next is Led Zeppelin with 14". It may come right after the ranked value."""
    order = words.reading.order
    term, high = order[0].term, order[0].descending
    place = "" if standing.rank == 1 else f"{ordinal(standing.rank)} "
    by_value = words.scale(term) != "text" and not standing.after_missing
    if standing.value is None:
        said = f"; a missing {words.term(term)} sorts {'first' if standing.rank == 1 else 'last'}"
    elif not by_value or (len(order) > 1 and standing.rank > 1):
        keys = " and then ".join(words.term(sort.term) for sort in order)
        direction = ("Z to A" if high else "A to Z") if words.scale(term) == "text" else ""
        direction = direction or f"{words.extreme(term, high)} first"
        said = f"; that ranks {place or 'first '}by {keys} ({direction})"
    elif follows_value:
        extreme = EXTREMES["count"][high] if words.tallied(term) else words.extreme(term, high)
        said = f", the {place}{extreme}"
    else:
        said = f"; that is the {place}{words.superlative(term, high)}"
    tied = f", tied with {count_of(standing.ties, 'other')}" if standing.ties else ""
    if standing.runner_up is None:
        return say(said, tied)
    name, value = standing.runner_up
    shown = None if isinstance(term, Thing) else words.value(term, value, Role.NUMBER)
    if not name:
        return say(said, tied, say("; next is ", shown) if shown else "")
    measure = say(" with ", shown) if shown and not _is_named_by(shown.text, name) else ()
    return say(said, tied, "; next is ", Run(name, Role.VALUE), measure)


def _is_named_by(value: str, name: str) -> bool:
    return f" {name.partition(' (')[0]}".endswith(" " + value.strip("'"))
