"""The Reading: one immutable tree that says what a question asks.

The SQL, the read-back, the factorization order and the sentences all come from it.

Every Reading means the same three steps. Join `entities` and keep the rows that meet
`conditions`: these are the paper's assignments. Split them into one group for each value of
`Reading.identity`: each group is an answer, and its rows are that answer's provenance. Then
keep the groups that meet `having`, and apply `order` and `limit`.

Fields that only record the question's words (the paper's τ) take no part in equality.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Literal, TypeAlias

Value: TypeAlias = str | int | float | None


@dataclass(frozen=True, slots=True)
class Span:
    """A stretch of the question, in characters."""

    start: int
    end: int
    text: str


class Form(StrEnum):
    """How the question ties an entity (B) to the named entity above it (A)."""

    OF = "of"  # the A of B
    PREPOSITION = "preposition"  # A in B, A from B, A by B
    COMPOUND = "compound"  # B A: "database conferences", "EDBT papers"
    HAVE = "have"  # A with B, A that has B
    ACTIVE = "active"  # A who published B, A who reports to B
    PASSIVE = "passive"  # A published by B, A published in B
    OBJECT = "object"  # A that B published, A that B published in


@dataclass(frozen=True, slots=True)
class Wording:
    """Words of the question that a sentence may reuse, because they are grounded."""

    form: Form
    verb: str | None = None  # a lemma
    past: bool = False
    preposition: str | None = None
    span: Span | None = None


@dataclass(frozen=True, slots=True)
class Link:
    """The join from an entity's parent to the entity. No `pairs` is a cross join."""

    parent: int
    pairs: tuple[tuple[str, str], ...]  # (parent's column, this entity's column)
    optional: bool = False  # a left join
    conditions: tuple[Condition, ...] = ()  # what else a left join asks of a partner


@dataclass(frozen=True, slots=True)
class Entity:
    """One use of a table. Its id is unique across a Reading and all Readings inside it."""

    id: int
    table: str
    link: Link | None = None  # None on the root alone
    bridge: bool = field(default=False, compare=False)  # on a join path, and never named
    noun: str | None = field(default=None, compare=False)  # singular; None: the schema's word
    wording: Wording | None = field(default=None, compare=False)  # None: the schema's words
    span: Span | None = field(default=None, compare=False)
    # What-if: rows that fail this are taken as deleted. Sentences say nothing of it.
    spared: Condition | None = None


@dataclass(frozen=True, slots=True)
class Thing:
    """An entity's row as a whole: compared and counted by its key, shown by its label."""

    entity: int
    span: Span | None = field(default=None, compare=False)
    kind: Literal["thing"] = "thing"


@dataclass(frozen=True, slots=True)
class Field:
    entity: int
    column: str
    noun: str | None = field(default=None, compare=False)  # singular; None: the schema's word
    span: Span | None = field(default=None, compare=False)
    kind: Literal["field"] = "field"


@dataclass(frozen=True, slots=True)
class Constant:
    value: Value
    kind: Literal["constant"] = "constant"

    def __eq__(self, other: object) -> bool:
        # 2 and 2.0 differ, because SQL divides by them differently.
        return isinstance(other, Constant) and repr(self.value) == repr(other.value)

    def __hash__(self) -> int:
        return hash(self.value)


class Function(StrEnum):
    COUNT = "count"
    SUM = "sum"
    AVERAGE = "avg"
    MINIMUM = "min"
    MAXIMUM = "max"
    ANY = "any"  # SQL's bare column beside an aggregate: the value from one row of the group


@dataclass(frozen=True, slots=True)
class Aggregate:
    """A measure of a group. Each row of the measured entity counts once, however joins fan out.

    The count of a `Thing` counts keys. No `term` counts joined rows, as SQL's `count(*)` does.
    """

    function: Function
    term: Term | None = None
    distinct: bool = False  # over different values
    span: Span | None = field(default=None, compare=False)
    kind: Literal["aggregate"] = "aggregate"


@dataclass(frozen=True, slots=True)
class Formula:
    """Arithmetic (`+ - * /`) or a harmless function, such as `year`, of other terms."""

    operator: str
    operands: tuple[Term, ...]
    span: Span | None = field(default=None, compare=False)
    kind: Literal["formula"] = "formula"


@dataclass(frozen=True, slots=True)
class Lookup:
    """The one value that another Reading gives: "the average price", "the length of X"."""

    reading: Reading
    span: Span | None = field(default=None, compare=False)
    kind: Literal["lookup"] = "lookup"


Term: TypeAlias = Thing | Field | Constant | Aggregate | Formula | Lookup


class Operator(StrEnum):
    EQUALS = "="  # any of the operands
    LESS = "<"
    AT_MOST = "<="
    GREATER = ">"
    AT_LEAST = ">="
    BETWEEN = "between"  # both ends included
    DURING = "during"  # two ISO dates: from the first, up to but without the second
    CONTAINS = "contains"  # this and the next two ignore case, and have no wildcards
    STARTS_WITH = "starts with"
    ENDS_WITH = "ends with"
    LIKE = "like"  # an SQL pattern
    MISSING = "missing"  # no operands


