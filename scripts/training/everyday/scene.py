"""Fills the slots of a pattern with tables, columns and values that go together."""

from __future__ import annotations

import random
import re
import sqlite3
from calendar import month_name
from collections.abc import Callable, Iterable
from typing import TypeVar

from nlprov_core.catalog import Catalog
from nlprov_core.catalog.model import Column, Kind, LinkVerb, Path, Table
from nlprov_core.catalog.paths import shared_parents
from nlprov_core.english.forms import conjugate, plural
from nlprov_core.understanding.grammar.implied import is_about
from nlprov_core.understanding.lexicon.scales import AGENTS, SCALES, Scale

T = TypeVar("T")
LONGEST_VALUE = 30
_SLOT = re.compile(r"([ABC])(?:_(\w+))?")
_FITS: dict[str, Callable[[Column], bool]] = {
    "group": lambda c: c.kind is Kind.TEXT and not c.unique and c.distinct_count > 1,
    "column": lambda c: c.kind is not Kind.FLAG,
    "other": lambda c: c.kind is not Kind.FLAG,
    "number": lambda c: c.kind is Kind.NUMBER and not c.stored_as_text,
    "flag": lambda c: c.kind is Kind.FLAG and bool(c.true_values),
    "date": lambda c: c.kind in (Kind.DATE, Kind.YEAR) and not c.date_format,
    "optional": lambda c: c.has_nulls,
}


class Unfit(Exception):
    """This database has nothing for that slot."""


