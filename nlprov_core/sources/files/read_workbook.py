"""Reads the sheets of an XLSX, ODS or XLS file."""

from __future__ import annotations

import re
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing
from itertools import groupby
from typing import IO, Any

from nlprov_core.sources.files import isolated, words
from nlprov_core.sources.files.job import MOST_TABLES, Job, shown
from nlprov_core.sources.files.model import Line
from nlprov_core.sources.files.names import plain, stem_and_suffix, table_name
from nlprov_core.sources.files.sheet import Sheet
from nlprov_core.text import counted

ZIP_HEADER = b"PK\x03\x04"
XLS_HEADER = b"\xd0\xcf\x11\xe0"
_CHUNK = 1 << 20
_OVERLAP = 1000
_BYTES_PER_CELL = 20  # about the least that a cell takes in a workbook's XML
_MAIN_PARTS = frozenset({"xl/workbook.xml", "xl/workbook.bin", "content.xml"})
# The reader gives no sign of these, so they are looked for while the true size is measured.
_FEATURES = {
    "error": re.compile(rb' t="e"'),
    "ods error": re.compile(rb' calcext:value-type="error"'),
    "unsaved": re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>"),
    "empty text": re.compile(rb' t="str"><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'),
    "merged": re.compile(rb"<mergeCell "),
    "spanned": re.compile(rb' table:number-rows-spanned="(?!1")'),
    "padding": re.compile(rb'formatCode="00+"'),
}


def read_workbook(job: Job, spool: IO[bytes], is_zipped: bool) -> list[Sheet]:
    found = _survey(job) if is_zipped else Counter()
    most_cells = job.limits.unpacked_bytes // _BYTES_PER_CELL
    sheets = []
    with closing(
        isolated.messages(job, "workbook", most_cells=most_cells, has_padding=found["padding"] > 0)
    ) as messages:
        for (number, name, state), group in groupby(_by_sheet(messages), lambda pair: pair[0]):
            if number > MOST_TABLES:
                raise job.refusal(f"has more than {MOST_TABLES:,} sheets. Split it.")
            sheet = Sheet(job, table_name(name), spool, plain(name))
            sheet.scan(_counted(job, (line for _, lines in group for line in lines)))
            if sheet.row_count:
                sheets.append(sheet)
            else:
                job.note(f"Skipped the sheet {shown(name)}: it is {state or 'without data rows'}.")
    stem = stem_and_suffix(job.name)[0]
    for sheet in sheets:
        if sheet.name.lower().rstrip("0123456789_") in words.DEFAULT_SHEETS:
            sheet.name = table_name(stem if len(sheets) == 1 else f"{stem} {sheet.name}")
    _note_features(job, found)
    return sheets


def _by_sheet(
    messages: Iterable[tuple[Any, ...]],
) -> Iterator[tuple[tuple[int, str, str], list[Line]]]:
    sheet = (0, "", "")
    for kind, *content in messages:
        if kind == "sheet":
            sheet = (sheet[0] + 1, content[0], content[1])
        yield sheet, content[0] if kind == "rows" else []


def _counted(job: Job, lines: Iterable[Line]) -> Iterator[Line]:
    """A workbook can store a long text once and show it in any number of cells."""
    characters = 0
    for line in lines:
        characters += sum(len(cell) for cell in line[1] if isinstance(cell, str))
        job.check_unpacked(characters)
        yield line


def _survey(job: Job) -> Counter[str]:
    found: Counter[str] = Counter()
    try:
        with zipfile.ZipFile(job.path) as archive:
            job.check_unpacked(sum(part.file_size for part in archive.infolist()))
            if _MAIN_PARTS.isdisjoint(archive.namelist()):
                raise job.refusal("is an archive or a document, not a workbook. Send CSV or XLSX.")
            for part in archive.infolist():
                # A part that understates its size fails its checksum here.
                with archive.open(part) as content:
                    found += _count_features(job, content)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError):
        raise job.refusal("is damaged or incomplete. Save it again as XLSX or CSV.") from None
    return found


def _count_features(job: Job, content: IO[bytes]) -> Counter[str]:
    found: Counter[str] = Counter()
    tail = b""
    while chunk := content.read(_CHUNK):
        job.check_time()
        text = tail + chunk
        for name, pattern in _FEATURES.items():
            found[name] += len(pattern.findall(text)) - len(pattern.findall(tail))
        tail = text[-_OVERLAP:]
    return found


def _note_features(job: Job, found: Counter[str]) -> None:
    if errors := found["error"] + found["ods error"]:
        job.note(f"Left {counted(errors, 'cell')} with an error such as #N/A empty.")
    if unsaved := found["unsaved"] - found["empty text"]:
        job.note(
            f"Left {counted(unsaved, 'formula')} with no saved result empty. "
            "Open and save the file in a spreadsheet program to fill them."
        )
    if found["merged"]:
        job.note("Repeated the text of merged cells in each of their rows, but not their numbers.")
    if found["spanned"]:
        job.note("The value of merged cells is in the first of them only.")
