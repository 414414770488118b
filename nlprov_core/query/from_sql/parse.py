"""Text to one SELECT's syntax tree."""

from __future__ import annotations

import logging
from collections.abc import Collection

import sqlglot
from sqlglot import exp
from sqlglot.errors import ParseError, SqlglotError

from nlprov_core.errors import NotUnderstood

MAX_CHARACTERS = 10_000
_QUOTED_CHARACTERS = 60
_CLAUSE_NAMES = {"windows": "window functions", "locks": "FOR UPDATE"}

# sqlglot would print the text of any statement that it does not know.
logging.getLogger("sqlglot").addHandler(logging.NullHandler())


def parse(sql: str) -> exp.Query:
    if len(sql) > MAX_CHARACTERS:
        raise NotUnderstood(f"That SQL is over {MAX_CHARACTERS:,} characters. Send a shorter one.")
    try:
        parsed = sqlglot.parse(sql, read="sqlite")
    except SqlglotError as error:
        near = error.errors[0].get("highlight") if isinstance(error, ParseError) else None
        place = f" near “{near[:_QUOTED_CHARACTERS]}”" if near else ""
        raise NotUnderstood(f"That is not valid SQL{place}. Check it and send it again.") from None
    statements = [s for s in parsed if s is not None and not isinstance(s, exp.Semicolon)]
    if len(statements) != 1:
        raise NotUnderstood(f"I need exactly one SELECT statement, and got {len(statements)}.")
    (statement,) = statements
    if not isinstance(statement, exp.Query) or statement.find(exp.DML, exp.DDL, exp.Into):
        raise NotUnderstood("I only read data, so I accept nothing but a SELECT statement.")
    return statement


def refusal(what: str) -> NotUnderstood:
    return NotUnderstood(f"I can't explain SQL with {what}. Write the query without that.", [what])


def quoted(node: exp.Expr) -> str:
    text = node.sql("sqlite", comments=False, unsupported_level=sqlglot.ErrorLevel.IGNORE)
    return f"“{text if len(text) <= _QUOTED_CHARACTERS else text[:_QUOTED_CHARACTERS] + '…'}”"


def allow_only(node: exp.Expr, parts: Collection[str]) -> None:
    """Refuse any other part of a node, so that none is dropped in silence."""
    for name, value in node.args.items():
        if value and name not in parts:
            raise refusal(_CLAUSE_NAMES.get(name, name.strip("_").replace("_", " ").upper()))


def unwrapped(node: exp.Expr) -> exp.Expr:
    """A node without its brackets."""
    while isinstance(node, exp.Paren):
        node = node.this
    return node
