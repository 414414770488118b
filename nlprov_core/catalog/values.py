"""Finds the stored values that typed words may mean."""

from __future__ import annotations

from collections.abc import Container, Iterator
from itertools import islice

from nlprov_core.catalog.folding import fold
from nlprov_core.catalog.guess_values import corrections, partial_matches
from nlprov_core.catalog.model import Match, StoredValue
from nlprov_core.catalog.shelf import LONGEST_VALUE, Shelf
from nlprov_core.catalog.split_names import is_word
from nlprov_core.catalog.stacks import Stacks
from nlprov_core.english.forms import lemmas

_MOST_GUESSES = 8
_LONGEST_EXAMPLE = 40
_SHORTEST_STEM = 3
_PLURAL_ENDINGS = (("", "s"), ("", "es"), ("y", "ies"), ("man", "men"))
_SURENESS = {match: position for position, match in enumerate(Match)}


class ValueIndex:
    """Filled by `index_values`. Afterwards it only gains the values that `newcomers` finds."""

    def __init__(self, version: str | None = None) -> None:
        self.version = version  # of the database, when the oldest of these values were read
        self.longest = 1  # words in the longest value
        self._shelves: list[Shelf] = []
        self._holders: dict[str, tuple[Shelf, ...]] = {}
        self._other_names: dict[str, list[StoredValue]] = {}
        self._initials: dict[str, list[StoredValue]] = {}
        self._stacks: Stacks | None = None

    def find(self, text: str) -> tuple[StoredValue, ...]:
        """Exact, alias, inflected and acronym matches, surest first. Each column gives its best."""
        key = fold(text)
        named = self._other_names.get(key, ())
        # An exact name stands for its column's value together with that value's other spellings.
        covered = {_place(value) for value in named if value.match is Match.EXACT}
        holders = (s for s in self._holding(key) if (s.table, *s.columns) not in covered)
        found = [*(shelf.value([key], Match.EXACT) for shelf in holders), *named]
        if key in self._initials and (text.isupper() or not is_word(key)):
            found += [v for v in self._initials[key] if v.match is Match.ALIAS or not found]
        found += self._inflected(key, text)
        return _best_of_each_column(found) if len(found) > 1 else tuple(found)

    def guess(self, text: str, aside: Container[str] = ()) -> tuple[StoredValue, ...]:
        """Partial and corrected matches, likeliest first. Far slower than `find`."""
        key = fold(text)
        if not key or len(key) > LONGEST_VALUE:
            return ()
        brought_out = self._stacks.near(key) if self._stacks else ()
        shelves = [shelf for shelf in (*self._shelves, *brought_out) if key not in shelf.first]
        shelves = [shelf for shelf in shelves if shelf.table not in aside]
        found = partial_matches(key, shelves)
        if not self._holding(key):
            found += corrections(key, shelves)
        return _best_of_each_column(found)[:_MOST_GUESSES]

    def examples(self, table: str, column: str, n: int = 3) -> tuple[str, ...]:
        """Up to `n` of a text column's values, short ones if it has any."""
        for shelf in self._shelves:
            if (shelf.table, shelf.columns) == (table, (column,)):
                values = [str(value) for value in islice(shelf.first.values(), 20 * n)]
                return tuple(sorted(values, key=lambda value: len(value) > _LONGEST_EXAMPLE)[:n])
        return ()

    def add_shelf(self, shelf: Shelf) -> None:
        self._shelves.append(shelf)
        alone = (shelf,)
        shared = {key: self._holders[key] + alone for key in shelf.first if key in self._holders}
        self._holders.update(dict.fromkeys(shelf.first, alone))
        self._holders.update(shared)
        spaces = max((key.count(" ") for key in shelf.first), default=0)
        self.longest = max(self.longest, spaces + 1)

    def add_name(self, key: str, value: StoredValue) -> None:
        self._other_names.setdefault(key, []).append(value)
        self.longest = max(self.longest, key.count(" ") + 1)

    def add_initials(self, key: str, value: StoredValue) -> None:
        """Initials that spell a word, such as US, match only when typed in capitals."""
        self._initials.setdefault(key, []).append(value)

    def add_stacks(self, stacks: Stacks) -> None:
        self._stacks = stacks
        self.longest = max(self.longest, stacks.longest)
        self.version = stacks.version

    def add_if_new(self, key: str, value: StoredValue) -> bool:
        is_new = all(_place(known) != _place(value) for known in self.find(key))
        if is_new:
            self.add_name(key, value)
        return is_new

    def close(self) -> None:
        if self._stacks:
            self._stacks.close()

    def _holding(self, key: str) -> tuple[Shelf, ...]:
        held = self._holders.get(key, ())
        return (*held, *self._stacks.holding(key)) if self._stacks else held

    def _inflected(self, key: str, text: str) -> Iterator[StoredValue]:
        if " " in key:
            for shelf in self._holding(f"the {key}"):
                yield shelf.value([f"the {key}"], Match.INFLECTED)
            if " " not in text and (joined := key.replace(" ", "")).isalpha():  # U.S.A.
                yield from self.find(joined.upper() if text.isupper() else joined)
        for other in _other_numbers(key):
            if len(key) > len(other) > _SHORTEST_STEM:  # Germans
                yield from (v for v in self._other_names.get(other, ()) if v.match is Match.ALIAS)
            for shelf in self._holding(other):
                # Williams is not the plural of William, nor Aliens another way to say Alien.
                if not (shelf.of_people or shelf.of_titles) and _is_inflection(key, other):
                    yield shelf.value([other], Match.INFLECTED)


def _other_numbers(key: str) -> Iterator[str]:
    """What the singular or plural may be. A wrong form is harmless, as it is not stored."""
    for one, many in _PLURAL_ENDINGS:
        if key.endswith(one):
            yield key.removesuffix(one) + many
        if key.endswith(many):
            yield key.removesuffix(many) + one


def _is_inflection(typed: str, stored: str) -> bool:
    one, many = sorted((typed.rpartition(" ")[2], stored.rpartition(" ")[2]), key=len)
    if len(one) < _SHORTEST_STEM or not one.isalpha() or many.endswith("ss"):
        return False
    if readings := lemmas(many):
        return one in readings.get("NOUN", ()) or many in lemmas(one).get("NOUN", ())
    return len(typed) > len(stored) or "NOUN" in lemmas(one)  # "Toyotas"


def _place(value: StoredValue) -> tuple[str, ...]:
    return (value.table, *(column for column, _ in value.parts))


def _best_of_each_column(values: list[StoredValue]) -> tuple[StoredValue, ...]:
    best: dict[tuple[str, ...], Match] = {}
    kept = []
    for value in sorted(dict.fromkeys(values), key=lambda value: _SURENESS[value.match]):
        if best.setdefault(_place(value), value.match) is value.match:
            kept.append(value)
    return tuple(kept)
