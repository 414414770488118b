"""A short card of one thing: its details, and what it links to."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from nlprov_core.catalog import Catalog, fold
from nlprov_core.catalog.model import Kind, Match, Path, StoredValue, Table
from nlprov_core.engine.keys import dump_keys, load_keys
from nlprov_core.english.forms import singular, with_article
from nlprov_core.lazy import cached_property
from nlprov_core.phrasing.overview import nearest
from nlprov_core.phrasing.tree import listed, say
from nlprov_core.phrasing.values import count_of, shortened, stored, with_unit, yes_or_no
from nlprov_core.phrasing.word_lists import COLLECTIVES
from nlprov_core.provenance.evaluate import Key
from nlprov_core.query.graft import seen_from
from nlprov_core.query.reading import (
    Aggregate,
    AllOf,
    Comparison,
    Condition,
    Constant,
    Entity,
    Field,
    Function,
    Link,
    Operator,
    Reading,
    Thing,
    Value,
)
from nlprov_core.query.to_sql import Scope, answers_query
from nlprov_core.sources.source import Source
from nlprov_core.text import Line, Role, Run, Text

MOST_CARDS = 30
_MOST_DETAILS = 8
_MOST_LINKS = 6
_SURE = (Match.EXACT, Match.ALIAS, Match.ACRONYM)


@dataclass(frozen=True, slots=True)
class Related:
    size: int
    label: str  # "21 albums"
    reading: Reading


@dataclass(frozen=True)
class Card:
    _source: Source
    _catalog: Catalog
    _table: Table
    _key: Key
    _label: Key
    _has_namesakes: bool
    guessed: bool = False

    @property
    def key(self) -> str:
        """Finds it again through `Engine.card`."""
        return dump_keys([(self._table.name, self._has_namesakes), self._key])

    @property
    def name(self) -> str:
        return _name(self._table, self._label)

    @property
    def title(self) -> str:
        """The name, with what tells it from namesakes."""
        if not self._has_namesakes:
            return f"{self.name} ({self._table.noun})"
        key = f"{self._table.noun} #{'/'.join(map(str, self._key))}"
        owners = [name for _, name in self._owners()][:1]
        return f"{self.name} ({', '.join((key, *owners, *(r.label for r in self.related[:1])))})"

    @property
    def reading(self) -> Reading:
        """The question whose one answer is this thing."""
        return self._along(())

    @cached_property
    def related(self) -> tuple[Related, ...]:
        """The kinds of things that it has some of, the most numerous first."""
        found = []
        for path in nearest(self._table, self._catalog):
            if not all(step.forward for step in path):
                reading = self._along(path)
                count = Aggregate(Function.COUNT, reading.outputs[0])
                ((size,),) = self._fetch(replace(reading, outputs=(count,)))
                noun = self._catalog.tables[path[-1].destination].noun
                role = f" as their {path[0].key.role}" * bool(path[0].key.role and not path[1:])
                found.append(Related(size, count_of(size, noun) + role, reading))
        found.sort(key=lambda related: -related.size)
        return tuple(related for related in found if related.size)[:_MOST_LINKS]

    @cached_property
    def text(self) -> Text:
        kind = self._table.noun
        kind = f"{kind} {COLLECTIVES.get(kind.rpartition(' ')[2], '')}".rstrip()
        text = Text.of(Run(self.name, Role.ANSWER), f" is {with_article(kind)}.")
        details = [*self._owners(), *self._details()]
        for noun, value in details[:_MOST_DETAILS]:
            text += Text((Line((Run(f"{noun}: "), Run(shortened(value), Role.VALUE)), depth=1),))
        if rest := [noun for noun, _ in details[_MOST_DETAILS:]]:
            text += Text((Line((Run(f"also known: {shortened(', '.join(rest))}"),), depth=1),))
        if self.related:
            text += Text.of("Linked to ", *listed([say(r.label) for r in self.related]), ".")
        return text

    def _details(self) -> Iterator[tuple[str, str]]:
        table = self._table
        columns = [c for c in table.columns.values() if c.name not in table.label]
        columns = [column for column in columns if not self._is_a_key(column.name)]
        fields = tuple(Field(0, column.name) for column in columns)
        for row in self._fetch(replace(self.reading, outputs=fields))[:1] if fields else ():
            for column, value in zip(columns, row, strict=True):
                if value not in (None, "") and value not in column.blanks:
                    is_flag = column.kind is Kind.FLAG
                    text = yes_or_no(value, column) if is_flag else stored(value, column)
                    is_bare = not isinstance(value, str)
                    yield column.noun, with_unit(text, column, column.noun) if is_bare else text

    def _owners(self) -> Iterator[tuple[str, str]]:
        for step in self._catalog.steps(self._table.name):
            owner = self._catalog.tables[step.destination]
            for label in self._fetch(self._along((step,)))[:1] if step.forward else ():
                yield step.key.role or owner.noun, _name(owner, label)

    def _is_a_key(self, column: str) -> bool:
        steps = self._catalog.steps(self._table.name)
        return column in self._table.key or any(
            s.forward and column in s.key.columns for s in steps
        )

    def _along(self, path: Path) -> Reading:
        table = self._table
        entities = [Entity(0, table.name)]
        for at, step in enumerate(path, 1):
            link = Link(at - 1, step.pairs)
            entities.append(Entity(at, step.destination, link, bridge=at < len(path)))
        name = tuple(map(_is, table.label, self._label))
        tests: list[Condition] = [AllOf(name) if len(name) > 1 else name[0]]
        tests += map(_is, table.key, self._key) if self._has_namesakes else ()
        return seen_from(Reading(tuple(entities), (Thing(len(path)),), tuple(tests)), len(path))

    def _fetch(self, reading: Reading) -> list[tuple[Any, ...]]:
        return self._source.fetch(answers_query(reading, self._catalog))


def find_cards(name: str, guess: bool, source: Source, catalog: Catalog) -> list[Card]:
    """One more than MOST_CARDS if there are too many."""
    nouns = {
        n for t in catalog.tables.values() for n in (t.noun, *(c.noun for c in t.columns.values()))
    }
    if singular(fold(name)) in nouns:
        return []
    found = catalog.values.find(name)
    values = [v for v in found if (guess or v.match in _SURE) and _is_a_name(v, catalog, guess)]
    guessed = guess and not found
    if guessed:
        values = [
            value for value in catalog.values.guess(name) if _is_a_name(value, catalog, guess)
        ]
    cards: list[Card] = []
    for value in values:
        table = catalog.tables[value.table]
        tests = (_is(column, *spellings) for column, spellings in value.parts)
        scope = Scope(Reading((Entity(0, table.name),), (Thing(0),), tuple(tests)), catalog)
        rows = _rows(scope, table, source)
        labels = [label for _, label in rows]
        cards += (
            Card(source, catalog, table, key, label, labels.count(label) > 1, guessed)
            for key, label in rows
        )
    cards = cards[: MOST_CARDS + 1]
    if any(card._has_namesakes for card in cards):  # the best known is most likely meant
        cards.sort(key=lambda card: -sum(related.size for related in card.related))
    return cards


def card_by_key(text: str, source: Source, catalog: Catalog) -> Card | None:
    (name, has_namesakes), key = load_keys(text)
    table = catalog.tables.get(str(name))
    if table is None or len(key) != len(table.key):
        return None
    scope = Scope(Reading((Entity(0, table.name),), (Thing(0),)), catalog)
    for _, label in _rows(scope.where(scope.equal_to(Thing(0), key)), table, source):
        return Card(source, catalog, table, key, label, bool(has_namesakes))
    return None


def _name(table: Table, label: Key) -> str:
    name = stored(" ".join(str(part) for part in label if part is not None), quoted=table.titled)
    return name if table.named else f"#{name}"


def _is_a_name(value: StoredValue, catalog: Catalog, in_part: bool) -> bool:
    table, columns = catalog.tables[value.table], {column for column, _ in value.parts}
    is_named = table.named and not table.is_aside
    return is_named and (columns <= {*table.label} if in_part else columns == {*table.label})


def _rows(scope: Scope, table: Table, source: Source) -> list[tuple[Key, Key]]:
    key = scope.columns(Thing(0))
    query = scope.select(*(column.label(None) for column in (*key, *scope.label(0))))
    rows = source.fetch(query.order_by(*key).limit(MOST_CARDS + 1))
    return [(row[: len(table.key)], row[len(table.key) :]) for row in rows]


def _is(column: str, *values: Value) -> Comparison:
    if values == (None,):
        return Comparison(Field(0, column), Operator.MISSING)
    return Comparison(Field(0, column), Operator.EQUALS, tuple(map(Constant, values)))
