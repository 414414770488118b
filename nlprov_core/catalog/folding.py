"""The form in which typed words and stored values are compared."""

from __future__ import annotations

import re
import unicodedata

_SIGNS = "+-#<>="
# Letters that Unicode does not decompose into a plain letter and an accent.
_PLAIN = {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "æ": "ae", "œ": "oe", "ı": "i"}
_PUNCTUATION = {"'": "", "’": "", "‘": "", "`": "", "´": "", "&": " and ", "−": "-"}
_LATIN_ACCENTS = range(0x300, 0x370)
# A sign stays where it tells values apart: A+, A-, C#, -5, <=50K.
_IDLE_SIGN = re.compile(
    r"-(?:(?<=\w-)-*(?=\w)|(?<!\w-)(?!\d)|(?<=\w\w\w-))|\+(?<![\w+]\+)|#(?<!\w#)"
)


class _Replacements(dict[int, str]):
    """A table for `str.translate` that fills itself."""

    def __missing__(self, code: int) -> str:
        self[code] = "".join(map(_replace, _decompose(chr(code))))
        return self[code]


def _decompose(character: str) -> str:
    if character in _PUNCTUATION:
        return character
    return unicodedata.normalize("NFKD", character).casefold()


def _replace(character: str) -> str:
    if ord(character) in _LATIN_ACCENTS:
        return ""
    if character in _PUNCTUATION:
        return _PUNCTUATION[character]
    if character in _SIGNS or unicodedata.category(character)[0] in "LNM":
        return _PLAIN.get(character, character)
    return " "


_REPLACEMENTS = _Replacements()
# The same for bytes, which translate several times faster.
_ASCII = bytes(ord(_REPLACEMENTS[code][:1] or " ") for code in range(128)).ljust(256)
_ASCII_DROPPED = bytes(code for code in range(128) if not _REPLACEMENTS[code])


def fold(text: str) -> str:
    """Lower case, without accents or punctuation, and with single spaces.

    >>> fold("  São-Paulo. "), fold("Guns N' Roses"), fold("R&B"), fold("C++"), fold("A-")
    ('sao paulo', 'guns n roses', 'r and b', 'c++', 'a-')
    """
    if text.isascii() and "&" not in text:
        text = text.encode().translate(_ASCII, _ASCII_DROPPED).decode()
    else:
        text = text.translate(_REPLACEMENTS)
    if "-" in text or "+" in text or "#" in text:
        text = _IDLE_SIGN.sub(" ", text)
    return " ".join(text.split())
