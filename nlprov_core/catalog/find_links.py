"""Finds the foreign keys: those declared, those in the vocabulary, and those left unsaid."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from nlprov_core.catalog.draft import Draft
from nlprov_core.catalog.model import ForeignKey
from nlprov_core.catalog.name_things import without_key_word
from nlprov_core.catalog.reflect import match_name
from nlprov_core.catalog.split_names import Words, abbreviates, is_word
from nlprov_core.catalog.vocabulary import LinkEntry
from nlprov_core.catalog.words.hints import (
    COUNT_WORDS,
    KEY_WORDS,
    SELF_REFERENCES,
    STAFF,
    STAFF_ROLES,
)
from nlprov_core.english.forms import singular

# How well a column's name points at a table, and the share of its values that must be there.
_SAME_NAME, _NAMES_TABLE, _ENDS_WITH_TABLE, _HINTS = 4, 3, 2, 1
_SHARE_NEEDED = {_SAME_NAME: 0.5, _NAMES_TABLE: 0.5, _ENDS_WITH_TABLE: 0.9, _HINTS: 0.9}
_MOST_VALUES_CHECKED = 2000


def find_links(drafts: Mapping[str, Draft], entries: Sequence[LinkEntry]) -> list[ForeignKey]:
    declared = (key for draft in drafts.values() for key in draft.declared.foreign_keys)
    keys = {_ends(key): key for key in _resolved(declared, drafts)}
    for key in _resolved((_from_entry(entry) for entry in entries if not entry.hidden), drafts):
        keys[_ends(key)] = key
    known = list(keys.values())
    refused = {(entry.table, entry.columns, entry.target) for entry in entries if entry.hidden}
    found = (*known, *_inferred(drafts, known))
    return [key for key in found if (key.table, key.columns, key.target) not in refused]


def _ends(key: ForeignKey) -> tuple[object, ...]:
    return key.table, key.target, frozenset(zip(key.columns, key.target_columns, strict=True))


def _from_entry(entry: LinkEntry) -> ForeignKey:
    return ForeignKey(entry.table, entry.columns, entry.target, entry.target_columns, entry.role)


def _resolved(keys: Iterable[ForeignKey], drafts: Mapping[str, Draft]) -> Iterator[ForeignKey]:
    """Keys with their names as the schema spells them, without those that lead nowhere."""
    for key in keys:
        target = match_name(key.target, drafts)
        if target is None or key.table not in drafts:
            continue
        target_columns = key.target_columns or drafts[target].declared.primary_key
        here, there = (
            _visible(key.columns, drafts[key.table]),
            _visible(target_columns, drafts[target]),
        )
        if here and len(here) == len(there) and (key.table, here) != (target, there):
            yield replace(key, columns=here, target=target, target_columns=there)


def _visible(columns: Sequence[str], draft: Draft) -> tuple[str, ...]:
    found = tuple(filter(None, (match_name(name or "", draft.profiles) for name in columns)))
    return found if len(found) == len(columns) else ()


@dataclass(frozen=True)
class _Target:
    """A column that others may refer to."""

    draft: Draft
    column: str
    is_id: bool  # False for a unique name

    @cached_property
    def values(self) -> frozenset[Any]:
        return frozenset(self.draft.profiles[self.column].values)

    @cached_property
    def nouns(self) -> set[Words]:
        """What a column that refers to this one may be called, without its "id"."""
        name = self.draft.name
        nouns = {name.words, *(tuple(other.split()) for other in name.others)}
        stem = without_key_word(self.draft.words(self.column))
        if self.is_id and stem and self.draft.own_words.issuperset(stem):
            nouns.add(stem)
        return {tuple(map(singular, noun)) for noun in nouns}


def _inferred(drafts: Mapping[str, Draft], known: Sequence[ForeignKey]) -> Iterator[ForeignKey]:
    """A link needs both a name that points at a table and values that are found there."""
    targets = [target for draft in drafts.values() for target in _targets(draft)]
    taken = {(key.table, column) for key in known for column in key.columns}
    joined = {(key.table, key.target) for key in known}
    reverse = {(k.target, k.target_columns, k.table) for k in known}
    for by_id in (True, False):
        for table, draft in drafts.items():
            for column in draft.profiles:
                if (table, column) in taken:
                    continue
                open_targets = (
                    target
                    for target in targets
                    if target.is_id == by_id
                    and (table, (column,), target.draft.declared.name) not in reverse
                    and (by_id or (table, target.draft.declared.name) not in joined)
                )
                if best := _best_target(draft, column, open_targets):
                    target_table = best.draft.declared.name
                    taken.add((table, column))
                    joined.add((table, target_table))
                    reverse.add((target_table, (best.column,), table))
                    yield ForeignKey(table, (column,), target_table, (best.column,), inferred=True)


def _targets(draft: Draft) -> Iterator[_Target]:
    own_id = draft.own_id()
    for column, profile in draft.profiles.items():
        if column == own_id:
            yield _Target(draft, column, is_id=True)
        elif profile.unique and draft.short_noun(column) in ("name", "code", draft.name.noun):
            yield _Target(draft, column, is_id=False)


def _best_target(draft: Draft, column: str, targets: Iterable[_Target]) -> _Target | None:
    values = draft.profiles[column].values[:_MOST_VALUES_CHECKED]
    values = [value for value in values if value != ""]
    words = tuple(map(singular, draft.words(column)))
    scored = []
    for target in targets:
        if (strength := _name_strength(draft, column, words, target)) is None:
            continue
        is_own_id = column == draft.own_id()
        if is_own_id and (strength < _NAMES_TABLE or _names_own_table(draft, words)):
            continue
        if values and target.values and target.draft.profiles[target.column].complete:
            share = sum(value in target.values for value in values) / len(values)
        else:  # nothing to check, so only a plain name will do
            share = 0.5 if target.is_id and words[-1] in KEY_WORDS and not is_own_id else 0
        if share >= (1 if is_own_id else _SHARE_NEEDED[strength]):
            scored.append(((strength, share, target.draft is draft), target))
    scored.sort(key=lambda pair: pair[0], reverse=True)
    if not scored or (len(scored) > 1 and scored[0][0] == scored[1][0]):
        return None
    return scored[0][1]


def _names_own_table(draft: Draft, words: Words) -> bool:
    stem = without_key_word(words)
    return not stem or stem[-1] == draft.name.words[-1]


def _name_strength(draft: Draft, column: str, words: Words, target: _Target) -> int | None:
    if target.draft is draft and (column == target.column or not target.is_id):
        return None
    target_words = target.draft.words(target.column)
    stem = without_key_word(words)
    is_key = stem != words
    if not is_key:
        # Without "id", a number called "rooms" or "faculty" is more likely a count than a key.
        holds_text = any(isinstance(value, str) for value in draft.profiles[column].values[:1])
        if len(words) > 1 and words[-1] == target_words[-1]:
            stem = words[:-1]  # manager_ssn, city_name
        elif not holds_text:
            return None
    if not stem or stem[0] in COUNT_WORDS:
        return None
    if stem in target.nouns and target.draft is not draft:
        return _SAME_NAME if stem == target.draft.name.words else _NAMES_TABLE
    if not target.is_id:
        return None
    if any(len(stem) > len(noun) and stem[-len(noun) :] == noun for noun in target.nouns):
        return _ENDS_WITH_TABLE
    if target.draft is draft and is_key and stem[0] in SELF_REFERENCES:
        return _ENDS_WITH_TABLE if len(stem) == 1 else None
    if not is_key and (words[-1] != target_words[-1] or words[-1] == "name"):
        return None
    if column.lower() == target.column.lower():
        return _ENDS_WITH_TABLE
    head = target.draft.name.words[-1]
    is_short_for = len(stem) == 1 and (len(stem[0]) == 1 or not is_word(stem[0]))
    if is_short_for and abbreviates(stem[0], head) and target.draft is not draft:
        return _HINTS
    is_role = stem[-1] in STAFF_ROLES
    return _HINTS if is_role and head in STAFF else None
