"""Finds the undeclared key of a table that only ties others together."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import sqlalchemy as sa

from nlprov_core.catalog.draft import Draft
from nlprov_core.catalog.model import ForeignKey
from nlprov_core.catalog.relation import ROW_NUMBER, relation
from nlprov_core.errors import QueryFailed, QueryTimeout
from nlprov_core.sources import Source


def with_inferred_key(draft: Draft, keys: Sequence[ForeignKey], source: Source) -> Draft:
    """With no key and no rowid, every query would have to sort the table to number its rows."""
    declared = draft.declared
    foreign = {column for key in keys for column in key.columns}
    names = tuple(name for name in draft.profiles if name in foreign)
    is_keyless = declared.rowid == ROW_NUMBER and not (declared.primary_key or draft.own_id())
    if not is_keyless or len(names) < 2 or any(draft.profiles[name].has_nulls for name in names):
        return draft
    rows = relation(declared.origin, names)
    repeated = sa.select(*rows.c).group_by(*rows.c).having(sa.func.count() > 1).limit(1)
    try:
        is_unique = not source.fetch(repeated)
    except (QueryFailed, QueryTimeout):
        return draft
    return replace(draft, declared=replace(declared, primary_key=names)) if is_unique else draft
