"""The Catalog: everything known about one database."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from nlprov_core.catalog.cache import Cache
from nlprov_core.catalog.model import Column, ForeignKey, LinkVerb, Path, Step, Table
from nlprov_core.catalog.paths import JoinGraph
from nlprov_core.catalog.values import ValueIndex
from nlprov_core.catalog.vocabulary import Vocabulary


@dataclass(frozen=True, eq=False, repr=False)
class Catalog:
    tables: Mapping[str, Table]
    foreign_keys: tuple[ForeignKey, ...]
    verbs: tuple[LinkVerb, ...]
    values: ValueIndex
    _graph: JoinGraph
    is_sample: bool = False
    # Why each absent table, or (table, column), was left out. For the owner's eyes only.
    left_out: Mapping[tuple[str, ...], str] = field(default_factory=dict)
    vocabulary: Vocabulary = field(default_factory=Vocabulary)
    _cache: Cache | None = None

    def close(self) -> None:
        self.values.close()
        if self._cache:
            self._cache.close()

    def column(self, table: str, name: str) -> Column:
        return self.tables[table].columns[name]

    def steps(self, table: str) -> tuple[Step, ...]:
        """Every way to walk one foreign key from a table."""
        return self._graph.steps(table)

    def paths(self, a: str, b: str) -> tuple[Path, ...]:
        """The few most direct joins from `a` to `b`, best first. None of them is empty."""
        return self._graph.paths(a, b)
