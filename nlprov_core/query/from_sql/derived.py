"""Subqueries in FROM, and CTEs, rewritten as entities of the query that reads them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

from sqlglot import exp

from nlprov_core.catalog import Catalog
from nlprov_core.query.dependencies import Dependencies, may_be_null, optional_entities
from nlprov_core.query.from_sql.names import Relation
from nlprov_core.query.from_sql.parse import refusal
from nlprov_core.query.from_sql.predicates import equal, same
from nlprov_core.query.from_sql.sets import as_one_branch, is_summarized
from nlprov_core.query.reading import (
    Aggregate,
    Among,
    Comparison,
    Condition,
    Entity,
    Field,
    Function,
    Lookup,
    Operator,
    Reading,
    Sort,
    Term,
    Thing,
    entities_in,
    is_measure,
)
from nlprov_core.query.walk import free_terms, renumbered, with_ids


@dataclass(frozen=True)
class Place:
    """Where a subquery stands."""

    select: exp.Select
    is_grouped: bool  # the outer query has groups of its own
    is_left_joined: bool

    @property
    def is_alone(self) -> bool:
        return not self.select.args.get("joins")

    @property
    def only_counts_rows(self) -> bool:
        selected = [item.unalias() for item in self.select.expressions]
        counts = all(isinstance(item, exp.Count) and item.this == exp.Star() for item in selected)
        return counts and not any(map(self.select.args.get, ("joins", "where", "group", "having")))

    @property
    def only_picks_columns(self) -> bool:
        clauses = ("joins", "where", "order", "limit", "distinct")
        return not self.is_grouped and not any(map(self.select.args.get, clauses))


@dataclass(frozen=True)
class Arrival:
    """What one item of a FROM clause adds to its query."""

    columns: list[tuple[str, Term]]
    entities: tuple[Entity, ...] = ()
    conditions: tuple[Condition, ...] = ()
    per: tuple[Term, ...] = ()
    having: tuple[Condition, ...] = ()
    order: tuple[Sort, ...] = ()
    limit: int | None = None
    has_groups: bool = False
    row: Term | None = None  # if set, count(*) counts its different values


def bring_in(
    relation: Relation, place: Place, catalog: Catalog, new_id: Callable[[], int]
) -> Arrival:
    inner, names = relation.reading, relation.names
    if len(names) != len(inner.outputs):
        raise refusal("more column names than columns")
    if not relation.exact_rows:
        raise refusal("UNION ALL inside FROM or WITH")
    if inner.union:
        inner = as_one_branch(inner, new_id)
    if not inner.per and all(map(is_measure, inner.outputs)) and not place.is_alone:
        if inner.having or inner.limit == 0 or place.is_left_joined:
            raise refusal("a join to a total that may have no row")
        totals = (renumbered(replace(inner, outputs=(term,)), new_id) for term in inner.outputs)
        return Arrival(list(zip(names, map(Lookup, totals), strict=True)))
    if _can_merge(inner, place, catalog):
        return Arrival(
            list(zip(names, inner.outputs, strict=True)),
            inner.entities,
            inner.conditions,
            inner.per or inner.identity,
            inner.having,
            inner.order if place.is_alone and not place.is_grouped else (),
            inner.limit,
            has_groups=is_summarized(inner),
        )
    group = inner.per or inner.identity
    if place.only_counts_rows and len(group) == 1 and not may_be_null(group[0], inner, catalog):
        conditions = inner.conditions
        if inner.having or inner.limit is not None:
            kept = renumbered(replace(inner, outputs=group, per=group), new_id)
            conditions += (Among(group, kept),)
        return Arrival([], inner.entities, conditions, row=group[0])
    return _stand_in(inner, names, place, catalog, new_id)


def _can_merge(inner: Reading, place: Place, catalog: Catalog) -> bool:
    """Whether the subquery's entities can simply become the outer query's."""
    if inner.limit is not None:
        return place.only_picks_columns
    is_rows = not is_summarized(inner) and Dependencies(inner, catalog).decide_row(inner.identity)
    if place.is_left_joined:
        plain_columns = all(isinstance(term, Field) for term in inner.outputs)
        return is_rows and plain_columns and len(inner.entities) == 1
    if is_rows:
        return True
    # An outer query with no groups can take over the groups of one subquery, but not of two,
    # whose rows would multiply each other's measures.
    return not place.is_grouped and not _has_several_subqueries(place)


def _has_several_subqueries(place: Place) -> bool:
    ctes = {cte.alias.lower() for cte in place.select.root().find_all(exp.CTE)}
    items = [place.select.args["from_"], *(place.select.args.get("joins") or ())]
    return sum(isinstance(i.this, exp.Subquery) or i.this.name.lower() in ctes for i in items) > 1


def _stand_in(
    inner: Reading,
    names: tuple[str, ...],
    place: Place,
    catalog: Catalog,
    new_id: Callable[[], int],
) -> Arrival:
    """One row of a table stands for each of the subquery's rows, whose measures are looked up."""
    dependencies = Dependencies(inner, catalog)
    group = inner.per or inner.identity
    inner = replace(inner, per=group)
    own = [e for e in inner.entities if e.id not in optional_entities(inner)]
    deciding = [e for e in own if all(dependencies.decide([Thing(e.id)], term) for term in group)]
    exact = [entity for entity in deciding if entity.id in dependencies.entities(group)]
    holding = [
        entity
        for entity in own
        if all(entities_in(term) <= {entity.id} and not isinstance(term, Thing) for term in group)
        and len(catalog.tables[entity.table].key) == 1
    ]
    if not group or not (exact or holding):
        raise refusal("a subquery in FROM or WITH whose rows are not those of one table")
    model = (exact or holding)[0]
    entity = Entity(new_id(), model.table)
    moved = {model.id: entity.id}
    chosen: Term = Thing(model.id)
    if exact:
        key = catalog.tables[model.table].key
        ties: list[Condition] = [equal(Field(model.id, n), Field(entity.id, n)) for n in key]
    else:
        chosen = Aggregate(Function.MINIMUM, chosen)
        ties = [
            (same if may_be_null(term, inner, catalog) else equal)(term, with_ids(term, moved))
            for term in group
        ]
        if place.is_left_joined:
            ties.append(Comparison(Thing(entity.id), Operator.MISSING, negated=True))

    def column(term: Term) -> Term:
        is_own = not is_measure(term) and {part.entity for part in free_terms(term)} <= {model.id}
        if is_own and (isinstance(term, Field) or not place.is_left_joined):
            return with_ids(term, moved)
        conditions = (*inner.conditions, *ties)
        one = replace(inner, outputs=(term,), conditions=conditions, order=(), limit=None)
        return Lookup(renumbered(replace(one, having=()), new_id))

    member = Among((Thing(entity.id),), replace(inner, outputs=(chosen,)))
    columns = list(zip(names, map(column, inner.outputs), strict=True))
    return Arrival(columns, (entity,), (member,), per=(Thing(entity.id),))
