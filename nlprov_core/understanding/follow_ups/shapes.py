"""Changes the form of the answers: a count or a list, their order, their columns, their groups."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from nlprov_core.catalog import Catalog
from nlprov_core.catalog.model import Kind
from nlprov_core.errors import FollowUpRefused
from nlprov_core.provenance.outline import aggregates, outline
from nlprov_core.query.dependencies import Dependencies
from nlprov_core.query.graft import Graft, graft, pruned
from nlprov_core.query.reading import (
    Aggregate,
    Among,
    Comparison,
    Entity,
    Field,
    Function,
    Operator,
    Reading,
    Sort,
    Term,
    Thing,
    entities_in,
    is_measure,
)
from nlprov_core.query.reshape import with_optional
from nlprov_core.query.walk import renumbered, unused_id, with_ids

_CANNOT = "I can't do that with these answers. Please ask it as a whole question."


def them(reading: Reading, catalog: Catalog) -> Thing | Field:
    """The one term that tells the answers apart; for one number, what it is made of."""
    subject = outline(reading, catalog).subject.entity.id
    shown = [t for t in reading.identity if t in reading.outputs or t in reading.per]
    terms = Dependencies(reading, catalog).essential(shown) or (Thing(subject),)
    if Thing(subject) in terms:
        return Thing(subject)
    if len(terms) > 1 or not isinstance(terms[0], Thing | Field):
        raise FollowUpRefused(_CANNOT)
    return terms[0]


def frozen(reading: Reading, catalog: Catalog) -> Reading:
    """The same things as a plain list, so that a further test cannot let others in."""
    term = them(reading, catalog)
    own = reading.entity(term.entity)
    entity = Entity(unused_id(reading), own.table, noun=own.noun)
    shown = [t for t in reading.outputs if not is_measure(t) and entities_in(t) == {own.id}]
    outer, outputs = with_ids((term, tuple(shown) or (term,)), {own.id: entity.id})
    if reading.union:
        inner = reading if reading.outputs == (term,) else None
    else:
        per = tuple(t for t in reading.identity if t != term)
        order = reading.order if reading.limit is not None else ()
        inner = replace(reading, outputs=(term,), per=per, order=order, edited=False)
    if inner is None:
        raise FollowUpRefused(_CANNOT)
    per_thing = () if outer in outputs else (outer,)
    return Reading((entity,), outputs, (Among((outer,), inner),), per_thing)


def unshaped(reading: Reading, catalog: Catalog) -> Reading:
    """A Reading whose outputs can change, and leave the same rows behind them."""
    is_shaped = reading.limit is not None or reading.having or reading.union
    return frozen(reading, catalog) if is_shaped else reading


def counted(reading: Reading, catalog: Catalog) -> Reading:
    reading = unshaped(reading, catalog)
    term = them(reading, catalog)
    number = Aggregate(Function.COUNT, term, distinct=isinstance(term, Field))
    return _tidied(replace(reading, outputs=(number,), per=(), order=()))


def listed(reading: Reading, catalog: Catalog) -> Reading:
    """What one overall number is made of."""
    if reading.identity:
        return reading
    measured = next((m.term for m in aggregates(reading) if m.term), None)
    is_tally = any(m.function is Function.COUNT for m in aggregates(reading))
    if isinstance(measured, Field) and is_tally:
        return replace(reading, outputs=(measured,))
    thing = them(reading, catalog)
    values = (measured,) if isinstance(measured, Field) else ()
    return replace(reading, outputs=(thing, *values))


def measure_of(reading: Reading) -> Term | None:
    """The number that each answer has."""
    terms = (*(sort.term for sort in reading.order), *reading.outputs, *aggregates(reading))
    return next(filter(is_measure, terms), None) if reading.identity else None


def ranked(reading: Reading, order: Sequence[Sort], limit: int | None, catalog: Catalog) -> Reading:
    reading = listed(reading, catalog)
    order = [replace(sort, term=_sort_key(sort.term, reading, catalog)) for sort in order]
    return _tidied(replace(reading, order=tuple(order), limit=limit))


def sorted_by(last: Reading, catalog: Catalog, anchor: int, fragment: Reading) -> Reading | None:
    if not fragment.order or fragment.conditions or fragment.having or fragment.limit:
        return None
    if last.limit is not None:  # the same few, in another order
        last = frozen(last, catalog)
        anchor = last.root.id
    joined = _alongside(last, anchor, fragment, catalog)
    return ranked(joined.base, joined.shoot.order, None, catalog)


def limited(reading: Reading, catalog: Catalog, end: str, size: int) -> Reading:
    """The "top", "first", "bottom" or "last" few."""
    reading = listed(reading, catalog)
    order = reading.order
    measure = measure_of(reading)
    if end in ("top", "bottom") and measure and not (order and order[0].term == measure):
        order = (Sort(measure, descending=True),)
    elif end in ("top", "bottom") and not order:
        order = tuple(_by_numbers(reading, catalog))[:1]
    if end in ("bottom", "last"):
        order = turned(replace(reading, order=order)).order
    return replace(reading, order=order, limit=size)


def turned(reading: Reading) -> Reading:
    key = measure_of(reading)
    order = reading.order or ((Sort(key, descending=True),) if key else ())
    if not order:
        raise FollowUpRefused(
            "These answers have no order yet. Give one first, as in “sort by name”."
        )
    return replace(reading, order=tuple(replace(s, descending=not s.descending) for s in order))


def showing(last: Reading, catalog: Catalog, anchor: int, fragment: Reading) -> Reading | None:
    """Adds details to each answer, or turns to the things or the number that were asked for."""
    own = Thing(fragment.root.id)
    if fragment.outputs == (own,) or fragment.having or fragment.order:
        return None
    if pruned(fragment, {entity.id for entity in fragment.entities}) != fragment:
        return None  # it joins a table and asks nothing of it
    joined = graft(last, anchor, fragment)
    wanted = tuple(term for term in joined.shoot.outputs if term != Thing(anchor))
    fixed = Dependencies(joined.base, catalog).entities([Thing(anchor)])
    measured = {entity for term in wanted if is_measure(term) for entity in entities_in(term)}
    is_one_each = all(is_measure(term) or entities_in(term) <= fixed for term in wanted)
    is_listed = Dependencies(last, catalog).decide(last.identity, Thing(anchor))
    if is_listed and is_one_each and not (measured & fixed or fragment.conditions or last.union):
        joined = _alongside(last, anchor, fragment, catalog)
        return replace(joined.base, outputs=tuple(dict.fromkeys((*last.outputs, *wanted))))
    # "Their actors" are all of them, and not only the one that the films were picked by.
    base = unshaped(last, catalog) if joined.shared <= fixed else frozen(last, catalog)
    if base is not last and last.entity(anchor).table != base.root.table:
        return None
    joined = graft(base, anchor if base is last else base.root.id, fragment)
    shoot = joined.shoot
    outputs = shoot.outputs
    if not (measured or any(isinstance(term, Thing) for term in outputs)):
        outputs = (Thing(anchor if base is last else base.root.id), *outputs)
    conditions = (*base.conditions, *shoot.conditions)
    edited = replace(joined.base, outputs=outputs, conditions=conditions, per=shoot.per, order=())
    return _tidied(edited)


def grouped(last: Reading, catalog: Catalog, anchor: int, fragment: Reading) -> Reading | None:
    """The last number, or else a count of the last things, for each group."""
    if not fragment.identity or not any(map(is_measure, fragment.outputs)) or fragment.conditions:
        return None
    if fragment.outputs[-1] != Aggregate(Function.COUNT, Thing(fragment.root.id)):
        return None
    measures = tuple(filter(is_measure, last.outputs)) or aggregates(last)[: bool(last.order)]
    base = replace(last, limit=None) if measures else counted(last, catalog)
    if last.union or anchor not in {entity.id for entity in base.entities}:
        if measures or last.entity(anchor).table != base.root.table:
            return None
        anchor = base.root.id
    joined = graft(base, anchor, fragment)
    shoot = joined.shoot
    keys = tuple(term for term in shoot.outputs if not is_measure(term))
    outputs = (*keys, *(measures or base.outputs))
    edited = replace(joined.base, outputs=outputs, per=shoot.per, order=shoot.order)
    return pruned(edited, {e for term in base.identity for e in entities_in(term)})


def _alongside(last: Reading, anchor: int, fragment: Reading, catalog: Catalog) -> Graft:
    """A graft that loses no answer: one with no partner in a new table stays."""
    if last.union and fragment.entities[1:]:
        raise FollowUpRefused(_CANNOT)
    joined = graft(last, anchor, fragment)
    optional: set[int] = set()
    for entity in joined.shoot.entities:
        assert entity.link is not None
        parent = catalog.tables[joined.base.entity(entity.link.parent).table]
        is_sure = any(
            step.forward
            and (step.destination, step.pairs) == (entity.table, entity.link.pairs)
            and not any(parent.columns[name].has_nulls for name in step.key.columns)
            for step in catalog.steps(parent.name)
        )
        if entity.link.parent in optional or not is_sure:
            optional.add(entity.id)
    return replace(joined, base=with_optional(joined.base, optional))


def _sort_key(term: Term, reading: Reading, catalog: Catalog) -> Term:
    """A column that the answers add up stands for that total."""
    if is_measure(term) or Dependencies(reading, catalog).decide(reading.identity, term):
        return term
    for measure in aggregates(reading):
        if measure.term == term:
            return measure
    raise FollowUpRefused("I can't sort by that, because one answer may have several of them.")


def _by_numbers(reading: Reading, catalog: Catalog) -> Iterator[Sort]:
    """By a number that is shown, or else by one that is tested: the cheapest of the cheap."""
    tests = (test for test in reading.conditions if isinstance(test, Comparison))
    lower = (Operator.LESS, Operator.AT_MOST)
    sorts = [Sort(term, descending=True) for term in reading.outputs]
    sorts += (Sort(test.term, descending=test.operator not in lower) for test in tests)
    decide = Dependencies(reading, catalog).decide
    for sort in sorts:
        if isinstance(term := sort.term, Field) and decide(reading.identity, term):
            column = catalog.tables[reading.entity(term.entity).table].columns.get(term.column)
            if column and column.kind is Kind.NUMBER and not column.identifier:
                yield sort


def bounded(reading: Reading, test: Comparison, catalog: Catalog, among: bool) -> Reading:
    """With a test of the answers' own number. With `among`, a top few lets no others in."""
    if among and reading.limit is not None:
        member = frozen(reading, catalog).conditions[0]
        assert isinstance(member, Among)
        inner = renumbered(member.reading, count(unused_id(reading)).__next__)
        conditions = (*reading.conditions, Among((them(reading, catalog),), inner))
        reading = replace(reading, conditions=conditions, limit=None)
    others = (t for t in reading.having if among or getattr(t, "term", None) != test.term)
    return replace(reading, having=(*others, test))


def _tidied(reading: Reading) -> Reading:
    """Without the left joins that only served a column or an order that is gone."""
    return pruned(reading, {e.id for e in reading.entities if e.link and e.link.optional})
