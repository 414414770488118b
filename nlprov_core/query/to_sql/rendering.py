"""A statement as text for people to read. What runs always has its values bound."""

from __future__ import annotations

import re

import sqlalchemy as sa

_TOKENS = re.compile(
    r"""'(?:[^']|'')*'|"(?:[^"]|"")*"|`[^`]*`|[()]|\s*\n\s*"""
    r"| (?:LEFT OUTER JOIN|JOIN|GROUP BY|ORDER BY|UNION ALL|BETWEEN|AND) "
)


def render(statement: sa.ClauseElement, dialect: sa.Dialect) -> str:
    """The SQL with its values written in, a clause to a line."""
    # Under a driver's own parameter style, every % would be doubled.
    plain = type(dialect)(paramstyle="named")  # type: ignore[call-arg]
    sql = str(statement.compile(dialect=plain, compile_kwargs={"literal_binds": True}))
    in_query = [True]  # for each open bracket, whether it holds a query
    in_between = False

    def lay_out(found: re.Match[str]) -> str:
        nonlocal in_between
        token, word = found.group(), found.group().strip()
        new_line = "\n" + "  " * (sum(in_query) - 1)
        if token == "(":
            in_query.append(sql.startswith("SELECT ", found.end()))
            return f"({new_line}  " if in_query[-1] else token
        if token == ")":
            in_query.pop()
        elif word == "BETWEEN":
            in_between = True
        elif word == "AND":
            if in_query[-1] and not in_between:
                return f"{new_line}  AND "
            in_between = False
        elif not word:
            return new_line
        elif token.startswith(" ") and in_query[-1]:
            return f"{new_line}{word}{new_line if word == 'UNION ALL' else ' '}"
        return token

    return _TOKENS.sub(lay_out, sql).removesuffix(" OFFSET 0")
