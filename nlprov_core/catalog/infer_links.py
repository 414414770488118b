"""Infers undeclared links. Each needs a name that points at a table, and values found there."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from nlprov_core.catalog.draft import Draft, is_person
from nlprov_core.catalog.link_clues import FEWEST_TELLING_VALUES, Clue, Place, Targets, clue_to
from nlprov_core.catalog.model import ForeignKey
from nlprov_core.catalog.words import hints


def infer_links(drafts: Mapping[str, Draft], known: Sequence[ForeignKey]) -> list[ForeignKey]:
    places = [Place(draft, column) for draft in drafts.values() for column in draft.profiles]
    links = _Links(known)
    ids = Targets(place for place in places if place.is_id)
    for place in places:
        links.add(place, _best_target(place, links.open_targets(place, ids.near(place))))
    names = Targets(place for place in places if not place.is_id and _is_unique_name(place))
    for place in places:
        if links.is_free(place):
            unjoined = (n for n in names.near(place) if not links.joins(place.table, n.table))
            links.add(place, _best_target(place, unjoined))
    namesakes: dict[str, list[Place]] = {}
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

    def add(self, place: Place, target: Place | None) -> None:
        if target:
            ends = (place.table, (place.column,), target.table, (target.column,))
            self.inferred.append(ForeignKey(*ends, inferred=True))
            self._note(self.inferred[-1])

    def is_free(self, place: Place) -> bool:
        return (place.table, place.column) not in self._held

    def is_alone(self, table: str) -> bool:
        return table not in self._neighbours

    def joins(self, table: str, other: str) -> bool:
        return other in self._neighbours.get(table, ())

    def open_targets(self, place: Place, targets: Iterable[Place]) -> Iterable[Place]:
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

    def _refers(self, place: Place, target: Place) -> bool:
        held = self._held.get((place.table, place.column), ())
        return any((k.target, k.target_columns) == (target.table, (target.column,)) for k in held)

    def _note(self, key: ForeignKey) -> None:
        for column in key.columns:
            self._held.setdefault((key.table, column), []).append(key)
        self._neighbours.setdefault(key.table, set()).add(key.target)
        self._neighbours.setdefault(key.target, set()).add(key.table)


def _is_unique_name(place: Place) -> bool:
    draft = place.draft
    nouns = ("name", "code", draft.name.noun)
    return draft.profiles[place.column].unique and draft.short_noun(place.column) in nouns


def _best_target(place: Place, targets: Iterable[Place]) -> Place | None:
    """None where two targets fit equally well."""
    scored = []
    for target in targets:
        if (clue := clue_to(place, target)) is None:
            continue
        if place.is_id and (clue < Clue.NAMES_TABLE or _names_own_table(place)):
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


def _share_needed(place: Place, clue: Clue) -> float:
    if place.is_id or place.is_bare_number or clue is Clue.PERSON:
        return 1
    return 0.5 if clue >= Clue.NAMES_TABLE else 0.9


def _names_own_table(place: Place) -> bool:
    return not place.stem or place.stem[-1] == place.draft.name.words[-1]


def _namesake(place: Place, namesakes: Iterable[Place], links: _Links) -> Place | None:
    """The one unique column of the same name that holds all of this one's values.

    That is also true of a city or a year, so the name must be a key's, or the tables must have
    no other link at all.
    """
    if place.is_id or not links.is_free(place) or len(place.sample) < FEWEST_TELLING_VALUES:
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
