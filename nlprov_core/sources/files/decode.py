"""Finds the encoding of a text file."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import TextIO

from nlprov_core.errors import SetupError
from nlprov_core.sources.files import words
from nlprov_core.sources.files.job import Job, shown
from nlprov_core.sources.files.model import Unclear
from nlprov_core.text import counted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CHUNK = 1 << 20
_SAMPLE_BYTES = 20_000
_ENOUGH_TO_DETECT = 150  # bytes beyond ASCII
_MOST_CHOICES = 8
_STRAYS = "nlprov-windows-1252"
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_CONTROL_BYTE = re.compile(rb"[\x01-\x08\x0e-\x19]")
_ASCII = bytes(range(128))
_SEPARATORS = re.compile(rb'[,;\t"\r\n]')  # none is ever half of a two-byte letter


def open_text(job: Job) -> TextIO:
    encoding = _encoding(job)
    errors = _STRAYS if encoding == "utf-8-sig" else "strict"
    return job.path.open(encoding=encoding, errors=errors, newline="")


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_STRAYS, _as_windows_1252)


def _encoding(job: Job) -> str:
    head = next(_chunks(job))[:4096]
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 + 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    if len(_CONTROL_BYTE.findall(head)) > len(head) / 25 or head.startswith(b"%PDF"):
        raise job.refusal("does not hold text. Save the table as CSV or XLSX.")
    valid, stray = _count_utf8(job)
    if not stray:
        return "utf-8-sig"
    if job.hints.encoding and not head.startswith(codecs.BOM_UTF8):
        return _checked(job.hints.encoding)
    sample = _foreign_cells(job)
    is_utf8 = valid > 4 * stray or (valid and _is_western(sample.decode("utf-8", _STRAYS)))
    if is_utf8 or head.startswith(codecs.BOM_UTF8):
        job.note(f"Read {counted(stray, 'byte')} outside UTF-8 as Western (cp1252) text.")
        return "utf-8-sig"
    encoding = _code_page(job, sample)
    job.note(f"The file is not UTF-8. Read it as {words.CODE_PAGES[encoding]} ({encoding}) text.")
    return encoding


def _checked(encoding: str) -> str:
    try:
        "a".encode(encoding)
    except (LookupError, ValueError):
        raise SetupError(
            f"The encoding {shown(encoding)} is unknown. Give one such as cp1252 or cp1251."
        ) from None
    return encoding


def _chunks(job: Job) -> Iterator[bytes]:
    with job.path.open("rb") as file:
        while chunk := file.read(_CHUNK):
            job.check_time()
            yield chunk


def _count_utf8(job: Job) -> tuple[int, int]:
    """The characters beyond ASCII that are valid UTF-8, and the bytes that are not."""
    valid = stray = 0
    for text in codecs.iterdecode(_chunks(job), "utf-8", "surrogateescape"):
        if not text.isascii():
            found = len(_STRAY_BYTE.findall(text))
            stray += found
            valid += len(text) - len(text.encode("ascii", "ignore")) - found
    return valid, stray


def _foreign_cells(job: Job) -> bytes:
    """The cells that tell encodings apart, one a line."""
    cells: dict[bytes, None] = {}
    room = _SAMPLE_BYTES
    for chunk in _chunks(job):
        for cell in () if chunk.isascii() else _SEPARATORS.split(chunk):
            if not cell.isascii() and cell not in cells:
                cells[cell] = None
                room -= len(cell)
                if room <= 0:
                    return b"\n".join(cells)
    return b"\n".join(cells)


def _is_western(text: str) -> bool:
    """Whether every word could be from one Western language. Detectors fail on a few names.

    >>> [_is_western(s) for s in ("Köln, 5 €", "Dvoøák", "Ìîñêâà", "Wa³êsa")]
    [True, False, False, False]
    """
    if re.search(r"[^\W\d][³¼½¾£¥ºª][^\W\d]|[^\x00-\x7f]{4}", text):
        return False
    spaced = "".join(" " if c in words.WESTERN_SIGNS else c for c in text.lower())
    for word in re.findall(r"[a-z\x80-\U0010ffff]+", spaced):
        accents = [c for c in word if not c.isascii()]
        if len(accents) == len(word) > 1:
            return False
        if not any(alphabet.issuperset(accents) for alphabet in words.WESTERN_ALPHABETS):
            return False
    return True


def _code_page(job: Job, sample: bytes) -> str:
    from charset_normalizer import from_bytes

    readings = {page: text for page in words.CODE_PAGES if (text := _decoded(sample, page))}
    cells = readings.get("cp1252", "\ufffd").split("\n")
    if sum(map(_is_western, cells)) >= 0.95 * len(cells):
        return "cp1252"
    matches = list(from_bytes(sample, cp_isolation=list(readings), preemptive_behaviour=False))
    ranked = [match.encoding for match in matches if match.encoding in readings]
    if ranked and len(sample.translate(None, _ASCII)) >= _ENOUGH_TO_DETECT:
        best, *others = matches
        if best.coherence > 0 and all(
            other.chaos > best.chaos + 0.05 or other.coherence < best.coherence - 0.15
            for other in others
        ):
            return ranked[0]
    # Accents stand among ASCII letters, and the letters of other scripts among their own.
    is_latin = len(re.findall(rb"[A-Za-z]", sample)) > len(sample.translate(None, _ASCII))
    pages = dict.fromkeys(readings if is_latin else (*ranked, *readings))
    likely = sorted(pages, key=lambda page: (page in words.LATIN_PAGES) != is_latin)
    raise _question(job, {page: readings[page] for page in likely})


def _decoded(sample: bytes, encoding: str) -> str:
    try:
        return sample.decode(encoding)
    except UnicodeError:
        return ""


def _question(job: Job, readings: dict[str, str]) -> Unclear:
    """Each choice shows the same cell, the one on which the encodings differ most."""
    pages: dict[str, str] = {}
    for page, text in readings.items():
        pages.setdefault(text, page)
    rows = zip(*(text.split("\n") for text in pages), strict=False)
    cells = max(rows, key=lambda row: len(set(row)))
    examples = [_from_first_foreign_word(cell) for cell in cells]
    choices = [
        (f"{words.CODE_PAGES[page]}: {example}", replace(job.hints, encoding=page))
        for page, example in zip(pages.values(), examples, strict=True)
    ]
    return Unclear(
        f"{job.name} does not say how its letters are encoded, and one value may be "
        f"{shown(examples[0])}. Which spelling is right? If none is, save it as CSV UTF-8.",
        "encoding",
        choices[:_MOST_CHOICES],
    )


def _from_first_foreign_word(cell: str) -> str:
    found = re.search(r"[!-~]{0,8}[^\x00-\x7f].*", cell)
    return shown((found[0] if found else cell)[:16])[1:-1]
