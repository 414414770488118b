"""SQL predicates as Conditions, with every NOT pushed down to a single test."""

from __future__ import annotations

import re
from dataclasses import replace

from sqlglot import exp

from nlprov_core.query.from_sql.parse import allow_only, quoted, refusal, unwrapped
from nlprov_core.query.from_sql.terms import TermReader
from nlprov_core.query.reading import (
    AllOf,
    Among,
    AnyOf,
    Comparison,
    Condition,
    Constant,
    Formula,
    Lookup,
    Operator,
    Term,
    Thing,
    is_measure,
)

# For each kind of node: its operator, and the operator when its two sides change places.
_COMPARISONS: dict[type[exp.Expr], tuple[Operator, Operator]] = {
    exp.EQ: (Operator.EQUALS, Operator.EQUALS),
    exp.NEQ: (Operator.EQUALS, Operator.EQUALS),
    exp.LT: (Operator.LESS, Operator.GREATER),
    exp.LTE: (Operator.AT_MOST, Operator.AT_LEAST),
    exp.GT: (Operator.GREATER, Operator.LESS),
    exp.GTE: (Operator.AT_LEAST, Operator.AT_MOST),
}
_ANCHORED = {
    (True, True): Operator.CONTAINS,
    (False, True): Operator.STARTS_WITH,
    (True, False): Operator.ENDS_WITH,
}


def conditions_of(node: exp.Expr | None, reader: TermReader) -> list[Condition]:
    """The conjuncts of a WHERE, ON or HAVING."""
    return [] if node is None else conjuncts(_condition(node, reader, negated=False))


def conjuncts(condition: Condition) -> list[Condition]:
    if isinstance(condition, AllOf):
        return [part for inner in condition.conditions for part in conjuncts(inner)]
    return [condition]


def equal(left: Term, right: Term) -> Comparison:
    return Comparison(left, Operator.EQUALS, (right,))


def same(left: Term, right: Term, *, negated: bool = False) -> Condition:
    """SQL's IS: equal, or both NULL."""
    if negated:
        one_missing = Formula("!=", (Formula("missing", (left,)), Formula("missing", (right,))))
        differs = replace(equal(left, right), negated=True)
        if isinstance(right, Constant):
            return AnyOf((differs, Comparison(left, Operator.MISSING)))
        return AnyOf((differs, equal(one_missing, Constant(1))))
    if isinstance(right, Constant):
        return equal(left, right)
    both_missing = AllOf((Comparison(left, Operator.MISSING), Comparison(right, Operator.MISSING)))
    return AnyOf((equal(left, right), both_missing))


def _condition(node: exp.Expr, reader: TermReader, negated: bool) -> Condition:
    node = unwrapped(node)
    negated ^= bool(node.args.get("negate"))
    match node:
        case exp.Not():
            return _condition(node.this, reader, not negated)
        case exp.And() | exp.Or():
            parts = tuple(_condition(part, reader, negated) for part in node.flatten(unnest=False))
            return AllOf(parts) if isinstance(node, exp.And) != negated else AnyOf(parts)
        case exp.Boolean() if node.this != negated:
            return AllOf(())
        case exp.Exists():
            inner = reader.subquery(node.this)
            if not inner.union and not any(map(is_measure, inner.outputs)):
                inner = replace(inner, outputs=inner.identity[:1] or (Thing(inner.root.id),))
            return Among((), inner, negated)
        case exp.In():
            return _membership(node, reader, negated)
        case exp.Between():
            allow_only(node, ("this", "low", "high"))
            ends = (reader.term(node.args["low"]), reader.term(node.args["high"]))
            return Comparison(reader.term(node.this), Operator.BETWEEN, ends, negated)
        case exp.Like() | exp.ILike():
            return _like(node, None, reader, negated)
        case exp.Escape(this=exp.Like() | exp.ILike()):
            negated ^= bool(node.this.args.get("negate"))
            return _like(node.this, node.expression.name, reader, negated)
        case exp.Is() | exp.NullSafeEQ() | exp.NullSafeNEQ():
            negated ^= isinstance(node, exp.NullSafeNEQ)
            left, right = reader.term(node.this), reader.term(node.expression)
            if right == Constant(None):
                return Comparison(left, Operator.MISSING, negated=negated)
            return same(left, right, negated=negated)
        case _ if type(node) in _COMPARISONS:
            operator, mirrored = _COMPARISONS[type(node)]
            left, right = reader.term(node.this), reader.term(node.expression)
            if isinstance(left, Constant | Lookup) and not isinstance(right, Constant | Lookup):
                left, operator, right = right, mirrored, left
            return Comparison(left, operator, (right,), negated ^ isinstance(node, exp.NEQ))
    truth = Formula("number", (reader.term(node),))
    return Comparison(truth, Operator.EQUALS, (Constant(0),), not negated)


def _membership(node: exp.In, reader: TermReader, negated: bool) -> Condition:
    if query := node.args.get("query"):
        sought = node.this.expressions if isinstance(node.this, exp.Tuple) else [node.this]
        terms = tuple(map(reader.term, sought))
        return Among(terms, reader.subquery_of_width(query, len(terms)), negated)
    if not node.expressions:
        raise refusal(quoted(node))
    listed = tuple(map(reader.term, node.expressions))
    return Comparison(reader.term(node.this), Operator.EQUALS, listed, negated)


def _like(node: exp.Expr, escape: str | None, reader: TermReader, negated: bool) -> Comparison:
    """A pattern whose only wildcards are at its ends has a plainer name."""
    term, pattern = reader.term(node.this), reader.term(node.expression)
    if isinstance(pattern, Constant) and isinstance(pattern.value, str):
        escaped = f"{re.escape(escape)}.|" if escape else ""
        pieces = re.findall(f"{escaped}.", pattern.value, flags=re.DOTALL)
        open_start, open_end = pieces[:1] == ["%"], pieces[-1:] == ["%"]
        middle = pieces[open_start : len(pieces) - open_end]
        if middle and (open_start or open_end) and not {"%", "_"} & set(middle):
            text = Constant("".join(piece[-1] for piece in middle))
            return Comparison(term, _ANCHORED[open_start, open_end], (text,), negated)
    if escape:
        raise refusal("ESCAPE in a pattern that has wildcards inside it")
    return Comparison(term, Operator.LIKE, (pattern,), negated)
