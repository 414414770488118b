"""Stored text that is not UTF-8, as SQLite keeps it after an import from a Windows file.

It is read as Windows-1252 and ends in an invisible mark. The mark tells it from the same words
stored properly, so that it turns back into its own bytes when a query looks for it.

>>> text = decode(b"caf\\xe9")
>>> text.startswith("café"), restore("SELECT '?' WHERE a = ?", [text])
(True, ("SELECT '?' WHERE a = CAST(? AS TEXT)", (b'caf\\xe9',)))
"""

from __future__ import annotations

import re
from collections.abc import Sequence

_MARK = "\N{INVISIBLE SEPARATOR}\N{WORD JOINER}"
_FROM_LATIN_1 = {byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256)}
_TO_LATIN_1 = {ord(character): chr(byte) for byte, character in _FROM_LATIN_1.items()}
_QUOTED_OR_PARAMETER = re.compile(r"""'[^']*'|"[^"]*"|\?""")


def decode(stored: bytes) -> str:
    try:
        return stored.decode()
    except UnicodeDecodeError:
        return stored.decode("latin-1").translate(_FROM_LATIN_1) + _MARK


def restore(sql: str, parameters: Sequence[object]) -> tuple[str, Sequence[object]]:
    """The statement with each marked parameter as the bytes that it was read from."""
    originals = [_original(value) for value in parameters]
    if not any(originals):
        return sql, parameters
    remaining = iter(originals)
    sql = _QUOTED_OR_PARAMETER.sub(
        lambda found: "CAST(? AS TEXT)" if found[0] == "?" and next(remaining) else found[0], sql
    )
    return sql, tuple(was or value for was, value in zip(originals, parameters, strict=True))


def _original(value: object) -> bytes | None:
    if isinstance(value, str) and value.endswith(_MARK):
        return value.removesuffix(_MARK).translate(_TO_LATIN_1).encode("latin-1", "replace")
    return None
