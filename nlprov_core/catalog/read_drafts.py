"""Reads each visible table's contents and names."""

from __future__ import annotations

from functools import partial

from nlprov_core.catalog import hide
from nlprov_core.catalog.cache import Cache
from nlprov_core.catalog.draft import Draft
from nlprov_core.catalog.name_tables import name_tables
from nlprov_core.catalog.name_things import name_columns
from nlprov_core.catalog.profile import SAMPLE_ROWS, Contents, sample_of, shortened, whole_of
from nlprov_core.catalog.reflect import DeclaredTable, Schema
from nlprov_core.catalog.vocabulary import TableEntry, Vocabulary
from nlprov_core.errors import QueryFailed, QueryTimeout
from nlprov_core.sources import Source

_MOST_VALUES_HELD = 2_000_000  # past this, further large tables keep only samples
_VIEW_SECONDS = 5  # a slow view must not hold up the start


def read_drafts(
    source: Source, schema: Schema, vocabulary: Vocabulary, cache: Cache
) -> tuple[dict[str, Draft], dict[tuple[str, ...], str]]:
    """Also gives why each absent table, or (table, column), was left out."""
    left_out: dict[tuple[str, ...], str] = {(name,): why for name, why in schema.left_out.items()}
    names = {
        name: found.renamed(vocabulary.table(name).noun, vocabulary.table(name).synonyms)
        for name, found in name_tables(schema.tables).items()
    }
    own_names = [names[name] for name, table in schema.tables.items() if not table.is_aside]
    drafts = {}
    held = 0
    for number, (name, declared) in enumerate(schema.tables.items()):
        cache.progress(number, len(schema.tables), f"Reading {name}")
        entry = vocabulary.table(name)
        if entry.hidden:
            left_out[name,] = hide.BY_OWNER
            continue
        reader = source.limited_to(_VIEW_SECONDS) if declared.is_aside else source.patient()
        try:
            contents, hidden = _visible_contents(reader, declared, entry, cache)
        except (QueryFailed, QueryTimeout) as error:
            is_slow = isinstance(error, QueryTimeout)
            left_out[name,] = "too slow to read" if is_slow else "unreadable"
            continue
        left_out |= {(name, column): why for column, why in hidden.items()}
        if not contents.columns:
            left_out[name,] = "all its columns are hidden"
            continue
        profiles = contents.columns
        if held > _MOST_VALUES_HELD:
            profiles = {column: shortened(found) for column, found in profiles.items()}
        held += sum(len(found.values) for found in profiles.values())
        column_names = name_columns(declared, names[name], own_names)
        for column, said in entry.columns.items():
            column_names[column] = column_names[column].renamed(said.noun, said.synonyms)
        drafts[name] = Draft(
            declared, entry, names[name], column_names, profiles, contents.row_count
        )
    return drafts, left_out


def _visible_contents(
    source: Source, declared: DeclaredTable, entry: TableEntry, cache: Cache
) -> tuple[Contents, dict[str, str]]:
    """Columns are hidden by a sample, so that no secret is read in bulk or kept on disk."""
    hidden = hide.hidden_columns(declared, entry)
    sample = sample_of(source, declared, hidden)
    hidden |= hide.hidden_by_contents(declared, entry, sample.columns)
    sample = Contents(
        sample.row_count, {c: p for c, p in sample.columns.items() if c not in hidden}
    )
    if sample.row_count <= SAMPLE_ROWS or not sample.columns:
        return sample, hidden
    shape = [declared.columns[column] for column in sample.columns]
    made_from = (declared.origin, shape, sample.row_count, source.version())
    return cache.contents(partial(whole_of, source, declared, sample), *made_from), hidden
