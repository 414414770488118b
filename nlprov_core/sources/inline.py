"""SQL for DuckDB and Spark, which have no SQLAlchemy dialect to rely on. Values are written in."""

from __future__ import annotations

import math
from typing import Any

import sqlalchemy as sa
from sqlalchemy.engine.default import DefaultDialect
from sqlalchemy.sql import compiler, operators


class _QuoteAll(compiler.IdentifierPreparer):
    """Each engine reserves words of its own."""

    def _requires_quotes(self, value: str) -> bool:
        return True


class _Types(compiler.GenericTypeCompiler):
    def visit_string(self, type_: Any, **_: Any) -> str:
        return "STRING"

    visit_text = visit_string

    def visit_numeric(self, type_: Any, **_: Any) -> str:
        return "DOUBLE"


class _Statements(compiler.SQLCompiler):
    def render_literal_value(self, value: Any, type_: Any) -> str:
        if isinstance(value, str):
            return self.quoted(value)
        if isinstance(value, float) and not math.isfinite(value):
            return f"CAST('{value}' AS DOUBLE)"
        if isinstance(value, bytes):
            return f"unhex('{value.hex()}')"
        if value is None or isinstance(value, int | float):
            return "NULL" if value is None else f"({value!r})" if value < 0 else repr(value)
        raise sa.exc.CompileError(f"A value of type {type(value).__name__} cannot be sent.")

    def quoted(self, text: str) -> str:
        return "'" + text.replace("'", "''").replace("\0", "' || chr(0) || '") + "'"

    def limit_clause(self, select: Any, **options: Any) -> str:
        parts = (("\n LIMIT ", select._limit_clause), (" OFFSET ", select._offset_clause))
        return "".join(word + self.process(n, **options) for word, n in parts if n is not None)


class _SparkStatements(_Statements):
    def quoted(self, text: str) -> str:
        """Spark reads backslashes, and would fill in ${…} from its own settings."""
        is_special = frozenset("'\\$\0").__contains__
        return "'" + "".join(f"\\u{ord(c):04x}" if is_special(c) else c for c in text) + "'"

    def visit_over(self, over: Any, **options: Any) -> str:
        sql: str = super().visit_over(over, **options)  # type: ignore[no-untyped-call]
        is_numbering = over.element.name in ("row_number", "rank")
        return f"{sql[:-1]} ORDER BY NULL)" if is_numbering and over.order_by is None else sql

    def translate_select_structure(self, select: Any, **_: Any) -> Any:
        """Spark cannot sort by an aggregate past HAVING or a window, so it sorts one level up."""
        if not (select._group_by_clauses and select._order_by_clauses):
            return select
        # SQLAlchemy wraps a term that is also selected under a label.
        terms = [_unwrapped(term) for term in select._order_by_clauses]
        keys = [_sorted_by(term) for term in terms]
        groups = select.order_by(None).limit(None).offset(None)
        groups = groups.add_columns(*(key.label(None) for key in keys)).subquery()
        columns = list(groups.c)
        order = map(_sorted_like, terms, columns[-len(keys) :])
        outer = sa.select(*columns[: -len(keys)]).order_by(*order)
        return outer.limit(select._limit_clause).offset(select._offset_clause)


def _unwrapped(term: Any) -> Any:
    return term.element if term.__visit_name__ == "label_reference" else term


def _is_direction(term: Any) -> bool:
    return getattr(term, "modifier", None) in (operators.asc_op, operators.desc_op)


def _sorted_by(term: Any) -> Any:
    return _sorted_by(term.element) if _is_direction(term) else term


def _sorted_like(term: Any, column: Any) -> Any:
    return term.modifier(_sorted_like(term.element, column)) if _is_direction(term) else column


class _SparkNames(_QuoteAll):
    def __init__(self, dialect: sa.Dialect) -> None:
        super().__init__(dialect, initial_quote="`", escape_quote="`")


class DuckDialect(DefaultDialect):
    name = "duckdb"
    default_paramstyle = "named"
    supports_native_boolean = True
    supports_statement_cache = False
    statement_compiler = _Statements
    type_compiler_cls = _Types
    preparer: type[compiler.IdentifierPreparer] = _QuoteAll


class SparkDialect(DuckDialect):
    name = "spark"
    statement_compiler = _SparkStatements
    preparer = _SparkNames


def inline(statement: sa.Executable, dialect: sa.Dialect) -> str:
    assert isinstance(statement, sa.ClauseElement)
    return str(statement.compile(dialect=dialect, compile_kwargs={"literal_binds": True}))
