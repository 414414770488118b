"""Tells rows of data from totals, repeated headers and remarks."""

from __future__ import annotations

import math
from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, pairwise

from nlprov_core.sources.files import words
from nlprov_core.sources.files.cells import as_text, cell_at, filled, look_of
from nlprov_core.sources.files.job import shown
from nlprov_core.sources.files.model import Cell, Line
from nlprov_core.sources.files.numbers import read_number
from nlprov_core.text import counted

_ROWS_SUMMED = 1000
_MOST_FOOTER_ROWS = 10
_LONGEST_LABEL = 40
_MOST_SUMS_CHECKED = 200


class Sieve:
    def __init__(self, header: list[Cell]) -> None:
        self._header = header
        self._above: deque[list[Cell]] = deque(maxlen=_ROWS_SUMMED)
        self._group = 0  # how many rows lie between here and the last total
        self._sums_checked = 0
        self._counts: defaultdict[tuple[str, str], int] = defaultdict(int)
        self._firsts: dict[tuple[str, str], Line] = {}

    def data(self, lines: Iterable[Line]) -> Iterator[Line]:
        """`lines` holds no empty rows."""
        tail: deque[Line] = deque()
        for line in lines:
            tail.append(line)
            if len(tail) > _MOST_FOOTER_ROWS and self._keeps(first := tail.popleft(), False):
                yield first
        last = list(tail)
        end = self._footer_start(last)
        for position, line in enumerate(last[:end], 1):
            if self._keeps(line, position == end):
                yield line
        for line in last[end:]:
            self._count("Skipped", "remark", line)

    def report(self, note: Callable[[str], None]) -> None:
        for (verb, noun), count in self._counts.items():
            number, row = self._firsts[verb, noun]
            place = f"{'in' if count == 1 else 'the first in'} row {number}"
            note(f"{verb} {counted(count, noun)}, {place}: {shown(as_text(row))}.")

    def _count(self, verb: str, noun: str, line: Line) -> None:
        self._counts[verb, noun] += 1
        self._firsts.setdefault((verb, noun), line)

    def _footer_start(self, last: list[Line]) -> int:
        """Remarks are lone cells at the end, after an empty row or a total."""
        start = len(last)
        if filled(self._header) > 1:
            for position, (above, line) in reversed(list(enumerate(pairwise(last), 1))):
                if filled(line[1]) > 1 or look_of(line[1][-1]) != "word":
                    break
                if line[0] > above[0] + 1 or _total_label(above[1]):
                    start = position
        return start

    def _keeps(self, line: Line, is_last: bool) -> bool:
        row = line[1]
        if row == self._header and len(row) > 1:
            self._count("Skipped", "repeated header", line)
        elif len(row) == 1 < len(self._header) and str(row[0]).startswith("# "):
            self._count("Skipped", "remark", line)
        elif self._is_total(line, is_last):
            self._count("Skipped", "totals row", line)
            self._group = 0
        else:
            self._above.append(row)
            self._group += 1
            return True
        return False

    def _is_total(self, line: Line, is_last: bool) -> bool:
        """A firm may be called Total, so the figures or the gaps in the row must agree."""
        row = line[1]
        label = _total_label(row)
        if not self._above or not (label or (is_last and row[0] == "")):
            return False
        looks = [look_of(cell) for cell in row]
        if "number" not in looks or "date" in looks or looks.count("word") > bool(label):
            return False
        if not label:
            return len(self._above) > 2 and self._adds_up(row)
        if self._adds_up(row):
            return True
        previous = self._above[-1]
        lacks_names = any(
            cell_at(row, n) == "" and look_of(cell) in ("word", "date")
            for n, cell in enumerate(previous)
        )
        is_misplaced = look_of(cell_at(previous, looks.index("word"))) in ("number", "date")
        is_bare = label.removeprefix("grand ") in words.TOTALS
        is_beyond_checking = is_last and len(self._above) == _ROWS_SUMMED
        if is_misplaced or (is_bare and ((lacks_names and is_last) or is_beyond_checking)):
            return True
        if is_bare:
            self._count("Kept", "possible totals row", line)
        return False

    def _adds_up(self, row: list[Cell]) -> bool:
        """Whether a figure is the sum of those above it, in its group or in the whole table."""
        self._sums_checked += 1
        above = list(self._above)
        group = above[-self._group :] if self._group else []
        blocks = (group, above) if self._sums_checked <= _MOST_SUMS_CHECKED else (group,)
        return any(
            _is_sum(cell, [cell_at(other, position) for other in block])
            for block in blocks
            if block
            for position, cell in enumerate(row)
        )


def _total_label(row: list[Cell]) -> str:
    first = row[0] or next((cell for cell in row if cell != ""), "")
    if not isinstance(first, str) or len(first) > _LONGEST_LABEL:
        return ""
    label = first.lower().rstrip(": ")
    return "" if words.TOTALS.isdisjoint(label.split()) else label


def _is_sum(total: Cell, parts: Sequence[Cell]) -> bool:
    for mark in ".,":
        expected = _values([total], mark)
        if any(expected) and math.isclose(expected[0], sum(_values(parts, mark)), abs_tol=0.011):
            return True
    return False


def _values(cells: Sequence[Cell], mark: str) -> list[float]:
    written = (read_number(cell) for cell in cells if isinstance(cell, str))
    read = (v for number in written if number for m, v in number.values.items() if m == mark)
    return list(chain(read, (cell for cell in cells if not isinstance(cell, str))))
