"""Whether a predicate suits a column, and its operands in that column's terms."""

from __future__ import annotations

from datetime import date, timedelta
from typing import NamedTuple

from dateutil.relativedelta import relativedelta

from nlprov_core.catalog.model import Column, Kind
from nlprov_core.english.forms import plural
from nlprov_core.english.units import convert, dimension
from nlprov_core.query.reading import Function, Operator
from nlprov_core.understanding.grammar.chart import NUMERIC, TEMPORAL, Chart, Nominal
from nlprov_core.understanding.grammar.implied import is_upward
from nlprov_core.understanding.grammar.predicates import Predicate
from nlprov_core.understanding.meaning import (
    Act,
    Dates,
    Features,
    Job,
    Operand,
    Overall,
    Peer,
    Phrase,
    Ref,
)

YEARS = range(1000, 2200)
OLDEST = 130
COMMON_UNITS = ("minute", "second", "day", "month", "meter", "centimeter", "kilogram", "gram")
_UNITLESS = (None, "money", "scale", "ratio")


class Fit(NamedTuple):
    operator: Operator
    operands: tuple[Operand, ...]
    features: Features = ()
    doubt: str | None = None


def is_year(operand: Operand) -> bool:
    return isinstance(operand, int) and operand in YEARS


def tested(
    chart: Chart, subject: Nominal, predicate: Predicate, tag: str, *how: str, negated: bool = False
) -> list[Phrase]:
    """The phrase that tests a subject with a predicate, if they go together."""
    fitted = fit(chart, subject, predicate)
    if fitted is None:
        return []
    start, end = min(subject.start, predicate.start), max(subject.end, predicate.end)
    act = Act(Job.TEST, operator=fitted.operator, operands=fitted.operands, negated=negated)
    main, *others = subject.uses(act)
    if any(use.act.job is Job.SHOW for use in others):
        return []
    if subject.function:
        tag = "count test" if subject.function is Function.COUNT else "measure test"
    shape = f"{tag}:{chart.shape(subject.ref)}:{predicate.sort}:{predicate.cued}"
    features = (*subject.features, *predicate.features, *fitted.features, shape, *how)
    main = main._replace(start=start, end=end, doubt=fitted.doubt)
    return [Phrase(start, end, (main, *others, *predicate.others), tag, features)]


def fit(chart: Chart, subject: Nominal, predicate: Predicate) -> Fit | None:
    column = None if subject.function is Function.COUNT else chart.column(subject.ref)
    operator, operands = predicate.operator, predicate.operands
    if predicate.scale is not None and not is_upward(predicate.scale, column):
        operator = Operator.AT_MOST if operator is Operator.AT_LEAST else Operator.LESS
    if predicate.sort == "quantified" and operator is Operator.LESS:
        lowest = operands[0] == Overall(Function.MAXIMUM, None)
        operands = (Overall(Function.MINIMUM if lowest else Function.MAXIMUM, None),)
    plain = Fit(operator, operands)
    if subject.function is Function.COUNT:
        countable = predicate.sort == "number" and not (predicate.temporal or predicate.unit)
        return plain._replace(features=(f"count:{is_year(operands[0])}",)) if countable else None
    if column is None:
        return plain
    match predicate.sort:
        case "number" if _is_age(column, predicate):
            return _by_birth(chart.mentions.today, plain)
        case "number":
            return _number(column, predicate, plain, measured=subject.function is not None)
        case "date":
            return _dates(column, plain)
        case "text":
            return plain if column.kind is Kind.TEXT and not subject.function else None
        case "none":
            return None if subject.function else plain
    return _other(chart, subject, column, plain)


