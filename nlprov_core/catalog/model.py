"""What the rest of the code knows about a schema. Hidden tables and columns are absent."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum


class Kind(StrEnum):
    """What a column really holds, whatever type it was declared with."""

    TEXT = "text"
    NUMBER = "number"
    YEAR = "year"
    DATE = "date"  # with or without a time of day
    FLAG = "flag"


@dataclass(frozen=True, eq=False)
class Column:
    table: str
    name: str
    kind: Kind
    noun: str  # lower case, split and expanded: "hire date", "first name", "title" for ptitle
    synonyms: tuple[str, ...] = ()
    identifier: bool = False  # a key, a foreign key or a code: never a quantity
    unique: bool = False
    has_nulls: bool = False
    distinct_count: int = 0
    low: float | None = None  # of a NUMBER or YEAR; the year of a DATE
    high: float | None = None
    unit: str | None = None  # singular: "millisecond", "byte"
    stored_as_text: bool = False  # a NUMBER or YEAR that must be cast to compare
    date_format: str | None = None  # strptime format of a DATE that is not stored as ISO text
    true_values: tuple[str | int, ...] = ()  # how a FLAG spells yes
    blanks: tuple[str, ...] = ()  # text that stands for no number or date: "", "N/A"
    comment: str | None = None  # from the schema
    symbol: str = ""  # what stands beside the digits of a number stored as text: "$", "%", "MB"


class Cast(StrEnum):
    """What a column must be read as, so that it compares, groups and has a least value."""

    TEXT = "text"  # JSON, arrays, enums, times of day
    INTEGER = "integer"  # booleans
    DOUBLE = "double"  # single precision, whose values would not equal their own digits
    DECIMAL = "decimal"  # money
    LOCAL_TIME = "local time"  # in the zone of the session
    UUID = "uuid"  # left as it is, so that its index serves joins


@dataclass(frozen=True)
class Origin:
    """Where a table's rows come from."""

    name: str
    schema: str | None = None
    casts: tuple[tuple[str, Cast], ...] = ()


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    noun: str  # lower case and singular: "invoice line"
    columns: Mapping[str, Column]
    key: tuple[str, ...]  # tells rows apart; may be SQLite's rowid, which is not in `columns`
    label: tuple[str, ...]  # names a row; the key where nothing does
    synonyms: tuple[str, ...] = ()
    named: bool = True  # False if `label` is only a key: "invoice 12"
    titled: bool = False  # labels are titles of works, and go in quotes
    person: bool = False  # "who", not "that"
    is_link: bool = False  # only ties other tables together
    row_count: int = 0
    origin: Origin | None = None  # None for a plain table of this name
    is_aside: bool = False  # a view, which repeats what tables hold: used only when named


@dataclass(frozen=True, eq=False)
class ForeignKey:
    table: str
    columns: tuple[str, ...]
    target: str
    target_columns: tuple[str, ...]
    role: str | None = None  # what the target is to the row, if its name says more: "support rep"
    inferred: bool = False


@dataclass(frozen=True)
class Step:
    """A foreign key walked in one direction."""

    key: ForeignKey
    forward: bool  # from the table that holds the key to its target, so to at most one row

    @property
    def source(self) -> str:
        return self.key.table if self.forward else self.key.target

    @property
    def destination(self) -> str:
        return self.key.target if self.forward else self.key.table

    @property
    def pairs(self) -> tuple[tuple[str, str], ...]:
        """(source column, destination column) for each part of the key."""
        ends = (self.key.columns, self.key.target_columns)
        return tuple(zip(*(ends if self.forward else ends[::-1]), strict=True))

    def reversed(self) -> Step:
        return Step(self.key, not self.forward)


Path = tuple[Step, ...]


@dataclass(frozen=True, eq=False)
class LinkVerb:
    """A verb that is true along a path: authors *write* papers, employees *report to* employees."""

    verb: str  # a lemma
    path: Path  # from the subject's table to the object's
    preposition: str | None = None
    passive: bool = False  # tasks *are assigned to* people


class Match(StrEnum):
    """How typed words came to mean a stored value, surest first."""

    EXACT = "exact"  # up to case, accents and punctuation
    ALIAS = "alias"
    INFLECTED = "inflected"  # "database" for Databases
    ACRONYM = "acronym"
    PARTIAL = "partial"  # some of its words: "Stanford" for Stanford University
    CORRECTED = "corrected"  # a typo


@dataclass(frozen=True)
class StoredValue:
    """A value found in a table: one column, or each part of a two-part name."""

    table: str
    parts: tuple[tuple[str, tuple[str, ...]], ...]  # (column, every stored spelling)
    match: Match
