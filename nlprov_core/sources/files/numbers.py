"""Reads a number as people write it."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

from nlprov_core.sources.files import words
from nlprov_core.sources.files.model import DecimalMark

_EXACT_DIGITS = 15  # a float holds no more, so a longer run of digits is a code
_LONGEST = 60
_PLAIN_SIGNS = {code + 0xFEE0: code for code in range(0x21, 0x7F)} | str.maketrans(
    "−–’\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}", "--'   "
)
_PARTS = re.compile(
    r"(?P<sign>[-+]?) ?(?P<before>[^\d\s.,+()-]{1,3}|kr\.)? ?(?P<inner>-?)"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?)(?P<exponent>[eE][-+]?\d{1,3})?"
    r"(?P<trailing>-?)(?P<gap> ?)(?P<after>[^\d\s,+()-][^\s-]{0,3})?",
    re.ASCII,
)
# Most numbers: no groups, no unit, and not the three decimals that could be a group.
_SIMPLE = re.compile(r"-?(?:0|[1-9]\d{0,14})(?:([.,])(?:\d\d?|\d{4,20}))?", re.ASCII)
_ADDRESS = re.compile(r"(?:(?:1?\d?\d|2[0-4]\d|25[0-5])(?:\.|$)){4}")
_CODE = re.compile(rf"0\d+|\d{{{_EXACT_DIGITS + 1},}}|\+\d{{8,}}", re.ASCII)


def _shape(decimal: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<group>[{group} '])\d{{3}}(?:(?P=group)\d{{3}})*"
    lakhs = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if group == "," else ""
    return re.compile(rf"(0|[1-9]\d*|{grouped}{lakhs})?(?:[{decimal}](?P<fraction>\d+))?")


_SHAPES: dict[DecimalMark, re.Pattern[str]] = {".": _shape(".", ","), ",": _shape(",", ".")}


class Number(NamedTuple):
    values: dict[DecimalMark, int | float]  # under each decimal mark with which it can be read
    unit: str = ""
    is_plain: bool = True


def is_code(text: str) -> bool:
    return bool(_CODE.fullmatch(text))


def read_number(text: str) -> Number | None:
    """
    >>> read_number("1.234").values, read_number("(1.234,50 €)")[:2], read_number("007")
    ({'.': 1.234, ',': 1234}, ({',': -1234.5}, '€'), None)
    """
    if simple := _SIMPLE.fullmatch(text):
        if not simple[1]:
            return Number({".": (integer := int(text)), ",": integer})
        if simple[1] == ".":
            return Number({".": _simplest(float(text))})
        return Number({",": _simplest(float(text.replace(",", ".")))}, is_plain=False)
    if len(text) > _LONGEST or is_code(text):
        return None
    bare = text if text.isascii() else text.translate(_PLAIN_SIGNS)
    if in_brackets := bare.endswith(")") and "(" in bare[:4]:
        bare = bare[:-1].replace("(", "", 1).strip()
    parts = _PARTS.fullmatch(bare)
    if not parts or not _has_known_unit(parts) or _ADDRESS.fullmatch(bare):
        return None
    digits, exponent = parts["digits"], parts["exponent"] or ""
    minuses = in_brackets + (parts["sign"] + parts["inner"] + parts["trailing"]).count("-")
    if minuses > 1 or (digits.isdigit() and exponent[1:].isdigit()):  # 12E5 is a part number
        return None
    values = {}
    for mark, shape in _SHAPES.items():
        found = shape.fullmatch(digits)
        if not found or (exponent and found["group"]):
            continue
        whole = found[1] or "0"
        whole = whole if whole.isdigit() else re.sub(r"\D", "", whole)
        value = float(f"{whole}.{found['fraction'] or 0}{exponent}")
        if math.isfinite(value) and len(whole) <= _EXACT_DIGITS:
            values[mark] = _simplest(-value if minuses else value)
    if not values:
        return None
    is_plain = text.lstrip("+-") == digits + exponent and digits.replace(".", "", 1).isdigit()
    return Number(values, parts["before"] or parts["after"] or "", is_plain)


def _simplest(value: float) -> int | float:
    return int(value) if value.is_integer() and abs(value) < 2**53 else value


def _has_known_unit(parts: re.Match[str]) -> bool:
    before, after = parts["before"], parts["after"]
    if before:
        # INR001 or CAD12 is a code.
        is_glued = before.isalpha() and parts.end("before") == parts.start("digits")
        return not after and not is_glued and before.lower() in words.CURRENCIES
    if after and after.isalpha() and len(after) == 1 and not parts["gap"]:
        return False  # 5M, 1990s, seat 12G
    return not after or after.lower() in words.UNITS
