"""Whether the account could write, were it not for the read-only session."""

from __future__ import annotations

import re

from sqlalchemy import text

from nlprov_core.sources.source import Source

_POSTGRES_WRITABLE = """
    SELECT c.relname FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
    WHERE c.relkind IN ('r', 'p') AND n.nspname !~ '^(pg_|information_schema$)'
    AND has_table_privilege(c.oid, 'INSERT, UPDATE, DELETE, TRUNCATE') ORDER BY 1"""
_MYSQL_GRANT = re.compile(r"GRANT (.+?) ON (\S+) TO ")
_MYSQL_WRITING = re.compile(r"\b(ALL|INSERT|UPDATE|DELETE|DROP|ALTER|CREATE|FILE|SUPER)\b")


def writable(source: Source) -> list[str] | None:
    """What the account may change, or None if the engine does not tell."""
    match source.dialect.name:
        case "postgresql":
            return [name for (name,) in source.fetch(text(_POSTGRES_WRITABLE))]
        case "mysql" | "mariadb":
            grants = (_MYSQL_GRANT.match(line) for (line,) in source.fetch(text("SHOW GRANTS")))
            return [grant[2] for grant in grants if grant and _MYSQL_WRITING.search(grant[1])]
        case "sqlite" | "duckdb":  # a file has no accounts, and is opened read-only
            return []
    return None
