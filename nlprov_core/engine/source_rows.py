"""An answer's source rows, a page at a time, under the names that the database gives them."""

from __future__ import annotations

from collections.abc import Sequence

from nlprov_core.engine.detail import Detail
from nlprov_core.phrasing.tree import Phrase, listed, say
from nlprov_core.phrasing.values import count_of, number
from nlprov_core.provenance.evaluate import Key
from nlprov_core.provenance.source_rows import TableRows
from nlprov_core.text import Line, Role, Run, Text

_LONGEST_VALUE = 80


def source_rows(name: str, tables: Sequence[TableRows], offset: int, limit: int) -> Detail:
    if offset < 0 or limit < 1:
        raise ValueError("The offset must be 0 or more, and the limit 1 or more.")
    counted = [(table, count) for table in tables if (count := table.count())]
    total = sum(count for _, count in counted)
    if not total:
        return Detail(Text.of("No rows are behind this answer."))
    shares = [say(f"{number(n)} in ", Run(each.table.name, Role.CODE)) for each, n in counted]
    opening = say(Run(name, Role.ANSWER), f" rests on {count_of(total, 'row')}")
    where = say(": ", listed(shares)) if len(shares) > 1 else say(" in ", shares[0][1:])
    lines = [Line(say(opening, where, "."))]
    start, end = 0, min(offset + limit, total)
    for table, count in counted:
        first, last = max(offset - start, 0), min(end - start, count)
        if first < last:
            lines.append(Line(say(Run(table.table.name, Role.CODE))))
            lines += (Line(_row(table, row), depth=1) for row in table.page(first, last - first))
        start += count
    if offset >= total:
        lines.append(Line(say("There are no more.")))
    elif end - offset < total:
        lines.append(Line(say(f"(rows {number(offset + 1)}–{number(end)} of {number(total)})")))
    return Detail(Text(tuple(lines)), next_offset=end if end < total else None)


def _row(table: TableRows, row: Key) -> Phrase:
    """The key, a colon, and the other values."""
    size = len(table.table.key)
    parts = []
    for at, (column, value) in enumerate(zip(table.columns, row, strict=True)):
        gap = "" if not at else ": " if at == size else ", "
        parts.append(say(gap, Run(column, Role.CODE), " = ", Run(_literal(value), Role.VALUE)))
    return say(*parts)


def _literal(value: object) -> str:
    """As stored, so that stray spaces and numbers kept as text can be seen."""
    if value is None:
        return "NULL"
    if isinstance(value, bytes | memoryview):
        return f"{len(value)} bytes"
    if not isinstance(value, str):
        return str(value)
    text = value if len(value) <= _LONGEST_VALUE else value[: _LONGEST_VALUE - 1] + "…"
    return "'" + "".join(c if c.isprintable() else repr(c)[1:-1] for c in text) + "'"
