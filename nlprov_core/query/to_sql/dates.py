"""Dates: stored text as ISO text, and the stretch of time that a typed date stands for."""

from __future__ import annotations

import re
from datetime import date, timedelta
from typing import Any

import sqlalchemy as sa
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.compiler import SQLCompiler
from sqlalchemy.sql.functions import FunctionElement

from nlprov_core.query.reading import Value
from nlprov_core.query.to_sql.dialects import ByDialect, Expression, Matches, bound

_MONTHS = "janfebmaraprmayjunjulaugsepoctnovdec"
_WIDTHS = {"Y": 4, "b": 3}
_FROM_SECONDS = {
    "postgresql": "to_timestamp",
    "mysql": "from_unixtime",
    "duckdb": "to_timestamp",
    "spark": "timestamp_seconds",
}
_PARSERS = {
    "postgresql": "to_timestamp",
    "mysql": "str_to_date",
    "duckdb": "try_strptime",
    "spark": "try_to_timestamp",
}
_DIRECTIVES = {  # where they differ from strptime's
    engine: dict(zip("YymdbBHIMSp", words.split(), strict=True))
    for engine, words in (
        ("postgresql", "YYYY YY MM DD Mon FMMonth HH24 HH12 MI SS AM"),
        ("mysql", "%Y %y %m %d %b %M %H %h %i %s %p"),
        ("spark", "yyyy yy M d MMM MMMM H h mm ss a"),
    )
}
_PERIOD = re.compile(r"(\d{4})(?:-(\d\d)(?:-(\d\d))?)?")


def period(value: Value) -> tuple[str, str] | None:
    """The first day of a year, month or day, and the first day after it.

    >>> period(2010), period("2010-12"), period("2010-12-31 10:00")
    (('2010-01-01', '2011-01-01'), ('2010-12-01', '2011-01-01'), None)
    """
    found = _PERIOD.fullmatch(str(value))
    if not found:
        return None
    year, month, day = (int(part or 0) for part in found.groups())
    try:
        start = date(year, month or 1, day or 1)
        if day:
            end = start + timedelta(days=1)
        else:
            end = date(year, month + 1, 1) if 0 < month < 12 else date(year + 1, 1, 1)
    except (ValueError, OverflowError):
        return None
    return start.isoformat(), end.isoformat()


def as_iso(stored: Expression, date_format: str) -> Expression:
    """A value in a strptime format as ISO text, or NULL if it has no digit."""
    return ByDialect(
        _on_sqlite(stored, date_format), _Parsed(stored, sa.literal_column(date_format))
    )


class _Parsed(FunctionElement[Any]):
    """A stored value and its format, which stands as a column so that it is in the cache key."""

    inherit_cache = True
    name = "value"


@compiles(_Parsed)
def _parse(element: _Parsed, compiler: SQLCompiler, **options: Any) -> str:
    stored, holder = element.clauses
    form, engine = str(holder.name), compiler.dialect.name.replace("mariadb", "mysql")
    text = sa.cast(stored, sa.Text)
    if form in ("%s", "%Q"):
        seconds = sa.cast(text, sa.Double) / (1000 if form == "%Q" else 1)
        when = getattr(sa.func, _FROM_SECONDS[engine])(seconds)
    else:
        directives = _DIRECTIVES.get(engine, {})
        pattern = re.sub(r"%(\w)", lambda found: directives.get(found[1], found[0]), form)
        when = getattr(sa.func, _PARSERS[engine])(text, pattern)
    has_time = form in ("%s", "%Q") or "%M" in form
    iso = sa.func.substr(sa.cast(when, sa.Text), 1, 19 if has_time else 10)
    return compiler.process(sa.case((Matches(text, bound("[0-9]")), iso)), **options)


def _on_sqlite(stored: Expression, date_format: str) -> Expression:
    """With its string functions. Zero padding is optional."""
    if date_format == "%s":
        return sa.func.datetime(stored, "unixepoch")
    if date_format == "%Q":  # Unix time in milliseconds
        return sa.func.datetime(stored.op("/")(1000), "unixepoch")
    parts: dict[str, Expression] = {}
    rest = stored
    for directive, separator in re.findall(r"%(\w)([^%]*)", date_format):
        width = _WIDTHS.get(directive, 2)
        # A cast reads the digits at the start of a text, so only packed parts need cutting.
        packed = not separator and not date_format.endswith(directive)
        parts[directive] = sa.func.substr(rest, 1, width) if packed else rest
        skip = sa.func.instr(rest, separator) + len(separator) if separator else width + 1
        rest = sa.func.substr(rest, skip)
    numbers = [_year(parts), _month(parts), _number(parts, "d", default=1)]
    layout = "%04d-%02d-%02d"
    if "H" in parts or "I" in parts:
        numbers += [_hour(parts), _number(parts, "M"), _number(parts, "S")]
        layout += " %02d:%02d:%02d"
    return sa.case((stored.op("GLOB")("*[0-9]*"), sa.func.printf(layout, *numbers)))


def _number(parts: dict[str, Expression], directive: str, default: int = 0) -> Expression:
    return sa.cast(parts[directive], sa.Integer) if directive in parts else sa.literal(default)


def _year(parts: dict[str, Expression]) -> Expression:
    if "y" in parts:  # strptime's rule: 69 is 1969, and 68 is 2068
        return (_number(parts, "y") + 31) % 100 + 1969
    return _number(parts, "Y")


def _month(parts: dict[str, Expression]) -> Expression:
    name = parts.get("b", parts.get("B"))
    if name is None:
        return _number(parts, "m", default=1)
    place = sa.func.instr(_MONTHS, sa.func.lower(sa.func.substr(name, 1, 3)), type_=sa.Integer)
    return (place + 2) // 3


def _hour(parts: dict[str, Expression]) -> Expression:
    if "I" in parts and "p" in parts:
        return _number(parts, "I") % 12 + sa.case((parts["p"].like("p%"), 12), else_=0)
    return _number(parts, "H" if "H" in parts else "I")
