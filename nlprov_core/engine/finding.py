"""Find answers by what a person types for them: any case, an alias, some words, a typo."""

from __future__ import annotations

from enum import IntEnum

from rapidfuzz import fuzz

from nlprov_core.catalog import fold
from nlprov_core.catalog.model import Match
from nlprov_core.engine.evaluation import Evaluation
from nlprov_core.query.reading import Thing
from nlprov_core.query.to_sql import RankedRow

_CLOSE_ENOUGH = 85  # of 100
_SHORTEST_GUESS = 3


class Tier(IntEnum):
    EXACT = 0
    ALIAS = 1
    WORDS = 2
    PREFIX = 3
    TYPO = 4


def best_matches(typed: str, run: Evaluation, limit: int) -> list[RankedRow]:
    """The first rows of the best tier. A name that is stored as typed is never taken for a typo."""
    wanted, catalog = fold(typed), run.catalog
    # "invoice 12" is how an answer with no name of its own is shown.
    nouns = (f"{fold(table.noun)} " for table in catalog.tables.values())
    known = catalog.values.find(typed)
    aliases = {fold(" ".join(spellings[0] for _, spellings in value.parts)) for value in known}
    aliases.update(wanted.removeprefix(noun) for noun in nouns)
    best = Tier.WORDS if known else Tier.TYPO
    things = [run.words.table(t.entity) for t in run.reading.identity if isinstance(t, Thing)]
    names = {(v.table, *dict(v.parts)) for v in known if v.match is Match.EXACT}
    if any((table.name, *table.label) in names for table in things):
        best = Tier.ALIAS  # the artist Queen is not the answer Queen Latifah
    found: list[RankedRow] = []
    for row in run.stream() if wanted else ():
        tiers = [t for name in _names(row) if (t := _tier(wanted, aliases, name)) is not None]
        if tiers and min(tiers) < best:
            best, found = min(tiers), []
        if best in tiers and len(found) < limit:
            found.append(row)
    return found


def _names(row: RankedRow) -> set[str]:
    groups = (*row.outputs, *row.labels, row.values)
    return {
        fold(" ".join(str(part) for part in group if part is not None)) for group in set(groups)
    }


def _tier(wanted: str, aliases: set[str], name: str) -> Tier | None:
    if name == wanted:
        return Tier.EXACT
    if name in aliases:
        return Tier.ALIAS
    if not any(map(str.isalpha, wanted)):
        return None
    typed, words = wanted.split(), name.split()
    if set(typed) <= set(words):
        return Tier.WORDS
    if len(wanted) < _SHORTEST_GUESS:
        return None
    if all(any(word.startswith(part) for word in words) for part in typed):
        return Tier.PREFIX
    return Tier.TYPO if fuzz.ratio(wanted, name, score_cutoff=_CLOSE_ENOUGH) else None
