"""Tidies rows, and tells what one cell looks like."""

from __future__ import annotations

import re
import unicodedata
from typing import Literal, TypeAlias

from nlprov_core.sources.files import words
from nlprov_core.sources.files.dates import read_date
from nlprov_core.sources.files.model import Cell
from nlprov_core.sources.files.numbers import is_code, read_number

Look: TypeAlias = Literal["empty", "word", "number", "date"]
_COLOUR = re.compile(r"\x1b\[[\d;]*m")
_INVISIBLE = re.compile("[\x00\x1a\ufeff\u200b]")
_TEXT_FORMULA = re.compile(r'="([^"]*)"')  # how exports keep Excel from dropping a leading zero


def tidy(row: list[Cell]) -> list[Cell]:
    """Without padding, invisible marks, or empty cells at the end."""
    row = [_tidy_text(cell) if isinstance(cell, str) else cell for cell in row]
    while row and row[-1] == "":
        row.pop()
    return row


def _tidy_text(text: str) -> str:
    if not text.isprintable():
        text = _INVISIBLE.sub("", _COLOUR.sub("", text))
        text = text.replace("\N{NO-BREAK SPACE}", " ").replace("\r\n", "\n").replace("\r", "\n")
    if not text.isascii():
        text = unicodedata.normalize("NFC", text)
    text = text.strip()
    if text[:1] == "=" and (found := _TEXT_FORMULA.fullmatch(text)):
        return found[1]
    return text


def look_of(cell: Cell) -> Look:
    if not isinstance(cell, str):
        return "number"
    if not cell or cell.lower() in words.MISSING:
        return "empty"
    if is_code(cell) or read_number(cell):
        return "number"
    return "date" if read_date(cell) else "word"


def filled(row: list[Cell]) -> int:
    return len(row) - row.count("")


def cell_at(row: list[Cell], position: int) -> Cell:
    return row[position] if position < len(row) else ""


def as_text(row: list[Cell]) -> str:
    return " ".join(str(cell) for cell in row if cell != "")
