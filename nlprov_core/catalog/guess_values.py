"""Guesses which stored values are meant by part of one, or by one with a typo."""

from __future__ import annotations

import re
from collections.abc import Sequence

from rapidfuzz import process
from rapidfuzz.distance import OSA

from nlprov_core.catalog.model import Match, StoredValue
from nlprov_core.catalog.shelf import Shelf
from nlprov_core.catalog.split_names import is_word
from nlprov_core.catalog.words.hints import FUNCTION_WORDS

# Words that fit more of a column's values than this single out none of them.
_MOST_PER_COLUMN = 5
_SHORTEST_PART = 3
_SHORTEST_WITH_TYPO = 4
_SHORTEST_WITH_TWO_TYPOS = 9
_DIGITS = re.compile(r"\d+")


def partial_matches(key: str, shelves: Sequence[Shelf]) -> list[StoredValue]:
    """Values that have all of the typed words, those with the fewest others first."""
    if len(key) < _SHORTEST_PART or FUNCTION_WORDS.issuperset(key.split()) or key.isdigit():
        return []
    found = []
    for shelf in shelves:
        # Each part of a two-part name has a shelf of its own.
        if len(shelf.columns) == 1:
            keys = shelf.containing(key, _MOST_PER_COLUMN + 1)
            if len(keys) <= _MOST_PER_COLUMN:
                found += [(whole, shelf) for whole in keys if _stands_for(key, whole)]
    found.sort(key=lambda pair: (pair[1].of_titles, pair[0].count(" "), pair[0].find(key)))
    return [shelf.value([whole], Match.PARTIAL) for whole, shelf in found]


def corrections(key: str, shelves: Sequence[Shelf]) -> list[StoredValue]:
    """The values that are the fewest typos away. Real words and numbers are not typos."""
    if len(key) < _SHORTEST_WITH_TYPO or is_word(key):
        return []
    allowed = 1 if len(key) < _SHORTEST_WITH_TWO_TYPOS else 2
    found = [
        (distance, stored, shelf)
        for shelf in shelves
        for length in range(len(key) - allowed, len(key) + allowed + 1)
        if (keys := shelf.by_length.get(length))
        for stored, distance, _ in process.extract(
            key, keys, scorer=OSA.distance, score_cutoff=allowed, limit=_MOST_PER_COLUMN
        )
        if _DIGITS.findall(stored) == _DIGITS.findall(key)
    ]
    fewest = min((distance for distance, _, _ in found), default=0)
    return [shelf.value([k], Match.CORRECTED) for distance, k, shelf in found if distance == fewest]


def _stands_for(part: str, whole: str) -> bool:
    """A few words from the middle of a long text do not name it."""
    share = (part.count(" ") + 1) / (whole.count(" ") + 1)
    is_distinctive_start = whole.startswith(f"{part} ") and not is_word(part)
    return share >= 1 / 4 or is_distinctive_start
