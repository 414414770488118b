"""Takes a part out of the last question: "without the year", "no limit", "hide the email"."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from nlprov_core.catalog import Catalog
from nlprov_core.provenance.outline import aggregates
from nlprov_core.query.graft import pruned
from nlprov_core.query.reading import (
    Aggregate,
    Comparison,
    Condition,
    Constant,
    Entity,
    Field,
    Reading,
    Span,
    Term,
    Thing,
    is_measure,
)
from nlprov_core.query.walk import find_all, free_terms
from nlprov_core.understanding.follow_ups.swap import column_tested
from nlprov_core.understanding.grammar.implied import is_temporal
from nlprov_core.understanding.lexicon import follow_ups as words
from nlprov_core.understanding.meaning import Ref
from nlprov_core.understanding.mentions.pipeline import Mentions
from nlprov_core.understanding.mentions.relatedness import Tie
from nlprov_core.understanding.mentions.words import WordClass


def without(last: Reading, catalog: Catalog, mentions: Mentions) -> Reading | None:
    """None if the words name no part of it."""
    stems = {w.stem for w in mentions.question.words if w.kind is not WordClass.FUNCTION}
    if last.union or not stems:
        return None
    if stems & words.LIMIT_WORDS and last.limit is not None:
        return replace(last, limit=None)
    if stems <= words.ORDER_WORDS and last.order:
        return _pruned(replace(last, order=(), limit=None), last.order, last, catalog)
    named = _Named(last, catalog, mentions, frozenset(stems - words.CONDITION_WORDS))
    tests = [test for test in (*last.conditions, *last.having) if named.is_test(test)]
    if tests and "column" not in stems:
        conditions, having = (
            tuple(left for test in part for left in named.rest_of(test, test in tests))
            for part in (last.conditions, last.having)
        )
        return _pruned(replace(last, conditions=conditions, having=having), tests, last, catalog)
    shown = [term for term in last.outputs if named.is_term(term)]
    if not shown or len(shown) == len(last.outputs):
        return None
    outputs = tuple(term for term in last.outputs if term not in shown)
    edited = replace(last, outputs=outputs)
    if all(map(is_measure, outputs)):  # the groups are gone
        edited = replace(edited, per=(), having=(), order=(), limit=None)
    return _pruned(edited, shown, last, catalog)


@dataclass(frozen=True)
class _Named:
    last: Reading
    catalog: Catalog
    mentions: Mentions
    stems: frozenset[str]  # empty for "without the filters"

    def is_test(self, condition: Condition) -> bool:
        return not self.stems or any(map(self._is_named, find_all(condition, Comparison)))

    def rest_of(self, test: Condition, is_named: bool) -> tuple[Condition, ...]:
        """Of "Germany or France", one may go alone."""
        if not is_named:
            return (test,)
        if not isinstance(test, Comparison) or not (said := self._said(test)):
            return ()
        left = tuple(operand for operand in test.operands if operand not in said)
        is_list = all(isinstance(getattr(o, "value", None), str) for o in test.operands)
        return (replace(test, operands=left),) if left and is_list and self.mentions.values else ()

    def is_term(self, term: Term) -> bool:
        if isinstance(term, Aggregate):
            return bool(self.stems & words.MEASURE_WORDS) or bool(
                term.term and self.is_term(term.term)
            )
        return any(self._names(part) for part in free_terms(term))

    def _is_named(self, test: Comparison) -> bool:
        column = column_tested(test, self.last, self.catalog)
        if self.mentions.values and not self.mentions.values[0].guessed:
            return bool(self._said(test))
        if self.mentions.literals:
            return bool(self._said(test))
        if column and is_temporal(column) and self.stems <= words.TIME_WORDS:
            return True
        return self.is_term(test.term)

    def _said(self, test: Comparison) -> list[Term]:
        """The operands that the words repeat."""
        stored = {s for m in self.mentions.values for _, each in m.value.parts for s in each}
        typed = {str(getattr(m.literal, "value", "")) for m in self.mentions.literals}
        if test.span and typed and self.mentions.question.text.lower() in test.span.text.lower():
            return list(test.operands)
        constants = (operand for operand in test.operands if isinstance(operand, Constant))
        return [constant for constant in constants if str(constant.value) in stored | typed]

    def _names(self, term: Thing | Field) -> bool:
        table = self.catalog.tables[_entity(self.last, term.entity).table]
        refs = {Ref(table.name, term.column if isinstance(term, Field) else None)}
        if isinstance(term, Field) and term.column in table.label:
            refs.add(Ref(table.name))
        names = (name for name in self.mentions.names if name.tie <= Tie.AGREED)
        return any(name.ref._replace(via=None) in refs for name in names)


def _entity(reading: Reading, entity_id: int) -> Entity:
    return next(entity for entity in find_all(reading, Entity) if entity.id == entity_id)


def _pruned(edited: Reading, gone: Sequence[object], last: Reading, catalog: Catalog) -> Reading:
    """Without the tables that were joined only for what is gone."""
    if last.sql_semantics and aggregates(last):
        return edited  # its counts are of joined rows
    parts = tuple(gone)
    spans = find_all(parts, Span)
    idle = set()
    for term in free_terms(parts):
        entity = _entity(last, term.entity)
        is_name = isinstance(term, Thing) or term.column in catalog.tables[entity.table].label
        is_optional = bool(entity.link and entity.link.optional)
        if is_name or is_optional or entity.span is None or entity.span in spans:
            idle.add(entity.id)
    return pruned(edited, idle)
