"""Infers undeclared links. Each needs a name that points at a table, and values found there."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import Any

from nlprov_core.catalog.draft import Draft, is_person
from nlprov_core.catalog.model import ForeignKey
from nlprov_core.catalog.name_things import without_key_word
from nlprov_core.catalog.split_names import Words, abbreviates, is_word
from nlprov_core.catalog.words import hints
from nlprov_core.catalog.words.abbreviations import CLIPPED_WORDS
from nlprov_core.english.forms import singular

_MOST_VALUES_CHECKED = 2000
_FEWEST_TELLING_VALUES = 3
_SPARSE = 10  # ids are telling if the largest is this many times their number


class _Clue(IntEnum):
    """How well a column's name points at a table, weakest first."""

    PERSON = 1  # advisor, in a database with people in it
    HINT = 2  # dno, manager_id
    ENDS_WITH_TABLE = 3  # start_station_id
    NAMES_TABLE = 4  # order_id, for customer_orders
    SAME_NAME = 5  # customer_id


@dataclass(frozen=True)
class _Place:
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

    def share_in(self, target: _Place) -> float | None:
        if not (self.sample and target.values):
            return None
        return sum(value in target.values for value in self.sample) / len(self.sample)


def infer_links(drafts: Mapping[str, Draft], known: Sequence[ForeignKey]) -> list[ForeignKey]:
    places = [_Place(draft, column) for draft in drafts.values() for column in draft.profiles]
    links = _Links(known)
    ids = [place for place in places if place.is_id]
    for place in places:
        links.add(place, _best_target(place, links.open_targets(place, ids)))
    names = [place for place in places if not place.is_id and _is_unique_name(place)]
    for place in places:
        if links.is_free(place):
            unjoined = (name for name in names if not links.joins(place.table, name.table))
            links.add(place, _best_target(place, unjoined))
    namesakes: dict[str, list[_Place]] = {}
    for place in places:
        if place.draft.profiles[place.column].unique:
            namesakes.setdefault(place.column.lower(), []).append(place)
    for place in places:
        links.add(place, _namesake(place, namesakes.get(place.column.lower(), ()), links))
    return links.inferred


class _Links:
    """The links so far, and what they leave open."""

    def __init__(self, known: Iterable[ForeignKey]) -> None:
        self.inferred: list[ForeignKey] = []
        self._held: dict[tuple[str, str], list[ForeignKey]] = {}
        self._neighbours: dict[str, set[str]] = {}
        for key in known:
            self._note(key)

    def add(self, place: _Place, target: _Place | None) -> None:
        if target:
            ends = (place.table, (place.column,), target.table, (target.column,))
            self.inferred.append(ForeignKey(*ends, inferred=True))
            self._note(self.inferred[-1])

    def is_free(self, place: _Place) -> bool:
        return (place.table, place.column) not in self._held

    def is_alone(self, table: str) -> bool:
        return table not in self._neighbours

    def joins(self, table: str, other: str) -> bool:
        return other in self._neighbours.get(table, ())

    def open_targets(self, place: _Place, targets: Iterable[_Place]) -> Iterable[_Place]:
        held = self._held.get((place.table, place.column))
        if not held:
            return (target for target in targets if not self._refers(target, place))
        # A part of a longer key may name a table of its own, and so may a key that points, by
        # mistake, at its own table. A manager_id that does so is no mistake.
        may_be_mistaken = not is_person((place.stem or place.words)[-1])
        if all(len(k.columns) > 1 or (k.target == place.table and may_be_mistaken) for k in held):
            named = (target for target in targets if place.stem == target.draft.name.words)
            return (target for target in named if not self.joins(place.table, target.table))
        return ()

    def _refers(self, place: _Place, target: _Place) -> bool:
        held = self._held.get((place.table, place.column), ())
        return any((k.target, k.target_columns) == (target.table, (target.column,)) for k in held)

    def _note(self, key: ForeignKey) -> None:
        for column in key.columns:
            self._held.setdefault((key.table, column), []).append(key)
        self._neighbours.setdefault(key.table, set()).add(key.target)
        self._neighbours.setdefault(key.target, set()).add(key.table)


def _is_unique_name(place: _Place) -> bool:
    draft = place.draft
    nouns = ("name", "code", draft.name.noun)
    return draft.profiles[place.column].unique and draft.short_noun(place.column) in nouns


