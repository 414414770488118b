"""Columns that the question means without naming them: "cheapest", "after 2005", "when"."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

from nlprov_core.catalog.model import Column, Kind
from nlprov_core.english import thesaurus
from nlprov_core.understanding.grammar.chart import TEMPORAL, Chart, Nominal
from nlprov_core.understanding.lexicon.scales import AMOUNTS, RANKS, TOP, Scale
from nlprov_core.understanding.meaning import Ref
from nlprov_core.understanding.mentions.names import stems
from nlprov_core.understanding.mentions.relatedness import Tie

MOST_IMPLIED = 5
MOST_QUANTITIES = 3
_BOOKKEEPING = frozenset({"update", "updated", "modified"})


def implied(
    chart: Chart, start: int, end: int, why: str, fits: Callable[[Column], bool]
) -> list[Nominal]:
    return chart.best(_candidates(chart, start, end, why, fits), MOST_IMPLIED)


def _candidates(
    chart: Chart, start: int, end: int, why: str, fits: Callable[[Column], bool]
) -> Iterator[Nominal]:
    said = {m.ref for m in chart.mentions.names if m.tie <= Tie.VERB and not start <= m.start < end}
    seen: set[str] = set()
    for ref, column in chart.columns_in_play():
        if fits(column):
            features = [f"implied:{why}", f"implied:{why}:{column.kind}"]
            features += [f"implied {f}" for f in chart.support(ref.table, start, end)]
            if ref in said:
                features.append("implied and said elsewhere")
            if ref.table in seen:
                features.append("implied after another")
            if _BOOKKEEPING.intersection(column.noun.split()):
                features.append("implied bookkeeping")
            if column.kind is Kind.DATE and _is_own_date(chart, column, said):
                features.append("implied own date")
            if "birth" in column.noun:
                features.append(f"implied birth:{why}")
            seen.add(ref.table)
            yield Nominal(start, end, ref, tuple(features))


def _is_own_date(chart: Chart, column: Column, said: set[Ref]) -> bool:
    """Of an order's several dates, the order date is the one that goes without saying."""
    table = chart.catalog.tables[column.table]
    others = (c for c in table.columns.values() if c.kind is Kind.DATE and c is not column)
    is_other_said = any(Ref(table.name, other.name) in said for other in others)
    return column.noun in ("date", f"{table.noun} date") and not is_other_said


def quantities_of(chart: Chart, thing: Nominal) -> Iterator[Nominal]:
    """The numbers that a table may stand for: "average rating", "total payments"."""
    if thing.ref is None or thing.ref.column or thing.ref.via:
        return
    table = chart.catalog.tables[thing.ref.table]
    columns = [c for c in table.columns.values() if c.kind is Kind.NUMBER and not c.identifier]
    for column in columns if len(columns) <= MOST_QUANTITIES and not table.named else ():
        how = f"table for its number:{len(columns) == 1}:{is_about(column, AMOUNTS)}"
        ref, features = Ref(table.name, column.name), (*thing.features, how)
        yield replace(thing, ref=ref, features=features, noun=None)


def is_temporal(column: Column) -> bool:
    return column.kind in TEMPORAL


def is_about(column: Column, nouns: frozenset[str]) -> bool:
    return column.unit in nouns or any(
        not nouns.isdisjoint(stems(noun)) for noun in (column.noun, *column.synonyms)
    )


def on_scale(chart: Chart, start: int, end: int, scale: Scale) -> list[Nominal]:
    def fits(column: Column) -> bool:
        if column.kind in TEMPORAL and scale.later is not None:
            return True
        return (
            not column.identifier and column.kind is not Kind.FLAG and is_about(column, scale.nouns)
        )

    found = implied(chart, start, end, "age" if "age" in scale.nouns else "scale", fits)
    for nominal in found:
        column = chart.column(nominal.ref)
        if column and column.noun in thesaurus.attributes(scale.adjective)[:1]:
            nominal.features += ("implied by its own noun",)
    return found


def is_upward(scale: Scale, column: Column | None) -> bool:
    """Whether more of the adjective is a larger value in this column."""
    if column is not None and column.kind in TEMPORAL and scale.later is not None:
        return scale.later
    by_merit = scale is TOP or scale.adjective in ("good", "bad")
    if column is not None and by_merit and is_about(column, RANKS):
        return not scale.upward
    return scale.upward
