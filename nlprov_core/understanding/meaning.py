"""What the stages of understanding hand to one another."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from itertools import repeat
from typing import NamedTuple, TypeAlias

from nlprov_core.catalog.model import ForeignKey, StoredValue
from nlprov_core.query.reading import Function, Operator, Value
from nlprov_core.understanding.lexicon.scales import Scale

Features: TypeAlias = tuple[str, ...]
Weights: TypeAlias = Mapping[str, float]


def weigh(features: Features, weights: Weights) -> float:
    return sum(map(weights.get, features, repeat(0.0)))


class Ref(NamedTuple):
    """A table, one of its columns, or a table in the role that a foreign key gives it."""

    table: str
    column: str | None = None
    via: ForeignKey | None = None


class Overall(NamedTuple):
    """A measure to compare with: "the average", "the lowest price"."""

    function: Function
    ref: Ref | None


class Peer(NamedTuple):
    """A named thing to compare with: "longer than Alien"."""

    value: StoredValue


class Dates(NamedTuple):
    first: str
    after: str


Operand: TypeAlias = Value | Dates | StoredValue | Overall | Peer | Ref


class Job(StrEnum):
    NAME = "name"  # brings a table in
    SHOW = "show"
    SHOW_ALL = "all"
    TEST = "test"
    BEST = "best"
    SORT = "sort"
    DIRECTION = "direction"
    LIMIT = "limit"
    EACH = "each"
    ECHO = "echo"  # repeats a column that does its work elsewhere


class Act(NamedTuple):
    """One thing that a phrase does. No `ref` means: whatever the rest of the question supplies."""

    job: Job
    ref: Ref | None = None
    function: Function | None = None
    distinct: bool = False
    operator: Operator | None = None
    operands: tuple[Operand, ...] = ()
    negated: bool = False
    descending: bool | None = None
    limit: int | None = None
    part: str | None = None  # of a date: "per month"
    scale: Scale | None = None  # of a DIRECTION, which means one thing for ages, another for dates


class Use(NamedTuple):
    """An act, and the words that gave it."""

    act: Act
    start: int
    end: int
    noun: str | None = None  # the question's own word for `act.ref`, if it is safe to reuse
    guessed: bool = False  # the value was corrected or completed
    loose: bool = False  # the table or column is only similar to the word
    shaky: bool = False  # and so faintly similar that it must be confirmed
    doubt: str | None = None  # what to ask before trusting it
    modifier: bool = False  # stands before the noun that it qualifies
    passed: tuple[int, ...] = ()  # unread words before the noun
    is_fellow: bool = False  # another of the same kind: "co-author"
    is_scaled: bool = False  # an adjective implies the column: "cheapest"
    head: tuple[int, int] | None = None  # the words that name `act.ref`


@dataclass(slots=True, eq=False)
class Phrase:
    start: int
    end: int
    uses: tuple[Use, ...]
    tag: str  # its shape, for features
    features: Features
    score: float = 0.0

    @property
    def passed(self) -> list[int]:
        """The words inside it that it does not read."""
        return [index for use in self.uses for index in use.passed]
