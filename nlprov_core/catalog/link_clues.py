"""Judges how well a column's name points at another table."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

from nlprov_core.catalog.draft import Draft, is_person
from nlprov_core.catalog.name_things import without_key_word
from nlprov_core.catalog.split_names import Words, abbreviates, is_word
from nlprov_core.catalog.words import hints
from nlprov_core.catalog.words.abbreviations import CLIPPED_WORDS
from nlprov_core.english.forms import singular
from nlprov_core.lazy import cached_property

FEWEST_TELLING_VALUES = 3
_MOST_VALUES_CHECKED = 2000
_SPARSE = 10  # ids are telling if the largest is this many times their number


class Clue(IntEnum):
    """How well a column's name points at a table, weakest first."""

    PERSON = 1  # advisor, in a database with people in it
    HINT = 2  # dno, manager_id
    ENDS_WITH_TABLE = 3  # start_station_id
    NAMES_TABLE = 4  # order_id, for customer_orders
    SAME_NAME = 5  # customer_id


@dataclass(frozen=True, eq=False)
class Place:
    """A column that may refer to another, or be referred to."""

    draft: Draft
    column: str

    @property
    def table(self) -> str:
        return self.draft.declared.name

    @cached_property
    def is_id(self) -> bool:
        return self.column == self.draft.own_id()

    @cached_property
    def words(self) -> Words:
        """In the singular, and without the number of club_id_2."""
        words = self.draft.words(self.column)
        return tuple(singular(word) for word in words if not word.isdigit()) or words

    @cached_property
    def stem(self) -> Words:
        return without_key_word(self.words)

    @cached_property
    def sample(self) -> list[Any]:
        values = self.draft.profiles[self.column].values[:_MOST_VALUES_CHECKED]
        return [value for value in values if value != ""]

    @cached_property
    def values(self) -> frozenset[Any]:
        """None are known of a column that is too large to read."""
        profile = self.draft.profiles[self.column]
        return frozenset(profile.values if profile.complete else ())

    @cached_property
    def is_bare_number(self) -> bool:
        """Numbers under a name without "id", which may as well be counts."""
        return self.stem == self.words and not any(isinstance(v, str) for v in self.sample[:1])

    @cached_property
    def is_telling(self) -> bool:
        """Whether small counts could not be among these values by chance."""
        numbers = [value for value in self.values if isinstance(value, int)]
        return not numbers or min(numbers) > _SPARSE or max(numbers) > _SPARSE * len(numbers)

    @cached_property
    def nouns(self) -> set[Words]:
        """What a column that refers to this one may be called, without its "id"."""
        name = self.draft.name
        nouns = {name.words, *(tuple(other.split()) for other in name.others)}
        if self.is_id and self.stem and self.draft.own_words.issuperset(self.stem):
            nouns.add(self.stem)
        return {tuple(map(singular, noun)) for noun in nouns}

    def share_in(self, target: Place) -> float | None:
        if not (self.sample and target.values):
            return None
        return sum(value in target.values for value in self.sample) / len(self.sample)


class Targets:
    """Columns by the words that could point at them, so that not every pair need be judged."""

    def __init__(self, targets: Iterable[Place]) -> None:
        self._filed: dict[tuple[str, str], list[Place]] = {}
        self._people: list[Place] = []
        for target in targets:
            head = target.draft.name.words[-1]
            cues = {("table", target.table), ("initial", head[0])}
            cues |= {("word", noun[-1]) for noun in target.nouns}
            if target.is_id and target.stem:
                cues.add(("column", target.column.lower()))
            for cue in cues:
                self._filed.setdefault(cue, []).append(target)
            if target.is_id and target.draft.is_of_people:
                self._people.append(target)

    def near(self, place: Place) -> list[Place]:
        cues = [("table", place.table), ("column", place.column.lower())]
        cues += [("word", word) for word in place.words]
        if _is_clipped(place.words[0]) or (place.stem and _is_clipped(place.stem[0])):
            cues.append(("initial", (place.stem or place.words)[0][0]))
        found = (target for cue in cues for target in self._filed.get(cue, ()))
        return list(dict.fromkeys((*found, *self._people)))


def clue_to(place: Place, target: Place) -> Clue | None:
    to_itself = target.draft is place.draft
    if to_itself and (place.column == target.column or not target.is_id):
        return None
    stem = place.stem
    is_key = stem != place.words
    if not is_key and len(stem) > 1 and stem[-1] == target.words[-1]:
        stem, is_key = stem[:-1], stem[-1] != "name"  # manager_ssn, city_name
    elif place.is_bare_number and _may_count(place):
        return None
    if not stem or stem[0] in hints.COUNT_WORDS:
        return None
    if stem in target.nouns and not to_itself:
        return Clue.SAME_NAME if stem == target.draft.name.words else Clue.NAMES_TABLE
    if not target.is_id:
        return None
    if any(len(stem) > len(noun) and stem[-len(noun) :] == noun for noun in target.nouns):
        return Clue.ENDS_WITH_TABLE
    if is_key and (clue := _key_clue(place, stem, target)):
        return clue
    if place.column.lower() == target.column.lower() and stem[-1] in hints.CODE_WORDS:
        return Clue.ENDS_WITH_TABLE  # sku
    if stem[-1] == "by" and target.draft.name.words[-1] in hints.STAFF:
        return Clue.HINT  # created_by
    if to_itself and place.draft.is_of_people and stem[1:] == ("to",):
        return Clue.HINT  # reports_to
    is_someone = is_person(stem[-1]) and target.draft.is_of_people
    is_enough = len(place.sample) >= FEWEST_TELLING_VALUES
    return Clue.PERSON if is_someone and is_enough and target.is_telling else None


def _key_clue(place: Place, stem: Words, target: Place) -> Clue | None:
    """For a column that is surely a key, but does not spell out its table."""
    to_itself = target.draft is place.draft
    if to_itself and stem[0] in hints.SELF_REFERENCES:
        is_own_kind = place.draft.own_words.union(target.stem).issuperset(stem[1:])
        return Clue.ENDS_WITH_TABLE if is_own_kind else None
    if place.column.lower() == target.column.lower():
        return Clue.ENDS_WITH_TABLE
    head = target.draft.name.words[-1]
    if len(stem) == 1 and _is_clipped(stem[0]) and abbreviates(stem[0], head) and not to_itself:
        return Clue.HINT
    return Clue.HINT if stem[-1] in hints.STAFF_ROLES and head in hints.STAFF else None


def _is_clipped(word: str) -> bool:
    return len(word) == 1 or word in CLIPPED_WORDS or not is_word(word)


def _may_count(place: Place) -> bool:
    """A number called "rooms" or "staff" is a count, where one called "room" is a key."""
    last = place.draft.words(place.column)[-1]
    is_many = singular(last) != last or last in hints.COLLECTIVES
    return is_many or not hints.COUNT_WORDS.isdisjoint(place.words) or 0 in place.sample
