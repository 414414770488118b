"""The frontier picky operators: where the last of a suspect's rows is lost.

Operators are tried in the order of a Reading's meaning: joins outward from the suspect, then
conditions, then conditions on groups. Whatever is blamed is lifted before the next step, so that
lifting all of it leaves the suspect in.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from nlprov_core.catalog import Catalog
from nlprov_core.catalog.model import Kind
from nlprov_core.provenance.outline import is_pin, outline
from nlprov_core.provenance.ties import Tie
from nlprov_core.provenance.why_not.inquiry import Inquiry
from nlprov_core.query.reading import (
    AllOf,
    Among,
    Condition,
    Field,
    Operator,
    Reading,
    Term,
    Thing,
    entities_in,
    leaves_of,
)
from nlprov_core.query.reshape import rerooted, restricted, with_optional
from nlprov_core.query.to_sql import Scope

Conditions = tuple[Condition, ...]

_MOST_WAYS = 2
_BOUNDING = (
    *(Operator.LESS, Operator.AT_MOST, Operator.GREATER, Operator.AT_LEAST),
    *(Operator.BETWEEN, Operator.DURING),
)


@dataclass(frozen=True)
class Blame:
    """Why one conjunctive branch does not give the suspect. Empty if it does."""

    branch: Reading
    reached: Reading  # the joins that the suspect has, with the conditions that it meets
    lifted: Reading  # the branch without what is blamed
    absent: bool = False  # not even the first table has a row
    joins: tuple[Tie, ...] = ()
    conditions: Conditions = ()
    having: Conditions = ()

    @property
    def size(self) -> int:
        return self.absent + len(self.joins) + len(self.conditions) + len(self.having)


def blames(inquiry: Inquiry, branch: Reading) -> list[Blame]:
    """The best reason, and then another if a different condition would do as well."""
    home = inquiry.home(branch)
    whole = rerooted(branch, home)
    whole = replace(whole, conditions=flattened(whole.conditions, whole, inquiry.catalog))
    if not inquiry.has_rows(replace(restricted(whole, {home}), conditions=())):
        return [Blame(branch, whole, whole, absent=True)]
    present, broken = _joined(inquiry, branch, whole)
    joined = restricted(whole, present)
    loosened = with_optional(whole, {e.id for e in whole.entities} - present)
    found = []
    for blamed in picky_conditions(inquiry, joined, joined.conditions):
        kept = _without(joined.conditions, blamed)
        lifted = replace(loosened, conditions=kept)
        having = _picky_having(inquiry, lifted)
        lifted = replace(lifted, having=_without(lifted.having, having))
        reached = replace(joined, conditions=kept)
        found.append(Blame(branch, reached, lifted, False, broken, blamed, having))
    return sorted(found, key=lambda blame: blame.size)


def picky_conditions(inquiry: Inquiry, reading: Reading, suspected: Conditions) -> list[Conditions]:
    """Sets of the `suspected` conditions, each of which is enough to lift."""

    def passes(lifted: Conditions) -> bool:
        return inquiry.has_rows(replace(reading, conditions=_without(reading.conditions, lifted)))

    scope = Scope(reading, inquiry.catalog)
    firmest_first = sorted(suspected, key=lambda condition: -_firmness(condition, scope))
    return _picky(firmest_first[::-1], passes)


def flattened(conditions: Conditions, reading: Reading, catalog: Catalog) -> Conditions:
    """Each side of an "and" is blamed alone, unless they are the parts of one name."""

    def parts(condition: Condition) -> Iterator[Condition]:
        if isinstance(condition, AllOf) and not isinstance(tested(condition, scope), Thing):
            for each in condition.conditions:
                yield from parts(each)
        else:
            yield condition

    scope = Scope(reading, catalog)
    return tuple(dict.fromkeys(part for condition in conditions for part in parts(condition)))


def tested(condition: Condition, scope: Scope) -> Term | None:
    """The one term that a condition is about: a Thing, if it only gives names of one."""
    leaves = list(leaves_of((condition,)))
    terms = {leaf.term for leaf in leaves if not isinstance(leaf, Among)}
    if any(isinstance(leaf, Among) for leaf in leaves):
        return None
    if len(entities := entities_in(condition)) == 1 and all(map(is_pin, leaves)):
        (entity,) = entities
        table = scope.table(entity)
        if table.named and terms == {Field(entity, name) for name in table.label}:
            return Thing(entity)
    return terms.pop() if len(terms) == 1 else None


def has_bounds(condition: Condition, scope: Scope) -> bool:
    """Whether some values that fail a condition come nearer to it than others."""
    term = tested(condition, scope)
    if term is None or isinstance(term, Thing):
        return False
    column = scope.column_behind(term)
    counts = column is None or (column.kind in (Kind.NUMBER, Kind.YEAR) and not column.identifier)
    return all(
        not isinstance(leaf, Among)
        and not leaf.negated
        and (leaf.operator in _BOUNDING or (leaf.operator is Operator.EQUALS and counts))
        and not any(map(entities_in, leaf.operands))
        for leaf in leaves_of((condition,))
    )


def _joined(inquiry: Inquiry, branch: Reading, whole: Reading) -> tuple[set[int], tuple[Tie, ...]]:
    """The entities that the suspect reaches, and the joins that find no partner."""
    bare = replace(whole, conditions=())
    if inquiry.has_rows(bare):
        return {entity.id for entity in whole.entities}, ()
    present, broken = {whole.root.id}, []
    for variable in outline(branch, inquiry.catalog, whole.root.id).variables:
        if (tie := variable.tie) and tie.owner.id in present:
            wider = present | {entity.id for entity in (*tie.between, tie.entity)}
            if inquiry.has_rows(restricted(bare, wider)):
                present = wider
            else:
                broken.append(tie)
    return present, tuple(broken)


def _picky_having(inquiry: Inquiry, reading: Reading) -> Conditions:
    def passes(lifted: Conditions) -> bool:
        return inquiry.has_groups(replace(reading, having=_without(reading.having, lifted)))

    return _picky(list(reading.having[::-1]), passes)[0] if reading.having else ()


def _picky(conditions: list[Condition], passes: Callable[[Conditions], bool]) -> list[Conditions]:
    """One condition if that is enough. Otherwise they are put back from the last, and each that
    leaves nothing is blamed."""
    if not conditions or passes(()):
        return [()]
    if ways := [(condition,) for condition in conditions if passes((condition,))]:
        return list(ways[:_MOST_WAYS])
    blamed = tuple(conditions)
    for condition in reversed(conditions):
        if passes(fewer := _without(blamed, (condition,))):
            blamed = fewer
    return [blamed]


def _firmness(condition: Condition, scope: Scope) -> int:
    """A bound that is just missed is a nearer miss than another name altogether."""
    if has_bounds(condition, scope):
        return 0
    return 2 if isinstance(tested(condition, scope), Thing) else 1


def _without(conditions: Conditions, lifted: Conditions) -> Conditions:
    return tuple(condition for condition in conditions if condition not in lifted)
