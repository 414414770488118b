"""Where SQL means something that its author may not, the Reading keeps the meaning and says so."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from nlprov_core.catalog import Catalog
from nlprov_core.english.forms import plural
from nlprov_core.query.dependencies import Dependencies, may_be_null
from nlprov_core.query.reading import (
    Aggregate,
    Among,
    Field,
    Function,
    Reading,
    Thing,
    entities_in,
    leaves_of,
    parts_of,
)
from nlprov_core.query.walk import find_all, terms_tested

_ADDED_UP = {Function.COUNT: "count", Function.SUM: "total", Function.AVERAGE: "average"}


def note_pitfalls(reading: Reading, catalog: Catalog) -> Reading:
    notes = [note for part in find_all(reading, Reading) for note in _pitfalls(part, catalog)]
    return replace(reading, notes=tuple(dict.fromkeys((*reading.notes, *notes))))


def _pitfalls(reading: Reading, catalog: Catalog) -> Iterator[str]:
    dependencies = Dependencies(reading, catalog)
    nouns = {entity.id: catalog.tables[entity.table].noun for entity in reading.entities}
    terms = (*reading.outputs, *(s.term for s in reading.order), *terms_tested(reading.having))
    measures = [part for term in terms for part in parts_of(term) if isinstance(part, Aggregate)]
    extremes = {m for m in measures if m.function in (Function.MINIMUM, Function.MAXIMUM)}
    for measure in measures:
        term = measure.term
        measured = sorted(entities_in(measure) & nouns.keys())
        if measure.function is Function.ANY:
            if isinstance(term, Field) and measured and len(extremes) != 1:
                column = catalog.column(reading.entity(term.entity).table, term.column)
                yield f"The SQL does not group by {column.noun}, so it takes any one row's."
        elif measure.function not in _ADDED_UP or measure.distinct or isinstance(term, Thing):
            continue
        elif term is None:
            if len(nouns) > 1:
                yield "The SQL counts rows of a join, so it may count the same thing twice."
        elif measured and not dependencies.decide_row((*reading.identity, *map(Thing, measured))):
            yield (
                f"The join can repeat the same {nouns[measured[0]]}, so this "
                f"{_ADDED_UP[measure.function]} may include it more than once."
            )
    for entity in reading.entities:
        if entity.link and not entity.link.pairs and not _is_tied(entity.id, reading):
            pair = f"{nouns[entity.link.parent]} with all {plural(nouns[entity.id])}"
            yield f"The SQL has no join condition, so it pairs each {pair}."
    for test in leaves_of(reading.conditions):
        is_not_in = isinstance(test, Among) and test.terms and test.negated and not test.nulls_match
        if is_not_in and isinstance(test, Among) and _may_list_null(test.reading, catalog):
            yield "NOT IN finds nothing at all if its subquery gives a missing value."


def _is_tied(entity: int, reading: Reading) -> bool:
    link = reading.entity(entity).link
    tests = (*reading.conditions, *(link.conditions if link else ()))
    return any(entity in (used := entities_in(test)) and len(used) > 1 for test in tests)


def _may_list_null(reading: Reading, catalog: Catalog) -> bool:
    return any(isinstance(t, Field) and may_be_null(t, reading, catalog) for t in reading.outputs)
