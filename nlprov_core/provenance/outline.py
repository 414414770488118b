"""The variables of a Reading, in the order that its sentences name them.

This is the paper's abstract factorization structure. It is worked out once, and all the
answers share it.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from nlprov_core.catalog import Catalog
from nlprov_core.catalog.model import Table
from nlprov_core.lazy import cached_property
from nlprov_core.provenance.factorize import Order
from nlprov_core.provenance.ties import Tie, Ties
from nlprov_core.query.reading import (
    Aggregate,
    Among,
    Comparison,
    Condition,
    Constant,
    Entity,
    Field,
    Form,
    Formula,
    Operator,
    Reading,
    Term,
    Thing,
    entities_in,
    is_measure,
    leaves_of,
    parts_of,
)

_VERB_FORMS = (Form.ACTIVE, Form.PASSIVE, Form.OBJECT, Form.HAVE, None)


@dataclass(frozen=True, slots=True)
class Variable:
    """A named entity (its `term` is a Thing), or a value that belongs to one."""

    index: int
    term: Term
    entity: Entity
    owner: int | None  # the variable that this one is said of
    above: int | None  # its parent under ≤T
    tie: Tie | None = None
    quiet: bool = False  # the same in every answer, and left out of sentences

    @property
    def is_thing(self) -> bool:
        return isinstance(self.term, Thing)

    @property
    def to_one(self) -> bool:
        return self.tie is None or self.tie.to_one


@dataclass(frozen=True, eq=False)
class Outline:
    reading: Reading
    catalog: Catalog
    variables: tuple[Variable, ...]  # the subject first; owners before what they own

    @property
    def subject(self) -> Variable:
        return self.variables[0]

    @cached_property
    def order(self) -> Order:
        return Order(tuple(v.above for v in self.variables), tuple(v.owner for v in self.variables))

    @cached_property
    def children(self) -> tuple[tuple[Variable, ...], ...]:
        return tuple(tuple(c for c in self.variables if c.owner == v.index) for v in self.variables)

    def table(self, variable: Variable) -> Table:
        return self.catalog.tables[variable.entity.table]

    def find(self, term: Term | None) -> Variable | None:
        return next((variable for variable in self.variables if variable.term == term), None)

    def home(self, entity_id: int) -> Variable | None:
        """The variable of an entity, or of the one that it is a bridge to."""
        for variable in self.variables:
            passed = variable.tie.between if variable.tie else ()
            if variable.is_thing and any(e.id == entity_id for e in (variable.entity, *passed)):
                return variable
        return None

    def in_label(self, term: Term) -> bool:
        """Whether naming a thing already says this term."""
        return _in_label(term, self.reading, self.catalog)

    def takes_time(self, thing: Variable) -> bool:
        """Whether a bare "in 2014" after a thing can only mean the thing's own year."""
        return self.table(thing).titled

    def ancestors(self, variable: Variable) -> Iterator[int]:
        """The variables above one under ≤T."""
        if variable.above is not None:
            yield variable.above
            yield from self.ancestors(self.variables[variable.above])

    def below(self, variable: Variable) -> Iterator[Variable]:
        for child in self.children[variable.index]:
            yield child
            yield from self.below(child)


def outline(
    reading: Reading, catalog: Catalog, subject: int | None = None, worded: bool = True
) -> Outline:
    """Start from the entity `subject`, or else from the one that the answers are about."""
    own = {entity.id for entity in reading.entities}
    terms = [t for t in dict.fromkeys(_terms(reading, catalog)) if own >= entities_in(t) > set()]
    used = {entity for term in terms for entity in entities_in(term)}
    used.update(*map(entities_in, reading.conditions))
    kept = {e.id for e in reading.entities if e.id in used and not catalog.tables[e.table].is_link}
    kept.update(term.entity for term in terms if isinstance(term, Thing))
    kept.update(*(entities_in(term) for term in reading.identity))
    kept.update(*(entities_in(measure) for measure in aggregates(reading)))
    kept.update(*(entities_in(c) for c in leaves_of(reading.conditions) if isinstance(c, Among)))
    ties = Ties(reading, catalog, kept, worded)
    pending = [term for term in terms if not isinstance(term, Thing)]
    seen: set[int] = set()
    variables: list[Variable] = []

    def visit(entity: Entity, tie: Tie | None, owner: int | None) -> None:
        index = len(variables)
        variables.append(Variable(index, Thing(entity.id), entity, owner, owner, tie))
        seen.update(e.id for e in (entity, *(tie.between if tie else ())))
        for term in [term for term in pending if entities_in(term) <= seen]:
            pending.remove(term)
            holder = reading.entity(term.entity) if isinstance(term, Field) else entity
            variables.append(Variable(len(variables), term, holder, index, index))
        for onward in ties.leaving(entity, tie.hops[-1].source if tie else None):
            visit(onward.entity, onward, index)

    visit(reading.entity(_subject(reading, catalog) if subject is None else subject), None, None)
    return _ordered(Outline(reading, catalog, tuple(variables)))


