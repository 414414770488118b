"""Reads the rows of a CSV or TSV file."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import TextIO, cast

from nlprov_core.sources.files.job import Job
from nlprov_core.sources.files.model import Cell, Line
from nlprov_core.text import counted

_SEPARATORS = "\t;|,"  # a tie goes to the one that is least likely inside a value
_NO_SEPARATOR = "\x1f"
_SAMPLE_LINES = 100
_LONGEST_LINE = 2_000_000
_DECLARED = re.compile(r'"?sep=([^\w\r\n" ])"?\s*', re.IGNORECASE)
_DECIMAL_COMMA = re.compile(r"\s*(-?[\d.]+(,\d+)?)?\s*")
_MARKUP = re.compile(r"\s*(<\?xml|<!doctype|<html|<table|\[?\s*\{\s*\")", re.IGNORECASE)


def read_text(job: Job, file: TextIO) -> tuple[str, Iterator[Line]]:
    """The separator and the rows."""
    csv.field_size_limit(max(csv.field_size_limit(), _LONGEST_LINE))
    lines = _lines(job, file)
    head = list(islice(lines, _SAMPLE_LINES))
    if _MARKUP.match("".join(head[:3])):
        raise job.refusal("holds HTML, XML or JSON, not a table. Save it as CSV or XLSX.")
    if head and (declared := _DECLARED.fullmatch(head[0])):
        separator, head[0] = declared[1], ""
    else:
        separator = _find_separator([line for line in head if line.strip() and line[0] != "#"])
    return separator, _rows(job, chain(head, lines), separator)


def _lines(job: Job, file: TextIO) -> Iterator[str]:
    try:
        while line := file.readline(_LONGEST_LINE):
            if len(line) == _LONGEST_LINE:
                raise job.refusal(
                    f"has a line of over {_LONGEST_LINE:,} characters. Put one row on each line."
                )
            yield "\n" if line.startswith("```") else line
    except UnicodeError:
        raise job.refusal(f"is not valid {file.encoding} text. Save it as CSV UTF-8.") from None


def _find_separator(lines: list[str]) -> str:
    """The one that cuts most lines into the same number of cells."""
    if len(lines) > 1 and "," not in lines[0] and all(map(_DECIMAL_COMMA.fullmatch, lines[1:])):
        lines = lines[:1]
    best, best_score = _NO_SEPARATOR, 0.0
    for separator in _SEPARATORS:
        try:
            widths = list(map(len, csv.reader(lines, delimiter=separator, skipinitialspace=True)))
        except csv.Error:
            continue
        split = Counter(width for width in widths if width > 1)
        if not split or (widths[0] == 1 and split.total() * 2 <= len(widths)):
            continue
        usual, count = split.most_common(1)[0]
        score = (count + split.total()) / len(widths) + min(usual, 10) / 50
        if score > best_score + (0.1 if best_score else 0):
            best, best_score = separator, score
    return best


def _rows(job: Job, lines: Iterator[str], separator: str) -> Iterator[Line]:
    record: list[str] = []  # the lines of the row being read

    def recorded() -> Iterator[str]:
        for line in lines:
            record.append(line)
            yield line

    reader = csv.reader(recorded(), delimiter=separator, skipinitialspace=True, strict=True)
    number, width, mended = 1, 0, []
    while True:
        try:
            row = next(reader)
            width = len(row) or width
            yield number, cast(list[Cell], row)
        except StopIteration:
            break
        except csv.Error:
            mended.append(number)
            for offset, line in enumerate(record):
                cells = _mend(line, separator, width)
                if cells is None:
                    raise job.refusal(
                        f"has an unmatched quote in line {number}. Close it or remove it."
                    ) from None
                yield number + offset, cast(list[Cell], cells)
        number += len(record)
        record.clear()
    if mended:
        job.note(
            f"Read {counted(len(mended), 'line')} with irregular quotes, first line {mended[0]}."
        )


def _mend(line: str, separator: str, width: int) -> list[str] | None:
    """Allows spaces after a quote, quotes after a backslash, and quotes that are only text."""
    line = line.rstrip("\r\n")
    attempts: Iterable[str] = (
        re.sub(rf'" +(?={re.escape(separator)}|$)', '"', line),
        line.replace('\\"', '""'),
    )
    for attempt in attempts:
        try:
            cells = next(
                csv.reader([attempt], delimiter=separator, skipinitialspace=True, strict=True)
            )
        except csv.Error:
            continue
        if not cells or len(cells) >= width:
            return cells
    cells = line.split(separator)
    return cells if width in (0, len(cells)) else None