def _number(column: Column, predicate: Predicate, plain: Fit, measured: bool) -> Fit | None:
    numbers = [operand for operand in plain.operands if isinstance(operand, int | float)]
    years = all(map(is_year, numbers)) and not predicate.unit
    features = [f"number for:{column.kind}:{years}:{predicate.temporal}"]
    if column.kind is Kind.DATE:
        return Fit(plain.operator, tuple(map(str, numbers)), tuple(features)) if years else None
    if column.kind not in NUMERIC:
        fits = plain.operator is Operator.EQUALS and not predicate.unit
        return plain._replace(features=tuple(features)) if fits else None
    doubt = None
    unit, own_unit = predicate.unit, column.unit
    if unit is None and convert(1, predicate.next_unit, own_unit) not in (None, 1):
        return None  # 20 minutes are not 20 milliseconds
    converted = [convert(number, unit, own_unit) for number in numbers]
    if (unit or (own_unit and min(numbers) >= 1e6)) and None not in converted:
        numbers = [int(n) if n.is_integer() else n for n in converted if n is not None]
        features.append("unit converted")
    elif unit and dimension(unit) not in _UNITLESS and unit not in ("year", *column.noun.split()):
        if own_unit and dimension(own_unit) != "scale":
            return None
        likely = _likely_unit(column, numbers, unit)
        numbers = [convert(number, unit, likely) or number for number in numbers]
        numbers = [int(number) if number == int(number) else number for number in numbers]
        doubt = f"The database does not say, so I assumed that {column.noun} is in {plural(likely)}"
        features.append("unit unknown")
    if column.low is not None and column.high is not None and not measured:
        inside = all(column.low <= number <= column.high for number in numbers)
        near = all(column.low / 3 <= number <= column.high * 3 for number in numbers)
        features.append(f"in range:{inside}:{near}:{plain.operator is Operator.EQUALS}")
    return Fit(plain.operator, tuple(numbers), tuple(features), doubt)


def _likely_unit(column: Column, numbers: list[int | float], typed: str) -> str:
    """The first unit in which the numbers lie within the column's range."""
    for unit in (typed, *COMMON_UNITS):
        values = [convert(number, typed, unit) for number in numbers]
        if all(v is not None and (column.low or 0) <= v <= (column.high or 0) for v in values):
            return unit
    return typed


def _is_age(column: Column, predicate: Predicate) -> bool:
    is_birth = column.kind is Kind.DATE and "birth" in column.noun
    years = predicate.operands[0]
    is_about_age = predicate.scale is not None and "age" in predicate.scale.nouns
    return is_birth and is_about_age and isinstance(years, int) and 0 <= years < OLDEST


def _by_birth(today: date, plain: Fit) -> Fit:
    """Someone older than 60 has turned 61."""
    years = plain.operands[0]
    assert isinstance(years, int)
    years += plain.operator in (Operator.LESS, Operator.AT_LEAST)
    is_older = plain.operator in (Operator.LESS, Operator.AT_MOST)
    day = (today - relativedelta(years=years)).isoformat()
    return Fit(Operator.AT_MOST if is_older else Operator.GREATER, (day,), ("age from birth",))


def _dates(column: Column, plain: Fit) -> Fit | None:
    periods = [operand for operand in plain.operands if isinstance(operand, Dates)]
    first, after = periods[0].first, periods[-1].after
    if column.kind not in TEMPORAL:
        return None
    if column.kind is Kind.YEAR:
        if not (first.endswith("-01-01") and after.endswith("-01-01")):
            return None
        ends: tuple[Operand, Operand] = (int(first[:4]), int(after[:4]) - 1)
    else:
        ends = (_edge(periods[0], last=False), _edge(periods[-1], last=True))
    if plain.operator in (Operator.EQUALS, Operator.BETWEEN):
        single = ends[0] == ends[1]
        return Fit(Operator.EQUALS, ends[:1]) if single else Fit(Operator.BETWEEN, ends)
    from_start = plain.operator in (Operator.LESS, Operator.AT_LEAST)
    return Fit(plain.operator, (ends[0] if from_start else ends[1],))


def _edge(period: Dates, last: bool) -> str:
    """The first or last year, month or day of a period, in the largest unit that it fills."""
    if len(period.first) > len("YYYY-MM-DD"):
        return period.first
    day = date.fromisoformat(period.after) - timedelta(days=1)
    text = day.isoformat() if last else period.first
    for ending in ("-01-01", "-01"):
        if period.first.endswith(ending) and period.after.endswith(ending):
            return text[: -len(ending)]
    return text


def _other(chart: Chart, subject: Nominal, column: Column, plain: Fit) -> Fit | None:
    operand = plain.operands[0]
    ordered = column.kind in NUMERIC or column.kind is Kind.DATE
    if not ordered and plain.operator is not Operator.EQUALS:
        return None
    if isinstance(operand, Peer):
        here = operand.value.table == column.table
        return plain._replace(features=(f"peer in the table:{here}",))
    if isinstance(operand, Overall):
        same = operand.ref in (None, subject.ref)
        return plain._replace(features=(f"overall of the same column:{same}",))
    other = chart.column(operand) if isinstance(operand, Ref) else None
    if other is None or other is column or other.kind is not column.kind or subject.function:
        return None
    return plain._replace(features=(f"column in the table:{other.table == column.table}",))
