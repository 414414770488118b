"""Yields ("sheet", name, state) for each sheet, and after it ("rows", [(number, cells), …])."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

_TOO_LARGE = "has a sheet that spans too many cells. Delete stray cells far away, or split it."
_BATCH = 500
_ROWS_WITH_FORMATS = 100


def read(path: str, most_cells: int, has_padding: bool) -> Iterator[tuple[object, ...]]:
    try:
        # From an open file, the format is told by the content and not by the suffix.
        with Path(path).open("rb") as file:
            book = CalamineWorkbook.from_filelike(file)
        yield from _sheets(book, most_cells, _padding(path) if has_padding else {})
    except PasswordError:
        yield "refused", "is protected by a password. Save a copy without one."
    except CalamineError as error:
        if "limit exceeded" not in str(error).lower():
            raise
        yield "refused", _TOO_LARGE


def _sheets(
    book: CalamineWorkbook, most_cells: int, padding: dict[str, dict[int, int]]
) -> Iterator[tuple[object, ...]]:
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            yield "sheet", about.name, "not a table"
        elif about.visible != SheetVisibleEnum.Visible:
            yield "sheet", about.name, "hidden"
        else:
            yield from _sheet(book, about.name, most_cells, padding.get(about.name, {}))


def _sheet(
    book: CalamineWorkbook, name: str, most_cells: int, padding: dict[int, int]
) -> Iterator[tuple[object, ...]]:
    sheet = book.get_sheet_by_name(name)
    if sheet.height * sheet.width > most_cells:
        yield "refused", _TOO_LARGE
    else:
        yield "sheet", name, ""
        yield from _batches(sheet, padding)


def _batches(sheet: CalamineSheet, padding: dict[int, int]) -> Iterator[tuple[object, ...]]:
    if not sheet.start or not sheet.end:
        return
    batch: list[tuple[int, list[object]]] = []
    was_empty = False
    merges = {top: bottom[0] for top, bottom in sheet.merged_cell_ranges or ()}
    carried: dict[int, tuple[int, str]] = {}
    for number, row in enumerate(sheet.iter_rows(), 1):
        is_empty = row.count("") == len(row)
        if not (is_empty and was_empty):
            cells = [_cell(value) for value in row]
            margin = sheet.end[1] + 1 - len(cells)
            if merges:
                _fill_merged(cells, number - 1, margin, merges, carried)
            for column, width in padding.items():
                if 0 <= (n := column - margin) < len(cells) and isinstance(cells[n], int):
                    cells[n] = str(cells[n]).zfill(width)
            batch.append((number, cells))
        was_empty = is_empty
        if len(batch) == _BATCH:
            yield "rows", batch
            batch = []
    yield "rows", batch


def _fill_merged(
    cells: list[object],
    row: int,
    margin: int,
    merges: dict[tuple[int, int], int],
    carried: dict[int, tuple[int, str]],
) -> None:
    """Repeats text down the rows that it spans. A repeated number would be counted twice."""
    for position, cell in enumerate(cells):
        last_row, text = carried.get(position, (-1, ""))
        if cell == "" and row <= last_row:
            cells[position] = text
        elif isinstance(cell, str) and (row, position + margin) in merges:
            carried[position] = merges[row, position + margin], cell


def _cell(value: Any) -> object:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        if not math.isfinite(value):
            return str(value)
        if abs(value) < 2**53 and value == int(value):
            return int(value)
        return float(f"{value:.15g}")  # what a spreadsheet shows: 0.1 + 0.2 is 0.3
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(abs(value.total_seconds())), 60)
        return f"{'-' * (value.days < 0)}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return value.isoformat(" ") if isinstance(value, datetime) else value.isoformat()


def _padding(path: str) -> dict[str, dict[int, int]]:
    """For each sheet, the columns whose format shows 2134 as 02134. Calamine gives no formats."""
    from openpyxl import load_workbook

    with Path(path).open("rb") as file:
        return {
            sheet.title: {
                cell.column - 1: len(cell.number_format)
                for row in sheet.iter_rows(max_row=_ROWS_WITH_FORMATS)
                for cell in row
                if cell.value is not None and re.fullmatch("0{2,30}", cell.number_format)
            }
            for sheet in load_workbook(file, read_only=True, keep_links=False).worksheets
        }
