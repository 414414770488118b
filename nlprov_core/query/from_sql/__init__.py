"""Lift a SELECT from any translator into a Reading. The given text itself never runs.

`Builder` writes down the query's exact meaning. Each pass then keeps that meaning, and brings it
nearer to the shape that the same question would have if it were asked in English.
"""

from __future__ import annotations

from itertools import count

from nlprov_core.catalog import Catalog
from nlprov_core.query.from_sql.build import Builder
from nlprov_core.query.from_sql.find_absences import find_absences
from nlprov_core.query.from_sql.link_entities import link_entities
from nlprov_core.query.from_sql.name_answers import name_answers
from nlprov_core.query.from_sql.name_things import name_things
from nlprov_core.query.from_sql.note_pitfalls import note_pitfalls
from nlprov_core.query.from_sql.parse import parse, refusal
from nlprov_core.query.from_sql.tidy_conditions import tidy_conditions
from nlprov_core.query.reading import Reading
from nlprov_core.query.walk import renumbered

__all__ = ["lift"]

_PASSES = (tidy_conditions, find_absences, name_things, name_answers, link_entities, note_pitfalls)


def lift(sql: str, catalog: Catalog) -> Reading:
    """The Reading that means what `sql` means. Raises NotUnderstood, naming what is in the way."""
    try:
        reading = Builder(catalog).query(parse(sql)).reading
        for improve in _PASSES:
            reading = improve(reading, catalog)
        return renumbered(reading, count().__next__)
    except RecursionError:
        raise refusal("so many levels of nesting") from None