class Scene:
    """Table A is linked to B, and B to C. Each is drawn when a slot first needs it.

    A slot is a table's letter and what is wanted of it, such as {A_plural} or {B_name}. It gives
    words in a question, and SQL in `sql`. All values come from one joined row.
    """

    def __init__(self, catalog: Catalog, db: sqlite3.Connection, chance: random.Random) -> None:
        self._catalog, self._db, self._chance = catalog, db, chance
        self._tables: dict[str, Table] = {}
        self._paths: dict[str, Path] = {}
        self._columns: dict[tuple[str, str], Column] = {}
        self._values: dict[tuple[str, str, bool], object] = {}
        self._verb: LinkVerb | None = None
        self._scale: Scale | None = None
        self._in_sql = False

    def sql(self, select: str) -> str:
        self._in_sql = True
        return select.format_map(self)

    def __getitem__(self, slot: str) -> str:
        found = _SLOT.fullmatch(slot)
        if found is None:
            return str(getattr(self, f"_{slot}")())
        letter, wanted = found[1], found[2] or "noun"
        if wanted in _FITS:
            column = self._column(letter, wanted)
            return f'{letter}."{column.name}"' if self._in_sql else column.noun
        return str(getattr(self, f"_{wanted}")(letter))

    def _pick(self, options: Iterable[T]) -> T:
        if not (listed := list(options)):
            raise Unfit
        return self._chance.choice(listed)

    def _table(self, letter: str) -> Table:
        if letter not in self._tables:
            if letter == "A":
                tables = self._catalog.tables.values()
                self._tables[letter] = self._pick(
                    t for t in tables if t.row_count and not t.is_link
                )
            else:
                self._link(letter, self._table(chr(ord(letter) - 1)))
        return self._tables[letter]

    def _link(self, letter: str, above: Table) -> None:
        options = {}
        for name, table in self._catalog.tables.items():
            taken = table.is_link or table in self._tables.values()
            paths = () if taken or not table.row_count else self._catalog.paths(above.name, name)
            is_clear = len(paths) == 1 or (paths and len(paths[0]) < len(paths[1]))
            if is_clear and len(paths[0]) <= 2 and not shared_parents(paths[0]):
                options[name] = paths[0]
        name = self._pick(options)
        self._tables[letter], self._paths[letter] = self._catalog.tables[name], options[name]

    def _column(self, letter: str, role: str) -> Column:
        if (letter, role) not in self._columns:
            table = self._table(letter)
            free = (c for c in table.columns.values() if c not in self._columns.values())
            plain = (c for c in free if not c.identifier and c.name not in table.label)
            self._columns[letter, role] = self._pick(filter(_FITS[role], plain))
        return self._columns[letter, role]

    def _stored(self, letter: str, columns: Iterable[str], second: bool = False) -> list[object]:
        """Values of one row. The first ones drawn narrow the rows that later ones come from."""
        columns = list(columns)
        if (letter, columns[0], second) not in self._values:
            tests = [
                f'{a}."{c}" {"!=" if second and a == letter else "="} ?' for a, c, _ in self._values
            ]
            shown = ", ".join(f'{letter}."{name}"' for name in columns)
            where = " AND ".join(tests) or 1
            query = f"SELECT {shown} FROM {self._joins()} WHERE {where} LIMIT 200"
            row = self._pick(self._db.execute(query, list(self._values.values())))
            if any(
                v is None or not str(v).isprintable() or not 1 < len(str(v)) <= LONGEST_VALUE
                for v in row
            ):
                raise Unfit
            self._values |= {(letter, c, second): v for c, v in zip(columns, row, strict=True)}
        return [self._values[letter, column, second] for column in columns]

    def _equal(self, letter: str, columns: tuple[str, ...], second: bool = False) -> str:
        values = self._stored(letter, columns, second)
        if not self._in_sql:
            return " ".join(map(str, values))
        quoted = (str(v).replace("'", "''") for v in values)
        tests = (f"{letter}.\"{c}\" = '{v}'" for c, v in zip(columns, quoted, strict=True))
        return f"({' AND '.join(tests)})"

    def _joins(self) -> str:
        sql, above = self._alone(), "A"
        for letter, path in sorted(self._paths.items()):
            for at, step in enumerate(path, 1):
                alias = letter if at == len(path) else f"{letter}{at}"
                pairs = (f'{above}."{theirs}" = {alias}."{own}"' for theirs, own in step.pairs)
                sql += f' JOIN "{step.destination}" {alias} ON {" AND ".join(pairs)}'
                above = alias
        return sql

    # What a slot can want of a table.

    def _noun(self, letter: str) -> str:
        """In SQL, the columns that show the thing."""
        table = self._table(letter)
        if not set(table.label) <= set(table.columns):
            raise Unfit
        return ", ".join(f'{letter}."{c}"' for c in table.label) if self._in_sql else table.noun

    def _plural(self, letter: str) -> str:
        return plural(self._noun(letter))

    def _key(self, letter: str) -> str:
        table = self._table(letter)
        if len(table.key) != 1 or table.key[0] not in table.columns:
            raise Unfit
        return f'{letter}."{table.key[0]}"'

    def _name(self, letter: str, second: bool = False) -> str:
        if not self._table(letter).named:
            raise Unfit
        return self._equal(letter, self._table(letter).label, second)

    def _name2(self, letter: str) -> str:
        return self._name(letter, second=True)

    def _id(self, letter: str) -> str:
        self._key(letter)
        return self._equal(letter, self._table(letter).key)

    def _value(self, letter: str, second: bool = False) -> str:
        return self._equal(letter, (self._column(letter, "group").name,), second)

    def _value2(self, letter: str) -> str:
        return self._value(letter, second=True)

    def _amount(self, letter: str) -> object:
        return self._stored(letter, [self._column(letter, "number").name])[0]

    def _word(self, letter: str) -> str:
        self._name(letter)
        words = str(self._stored(letter, self._table(letter).label)[0]).split()
        if len(words) < 2 or not words[0].isalpha() or len(words[0]) < 4:
            raise Unfit
        return words[0]

    def _label(self, letter: str) -> str:
        return self._table(letter).columns[self._table(letter).label[0]].noun

    def _year(self, letter: str) -> str:
        """In SQL, see `_years`."""
        dates = [c for c in self._table(letter).columns.values() if _FITS["date"](c)]
        if len(dates) != 1:
            raise Unfit
        return str(self._stored(letter, [self._column(letter, "date").name])[0])[:4]

    def _years(self, letter: str) -> str:
        column = self._column(letter, "date")
        plain = f'{letter}."{column.name}"'
        return plain if column.kind is Kind.YEAR else f"CAST(strftime('%Y', {plain}) AS INT)"

    def _month(self, letter: str) -> str:
        year = self._year(letter)
        month = str(self._stored(letter, [self._column(letter, "date").name])[0])[5:7]
        if not month.isdigit() or not 0 < int(month) <= 12:
            raise Unfit
        return f"{year}-{month}" if self._in_sql else f"{month_name[int(month)]} {year}"

    def _only_date(self, letter: str) -> str:
        """Draws the table's one date, and says nothing."""
        self._year(letter)
        return ""

    def _yes(self, letter: str) -> str:
        return repr(self._column(letter, "flag").true_values[0])

    def _many(self, letter: str) -> str:
        """Asks that the table above can have several of these, and says nothing."""
        self._table(letter)
        if all(step.forward for step in self._paths[letter]):
            raise Unfit
        return ""

    def _agent(self, letter: str) -> str:
        table = self._table(letter)
        if not (table.person or table.noun in AGENTS):
            raise Unfit
        return self._name(letter)

    def _who(self, letter: str) -> str:
        people = [table for table in self._catalog.tables.values() if table.person]
        if people != [self._table(letter)]:
            raise Unfit
        return "who"

    # Slots of no one table.

    def _from(self) -> str:
        return self._joins()

    def _alone(self) -> str:
        return f'"{self._table("A").name}" A'

    def _linking(self, tag: str, reverse: bool = False) -> str:
        self._table("B")
        path = self._paths["B"]
        path = tuple(step.reversed() for step in reversed(path)) if reverse else path
        verbs = (v for v in self._catalog.verbs if v.path == path and not v.passive)
        self._verb = self._verb or self._pick(verbs)
        said = conjugate(self._verb.verb, tag) if tag else self._verb.verb
        return f"{said} {self._verb.preposition or ''}".strip()

    def _did(self) -> str:
        return self._linking("VBD")

    def _done(self) -> str:
        return self._linking("VBN", reverse=True)

    def _do(self) -> str:
        return self._linking("", reverse=True)

    def _scaled(self) -> Scale:
        if self._scale is None:
            numbers = [c for c in self._table("A").columns.values() if _FITS["number"](c)]
            fitting = {s: [c for c in numbers if is_about(c, s.nouns)] for s in SCALES}
            self._scale = self._pick(s for s, found in fitting.items() if len(found) == 1)
            self._columns["A", "number"] = fitting[self._scale][0]
        return self._scale

    def _most(self) -> str:
        scale = self._scaled()
        return ("DESC" if scale.upward else "ASC") if self._in_sql else scale.superlative

    def _more(self) -> str:
        scale = self._scaled()
        return (">" if scale.upward else "<") if self._in_sql else scale.comparative

    def _of(self) -> str:
        return self._chance.choice(("of", "of", "in", "in", "from", "for", "with", "at", "on"))

    def _in(self) -> str:
        return self._chance.choice(("in", "from"))
