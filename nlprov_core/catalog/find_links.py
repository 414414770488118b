"""Finds the foreign keys: those declared, those in the vocabulary, and those left unsaid."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from nlprov_core.catalog.draft import Draft
from nlprov_core.catalog.infer_links import infer_links
from nlprov_core.catalog.model import ForeignKey
from nlprov_core.catalog.reflect import match_name
from nlprov_core.catalog.vocabulary import LinkEntry


def find_links(drafts: Mapping[str, Draft], entries: Sequence[LinkEntry]) -> list[ForeignKey]:
    declared = (key for draft in drafts.values() for key in draft.declared.foreign_keys)
    keys = {_ends(key): key for key in _resolved(declared, drafts)}
    for key in _resolved((_from_entry(entry) for entry in entries if not entry.hidden), drafts):
        keys[_ends(key)] = key
    known = list(keys.values())
    joinable = {name: draft for name, draft in drafts.items() if not draft.declared.is_aside}
    refused = {(entry.table, entry.columns, entry.target) for entry in entries if entry.hidden}
    found = (*known, *infer_links(joinable, known))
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
