"""Builds the index of stored values, with the other names that they go by."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import partial

from sqlalchemy import func, select

from nlprov_core.catalog.draft import Draft
from nlprov_core.catalog.folding import fold
from nlprov_core.catalog.model import Column, Kind, Match, StoredValue, Table
from nlprov_core.catalog.profile import clause, distinct_rows
from nlprov_core.catalog.shelf import Shelf
from nlprov_core.catalog.values import ValueIndex
from nlprov_core.catalog.vocabulary import VocabularyError, unknown
from nlprov_core.catalog.words.aliases import COMMON_ALIASES
from nlprov_core.catalog.words.hints import FIRST_NAMES, FUNCTION_WORDS, LAST_NAMES
from nlprov_core.errors import QueryFailed, QueryTimeout
from nlprov_core.sources import Source

# Among more values than this, any few letters are the initials of something.
_MOST_WITH_INITIALS = 5000
_WORDS_IN_ACRONYM = range(2, 8)


def index_values(
    source: Source, tables: Mapping[str, Table], drafts: Mapping[str, Draft]
) -> ValueIndex:
    index = ValueIndex()
    # Where a word names a thing and is also a detail of others, the thing comes first.
    columns = [column for table in tables.values() for column in table.columns.values()]
    for column in sorted(columns, key=lambda c: c.name not in tables[c.table].label):
        if column.kind in (Kind.TEXT, Kind.FLAG):
            _add_column(index, source, tables[column.table], drafts[column.table], column)
        elif (entry := drafts[column.table].entry.columns.get(column.name)) and entry.aliases:
            place = f"tables.{column.table}.columns.{column.name}.aliases"
            raise VocabularyError(place, 'only a text column has aliases. Give it kind = "text".')
    for table in tables.values():
        if parts := _name_parts(table, drafts[table.name]):
            _add_full_names(index, source, table, parts)
    return index


def _add_column(
    index: ValueIndex, source: Source, table: Table, draft: Draft, column: Column
) -> None:
    profile = draft.profiles[column.name]
    is_label = table.named and column.name in table.label
    of_people = (is_label and table.person) or column.noun.endswith((*FIRST_NAMES, *LAST_NAMES))
    shelf = Shelf(table.name, (column.name,), of_people, is_label and table.titled)
    texts = (value for value in profile.values if isinstance(value, str))
    index.add_shelf(shelf.fill(t for t in texts if column.kind is Kind.TEXT or not t.isdigit()))
    if not profile.complete:
        index.add_search(partial(_search, source, column))
    if entry := draft.entry.columns.get(column.name):
        _add_aliases(index, shelf, entry.aliases, profile.complete)
    _add_common_aliases(index, shelf, {*column.noun.split(), *(table.noun.split() * is_label)})
    if len(shelf.first) <= _MOST_WITH_INITIALS:
        _add_short_forms(index, shelf)


def _add_aliases(
    index: ValueIndex, shelf: Shelf, aliases: Mapping[str, tuple[str, ...]], complete: bool
) -> None:
    (column,) = shelf.columns
    for alias, meant in aliases.items():
        spellings: list[str] = []
        for value in meant:
            if fold(value) in shelf.first:
                spellings += map(str, shelf.spellings(fold(value)))
            elif complete:
                place = f"tables.{shelf.table}.columns.{column}.aliases.{alias}"
                stored = map(str, shelf.first.values())
                raise VocabularyError(place, unknown("stored value", value, stored, most=3))
            else:
                spellings.append(value)
        if spellings:
            parts = ((column, tuple(spellings)),)
            index.add_name(fold(alias), StoredValue(shelf.table, parts, Match.ALIAS))


def _add_common_aliases(index: ValueIndex, shelf: Shelf, words: set[str]) -> None:
    for hints, groups in COMMON_ALIASES:
        for group in groups if words & hints else ():
            stored = [name for name in group if name in shelf.first]
            for name in group if stored else ():
                if name not in stored and len(name) > 1:
                    add = index.add_name if len(name) > 2 else index.add_initials
                    add(name, shelf.value(stored, Match.ALIAS))
                elif name in stored and len(stored) > 1:  # USA in one row, United States in another
                    index.add_name(name, shelf.value([name, *stored], Match.EXACT))


def _add_short_forms(index: ValueIndex, shelf: Shelf) -> None:
    for key, spelling in shelf.first.items():
        words = key.split()
        if len(words) not in _WORDS_IN_ACRONYM or not (joined := "".join(words)).isalpha():
            continue
        text = str(spelling).strip()
        if " " not in text:  # AC/DC, Sci-Fi
            if "@" not in text and joined not in shelf.first:
                index.add_name(joined, shelf.value([key], Match.EXACT))
        elif text[0].isupper() and not (shelf.of_people or shelf.of_titles):
            main_words = [word for word in words if word not in FUNCTION_WORDS]
            for initials in {"".join(word[0] for word in ws) for ws in (words, main_words)}:
                if len(initials) > 1 and initials not in shelf.first:
                    index.add_initials(initials, shelf.value([key], Match.ACRONYM))


def _name_parts(table: Table, draft: Draft) -> tuple[str, ...]:
    """The columns of a name in parts, even where it is not the label."""
    texts = {
        draft.short_noun(c.name): c.name for c in table.columns.values() if c.kind is Kind.TEXT
    }
    if table.named and len(table.label) > 1:
        return table.label
    parts = tuple(texts[noun] for noun in (*FIRST_NAMES, *LAST_NAMES) if noun in texts)
    return parts if len(parts) == 2 else ()


def _add_full_names(
    index: ValueIndex, source: Source, table: Table, parts: tuple[str, ...]
) -> None:
    rows = distinct_rows(source, table.name, parts)
    names = [row for row in rows if all(isinstance(part, str) and part.strip() for part in row)]
    shelf = Shelf(table.name, parts, of_people=True).fill(names)
    index.add_shelf(shelf)
    if len(shelf.first) <= _MOST_WITH_INITIALS:
        for key, name in shelf.first.items():
            index.add_name(fold(" ".join(reversed(name))), shelf.value([key], Match.INFLECTED))


def _search(source: Source, column: Column, text: str) -> Iterator[StoredValue]:
    stored = clause(column.table, [column.name]).c[column.name]
    query = select(stored).where(func.lower(func.trim(stored)) == func.lower(text.strip()))
    try:
        spellings = tuple(value for (value,) in source.fetch(query.distinct()))
    except (QueryFailed, QueryTimeout):
        return
    if spellings:
        yield StoredValue(column.table, ((column.name, spellings),), Match.EXACT)
