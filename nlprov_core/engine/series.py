"""The number that each answer has, in a form that a chart can show."""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from itertools import islice

from nlprov_core.catalog.model import Kind
from nlprov_core.engine.answer import Page
from nlprov_core.engine.evaluation import Evaluation
from nlprov_core.english.forms import plural
from nlprov_core.phrasing.values import number, stored
from nlprov_core.phrasing.words import Words
from nlprov_core.query.reading import Field, Function, Term, is_measure
from nlprov_core.query.to_sql import RankedRow

MOST_BARS = 20
MOST_TIMES = 5000


@dataclass(frozen=True, slots=True)
class Point:
    label: str
    value: float
    shown: str  # the value as the sentences write it
    time: datetime | None = None


@dataclass(frozen=True, slots=True)
class Series:
    title: str
    of: str  # what each point is: "country"
    measure: str  # "number of invoices"
    points: tuple[Point, ...]  # in the order of time, if every one has a `time`
    note: str = ""  # what was left out


def plotted(words: Words) -> Term | None:
    reading = words.reading
    terms = [*reading.outputs, *(sort.term for sort in reading.order)]
    numbers = [t for t in terms if _is_a_number(t, words) and len({*reading.identity} - {t})]
    return min(numbers, key=lambda term: not is_measure(term), default=None)


def series_of(run: Evaluation, title: str) -> Series | None:
    words, reading = run.words, run.reading
    term = plotted(words)
    if term is None:
        return None
    keys = [t for t in reading.identity if t != term and (t in reading.outputs or t in reading.per)]
    column = words.column(term)
    measure = words.term(term)
    if column and column.unit and column.unit not in measure:
        measure += f" ({plural(column.unit)})"
    of = " and ".join(words.term(key) for key in keys[:2])
    is_timed = len(keys) == 1 and words.scale(keys[0]) == "time" and reading.limit is None
    if is_timed and run.total <= MOST_TIMES:
        found = _over_time(run, term, reading.identity.index(keys[0]))
        if len({point.time for point in found}) == len(found) > 0:
            return Series(title, of, measure, found, _unplotted(run.total - len(found)))
    numbered = _numbered(run, term)
    is_ranked = bool(reading.order) and reading.order[0].term == term
    if is_ranked or (reading.order and run.total <= MOST_BARS):
        bars = list(islice(numbered, MOST_BARS))
    else:
        bars = heapq.nlargest(MOST_BARS, numbered, key=lambda pair: abs(pair[1]))
        bars.sort(key=lambda pair: -pair[1])
    page = Page(run, [row for row, _ in bars])
    points = tuple(Point(_label(page, row, term), value, _shown(value)) for row, value in bars)
    note = _unplotted(run.total - len(points))
    if run.total > MOST_BARS == len(points):
        which = "first" if is_ranked else "largest"
        note = f"The {which} {MOST_BARS} of {number(run.total)}. Export has them all."
    return Series(title, of, measure, points, note)


def _is_a_number(term: Term, words: Words) -> bool:
    column = words.column(term)
    if getattr(term, "function", None) is Function.ANY or words.scale(term) in ("text", "time"):
        return False
    if isinstance(term, Field):
        return column is not None and column.kind is Kind.NUMBER and not column.identifier
    return is_measure(term)


def _numbered(run: Evaluation, term: Term) -> Iterator[tuple[RankedRow, float]]:
    reading = run.reading
    at = [*reading.outputs, *(sort.term for sort in reading.order)].index(term)
    for row in run.stream():
        value = (*row.outputs, *row.sorts)[at][0]
        if isinstance(value, str) and (column := run.words.column(term)):
            value = _parsed(value.replace(column.symbol, "").replace(",", ""))
        if isinstance(value, int | float | Decimal) and math.isfinite(value):
            yield row, float(value)


def _parsed(text: str) -> float | None:
    try:
        return float(text)
    except ValueError:
        return None


def _over_time(run: Evaluation, term: Term, at: int) -> tuple[Point, ...]:
    found = []
    column = run.words.column(run.reading.identity[at])
    form = column.date_format if column else None
    for row, value in _numbered(run, term):
        when = row.identity[at][0]
        if when is not None:
            time = _time_of(str(when), form)
            if time is None:
                return ()
            label = str(when).removesuffix(" 00:00:00")
            found.append(Point(label, value, _shown(value), time))
    return tuple(sorted(found, key=lambda point: point.time or datetime.min))


def _time_of(text: str, form: str | None) -> datetime | None:
    padded = text + "-01-01"[max(len(text) - len("YYYY"), 0) :]
    try:
        time = datetime.strptime(text, form) if form else datetime.fromisoformat(padded)
    except ValueError:
        return None
    return time.replace(tzinfo=None)


def _label(page: Page, row: RankedRow, term: Term) -> str:
    """An answer's name, without the number that its bar shows."""
    name = page.name(row)
    return name if is_measure(term) else name.removesuffix(f", {_own(page, row, term)}")


def _own(page: Page, row: RankedRow, term: Term) -> str:
    run = page.evaluation
    return stored(row.labels[run.reading.identity.index(term)][0], run.words.column(term))


def _shown(value: float) -> str:
    return number(int(value) if value.is_integer() else value, rounded=True)


def _unplotted(count: int) -> str:
    return f"{number(count)} with no value {'is' if count == 1 else 'are'} left out." * bool(count)
