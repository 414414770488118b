"""Finds the X of "why not X" in the database: a thing or a value that could have been an answer."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, timedelta

import sqlalchemy as sa

from nlprov_core.catalog import Catalog
from nlprov_core.catalog.model import Column, Kind, Match, StoredValue
from nlprov_core.provenance.evaluate import Key
from nlprov_core.provenance.outline import outline
from nlprov_core.query.branches import branches_of, counterpart
from nlprov_core.query.reading import (
    AllOf,
    AnyOf,
    Comparison,
    Condition,
    Constant,
    Field,
    Formula,
    Operator,
    Reading,
    Term,
    Thing,
    entities_in,
)
from nlprov_core.query.reshape import connecting, restricted
from nlprov_core.query.to_sql import Scope
from nlprov_core.sources.source import Source

MOST_SUSPECTS = 30
_NUMBER = re.compile(r"-?[0-9]{1,18}(\.[0-9]+)?")


@dataclass(frozen=True, slots=True)
class Suspect:
    term: Term
    key: Key  # as stored; a Thing's key
    label: Key = ()


@dataclass(frozen=True, slots=True)
class Found:
    suspects: tuple[Suspect, ...] = ()  # one more than MOST_SUSPECTS if there are too many
    guessed: bool = False
    elsewhere: tuple[StoredValue, ...] = ()  # where the name is stored, if it is no suspect


def find_suspects(name: str, reading: Reading, source: Source, catalog: Catalog) -> Found:
    """What is asked for comes before the other things in the question, and guesses come last."""
    finder = _Finder(reading, source, catalog)
    asked = finder.asked_for()
    others = [Thing(e.id) for e in reading.entities if not e.bridge and Thing(e.id) not in asked]
    sure = catalog.values.find(name)
    if found := finder.first(asked, sure, name) or finder.first(others, sure):
        return Found(found)
    guesses = catalog.values.guess(name)
    for match in (Match.EXACT, Match.PARTIAL):
        if found := finder.first(asked, [guess for guess in guesses if guess.match is match]):
            return Found(found, guessed=match is not Match.EXACT)
    if sure:
        return Found(elsewhere=sure)
    return Found(finder.first([*asked, *others], guesses), guessed=True)


@dataclass(frozen=True)
class _Finder:
    reading: Reading
    source: Source
    catalog: Catalog

    def asked_for(self) -> list[Term]:
        terms = [term for term in self.reading.identity if entities_in(term)]
        terms.sort(key=lambda term: (not isinstance(term, Thing), term not in self.reading.outputs))
        return list(dict.fromkeys((*terms, outline(self.reading, self.catalog).subject.term)))

    def first(
        self, terms: Iterable[Term], values: Sequence[StoredValue], typed: str | None = None
    ) -> tuple[Suspect, ...]:
        """The suspects of the first term that has any."""
        for term in terms:
            shared = self.reading.union and term in self.reading.identity
            for branch in branches_of(self.reading) if shared else (self.reading,):
                own = counterpart(term, self.reading, branch) if shared else term
                tests = list(self._stored(own, branch, values))
                tests += self._typed(own, branch, typed) if typed and not tests else ()
                if tests and (rows := self._fetch(own, branch, AnyOf(tuple(tests)))):
                    return tuple(Suspect(term, key, label) for key, label in rows)
        return ()

    def _stored(
        self, term: Term, reading: Reading, values: Sequence[StoredValue]
    ) -> Iterator[Condition]:
        if not isinstance(term, Thing | Field):
            return
        table = self.catalog.tables[reading.entity(term.entity).table]
        columns = {term.column} if isinstance(term, Field) else set(table.label)
        for value in values:
            if value.table == table.name and {name for name, _ in value.parts} <= columns:
                yield AllOf(tuple(_is(Field(term.entity, c), *texts) for c, texts in value.parts))

    def _typed(self, term: Term, reading: Reading, typed: str) -> Iterator[Condition]:
        """Numbers, dates and keys, which no index holds: "2007", "invoice 12"."""
        if isinstance(term, Formula):
            yield _is(term, _as_number(typed) if _NUMBER.fullmatch(typed) else typed, typed)
        if not isinstance(term, Thing | Field):
            return
        table = self.catalog.tables[reading.entity(term.entity).table]
        if isinstance(term, Field):
            yield from _equal(term, table.columns.get(term.column), typed)
            return
        nouns = "|".join(map(re.escape, (table.noun, *table.synonyms)))
        key = re.sub(rf"^(?:{nouns})\s+#?|^#", "", typed, flags=re.IGNORECASE)
        names = table.label if table.named and key == typed else table.key
        if len(names) == 1:
            yield from _equal(Field(term.entity, names[0]), table.columns.get(names[0]), key)

    def _fetch(self, term: Term, reading: Reading, test: Condition) -> list[tuple[Key, Key]]:
        own = restricted(reading, connecting(reading, entities_in(term)))
        scope = Scope(replace(own, conditions=(test,), sql_semantics=False), self.catalog)
        key = scope.columns(term)
        label = scope.label(term.entity) if isinstance(term, Thing) else key
        query = scope.select(*(column.label(None) for column in (*key, *label))).distinct()
        rows = self.source.fetch(query.order_by(sa.text("1")).limit(MOST_SUSPECTS + 1))
        return [(row[: len(key)], row[len(key) :]) for row in rows]


def _equal(field: Field, column: Column | None, typed: str) -> Iterator[Condition]:
    if column is None or column.kind in (Kind.NUMBER, Kind.YEAR):
        if _NUMBER.fullmatch(typed):
            yield _is(field, _as_number(typed))
    elif column.kind is Kind.DATE:
        with suppress(ValueError, OverflowError):
            day = date.fromisoformat(typed)
            ends = (Constant(str(day)), Constant(str(day + timedelta(days=1))))
            yield Comparison(field, Operator.DURING, ends)
    elif column.kind is Kind.TEXT:
        yield _is(field, typed)


def _is(term: Term, *values: str | float) -> Comparison:
    return Comparison(term, Operator.EQUALS, tuple(map(Constant, values)))


def _as_number(text: str) -> float:
    return float(text) if "." in text else int(text)
