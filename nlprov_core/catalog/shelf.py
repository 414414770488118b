"""The stored values of one column, or of one name in several parts, by their folded form."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TypeAlias

from nlprov_core.catalog.folding import fold
from nlprov_core.catalog.model import Match, StoredValue
from nlprov_core.lazy import cached_property

Spelling: TypeAlias = str | tuple[str, ...]  # a tuple for a name in parts
LONGEST_VALUE = 300  # characters; nobody types more to name a thing


@dataclass(eq=False)
class Shelf:
    table: str
    columns: tuple[str, ...]
    of_people: bool = False
    of_titles: bool = False
    # Most values have one spelling, and a list for each would double the memory.
    first: dict[str, Spelling] = field(default_factory=dict)
    _more: dict[str, list[Spelling]] = field(default_factory=dict)

    def fill(self, spellings: Iterable[Spelling]) -> Shelf:
        for spelling in spellings:
            text = spelling if isinstance(spelling, str) else " ".join(spelling)
            key = len(text) <= LONGEST_VALUE and fold(text)
            if key and self.first.setdefault(key, spelling) is not spelling:
                self._more.setdefault(key, []).append(spelling)
        return self

    def spellings(self, key: str) -> list[Spelling]:
        return [self.first[key], *self._more.get(key, ())]

    def value(self, keys: Iterable[str], match: Match) -> StoredValue:
        rows = [(s,) if isinstance(s, str) else s for key in keys for s in self.spellings(key)]
        parts = (tuple(dict.fromkeys(part)) for part in zip(*rows, strict=True))
        return StoredValue(self.table, tuple(zip(self.columns, parts, strict=True)), match)

    def containing(self, words: str, most: int) -> list[str]:
        """Up to `most` keys in which these folded words stand together."""
        keys: list[str] = []
        text, end = self._lines, 0
        while len(keys) < most and (found := text.find(f" {words} ", end)) >= 0:
            end = text.index("\n", found)
            keys.append(text[text.rindex("\n", 0, found) : end].strip())
        return keys

    @cached_property
    def by_length(self) -> dict[int, list[str]]:
        keys: dict[int, list[str]] = {}
        for key in self.first:
            keys.setdefault(len(key), []).append(key)
        return keys

    @cached_property
    def _lines(self) -> str:
        # Searching one string is as quick as an index of words would be, and far smaller.
        return "\n " + " \n ".join(self.first) + " \n"
