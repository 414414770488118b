"""Turns the rows of a text file or a worksheet into a table, in two passes.

The first sets the rows aside on disk and profiles the columns. The second converts the values.
"""

from __future__ import annotations

import pickle
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, zip_longest
from typing import IO

from nlprov_core.sources.files.cells import filled, tidy
from nlprov_core.sources.files.choose_types import Typed, Typist
from nlprov_core.sources.files.find_header import HEAD_ROWS, find_header
from nlprov_core.sources.files.job import Job, listed, shown
from nlprov_core.sources.files.model import Cell, Line, Table
from nlprov_core.sources.files.names import plain, unused
from nlprov_core.sources.files.profile import Profile
from nlprov_core.sources.files.sift_rows import Sieve
from nlprov_core.text import counted

_BATCH = 2000
_REMEMBERED_CELLS = 200_000


class Sheet:
    def __init__(self, job: Job, name: str, spool: IO[bytes], label: str = "") -> None:
        """`label` opens the notes. Sheets that share a spool are all scanned before any is read."""
        self.name = name
        self.row_count = 0
        self.columns: dict[int, tuple[str, Profile]] = {}  # by position in the file
        self._job = job
        self._spool = spool
        self._label = label
        self._batches: list[int] = []  # where each lies in the spool
        self._first_gap = 0  # the first empty row inside the table

    def scan(self, lines: Iterable[Line]) -> None:
        rows = self._filled(lines)
        head = list(islice(rows, HEAD_ROWS))
        if not head:
            return
        header = find_header(head, self._note)
        sieve = Sieve(header.row)
        data = sieve.data(chain(head[header.start :], rows))
        profiles = [Profile() for _ in header.names]
        overlong: list[int] = []
        while batch := list(islice(data, _BATCH)):
            if header.names and not overlong:
                overlong = [number for number, row in batch if len(row) > len(header.names)]
            columns = list(zip_longest(*(row for _, row in batch), fillvalue=""))
            profiles += [Profile() for _ in columns[len(profiles) :]]
            for profile, cells in zip(profiles, columns, strict=False):
                profile.add(cells)
            self._batches.append(self._spool.tell())
            pickle.dump(columns, self._spool)
            self.row_count += len(batch)
        sieve.report(self._note)
        if self._first_gap:
            self._note(f"Skipped empty rows, the first at row {self._first_gap}.")
        if overlong:
            self._note(f"Row {overlong[0]} has more cells than the header. Check its columns.")
        self._name_columns(header.names, profiles)

    def table(self, typist: Typist) -> Table:
        typed = {n: typist.choose(*column, self._note) for n, column in self.columns.items()}
        return Table(self.name, [each.column for each in typed.values()], self._rows(typed))

    def _note(self, sentence: str) -> None:
        self._job.note(f"{self._label}: {sentence}" if self._label else sentence)

    def _filled(self, lines: Iterable[Line]) -> Iterator[Line]:
        """Empty rows count only between others."""
        gap, has_begun = 0, False
        for number, cells in lines:
            self._job.check_time()
            if row := tidy(cells):
                self._job.check_columns(len(row))
                self._first_gap = self._first_gap or gap
                gap, has_begun = 0, has_begun or filled(row) > 1
                yield number, row
            elif has_begun:
                gap = gap or number

    def _name_columns(self, written: Sequence[str], profiles: Sequence[Profile]) -> None:
        names = [plain(name) for name in written] + [""] * (len(profiles) - len(written))
        reserved = {name.casefold() for name in names}
        taken: set[str] = set()
        unnamed = []
        for position, (name, profile) in enumerate(zip(names, profiles, strict=True)):
            if not name and not profile.count and not profile.missing:
                continue
            if not name:
                name = unused(f"column_{position + 1}", reserved | taken)
                unnamed.append(name)
            elif name.casefold() in taken:
                repeated, name = name, unused(name, reserved | taken)
                self._note(f"Renamed the repeated column {shown(repeated)} to {shown(name)}.")
            elif len(name) < len(" ".join(written[position].split())):
                self._note(f"Shortened the name of the column {shown(name)}.")
            taken.add(name.casefold())
            self.columns[position] = name, profile
        if unnamed:
            self._note(f"Named {counted(len(unnamed), 'column')} with no name: {listed(unnamed)}.")

    def _rows(self, typed: dict[int, Typed]) -> Iterator[Sequence[object]]:
        known: dict[int, dict[Cell, object]] = {position: {} for position in typed}
        for place in self._batches:
            self._spool.seek(place)
            columns: list[Sequence[Cell]] = pickle.load(self._spool)
            converted = []
            for position, each in typed.items():
                self._job.check_time()
                cells = columns[position] if position < len(columns) else [""] * len(columns[0])
                values = known[position]
                if len(values) * len(typed) > _REMEMBERED_CELLS:
                    values.clear()
                values.update({c: each.convert(c) for c in set(cells) if c not in values})
                converted.append([values[cell] for cell in cells])
            yield from zip(*converted, strict=True)
