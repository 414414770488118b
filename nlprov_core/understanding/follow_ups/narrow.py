"""Applies a fragment that picks among things: its conditions, its ranking and its limit."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import count

from nlprov_core.catalog import Catalog
from nlprov_core.provenance.outline import aggregates, is_pin
from nlprov_core.query.branches import branches_of, counterpart
from nlprov_core.query.dependencies import Dependencies
from nlprov_core.query.graft import Graft, graft
from nlprov_core.query.reading import (
    Among,
    Comparison,
    Condition,
    Field,
    Operator,
    Reading,
    Term,
    Thing,
    leaves_of,
)
from nlprov_core.query.walk import renumbered, unused_id
from nlprov_core.understanding.follow_ups.shapes import frozen, ranked

_UPWARD = frozenset({Operator.GREATER, Operator.AT_LEAST})
_DOWNWARD = frozenset({Operator.LESS, Operator.AT_MOST})


class Manner(Enum):
    NARROW = auto()  # "only after 2010" takes the place of "after 2005", but not of "before 2015"
    SWAP = auto()  # takes the place of any test of the same column
    AMONG = auto()  # keeps to the last answers, and takes the place of nothing


@dataclass(frozen=True)
class Narrower:
    last: Reading
    catalog: Catalog
    manner: Manner

    def __call__(self, anchor: int, fragment: Reading) -> Reading | None:
        picks = fragment.conditions or fragment.having or fragment.order or fragment.entities[1:]
        if fragment.outputs != (Thing(fragment.root.id),) or not picks:
            return None
        last = self.last
        if self.manner is Manner.AMONG and last.limit is not None:
            last = frozen(last, self.catalog)
            anchor = last.root.id
        if last.union:
            return self._in_every_branch(last, anchor, fragment)
        joined = graft(last, anchor, fragment)
        if self._stands_apart(joined, anchor):
            return _with_test(last, anchor, fragment)
        base, shoot = joined.base, joined.shoot
        edited = replace(
            base,
            conditions=self._merged(base.conditions, shoot.conditions, base),
            having=self._merged(base.having, shoot.having, base),
        )
        if not shoot.order:
            return None if edited == last and not shoot.conditions else edited
        return ranked(edited, shoot.order, shoot.limit or last.limit, self.catalog)

    def _stands_apart(self, joined: Graft, anchor: int) -> bool:
        """Whether the fragment must be a subquery, and share no rows with the last question."""
        base, shoot = joined.base, joined.shoot
        fixed = Dependencies(base, self.catalog).entities([Thing(anchor)])
        if self.manner is Manner.AMONG and not joined.shared <= fixed and not shoot.order:
            return True  # "which of them published in VLDB" may mean other papers
        if shoot.having and Thing(anchor) not in base.identity:
            return True
        if not base.sql_semantics or shoot.order:
            return False
        # Given SQL compares values as stored, and counts joined rows.
        multiplies = bool(aggregates(base)) and not {e.id for e in shoot.entities} <= fixed
        return multiplies or not all(map(_is_exact, leaves_of(shoot.conditions)))

    def _in_every_branch(self, last: Reading, anchor: int, fragment: Reading) -> Reading | None:
        if fragment.order:
            return None
        edited: list[Reading] = []
        unused = count(unused_id(last))
        for branch in branches_of(last):
            inner = renumbered(fragment, unused.__next__)
            test = Among((counterpart(Thing(anchor), last, branch),), inner)
            edited.append(replace(branch, conditions=(*branch.conditions, test)))
        return replace(edited[0], union=tuple(edited[1:]), limit=last.limit)

    def _merged(
        self, old: tuple[Condition, ...], new: tuple[Condition, ...], reading: Reading
    ) -> tuple[Condition, ...]:
        kept = (o for o in old if not any(self._gives_way(o, n, reading) for n in new))
        return tuple(dict.fromkeys((*kept, *new)))

    def _gives_way(self, old: Condition, new: Condition, reading: Reading) -> bool:
        tested = self._tested(old, reading)
        if self.manner is Manner.AMONG or not tested or tested != self._tested(new, reading):
            return False
        tests = list(leaves_of((old, new)))
        operators = {test.operator for test in tests if isinstance(test, Comparison)}
        one_way = (operators <= _UPWARD or operators <= _DOWNWARD) and not any(
            test.negated for test in tests
        )
        is_range = isinstance(new, Comparison) and new.operator is Operator.BETWEEN
        return self.manner is Manner.SWAP or one_way or is_range or all(map(is_pin, tests))

    def _tested(self, condition: Condition, reading: Reading) -> set[Term]:
        """The terms that a condition compares. Any part of a name stands for the whole thing."""
        found: set[Term] = set()
        for leaf in leaves_of((condition,)):
            if isinstance(leaf, Among):
                return set()
            term = leaf.term
            if isinstance(term, Field):
                label = self.catalog.tables[reading.entity(term.entity).table].label
                term = Thing(term.entity) if term.column in label else term
            found.add(term)
        return found


def _with_test(last: Reading, anchor: int, fragment: Reading) -> Reading:
    inner = replace(renumbered(fragment, count(unused_id(last)).__next__), notes=())
    return replace(last, conditions=(*last.conditions, Among((Thing(anchor),), inner)))


def _is_exact(test: Comparison | Among) -> bool:
    """Whether a test means the same when values are compared as stored."""
    texts = (getattr(operand, "value", None) for operand in getattr(test, "operands", ()))
    return is_pin(test) and all(isinstance(t, str) and not t[:4].isdigit() for t in texts)
