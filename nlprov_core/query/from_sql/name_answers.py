"""Says what one answer is: a thing where the query selects its name, and else a value.

`SELECT name FROM author` has an answer for each author, so namesakes stay apart, while
`SELECT year FROM paper` has one for each year, however often SQL would repeat it.
"""

from __future__ import annotations

from dataclasses import replace

from nlprov_core.catalog import Catalog
from nlprov_core.query.dependencies import Dependencies, optional_entities
from nlprov_core.query.from_sql.sets import is_summarized
from nlprov_core.query.reading import Field, Reading, Term, Thing, entities_in, is_measure


def name_answers(reading: Reading, catalog: Catalog) -> Reading:
    if not reading.union:
        return _with_things(_with_fewer_repeats(reading, catalog), catalog)
    # Branches merge by their outputs, so all of them must change alike or none.
    branches = [_with_things(branch, catalog) for branch in (reading, *reading.union)]
    shapes = {tuple(_table_of(term, b) for term in (*b.outputs, *b.per)) for b in branches}
    sorted_by_outputs = all(sort.term in branches[0].outputs for sort in reading.order)
    if len(shapes) > 1 or not sorted_by_outputs:
        return reading
    return replace(branches[0], union=tuple(branches[1:]))


def _table_of(term: Term, reading: Reading) -> str | None:
    return reading.entity(term.entity).table if isinstance(term, Thing) else None


def _labelled(reading: Reading, catalog: Catalog) -> dict[int, list[Field]]:
    """The entities whose whole name is among the outputs, with its columns."""
    labels = {
        entity.id: [Field(entity.id, name) for name in catalog.tables[entity.table].label]
        for entity in reading.entities
        if catalog.tables[entity.table].named
    }
    return {e: label for e, label in labels.items() if set(label) <= set(reading.outputs)}


def _with_fewer_repeats(reading: Reading, catalog: Catalog) -> Reading:
    """A plain SELECT has a row for each assignment. Keep apart only what a person would."""
    things = [Thing(entity.id) for entity in reading.entities]
    if is_summarized(reading) or set(reading.per) != set(things):
        return reading
    dependencies = Dependencies(reading, catalog)
    fields = [term for term in reading.outputs if isinstance(term, Field)]
    described = {f.entity for f in fields if sum(g.entity == f.entity for g in fields) > 1}
    for field in fields:
        table = catalog.tables[reading.entity(field.entity).table]
        if (table.named and field.column in table.label) or (field.column,) == table.key:
            described.add(field.entity)
    for sort in reading.order:
        if reading.limit is not None or sort.term not in reading.outputs:
            described |= entities_in(sort.term)
    per: list[Term] = [thing for thing in things if thing.entity in described]
    if reading.limit is not None and (reading.limit > 1 or not reading.order):
        # A LIMIT counts rows, so here each must stay an answer of its own.
        for thing in dependencies.essential(things):
            if not dependencies.decide(per, thing):
                per.append(thing)
    return replace(reading, per=tuple(per))


def _with_things(reading: Reading, catalog: Catalog) -> Reading:
    dependencies = Dependencies(reading, catalog)
    fixed = dependencies.entities(reading.identity) - optional_entities(reading)
    outputs, per = list(reading.outputs), list(reading.per)
    for entity, label in _labelled(reading, catalog).items():
        if entity not in fixed:
            continue
        start = outputs.index(label[0])
        own = [term for term in outputs if not is_measure(term) and entity in entities_in(term)]
        if own == label == outputs[start : start + len(label)]:
            outputs[start : start + len(label)] = [Thing(entity)]
        if Thing(entity) not in per:
            per.append(Thing(entity))
    if not any(map(is_measure, outputs)) and all(term in outputs for term in per):
        per = []
    return replace(reading, outputs=tuple(outputs), per=tuple(per))