def _best_target(place: _Place, targets: Iterable[_Place]) -> _Place | None:
    """None where two targets fit equally well."""
    scored = []
    for target in targets:
        if (clue := _clue(place, target)) is None:
            continue
        if place.is_id and (clue < _Clue.NAMES_TABLE or _names_own_table(place)):
            continue
        share = place.share_in(target)
        if share is None:  # nothing to check, so only a plain name will do
            share = 0.5 if target.is_id and place.words[-1] in hints.KEY_WORDS else 0
        if share >= _share_needed(place, clue):
            scored.append(((clue, share, target.draft is place.draft), target))
    scored.sort(key=lambda pair: pair[0], reverse=True)
    if not scored or (len(scored) > 1 and scored[0][0] == scored[1][0]):
        return None
    return scored[0][1]


def _share_needed(place: _Place, clue: _Clue) -> float:
    if place.is_id or place.is_bare_number or clue is _Clue.PERSON:
        return 1
    return 0.5 if clue >= _Clue.NAMES_TABLE else 0.9


def _names_own_table(place: _Place) -> bool:
    return not place.stem or place.stem[-1] == place.draft.name.words[-1]


def _clue(place: _Place, target: _Place) -> _Clue | None:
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
        return _Clue.SAME_NAME if stem == target.draft.name.words else _Clue.NAMES_TABLE
    if not target.is_id:
        return None
    if any(len(stem) > len(noun) and stem[-len(noun) :] == noun for noun in target.nouns):
        return _Clue.ENDS_WITH_TABLE
    if is_key and (clue := _key_clue(place, stem, target)):
        return clue
    if place.column.lower() == target.column.lower() and stem[-1] in hints.CODE_WORDS:
        return _Clue.ENDS_WITH_TABLE  # sku
    if stem[-1] == "by" and target.draft.name.words[-1] in hints.STAFF:
        return _Clue.HINT  # created_by
    is_someone = is_person(stem[-1]) and target.draft.is_of_people
    is_enough = len(place.sample) >= _FEWEST_TELLING_VALUES
    return _Clue.PERSON if is_someone and is_enough and target.is_telling else None


def _key_clue(place: _Place, stem: Words, target: _Place) -> _Clue | None:
    """For a column that is surely a key, but does not spell out its table."""
    to_itself = target.draft is place.draft
    if to_itself and stem[0] in hints.SELF_REFERENCES:
        is_own_kind = place.draft.own_words.union(target.stem).issuperset(stem[1:])
        return _Clue.ENDS_WITH_TABLE if is_own_kind else None
    if place.column.lower() == target.column.lower():
        return _Clue.ENDS_WITH_TABLE
    head = target.draft.name.words[-1]
    is_short = len(stem) == 1 and (len(stem[0]) == 1 or not is_word(stem[0]))
    is_short = is_short or (len(stem) == 1 and stem[0] in CLIPPED_WORDS)
    if is_short and abbreviates(stem[0], head) and not to_itself:
        return _Clue.HINT
    return _Clue.HINT if stem[-1] in hints.STAFF_ROLES and head in hints.STAFF else None


def _may_count(place: _Place) -> bool:
    """A number called "rooms" or "staff" is a count, where one called "room" is a key."""
    last = place.draft.words(place.column)[-1]
    is_many = singular(last) != last or last in hints.COLLECTIVES
    return is_many or not hints.COUNT_WORDS.isdisjoint(place.words) or 0 in place.sample


def _namesake(place: _Place, namesakes: Iterable[_Place], links: _Links) -> _Place | None:
    """The one unique column of the same name that holds all of this one's values.

    That is also true of a city or a year, so the name must be a key's, or the tables must have
    no other link at all.
    """
    if place.is_id or not links.is_free(place) or len(place.sample) < _FEWEST_TELLING_VALUES:
        return None
    if place.draft.profiles[place.column].unique or not place.stem:
        return None
    is_key, is_alone = place.words[-1] == "id", links.is_alone(place.table)
    found = [
        other
        for other in namesakes
        if links.is_free(other)
        and not links.joins(place.table, other.table)
        and (is_key or (is_alone and links.is_alone(other.table)))
        and other.is_telling
        and place.share_in(other) == 1
    ]
    return found[0] if len(found) == 1 else None
