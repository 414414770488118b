"""Looks in the database itself for values that were added after the index was built."""

from __future__ import annotations

import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

import sqlalchemy as sa

from nlprov_core.catalog.catalog import Catalog
from nlprov_core.catalog.folding import fold
from nlprov_core.catalog.model import Kind, Match, Origin, StoredValue, Table
from nlprov_core.catalog.relation import Unordered, relation
from nlprov_core.errors import QueryFailed, QueryTimeout
from nlprov_core.sources import Source

SECONDS = 5  # for all the tables together
_MOST_ROWS = 200


def learn_new_values(
    texts: Sequence[str], likely: Iterable[str], source: Source, catalog: Catalog
) -> bool:
    """Whether the index gained any of these texts. The `likely` tables are searched first."""
    version = source.version()
    if not texts or (version is not None and version == catalog.values.version):
        return False
    by_size = sorted(catalog.tables.values(), key=lambda table: table.row_count)
    tables = dict.fromkeys((*(catalog.tables[name] for name in likely), *by_size))
    deadline = time.monotonic() + min(SECONDS, source.time_limit)
    has_learned = False
    for table in tables:
        if (left := deadline - time.monotonic()) <= 0:
            break
        with suppress(QueryFailed, QueryTimeout):
            for key, value in _stored(texts, table, source.limited_to(left)):
                has_learned |= catalog.values.add_if_new(key, value)
    return has_learned


def _stored(
    texts: Sequence[str], table: Table, source: Source
) -> Iterator[tuple[str, StoredValue]]:
    names = [column.name for column in table.columns.values() if column.kind is Kind.TEXT]
    if not names or table.is_aside:
        return
    rows = relation(table.origin or Origin(table.name), names)
    columns = [sa.cast(c, sa.Text) if isinstance(c.type, Unordered) else c for c in rows.c]
    # SQLite's lower() leaves accented capitals as they are.
    cased = {form for text in texts for form in (text, text.lower(), text.title(), text.upper())}
    wanted = sorted({"".join(c.lower() if c.isascii() else c for c in form) for form in cased})
    query = sa.select(*columns).where(sa.or_(*(sa.func.lower(c).in_(wanted) for c in columns)))
    found = source.fetch(query.limit(_MOST_ROWS))
    keys = set(map(fold, texts))
    for at, name in enumerate(names):
        spellings: dict[str, list[str]] = {}
        for text in dict.fromkeys(row[at] for row in found if isinstance(row[at], str)):
            spellings.setdefault(fold(text), []).append(text)
        for key in keys & spellings.keys():
            yield key, StoredValue(table.name, ((name, tuple(spellings[key])),), Match.EXACT)
