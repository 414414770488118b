"""Makes untrusted text into names."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Container
from itertools import count

_LONGEST_NAME = 100
_LONGEST_FILE_NAME = 255


def plain(text: str, longest: int = _LONGEST_NAME) -> str:
    """Printable, short and on one line."""
    text = unicodedata.normalize("NFC", text[: 4 * longest])
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())[:longest].strip()


def file_name(text: str) -> str:
    return plain(text, _LONGEST_FILE_NAME) or "file"


def stem_and_suffix(name: str) -> tuple[str, str]:
    """
    >>> stem_and_suffix("../2024/Sales.CSV"), stem_and_suffix("notes")
    (('Sales', '.csv'), ('notes', ''))
    """
    base = re.split(r"[/\\]", name)[-1]
    stem, dot, suffix = base.rpartition(".")
    return (stem, f".{suffix.lower()}") if dot else (base, "")


def table_name(text: str) -> str:
    """
    >>> table_name("Sales 2024 (final)"), table_name("!!")
    ('Sales_2024_final', 'data')
    """
    kept = (c if unicodedata.category(c)[0] in "LMN" else " " for c in plain(text))
    return "_".join("".join(kept).split()) or "data"


def unused(name: str, taken: Container[str]) -> str:
    """`taken` holds case-folded names."""
    if name.casefold() not in taken:
        return name
    return next(new for n in count(2) if (new := f"{name}_{n}").casefold() not in taken)


def words_of(name: str) -> list[str]:
    """
    >>> words_of("shipDate_2")
    ['ship', 'date']
    """
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower())
