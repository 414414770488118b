"""The branches of a union, lined up so that their answers can be merged."""

from __future__ import annotations

from dataclasses import replace

from nlprov_core.errors import NotUnderstood
from nlprov_core.query.reading import Field, Reading, Term, Thing
from nlprov_core.query.walk import free_terms, rewrite


def branches_of(reading: Reading) -> tuple[Reading, ...]:
    """Each branch as a Reading of its own, the main one first.

    The main Reading's order and limit belong to the merged answers, so every branch has that
    order and no limit. `counterpart` finds a term of the main Reading in a branch.
    """
    if not reading.union:
        return (reading,)
    others = (leaf for branch in reading.union for leaf in branches_of(branch))
    return (replace(reading, union=(), limit=None), *(_aligned(reading, b) for b in others))


def counterpart(term: Term, main: Reading, branch: Reading) -> Term:
    """The term of `branch` that plays the part that `term` plays in `main`."""
    pairs = [
        *zip(main.outputs, branch.outputs, strict=False),
        *zip(main.per, branch.per, strict=False),
        *((a.term, b.term) for a, b in zip(main.order, branch.order, strict=False)),
    ]
    for mine, theirs in pairs:
        if mine == term:
            return theirs
    entities = {
        mine.entity: theirs.entity
        for mine, theirs in pairs
        if isinstance(mine, Thing | Field)
        and isinstance(theirs, Thing | Field)
        and main.entity(mine.entity).table == branch.entity(theirs.entity).table
    }
    if any(part.entity not in entities for part in free_terms(term)):
        raise _mismatch()
    return rewrite(
        term,
        lambda p: replace(p, entity=entities[p.entity]) if isinstance(p, Thing | Field) else p,
    )


def _aligned(main: Reading, branch: Reading) -> Reading:
    if len(main.outputs) != len(branch.outputs):
        raise _mismatch()
    for mine, theirs in zip(main.outputs, branch.outputs, strict=True):
        if _table(main, mine) != _table(branch, theirs):
            raise _mismatch()
    return replace(
        branch,
        per=tuple(counterpart(term, main, branch) for term in main.per),
        order=tuple(replace(s, term=counterpart(s.term, main, branch)) for s in main.order),
        limit=None,
    )


def _table(reading: Reading, term: Term) -> str | None:
    return reading.entity(term.entity).table if isinstance(term, Thing) else None


def _mismatch() -> NotUnderstood:
    return NotUnderstood("The two sides of that “or” ask for different things. Ask for each alone.")
