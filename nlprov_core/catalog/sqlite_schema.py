"""What SQLite records only in the text of CREATE TABLE, where SQLAlchemy does not look."""

from __future__ import annotations

import re
from collections.abc import Mapping

from sqlalchemy import column, select, table
from sqlglot import TokenType, tokenize
from sqlglot.errors import TokenError

from nlprov_core.sources import Source

_INDEX_MODULE = re.compile(r"CREATE\s+VIRTUAL\s.*\sUSING\s+(fts|rtree)", re.IGNORECASE | re.DOTALL)
_SHADOWS = "config content data docsize idx node parent rowid segdir segments stat"


def table_definitions(source: Source) -> dict[str, str]:
    """Each table's CREATE statement; nothing for other engines."""
    if source.dialect.name != "sqlite":
        return {}
    master = table("sqlite_master", column("type"), column("name"), column("sql"))
    return dict(source.fetch(select(master.c.name, master.c.sql).where(master.c.type == "table")))


def index_tables(definitions: Mapping[str, str]) -> list[str]:
    """Full-text and spatial indexes, and the tables in which SQLite keeps them."""
    indexes = [name for name, sql in definitions.items() if _INDEX_MODULE.match(sql)]
    return indexes + [f"{name}_{suffix}" for name in indexes for suffix in _SHADOWS.split()]


def column_comments(definition: str) -> dict[str, str]:
    """
    >>> column_comments("CREATE TABLE t (a INT, -- age\\n b DECIMAL(4, 2) /* in cents */)")
    {'a': 'age', 'b': 'in cents'}
    """
    if "--" not in definition and "/*" not in definition:
        return {}
    try:
        tokens = tokenize(definition, read="sqlite")
    except TokenError:
        return {}
    comments: dict[str, str] = {}
    depth, name, starts_column = 0, None, False
    for token in tokens:
        if starts_column:
            name = token.text
        depth += (token.token_type is TokenType.L_PAREN) - (token.token_type is TokenType.R_PAREN)
        starts_column = depth == 1 and token.token_type in (TokenType.L_PAREN, TokenType.COMMA)
        if name and depth and (comment := " ".join(" ".join(token.comments).split())):
            comments.setdefault(name, comment)
    return comments