@dataclass(frozen=True, slots=True)
class Comparison:
    """A test of one term. Dates are ISO text here, whatever form the database stores."""

    term: Term
    operator: Operator
    operands: tuple[Term, ...] = ()
    negated: bool = False
    # The question's verb, as in "hired before 2003" (PASSIVE) or "lives in Paris" (ACTIVE).
    wording: Wording | None = field(default=None, compare=False)
    guessed_from: str | None = field(default=None, compare=False)  # typed, if it was not stored
    span: Span | None = field(default=None, compare=False)
    kind: Literal["comparison"] = "comparison"


@dataclass(frozen=True, slots=True)
class Among:
    """`terms` are (or are not) among the answers of another Reading.

    This is absence ("never bought"), "both … and", and SQL's IN, INTERSECT and EXCEPT. In the
    usual form `terms` is one Thing, and `reading` asks for the Things of the same table.
    With no `terms` it asks whether `reading`, which may name outer entities, has any answer.
    """

    terms: tuple[Term, ...]
    reading: Reading
    negated: bool = False
    span: Span | None = field(default=None, compare=False)
    nulls_match: bool = False  # NULL equals NULL, as in INTERSECT and EXCEPT
    kind: Literal["among"] = "among"


@dataclass(frozen=True, slots=True)
class AllOf:
    conditions: tuple[Condition, ...]
    span: Span | None = field(default=None, compare=False)
    kind: Literal["all"] = "all"


@dataclass(frozen=True, slots=True)
class AnyOf:
    """A union whose branches share their joins: "before 2005 or after 2015"."""

    conditions: tuple[Condition, ...]
    span: Span | None = field(default=None, compare=False)
    kind: Literal["any"] = "any"


Condition: TypeAlias = Comparison | Among | AllOf | AnyOf


@dataclass(frozen=True, slots=True)
class Sort:
    term: Term
    descending: bool = False
    span: Span | None = field(default=None, compare=False)
    nulls_last: bool | None = None  # only where SQL says NULLS FIRST or NULLS LAST


@dataclass(frozen=True, slots=True)
class Reading:
    entities: tuple[Entity, ...]  # the root first; parents before their children
    outputs: tuple[Term, ...]
    conditions: tuple[Condition, ...] = ()
    per: tuple[Term, ...] = ()  # what tells answers apart, besides the plain outputs
    having: tuple[Condition, ...] = ()
    order: tuple[Sort, ...] = ()
    limit: int | None = None  # answers that tie with the last one are kept
    union: tuple[Reading, ...] = ()  # branches with other joins, whose answers are added
    # From SQL: values compare, NULLs sort and joins multiply rows exactly as in that SQL.
    sql_semantics: bool = False
    question: str = field(default="", compare=False)
    notes: tuple[str, ...] = field(default=(), compare=False)  # to show beside the answers
    edited: bool = field(default=False, compare=False)  # by a follow-up, so no one text asked it

    @property
    def root(self) -> Entity:
        return self.entities[0]

    def entity(self, entity_id: int) -> Entity:
        return next(entity for entity in self.entities if entity.id == entity_id)

    def children(self, entity_id: int) -> tuple[Entity, ...]:
        return tuple(e for e in self.entities if e.link and e.link.parent == entity_id)

    @property
    def identity(self) -> tuple[Term, ...]:
        """The terms that have one value in each answer. Empty for a single overall measure."""
        terms = (*self.per, *self.outputs, *(sort.term for sort in self.order))
        return tuple(dict.fromkeys(term for term in terms if not is_measure(term)))


def is_measure(term: Term) -> bool:
    """Whether a term is computed over a group of rows."""
    return any(isinstance(part, Aggregate) for part in parts_of(term))


def parts_of(term: Term) -> Iterator[Term]:
    """A term and the terms inside it, without entering other Readings."""
    yield term
    if isinstance(term, Aggregate) and term.term is not None:
        yield from parts_of(term.term)
    elif isinstance(term, Formula):
        for operand in term.operands:
            yield from parts_of(operand)


def leaves_of(conditions: tuple[Condition, ...]) -> Iterator[Comparison | Among]:
    """The tests under any nesting of "and" and "or"."""
    for condition in conditions:
        if isinstance(condition, AllOf | AnyOf):
            yield from leaves_of(condition.conditions)
        else:
            yield condition


def entities_in(item: Term | Condition) -> frozenset[int]:
    """The ids of the entities that a term or condition reads, without entering other Readings."""
    match item:
        case AllOf() | AnyOf():
            return frozenset().union(*map(entities_in, item.conditions))
        case Comparison():
            return frozenset().union(*map(entities_in, (item.term, *item.operands)))
        case Among():
            return frozenset().union(*map(entities_in, item.terms))
        case _:
            return frozenset(p.entity for p in parts_of(item) if isinstance(p, Thing | Field))
