"""What a number is made of: its value for each answer, and its contributors, largest first."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import sqlalchemy as sa

from nlprov_core.provenance.evaluate import Key, Provenance
from nlprov_core.provenance.outline import Outline, Variable, aggregates, grain, terms_of
from nlprov_core.provenance.summarize import Identity, Summary, matching, place_among
from nlprov_core.query.dependencies import Dependencies
from nlprov_core.query.reading import (
    Aggregate,
    Field,
    Function,
    Reading,
    Term,
    Thing,
    Value,
    entities_in,
    is_measure,
    leaves_of,
)
from nlprov_core.query.to_sql import Groups


@dataclass(frozen=True, slots=True)
class Contribution:
    key: Key  # of a thing, or a value where different values are measured
    amount: Value  # what it adds to a count, a total or an average's total; else its own value
    times: int  # how often it is counted; 0 if it is NULL and left out


def measures_of(reading: Reading) -> tuple[Term, ...]:
    """The measures that a sentence states, whole formulas included."""
    terms = [*reading.outputs, *(sort.term for sort in reading.order)]
    terms += [term for leaf in leaves_of(reading.having) for term in terms_of(leaf)]
    return tuple(dict.fromkeys(term for term in terms if is_measure(term)))


def measure(
    provenance: Provenance, by: Sequence[Term], identities: Sequence[Identity]
) -> list[dict[Term, Value] | None]:
    """Every measure of each group; None for a group that is not an answer."""
    reading = provenance.outline.reading
    terms = tuple(dict.fromkeys((*measures_of(reading), *aggregates(reading))))
    scope = provenance.scope.where(sa.or_(*matching(provenance.scope, by, identities)))
    tested = (term for leaf in leaves_of(reading.having) for term in terms_of(leaf))
    groups = Groups(scope, by, (*terms, *tested, Aggregate(Function.COUNT)))
    place = sa.func.min(place_among(matching(groups, by, identities)))
    query = groups.select(place, *(groups.value(term).label(None) for term in terms))
    rows = provenance.source.fetch(query.having(*map(groups.condition, reading.having)))
    found = {row[0] or 0: dict(zip(terms, row[1:], strict=True)) for row in rows}
    return [found.get(identities.index(identity)) for identity in identities]


def contributor(aggregate: Aggregate, outline: Outline, summary: Summary) -> Term:
    """What an aggregate is made of: things, or different values."""
    reading, term = outline.reading, aggregate.term
    if term is not None and aggregate.distinct and entities_in(term):
        return term
    own = sorted(entities_in(aggregate) & {entity.id for entity in reading.entities})
    if not own:
        return row_thing(outline, summary).term
    dependencies = Dependencies(reading, outline.catalog)
    deciding = (e for e in own if dependencies.entities((Thing(e),)) >= set(own))
    return Thing(next(deciding, own[-1]))


def row_thing(outline: Outline, summary: Summary) -> Variable:
    """The named entity that comes closest to having one row for each joined row."""
    fixed = Dependencies(outline.reading, outline.catalog).entities(outline.reading.identity)
    finest = grain(outline.reading, outline.catalog)
    things = [variable for variable in outline.variables if variable.is_thing]
    return max(
        things, key=lambda v: (summary.count(v), v.entity.id == finest, v.entity.id not in fixed)
    )


def contributions(
    provenance: Provenance,
    aggregate: Aggregate,
    by: Term,
    offset: int = 0,
    limit: int | None = None,
) -> list[Contribution]:
    """An aggregate split by its `contributor`. Amounts are SQL's own, so they add up."""
    picks = aggregate.function in (Function.MINIMUM, Function.MAXIMUM)
    times = replace(aggregate, function=Function.COUNT)
    share = aggregate
    if aggregate.function is Function.AVERAGE:
        share = replace(aggregate, function=Function.SUM)
    if picks and isinstance(aggregate.term, Field):
        times = replace(times, distinct=True)
    groups = Groups(provenance.scope, (by,), (share, times))
    key, amount = groups.columns(by), groups.value(share)
    order = amount if aggregate.function is Function.MINIMUM else amount.desc()
    query = groups.select(amount.label(None), groups.value(times).label(None), *key)
    query = query.order_by(amount.is_(None), order, groups.support.desc(), *key)
    rows = provenance.source.stream(query.offset(offset or None).limit(limit))
    return [Contribution(row[2:], row[0], min(row[1], 1) if picks else row[1]) for row in rows]
