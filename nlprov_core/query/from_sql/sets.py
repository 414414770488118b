"""DISTINCT, UNION, INTERSECT and EXCEPT."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from sqlglot import exp

from nlprov_core.catalog import Catalog
from nlprov_core.errors import NotUnderstood
from nlprov_core.query.dependencies import Dependencies
from nlprov_core.query.from_sql.names import Relation
from nlprov_core.query.from_sql.parse import refusal
from nlprov_core.query.reading import (
    Aggregate,
    Among,
    AnyOf,
    Entity,
    Field,
    Function,
    Reading,
    Sort,
    Term,
    is_measure,
)
from nlprov_core.query.walk import renumbered

_MERGED_REPEATS = "UNION ALL would repeat some rows. Each is shown once."


def is_summarized(reading: Reading) -> bool:
    """Whether anything is computed over a Reading's groups."""
    terms = (*reading.outputs, *(sort.term for sort in reading.order))
    return bool(reading.having) or any(map(is_measure, terms))


def without_repeats(reading: Reading, catalog: Catalog, new_id: Callable[[], int]) -> Reading:
    """One answer for each different row of outputs."""
    dependencies = Dependencies(reading, catalog)
    plain = [term for term in reading.outputs if not is_measure(term)]
    if all(dependencies.decide(plain, term) for term in reading.per) and (plain or not reading.per):
        return reading
    if any(is_measure(term) and not _is_bare(term) for term in reading.outputs):
        raise refusal("DISTINCT or a set operation over aggregates whose groups are not selected")
    if any(is_measure(sort.term) for sort in reading.order) or len(plain) < len(reading.outputs):
        # Which groups share a row is not known before they are ranked, so repeats stay.
        return reading
    if reading.having:
        qualifying = renumbered(replace(reading, outputs=reading.per, order=(), limit=None), new_id)
        member = Among(reading.per, qualifying, nulls_match=True)
        reading = replace(reading, conditions=(*reading.conditions, member), having=())

    def settled(sort: Sort) -> Sort:
        if dependencies.decide(plain, sort.term):
            return sort
        first = Function.MAXIMUM if sort.descending else Function.MINIMUM
        return replace(sort, term=Aggregate(first, sort.term))

    return replace(reading, per=(), order=tuple(map(settled, reading.order)))


def combine(
    node: exp.SetOperation,
    left: Relation,
    right: Relation,
    catalog: Catalog,
    new_id: Callable[[], int],
) -> Relation:
    name = node.key.upper()
    keeps_repeats = not node.args.get("distinct")
    if len(left.names) != len(right.names):
        raise NotUnderstood(f"The two sides of {name} must select the same number of columns.")
    if keeps_repeats and not isinstance(node, exp.Union):
        raise refusal(f"{name} ALL")

    def branches(reading: Reading) -> list[Reading]:
        if reading.limit is not None:
            reading = _limit_as_condition(reading, name, new_id)
        parts = (replace(reading, union=(), order=()), *reading.union)
        return [without_repeats(part, catalog, new_id) for part in parts]

    if isinstance(node, exp.Union):
        first, *rest = (
            _told_apart_by_outputs(branch, catalog)
            for side in (left, right)
            for branch in branches(side.reading)
        )
        if len({tuple(map(is_measure, branch.outputs)) for branch in (first, *rest)}) > 1:
            raise refusal("a UNION of an aggregate with a plain column")
        notes = (_MERGED_REPEATS,) if keeps_repeats else ()
        reading = replace(first, union=tuple(rest), notes=notes)
        return Relation(reading, left.names, exact_rows=not keeps_repeats)

    def filtered(branch: Reading) -> Reading:
        other = renumbered(right.reading, new_id)
        test = Among(branch.outputs, other, isinstance(node, exp.Except), nulls_match=True)
        if any(map(is_measure, branch.outputs)):
            return replace(branch, having=(*branch.having, test))
        return replace(branch, conditions=(*branch.conditions, test))

    first, *rest = map(filtered, branches(left.reading))
    return Relation(replace(first, union=tuple(rest), notes=()), left.names)


def as_one_branch(reading: Reading, new_id: Callable[[], int]) -> Reading:
    """A union of the same columns of one table, as a condition on that table."""
    shapes = {_shape(branch) for branch in (reading, *reading.union)}
    shape = shapes.pop()
    if shapes or shape is None:
        raise refusal("a UNION of different columns inside FROM or WITH")
    entity = Entity(new_id(), shape[0])
    outputs: tuple[Term, ...] = tuple(Field(entity.id, column) for column in shape[1])
    whole = replace(reading, union=(), order=(), limit=None)
    parts = (reading,) if reading.limit is not None else (whole, *reading.union)
    either = AnyOf(tuple(Among(outputs, part, nulls_match=True) for part in parts))
    return Reading((entity,), outputs, (either,), sql_semantics=True)


def _shape(reading: Reading) -> tuple[str, tuple[str, ...]] | None:
    fields = [term for term in reading.outputs if isinstance(term, Field)]
    entities = {field.entity for field in fields} & {entity.id for entity in reading.entities}
    if len(fields) < len(reading.outputs) or {field.entity for field in fields} != entities:
        return None
    if len(entities) != 1:
        return None
    return reading.entity(fields[0].entity).table, tuple(field.column for field in fields)


def _limit_as_condition(reading: Reading, operation: str, new_id: Callable[[], int]) -> Reading:
    if reading.union or any(map(is_measure, reading.outputs)):
        raise refusal(f"a LIMIT on aggregates inside a {operation}")
    member = Among(reading.outputs, renumbered(reading, new_id), nulls_match=True)
    conditions = (*reading.conditions, member)
    return replace(reading, conditions=conditions, per=(), having=(), order=(), limit=None)


def _told_apart_by_outputs(branch: Reading, catalog: Catalog) -> Reading:
    """A union merges its branches' answers by their outputs, so these alone must make groups."""
    plain = [term for term in branch.outputs if not is_measure(term)]
    dependencies = Dependencies(branch, catalog)
    if branch.per and not (plain and all(dependencies.decide(plain, t) for t in branch.per)):
        raise refusal("a UNION of groups whose columns are not selected")
    return replace(branch, per=())


def _is_bare(term: Term) -> bool:
    return isinstance(term, Aggregate) and term.function is Function.ANY
