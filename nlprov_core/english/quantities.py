"""Finds numbers in text, in digits or in words, with their scales and units."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

import text_to_num

from nlprov_core.english.number_words import (
    NOT_NUMBERS,
    NUMBER_BREAKS,
    REPETITIONS,
    SCALE_SUFFIXES,
)
from nlprov_core.english.unit_words import CURRENCY_SIGNS, SCALES
from nlprov_core.english.units import SPELLINGS, convert, dimension


@dataclass(frozen=True)
class Quantity:
    """A number at `text[start:end]`."""

    start: int
    end: int
    value: int | float
    unit: str | None = None  # singular
    ordinal: bool = False
    spelled: bool = False  # in words, which may be no number at all: "the one that", "first name"


def any_of(words: Iterable[str]) -> str:
    """A pattern for any of the words, longest first."""
    return "|".join(map(re.escape, sorted(words, key=len, reverse=True)))


_SIGNS = any_of(CURRENCY_SIGNS)
_DIGITS = re.compile(
    rf"""(?:(?<![^\s(=<>:,])(?P<minus>-))?  # a hyphen after a word or a digit is no sign
    (?P<currency>(?:{_SIGNS})\ ?)?
    (?<![\w.])(?P<digits>(?:[1-9][0-9]{{0,2}}(?:,[0-9]{{3}})+(?![0-9])|[0-9]+)(?:\.[0-9]+)?
                         |\.[0-9]+)
    (?P<exponent>e-?[0-9]{{1,2}}\b)?(?P<ordinal>(?:st|nd|rd|th)\b)?""",
    re.VERBOSE,
)
_WORD = re.compile(r"[^\W_]+|[^\s-]")
# The number parser would accept "seconds" and "hundreds", and panics on invalid Unicode.
_MAYBE_NUMBER = re.compile(r"[a-z]+(?<!s)")
_ARTICLE = re.compile(r"\b(?:(?P<half>half(?: an?)?|a half)|an?)\b")
_ARTICLE_BEFORE = re.compile(r"\b(?P<half>half )?a $")
_MINUS_BEFORE = re.compile(r"\b(?:minus|negative) $")
_AND_A_HALF = re.compile(r" and a half\b")
_SCALE = re.compile(rf"[ -]?(?P<word>{any_of(SCALES)})s?\b|(?P<suffix>{any_of(SCALE_SUFFIXES)})\b")
_UNIT = re.compile(
    rf"[ -]?({any_of(word for word in SPELLINGS if dimension(word) != 'scale')})(?!\w)"
)
_RUNS_ON = re.compile(r"\w|\.[0-9]")
_DECADE = re.compile(r"(?:1[0-9]|20)[0-9]0s")
_LARGEST_INTEGER = 2**63 - 1  # that a database driver binds
_MOST_DIGITS = 40


def find_quantities(text: str) -> list[Quantity]:
    """Every reading of every number in lower-case text.

    >>> [(found.value, found.unit) for found in find_quantities("over twenty-five minutes")]
    [(25, None), (25, 'minute')]
    """
    found = [*_in_digits(text), *_in_words(text), *_with_articles(text)]
    return list(dict.fromkeys([*found, *_sums(text, found)]))


def _in_digits(text: str) -> Iterator[Quantity]:
    for match in _DIGITS.finditer(text):
        if len(match["digits"]) > _MOST_DIGITS or _DECADE.match(text, match.start("digits")):
            continue
        value = Decimal(match["digits"].replace(",", "") + (match["exponent"] or ""))
        number = Quantity(match.start(), match.end(), _plain(-value if match["minus"] else value))
        if match["ordinal"]:
            yield replace(number, ordinal=True)
        elif match["currency"]:
            unit = CURRENCY_SIGNS[match["currency"].strip()]
            for amount in _extended(text, number):
                if amount.unit is None:
                    yield replace(amount, unit=unit)
                    yield amount if match["minus"] else replace(amount, start=match.start("digits"))
                elif amount.unit == unit:
                    yield amount
        else:
            yield from _extended(text, _signed(text, number))


class _Token:
    """A word as the number parser wants it."""

    def __init__(self, word: str) -> None:
        self._word = word

    def text(self) -> str:
        return self._word

    def nt_separated(self, previous: _Token) -> bool:
        return False

    def not_a_number_part(self) -> bool:
        return False


def _in_words(text: str) -> Iterator[Quantity]:
    words = list(_WORD.finditer(text))
    for word in words:
        if word[0] in REPETITIONS:
            yield Quantity(word.start(), word.end(), REPETITIONS[word[0]], spelled=True)
    numbers = _parse_words(words, NOT_NUMBERS)
    if any(NUMBER_BREAKS.intersection(text[n.start : n.end].split()) for n in numbers):
        numbers += _parse_words(words, NOT_NUMBERS | NUMBER_BREAKS)
    for number in numbers:
        if number.ordinal:
            yield number
            continue
        if " and " in text[number.start : number.end] and _SCALE.match(text, number.end):
            continue  # "one hundred and two" in "between one hundred and two hundred"
        if _SCALE.match(text, number.start):
            # A scale word is no number alone: it belongs to "2 million" or "a million".
            article = _ARTICLE_BEFORE.search(text, max(0, number.start - 7), number.start)
            if not article or article["half"]:
                continue
            number = replace(number, start=article.start())
        yield from _extended(text, _signed(text, number))


def _parse_words(words: list[re.Match[str]], skipped: frozenset[str]) -> list[Quantity]:
    tokens = [
        _Token(word[0] if _MAYBE_NUMBER.fullmatch(word[0]) and word[0] not in skipped else ";")
        for word in words
    ]
    return [
        Quantity(
            words[found.start].start(),
            words[found.end - 1].end(),
            _plain(Decimal(str(found.value))),
            ordinal=found.is_ordinal,
            spelled=True,
        )
        for found in text_to_num.find_numbers(tokens, "en", 0)
    ]


def _with_articles(text: str) -> Iterator[Quantity]:
    """An article counts only before a scale or a unit: "a dozen", "half an hour"."""
    for match in _ARTICLE.finditer(text):
        one = Quantity(match.start(), match.end(), 0.5 if match["half"] else 1, spelled=True)
        if text.startswith(" ", one.end):
            yield from (found for found in _extended(text, one) if found != one)


def _signed(text: str, number: Quantity) -> Quantity:
    minus = _MINUS_BEFORE.search(text, max(0, number.start - 9), number.start)
    return replace(number, start=minus.start(), value=-number.value) if minus else number


def _extended(text: str, number: Quantity) -> Iterator[Quantity]:
    """A number with what follows it: a half, scales, then a unit."""
    number = _plus_half(text, number)
    scaled = number
    while (scale := _SCALE.match(text, scaled.end)) and abs(scaled.value) <= _LARGEST_INTEGER:
        factor = SCALES[scale["word"]] if scale["word"] else SCALE_SUFFIXES[scale["suffix"]]
        scaled = replace(scaled, end=scale.end(), value=_plain(Decimal(str(scaled.value)) * factor))
    measures = _measures(text, scaled)
    if measures or not _RUNS_ON.match(text, scaled.end):  # "3D" and "1.2.3" are names
        yield scaled
    yield from measures
    if scaled != number:
        yield from _measures(text, number)  # "5m" is also 5 meters


def _measures(text: str, number: Quantity) -> list[Quantity]:
    match = _UNIT.match(text, number.end)
    if not match:
        return []
    units = SPELLINGS[match[1]]
    return [_plus_half(text, replace(number, end=match.end(), unit=unit)) for unit in units]


def _plus_half(text: str, number: Quantity) -> Quantity:
    half = _AND_A_HALF.match(text, number.end)
    return replace(number, end=half.end(), value=number.value + 0.5) if half else number


def _sums(text: str, found: list[Quantity]) -> Iterator[Quantity]:
    """A measure in falling units, given in the last: "1 hour and 30 minutes", "5 ft 10 inches"."""
    ending_at: dict[int, list[Quantity]] = {}
    for part in sorted((each for each in found if each.unit), key=lambda each: each.start):
        totals = [part]
        for gap in (" ", " and ", ", "):
            if not text.endswith(gap, 0, part.start):
                continue
            for larger in ending_at.get(part.start - len(gap), ()):
                rate = convert(1, larger.unit, part.unit)
                if rate and rate > max(1, part.value) and larger.value > 0 <= part.value:
                    value = _plain(Decimal(f"{larger.value * rate + part.value:.15g}"))
                    totals.append(replace(part, start=larger.start, value=value))
        ending_at.setdefault(part.end, []).extend(totals)
        yield from totals[1:]


def _plain(value: Decimal) -> int | float:
    whole = abs(value) <= _LARGEST_INTEGER and value == value.to_integral_value()
    return int(value) if whole else float(value)