def aggregates(reading: Reading) -> tuple[Aggregate, ...]:
    """Every aggregate that is asked for, sorted by or tested."""
    terms = [*reading.outputs, *(sort.term for sort in reading.order)]
    terms += [term for leaf in leaves_of(reading.having) for term in terms_of(leaf)]
    parts = (part for term in terms for part in parts_of(term))
    return tuple(dict.fromkeys(part for part in parts if isinstance(part, Aggregate)))


def terms_of(leaf: Comparison | Among) -> tuple[Term, ...]:
    return leaf.terms if isinstance(leaf, Among) else (leaf.term, *leaf.operands)


def is_pin(condition: Condition) -> bool:
    """Whether a condition names the values that its term may take."""
    return (
        isinstance(condition, Comparison)
        and condition.operator is Operator.EQUALS
        and not condition.negated
        and all(isinstance(operand, Constant) for operand in condition.operands)
    )


def _terms(reading: Reading, catalog: Catalog) -> Iterator[Term]:
    """The terms whose values an explanation shows."""
    yield from reading.identity
    yield from (measure.term for measure in aggregates(reading) if measure.term)
    for leaf in leaves_of(reading.conditions + reading.having):
        if isinstance(leaf, Comparison):
            for term in terms_of(leaf):
                plain = isinstance(term, Field | Formula) and not is_measure(term)
                if plain and not _in_label(term, reading, catalog):
                    yield term


def _in_label(term: Term, reading: Reading, catalog: Catalog) -> bool:
    if not isinstance(term, Field):
        return False
    tables = (catalog.tables[e.table] for e in reading.entities if e.id == term.entity)
    # The parts of a key such as #2/1/4 do not say what they are.
    return any(term.column in t.label and (t.named or len(t.label) == 1) for t in tables)


def _subject(reading: Reading, catalog: Catalog) -> int:
    shown = [term for term in reading.outputs if not is_measure(term)]
    named = [t for t in shown if isinstance(t, Thing) or _in_label(t, reading, catalog)]
    for term in (*named, *shown, *reading.per, *reading.outputs):
        if entities := entities_in(term):
            return min(entities)
    return reading.root.id


def grain(reading: Reading, catalog: Catalog) -> int | None:
    """The entity that has one row for each joined row, if there is one."""
    ties = Ties(reading, catalog, (), worded=False)

    def to_one(entity: Entity, came_from: Entity | None) -> bool:
        return all(t.to_one and to_one(t.entity, entity) for t in ties.leaving(entity, came_from))

    return next((entity.id for entity in reading.entities if to_one(entity, None)), None)


def _ordered(plain: Outline) -> Outline:
    """Make the dependents of a verb's object its siblings under ≤T, as in the paper."""
    variables = list(plain.variables)
    for variable in plain.variables:
        if variable.owner is None:
            continue
        owner = variables[variable.owner]
        pinned = _is_pinned(variable, plain)
        if owner.above != owner.owner:
            compound = bool(variable.tie and variable.tie.form is Form.COMPOUND)
            quiet = compound and pinned and not aggregates(plain.reading)
            variables[variable.index] = replace(variable, quiet=quiet)
        elif pinned or _depends_on_verb(variable, owner, plain):
            variables[variable.index] = replace(variable, above=owner.above)
    return replace(plain, variables=tuple(variables))


def _depends_on_verb(variable: Variable, owner: Variable, plain: Outline) -> bool:
    if not owner.tie or owner.tie.form not in _VERB_FORMS:
        return False
    tie = variable.tie
    adverbial = not tie or tie.to_one or tie.form in (Form.PREPOSITION, Form.PASSIVE, Form.COMPOUND)
    return adverbial and all(v.to_one or _is_pinned(v, plain) for v in plain.below(variable))


def _is_pinned(variable: Variable, plain: Outline) -> bool:
    def pins(term: Term) -> bool:
        if not variable.is_thing:
            return term == variable.term
        return plain.in_label(term) and entities_in(term) == {variable.entity.id}

    return not plain.children[variable.index] and any(
        isinstance(c, Comparison) and is_pin(c) and len(c.operands) == 1 and pins(c.term)
        for c in plain.reading.conditions
    )
