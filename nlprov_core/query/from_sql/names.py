"""What the names in a query stand for. As in SQLite, case does not matter."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from rapidfuzz import fuzz, process
from sqlglot import exp

from nlprov_core.errors import NotUnderstood
from nlprov_core.query.from_sql.parse import allow_only, refusal
from nlprov_core.query.reading import Reading, Term, is_measure

_NEAR_ENOUGH = 70


@dataclass(frozen=True)
class Relation:
    """A lifted query, with its column names. `exact_rows` is false if it merges repeated rows."""

    reading: Reading
    names: tuple[str, ...]
    exact_rows: bool = True


@dataclass
class Source:
    """One item of a FROM clause."""

    name: str
    columns: list[tuple[str, Term]]
    merged: set[str] = field(default_factory=set)  # by USING, into a column of an earlier source

    def get(self, name: str) -> Term | None:
        return next((term for own, term in self.columns if own.lower() == name.lower()), None)


@dataclass
class Names:
    outer: Names | None = None
    ctes: Mapping[str, tuple[exp.CTE, Names]] = field(default_factory=dict)
    sources: list[Source] = field(default_factory=list)
    aliases: dict[str, Term] = field(default_factory=dict)

    def find(self, column: exp.Column) -> Term | None:
        allow_only(column, ("this", "table"))
        found = self.in_sources(column.name, column.table)
        if found is None and not column.table:
            found = self.aliases.get(column.name.lower())
        if found is None and self.outer:
            found = self.outer.find(column)
            if found is not None and is_measure(found):
                raise refusal("a subquery that uses an aggregate of the query around it")
        return found

    def in_sources(self, name: str, table: str = "") -> Term | None:
        found = [
            term
            for source in self.sources
            if (source.name == table.lower() if table else name.lower() not in source.merged)
            and (term := source.get(name)) is not None
        ]
        if len(found) > 1:
            raise NotUnderstood(f"Several tables have a column “{name}”. Say which one is meant.")
        return found[0] if found else None

    def star(self, table: str = "") -> list[tuple[str, Term]]:
        sources = [source for source in self.sources if source.name == table.lower() or not table]
        if not sources:
            raise unknown("table", table, (source.name for source in self.sources))
        return [c for s in sources for c in s.columns if table or c[0].lower() not in s.merged]

    def missing(self, column: exp.Column) -> NotUnderstood:
        name = f"{column.table}.{column.name}" if column.table else column.name
        known = (
            f"{source.name}.{own}" if column.table else own
            for source in self.sources
            for own, _ in source.columns
        )
        return unknown("column", name, known)


def unknown(kind: str, name: str, known: Iterable[str]) -> NotUnderstood:
    """The same for a hidden name as for one that does not exist."""
    near = process.extractOne(
        name, list(known), scorer=fuzz.ratio, processor=str.lower, score_cutoff=_NEAR_ENOUGH
    )
    hint = f"Did you mean “{near[0]}”?" if near else "Check its name."
    return NotUnderstood(f"I don't know a {kind} “{name}”. {hint}", [name])
