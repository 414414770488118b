"""Builds the index of stored values, with the other names that they go by."""

from __future__ import annotations

import math
import sqlite3
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import accumulate, count

from sqlalchemy import select

from nlprov_core.catalog.cache import Cache
from nlprov_core.catalog.draft import Draft
from nlprov_core.catalog.folding import fold
from nlprov_core.catalog.model import Kind, Match, StoredValue, Table
from nlprov_core.catalog.relation import relation
from nlprov_core.catalog.shelf import Shelf
from nlprov_core.catalog.stacks import Stack, Stacks, build_stacks
from nlprov_core.catalog.values import ValueIndex
from nlprov_core.catalog.vocabulary import VocabularyError, unknown
from nlprov_core.catalog.words.aliases import COMMON_ALIASES
from nlprov_core.catalog.words.hints import FIRST_NAMES, FUNCTION_WORDS, LAST_NAMES
from nlprov_core.errors import QueryFailed, QueryTimeout, SetupError
from nlprov_core.sources import Row, Source

# Among more values than this, any few letters are the initials of something.
_MOST_WITH_INITIALS = 5000
_MOST_IN_MEMORY = 400_000
_ROWS_A_REPORT = 10_000
_WORDS_IN_ACRONYM = range(2, 8)


def index_values(
    source: Source, tables: Mapping[str, Table], drafts: Mapping[str, Draft], cache: Cache
) -> ValueIndex:
    index = ValueIndex(source.version())
    shelves = list(_empty_shelves(tables, drafts))
    in_memory = _smallest(shelves, drafts)
    for shelf in shelves:
        table, draft = tables[shelf.table], drafts[shelf.table]
        if len(shelf.columns) == 1:
            _add_column(index, shelf, table, draft, shelf in in_memory)
        elif shelf in in_memory:
            _add_full_names(index, shelf, _distinct_rows(source, draft, shelf.columns))
    if rest := [shelf for shelf in shelves if shelf not in in_memory]:
        index.add_stacks(_stacks_of(rest, tables, drafts, source, cache))
    return index


def _empty_shelves(tables: Mapping[str, Table], drafts: Mapping[str, Draft]) -> Iterator[Shelf]:
    # Where a word names a thing and is also a detail of others, the thing comes first.
    columns = [column for table in tables.values() for column in table.columns.values()]
    for column in sorted(columns, key=lambda c: c.name not in tables[c.table].label):
        table = tables[column.table]
        if column.kind in (Kind.TEXT, Kind.FLAG):
            is_label = table.named and column.name in table.label
            is_name = column.noun.endswith((*FIRST_NAMES, *LAST_NAMES))
            of_people = (is_label and table.person) or is_name
            yield Shelf(table.name, (column.name,), of_people, is_label and table.titled)
        elif (entry := drafts[table.name].entry.columns.get(column.name)) and entry.aliases:
            place = f"tables.{column.table}.columns.{column.name}.aliases"
            raise VocabularyError(place, 'only a text column has aliases. Give it kind = "text".')
    for table in tables.values():
        if parts := _name_parts(table, drafts[table.name]):
            yield Shelf(table.name, parts, of_people=True)


def _smallest(shelves: Sequence[Shelf], drafts: Mapping[str, Draft]) -> set[Shelf]:
    """As many as memory is allowed to hold."""

    def size(shelf: Shelf) -> float:
        draft = drafts[shelf.table]
        if len(shelf.columns) > 1:
            return draft.row_count if draft.row_count <= _MOST_IN_MEMORY // 4 else math.inf
        profile = draft.profiles[shelf.columns[0]]
        return len(profile.values) if profile.complete else math.inf

    by_size = sorted(shelves, key=size)
    totals = accumulate(map(size, by_size))
    return {shelf for shelf, total in zip(by_size, totals, strict=True) if total <= _MOST_IN_MEMORY}


def _add_column(
    index: ValueIndex, shelf: Shelf, table: Table, draft: Draft, is_whole: bool
) -> None:
    column = table.columns[shelf.columns[0]]
    if is_whole:
        texts = (value for value in draft.profiles[column.name].values if isinstance(value, str))
        index.add_shelf(shelf.fill(t for t in texts if column.kind is Kind.TEXT or not t.isdigit()))
    if entry := draft.entry.columns.get(column.name):
        _add_aliases(index, shelf, entry.aliases, is_whole)
    is_label = table.named and column.name in table.label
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


def _add_full_names(index: ValueIndex, shelf: Shelf, rows: Iterable[Row]) -> None:
    names = (row for row in rows if all(isinstance(part, str) and part.strip() for part in row))
    index.add_shelf(shelf.fill(names))
    if len(shelf.first) <= _MOST_WITH_INITIALS:
        for key, name in shelf.first.items():
            index.add_name(fold(" ".join(reversed(name))), shelf.value([key], Match.INFLECTED))


def _distinct_rows(source: Source, draft: Draft, columns: Sequence[str]) -> Iterator[Row]:
    """As many as can be read. The rest are looked for when a question needs them."""
    query = select(relation(draft.declared.origin, columns))
    is_unique = any(draft.profiles[name].unique for name in columns)
    with suppress(QueryFailed, QueryTimeout):
        yield from source.stream(query if is_unique else query.distinct())


def _stacks_of(
    shelves: Sequence[Shelf],
    tables: Mapping[str, Table],
    drafts: Mapping[str, Draft],
    source: Source,
    cache: Cache,
) -> Stacks:
    """They are kept until a table has grown or shrunk by about a tenth."""
    sizes = (round(math.log(tables[shelf.table].row_count + 1, 1.1)) for shelf in shelves)
    made_from = [(s.table, s.columns, size) for s, size in zip(shelves, sizes, strict=True)]
    if path := cache.find(".sqlite", made_from):
        with suppress(sqlite3.Error, ValueError):
            return Stacks(path, shelves)
    total = sum(tables[shelf.table].row_count for shelf in shelves)
    done = count()

    def rows(shelf: Shelf) -> Iterator[Row]:
        for row in _distinct_rows(source, drafts[shelf.table], shelf.columns):
            if (number := next(done)) % _ROWS_A_REPORT == 0:
                cache.progress(number, total, f"Indexing {shelf.table}")
            yield row

    stacks = [Stack(s, s.columns == tables[s.table].label, partial(rows, s)) for s in shelves]
    path = cache.place(".sqlite", made_from)
    try:
        build_stacks(path, stacks, source.version())
    except (sqlite3.Error, OSError) as error:
        raise SetupError(f"Cannot write the index in {path.parent}: {error}. Make room.") from None
    return Stacks(path, shelves)
