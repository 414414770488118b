"""Turns one test into a condition."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from nlprov_core.catalog.model import Kind, StoredValue
from nlprov_core.query.reading import (
    Aggregate,
    AllOf,
    Among,
    AnyOf,
    Comparison,
    Condition,
    Constant,
    Field,
    Function,
    Lookup,
    Operator,
    Span,
    Term,
)
from nlprov_core.understanding.attachment.block import Block
from nlprov_core.understanding.attachment.choices import DeadEnd
from nlprov_core.understanding.attachment.graph import Node
from nlprov_core.understanding.attachment.items import Item
from nlprov_core.understanding.meaning import Act, Dates, Job, Operand, Overall, Peer, Ref, Use

_DOWNWARD = (Operator.LESS, Operator.AT_MOST)


def condition_of(
    block: Block, item: Item, term: Term | None = None, compared: Block | None = None
) -> Condition:
    """`compared` holds the rows that a measure on the right is taken over, if not all."""
    act, site = item.act, block.site
    assert act.operator is not None
    first = act.operands[0] if act.operands else None
    if isinstance(first, StoredValue):
        return _stored(block, block.place(item), item, first)
    term = term or block.term(item)
    span = site.span(item)
    if isinstance(first, Peer) and act.operator is Operator.EQUALS:
        other = _rows_of(block, item, first)
        column = Field(other.root.id, _column(item))
        return Among((term,), other.reading((column,), other.root), act.negated, span)
    operands = tuple(_operand(block, item, operand, compared) for operand in act.operands)
    wording = site.worder.of_test(item, block.placed.get(item)) if site.worder else None
    return Comparison(term, act.operator, operands, act.negated, wording, span=span)


def negation_of(condition: Condition, block: Block, span: Span | None) -> Condition:
    if isinstance(condition, AllOf | AnyOf):
        parts = tuple(negation_of(part, block, span) for part in condition.conditions)
        return AnyOf(parts, span) if isinstance(condition, AllOf) else AllOf(parts, span)
    if isinstance(condition, Comparison) and isinstance(term := condition.term, Field):
        table = next(node.table for node in block.nodes if node.id == term.entity)
        is_flag = block.site.catalog.column(table, term.column).kind is Kind.FLAG
        if is_flag and condition.operands == (Constant(1),) and not condition.negated:
            return replace(condition, operands=(Constant(0),), span=span)
    return replace(condition, negated=not condition.negated, span=span)


def either(conditions: Sequence[Condition], question: str) -> Condition:
    """Alternatives. Values of one column make one test."""
    first, last = conditions[0], conditions[-1]
    span = between(first.span, last.span, question)
    tests = [c for c in conditions if isinstance(c, Comparison) and c.operator is Operator.EQUALS]
    if len(tests) == len(conditions) and len({test.term for test in tests}) == 1:
        negated, guesses = tests[0].negated, [t.guessed_from for t in tests if t.guessed_from]
        if not guesses and (negated or not any(test.negated for test in tests)):
            operands = tuple(dict.fromkeys(o for test in tests for o in test.operands))
            return replace(tests[0], operands=operands, span=span)
    parts = [p for c in conditions for p in (c.conditions if isinstance(c, AnyOf) else (c,))]
    return AnyOf(tuple(parts), span) if len(parts) > 1 else first


def between(first: Span | None, last: Span | None, question: str) -> Span | None:
    if first is None or last is None:
        return first or last
    start, end = min(first.start, last.start), max(first.end, last.end)
    return Span(start, end, question[start:end])


def _stored(block: Block, node: Node, item: Item, value: StoredValue) -> Condition:
    site, span = block.site, block.site.span(item)
    wording = site.worder.of_test(item, node) if site.worder else None
    tests = tuple(
        Comparison(
            Field(node.id, column, item.use.noun if len(value.parts) == 1 else None),
            Operator.EQUALS,
            tuple(map(Constant, spellings)),
            item.act.negated,
            wording,
            span.text if item.use.guessed else None,
            span,
        )
        for column, spellings in value.parts
    )
    if len(tests) == 1:
        return tests[0]
    return AnyOf(tests, span) if item.act.negated else AllOf(tests, span)


def _operand(block: Block, item: Item, operand: Operand, compared: Block | None) -> Term:
    span = block.site.span(item)
    if isinstance(operand, Overall):
        ref = measured_by(item)
        rows = compared or Block(block.site, ref.table)
        measure = Aggregate(operand.function, Field(rows.root.id, ref.column or ""))
        return Lookup(rows.reading((measure,), rows.root), span)
    if isinstance(operand, Peer):
        rows = _rows_of(block, item, operand)
        term: Term = Field(rows.root.id, _column(item))
        named = block.site.catalog.column(operand.value.table, operand.value.parts[0][0])
        if not (named.unique and len(rows.nodes) == 1):
            downward = item.act.operator in _DOWNWARD
            term = Aggregate(Function.MINIMUM if downward else Function.MAXIMUM, term)
        return Lookup(rows.reading((term,), rows.root), span)
    if isinstance(operand, Ref):
        other = Item(item.use._replace(act=Act(Job.NAME, operand), noun=None), 0, 0, "operand")
        return block.term(other)
    if isinstance(operand, Dates | StoredValue):
        raise DeadEnd
    return Constant(operand)


def measured_by(item: Item) -> Ref:
    """The column of the measure that a test compares with."""
    operand = item.act.operands[0]
    assert isinstance(operand, Overall)
    ref = operand.ref or item.act.ref
    if ref is None or ref.column is None:
        raise DeadEnd
    return ref


def _column(item: Item) -> str:
    if item.act.ref is None or item.act.ref.column is None:
        raise DeadEnd
    return item.act.ref.column


def _rows_of(block: Block, item: Item, peer: Peer) -> Block:
    assert item.act.ref is not None
    rows = Block(block.site, item.act.ref.table)
    use = Use(Act(Job.TEST, Ref(peer.value.table)), item.use.end - 1, item.use.end)
    named = Item(use, use.start, use.end, "peer")
    rows.conditions.append(_stored(rows, rows.place(named), named, peer.value))
    return rows
