"""Finds the stored values that typed words may mean."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from nlprov_core.catalog.folding import fold
from nlprov_core.catalog.model import Match, StoredValue


class ValueIndex:
    def __init__(self) -> None:
        self.longest = 1
        self._exact: dict[str, dict[tuple[str, str], list[str]]] = {}
        self._aliases: dict[str, list[StoredValue]] = {}
        self._examples: dict[tuple[str, str], Sequence[str]] = {}

    def add(
        self, table: str, name: str, values: Iterable[str], aliases: Mapping[str, tuple[str, ...]]
    ) -> None:
        values = list(values)
        self._examples[table, name] = values[:20]
        for value in values:
            key = fold(value)
            self.longest = max(self.longest, key.count(" ") + 1)
            self._exact.setdefault(key, {}).setdefault((table, name), []).append(value)
            if 2 < len(words := key.split()) < 5 and name != "title" and table != "author":
                self._aliases.setdefault("".join(w[0] for w in words), []).append(
                    StoredValue(table, ((name, (value,)),), Match.ACRONYM)
                )
        for alias, stored in aliases.items():
            self._aliases.setdefault(fold(alias), []).append(
                StoredValue(table, ((name, stored),), Match.ALIAS)
            )

    def find(self, text: str) -> tuple[StoredValue, ...]:
        key = fold(text)
        tries = ((key, Match.EXACT), (key + "s", Match.INFLECTED))
        return tuple(
            StoredValue(table, ((name, tuple(spellings)),), match)
            for form, match in tries
            for (table, name), spellings in self._exact.get(form, {}).items()
        ) + tuple(self._aliases.get(key, ()) if text.isupper() else ())

    def guess(self, text: str) -> tuple[StoredValue, ...]:
        return ()

    def examples(self, table: str, column: str, n: int = 3) -> tuple[str, ...]:
        return tuple(self._examples.get((table, column), ())[:n])
