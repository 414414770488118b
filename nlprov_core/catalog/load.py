"""Builds a Catalog: the passes, in order."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from nlprov_core.catalog.cache import Cache, Indexing
from nlprov_core.catalog.catalog import Catalog
from nlprov_core.catalog.check_vocabulary import check_visible, resolve_names, settle_verbs
from nlprov_core.catalog.draft import Draft
from nlprov_core.catalog.find_keys import with_inferred_key
from nlprov_core.catalog.find_kinds import read_column
from nlprov_core.catalog.find_labels import only_links, read_table
from nlprov_core.catalog.find_links import find_links
from nlprov_core.catalog.find_verbs import (
    column_verbs,
    event_verbs,
    table_phrase,
    table_verbs,
    with_roles,
)
from nlprov_core.catalog.index_values import index_values
from nlprov_core.catalog.model import Column, ForeignKey
from nlprov_core.catalog.name_things import name_key
from nlprov_core.catalog.paths import JoinGraph
from nlprov_core.catalog.read_drafts import read_drafts
from nlprov_core.catalog.reflect import reflect
from nlprov_core.catalog.vocabulary import Vocabulary, VocabularyError, read_vocabulary
from nlprov_core.errors import QueryFailed, QueryTimeout, SetupError
from nlprov_core.sources import Source


def load_catalog(
    source: Source, vocabulary: str | Path | None = None, index: Indexing | None = None
) -> Catalog:
    """Reads a database's schema and values, or raises SetupError."""
    path = vocabulary or source.vocabulary
    try:
        said = read_vocabulary(Path(path)) if path else Vocabulary()
        return _build(source, said, Cache(source, index or Indexing()))
    except VocabularyError as error:
        raise SetupError(f"In the vocabulary {path}, at {error}") from None
    except (QueryFailed, QueryTimeout) as error:
        raise SetupError(f"Cannot read the tables of {source.name}. {error}") from error


def _build(source: Source, vocabulary: Vocabulary, cache: Cache) -> Catalog:
    wanted = [name for name, entry in vocabulary.tables.items() if entry.hidden is False]
    schema = reflect(source, wanted)
    vocabulary = resolve_names(vocabulary, schema)
    drafts, left_out = read_drafts(source, schema, vocabulary, cache)
    _check_usable(source, drafts, left_out, vocabulary)
    links = find_links(drafts, vocabulary.links)
    drafts = {name: _with_key_names(d, _held_by(name, links), drafts) for name, d in drafts.items()}
    drafts = {
        name: with_inferred_key(d, _held_by(name, links), source) for name, d in drafts.items()
    }
    keys = with_roles(links, drafts)
    tables, found_verbs = {}, list(column_verbs(keys, drafts))
    for name, draft in drafts.items():
        held = _held_by(name, keys)
        phrase = table_phrase(draft, held, drafts)
        is_link = bool(phrase) or only_links(draft, held, drafts)
        tables[name] = read_table(draft, _read_columns(draft, held), held, is_link, phrase)
        found_verbs += table_verbs(phrase, held, drafts) if phrase else ()
        found_verbs += event_verbs(draft, keys, drafts)
    graph = JoinGraph(tables, keys)
    verbs = settle_verbs(vocabulary.verbs, found_verbs, tables, graph)
    values = index_values(source.patient(), tables, drafts, cache)
    cache.sweep()
    return Catalog(
        tables, keys, verbs, values, graph, source.is_sample, left_out, vocabulary, cache
    )


def _check_usable(
    source: Source,
    drafts: Mapping[str, Draft],
    left_out: Mapping[tuple[str, ...], str],
    vocabulary: Vocabulary,
) -> None:
    if not drafts:
        reasons = "; ".join(
            f"{place[0]}: {why}" for place, why in left_out.items() if not place[1:]
        )
        raise SetupError(
            f"The database {source.name} has no tables to ask about"
            f"{f' ({reasons})' if reasons else ''}. Check that it is the one you meant."
        )
    for name, draft in drafts.items():
        check_visible(f"tables.{name}.label", draft.entry.label or (), draft.profiles)
    for number, link in enumerate(vocabulary.links, 1):
        if not link.hidden and link.table in drafts and link.target in drafts:
            check_visible(f"links[{number}]", link.columns, drafts[link.table].profiles)
            check_visible(f"links[{number}]", link.target_columns, drafts[link.target].profiles)


def _with_key_names(draft: Draft, keys: Sequence[ForeignKey], drafts: Mapping[str, Draft]) -> Draft:
    identified = {own_id: draft} if (own_id := draft.own_id()) else {}
    identified |= {key.columns[0]: drafts[key.target] for key in keys if len(key.columns) == 1}
    names = dict(draft.column_names)
    for column, target in identified.items():
        if column not in draft.entry.columns or not draft.entry.columns[column].noun:
            names[column] = name_key(names[column], column, target.name)
    return replace(draft, column_names=names)


def _read_columns(draft: Draft, keys: Sequence[ForeignKey]) -> dict[str, Column]:
    identifiers = {draft.own_id(), *(column for key in keys for column in key.columns)}
    return {name: read_column(draft, name, name in identifiers) for name in draft.profiles}


def _held_by(table: str, keys: Sequence[ForeignKey]) -> list[ForeignKey]:
    return [key for key in keys if key.table == table]
