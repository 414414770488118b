"""Turns the names that programmers write into words.

>>> split_name("hoursperweek"), split_name("EMP_DOB"), split_name("unitPriceUSD")
(('hours', 'per', 'week'), ('employee', 'date', 'of', 'birth'), ('unit', 'price', 'usd'))
"""

from __future__ import annotations

import re
from functools import lru_cache
from typing import TypeAlias

from nlprov_core.catalog.words.abbreviations import (
    ABBREVIATIONS,
    AT_THE_END,
    CAMEL_CASE_WORDS,
    SHORT_WORDS,
    WHOLE_WORDS,
)
from nlprov_core.catalog.words.hints import FUNCTION_WORDS
from nlprov_core.english.forms import lemmas
from nlprov_core.english.units import SPELLINGS

Words: TypeAlias = tuple[str, ...]

_CASE_CHANGE = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z](?!s\b)[a-z])")
_TOKEN = re.compile(r"\d+|[^\W\d_]+")
_SYMBOLS = str.maketrans({"%": " percent ", "#": " number ", "&": " and ", "_": " ", "'": ""})
_LONGEST_RUN = 40


def tokens_of(name: str) -> Words:
    """A name cut where its writer marked the cuts, and not expanded."""
    chunks = name.translate(_SYMBOLS).split()
    cut = (c if c.lower() in CAMEL_CASE_WORDS else _CASE_CHANGE.sub(" ", c) for c in chunks)
    return tuple(_TOKEN.findall(" ".join(cut).lower()))


@lru_cache(maxsize=8192)
def split_name(name: str) -> Words:
    return expand(tokens_of(name))


def expand(tokens: Words) -> Words:
    pieces = [piece for token in tokens for piece in split_run(token) or (token,)]
    words = [ABBREVIATIONS.get(piece, piece) for piece in pieces]
    if len(pieces) > 1:
        words[-1] = AT_THE_END.get(pieces[-1], words[-1])
        if pieces[:2] == ["no", "of"]:
            words[0] = "number"
    elif pieces == ["no"]:
        words = ["number"]
    return tuple(" ".join(words).split())


def is_word(token: str) -> bool:
    known = (WHOLE_WORDS, FUNCTION_WORDS, SHORT_WORDS)
    is_unit = len(token) > 1 and token in SPELLINGS
    return is_unit or any(token in words for words in known) or bool(lemmas(token))


@lru_cache(maxsize=8192)
def split_run(run: str) -> Words:
    """The fewest words and abbreviations that spell a run of letters; none if there is no way."""
    if run in ABBREVIATIONS or is_word(run):
        return (run,)
    if len(run) > _LONGEST_RUN:
        return ()
    splits = [
        (run[:cut], *rest)
        for cut in range(2, len(run) - 1)
        if _is_piece(run[:cut]) and (rest := split_run(run[cut:])) and _is_piece(rest[0])
        if cut > 2 or len(rest[0]) > 2 or rest[0] == "id"  # two tiny words in a row are chance
    ]
    if not splits and run[-2:] in ABBREVIATIONS and _is_piece(run[:-2]):  # statuscd
        return (run[:-2], run[-2:])
    # Of equally short splits, prefer even pieces: "sales tax", not "sale stax".
    return min(splits, key=lambda split: (len(split), -min(map(len, split))), default=())


def _is_piece(piece: str) -> bool:
    if piece in SHORT_WORDS:
        return True
    return (len(piece) > 2 and piece in ABBREVIATIONS) or (len(piece) > 3 and is_word(piece))


def abbreviates(short: str, word: str) -> bool:
    """
    >>> abbreviates("fac", "faculty"), abbreviates("crs", "course"), abbreviates("car", "course")
    (True, True, False)
    """
    if word.startswith(short):
        return True
    letters = iter(word)
    no_vowels = not set(short[1:]) & set("aeiou")
    return no_vowels and short[0] == word[0] and all(letter in letters for letter in short)
