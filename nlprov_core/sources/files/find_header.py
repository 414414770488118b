"""Finds where a table starts, below any title, and what its columns are called."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from nlprov_core.sources.files import words
from nlprov_core.sources.files.cells import as_text, cell_at, filled, look_of
from nlprov_core.sources.files.job import listed, shown
from nlprov_core.sources.files.model import Cell, Line
from nlprov_core.text import counted

HEAD_ROWS = 60
_MOST_TITLE_ROWS = 30
_ROWS_COMPARED = 12


@dataclass(frozen=True)
class Header:
    names: list[str]  # as written: they may be empty or repeat
    row: list[Cell]
    start: int  # the position of the first row of data


def find_header(head: Sequence[Line], note: Callable[[str], None]) -> Header:
    """`head` is the first rows that are not empty."""
    top = 0
    while top < min(len(head) - 1, _MOST_TITLE_ROWS) and _is_title(head[top:]):
        top += 1
    if top:
        titles = listed([as_text(row) for _, row in head[:top]])
        note(f"Skipped {counted(top, 'row')} above the table: {titles}.")
    rows = [row for _, row in head[top:]]
    if _is_data(rows[0], rows[1:]):
        note("The first row holds data, not column names.")
        return Header([], [], top)
    names = list(map(str, rows[0]))
    if len(rows) > 2 and _is_units(rows[1], rows[2:]):
        note(f"Skipped the units in row {head[top + 1][0]}: {shown(as_text(rows[1]))}.")
        return Header(names, rows[0], top + 2)
    if len(rows) > 2 and _is_groups(rows[0], rows[1], rows[2:]):
        note(f"Took the column names from row {head[top + 1][0]}, under {shown(as_text(rows[0]))}.")
        return Header(_joined(rows[0], rows[1]), rows[1], top + 2)
    if top and _may_be_groups(head[top - 1], head[top]):
        names = _joined(head[top - 1][1], rows[0])
    return Header(names, rows[0], top + 1)


def _is_title(lines: Sequence[Line]) -> bool:
    row, later = lines[0][1], [row for _, row in lines[1:]]
    # One overlong row does not set the width.
    width = sorted(map(len, later))[-2:][0]
    margin = min(next(n for n, cell in enumerate(r) if cell != "") for r in later)
    gap = next((n for n, (a, b) in enumerate(pairwise(lines)) if b[0] > a[0] + 1), None)
    block, rest = ([], []) if gap is None else ([row, *later[:gap]], later[gap:])
    if rest and max(map(len, block)) <= len(rest[0]) and _names_columns(rest[0], rest[1:]):
        is_narrow = max(map(filled, block)) < filled(rest[0])
        if is_narrow or (filled(row) <= 2 and not _names_columns(row, later[:gap] or rest)):
            return True
    if len(row) >= width and filled(row) > 1:
        return False
    if filled(row) == 1:
        is_unnamed_index = len(row) == width == margin + 2
        return width - margin > 1 and not is_unnamed_index
    full = next(n for n, other in enumerate(later) if len(other) >= width)
    if str(row[0]).startswith("# ") or _names_columns(later[full], later[full + 1 :]):
        return True
    # Only words lie below, so the look of the row itself must tell.
    is_detail = filled(row) == 2 and (str(row[0]).endswith(":") or gap == full)
    return is_detail and all(look_of(cell) == "word" for cell in later[full])


def _typed_columns(rows: Sequence[list[Cell]]) -> dict[int, str]:
    """The columns that hold mostly numbers or mostly dates."""
    rows = rows[:_ROWS_COMPARED]
    typed: dict[int, str] = {}
    for position in range(max(map(len, rows), default=0)):
        looks = Counter(look_of(cell_at(row, position)) for row in rows)
        del looks["empty"]
        for look in ("number", "date"):
            if looks[look] * 2 > looks.total():
                typed[position] = look
    return typed


def _compare(row: list[Cell], below: Sequence[list[Cell]]) -> tuple[int, int]:
    """In how many columns of numbers or dates the row is like those below it, and unlike them."""
    pairs = [(look_of(cell_at(row, n)), look) for n, look in _typed_columns(below).items()]
    alike = [own == look for own, look in pairs if own != "empty"]
    return sum(alike), len(alike) - sum(alike)


def _names_columns(row: list[Cell], below: Sequence[list[Cell]]) -> bool:
    alike, unlike = _compare(row, below)
    return unlike > 0 and not alike


def _is_data(row: list[Cell], below: Sequence[list[Cell]]) -> bool:
    alike, unlike = _compare(row, below)
    if unlike or not alike:
        return False
    # Years or 1, 2, 3 can be names too.
    columns = [n for n in _typed_columns(below) if str(cell_at(row, n)).isdecimal()]
    if len(columns) < alike:
        return True
    if all(_is_year(row[n]) for n in columns):
        return all(_is_year(cell_at(other, columns[0])) for other in below[:_ROWS_COMPARED])
    is_count = [str(row[n]) for n in columns] == [str(n + 1) for n in range(len(columns))]
    return not (is_count and len(columns) > 3)


def _is_year(cell: Cell) -> bool:
    return len(text := str(cell)) == 4 and "1800" <= text <= "2200"


def _is_units(row: list[Cell], below: Sequence[list[Cell]]) -> bool:
    texts = [str(cell).lower() for cell in row if look_of(cell) != "empty"]
    units = [t for t in texts if t.strip("[]()") in words.UNITS or t[0] + t[-1] in ("[]", "()")]
    if not texts:
        return set(row) <= {"", "-"}  # a dash for each column that has no unit
    return len(units) * 2 > len(texts) and _names_columns(row, below)


def _is_groups(upper: list[Cell], lower: list[Cell], below: Sequence[list[Cell]]) -> bool:
    distinct = len(set(upper) - {""})
    _, unlike = _compare(lower, below)
    is_complete = unlike == len(_typed_columns(below)) > 0
    return distinct < len(lower) and is_complete and (filled(lower) > distinct or unlike > 1)


def _may_be_groups(upper: Line, lower: Line) -> bool:
    return upper[0] + 1 == lower[0] and 1 < len(upper[1]) <= len(lower[1]) and "" in upper[1]


def _joined(upper: list[Cell], lower: list[Cell]) -> list[str]:
    """A group's name is used where the name below it is missing or repeats."""
    names, group = [], ""
    for position in range(max(len(upper), len(lower))):
        above, name = str(cell_at(upper, position)), cell_at(lower, position)
        group = above or group
        if name == "":
            names.append(above)
        else:
            names.append(f"{group} {name}".strip() if lower.count(name) > 1 else str(name))
    return names
