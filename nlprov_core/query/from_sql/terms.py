"""SQL expressions as Terms. Only what is listed here is accepted."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import reduce

from sqlglot import exp

from nlprov_core.errors import NotUnderstood
from nlprov_core.query.formulas import WORDINGS
from nlprov_core.query.from_sql.names import Names
from nlprov_core.query.from_sql.parse import allow_only, quoted, refusal, unwrapped
from nlprov_core.query.reading import (
    Aggregate,
    Constant,
    Formula,
    Function,
    Lookup,
    Reading,
    Term,
    is_measure,
)

_AGGREGATES: dict[type[exp.Expr], Function] = {
    exp.Count: Function.COUNT,
    exp.Sum: Function.SUM,
    exp.Avg: Function.AVERAGE,
    exp.Min: Function.MINIMUM,
    exp.Max: Function.MAXIMUM,
}
_ONE, _TWO = ("this",), ("this", "expression")
# For each kind of node: its operator, and the parts that are its operands.
_FORMULAS: dict[type[exp.Expr], tuple[str, tuple[str, ...]]] = {
    exp.Add: ("+", _TWO),
    exp.Sub: ("-", _TWO),
    exp.Neg: ("-", _ONE),
    exp.Mul: ("*", _TWO),
    exp.Div: ("/", _TWO),
    exp.Mod: ("%", _TWO),
    exp.DPipe: ("||", _TWO),
    exp.Abs: ("abs", _ONE),
    exp.Round: ("round", ("this", "decimals")),
    exp.Year: ("year", _ONE),
    exp.Month: ("month", _ONE),
    exp.Day: ("day", _ONE),
    exp.Date: ("date", _ONE),
    exp.TimeToStr: ("strftime", ("format", "this")),
    exp.Lower: ("lower", _ONE),
    exp.Upper: ("upper", _ONE),
    exp.Length: ("length", _ONE),
    exp.Trim: ("trim", _ONE),
    exp.Substring: ("substr", ("this", "start", "length")),
    exp.Replace: ("replace", ("this", "expression", "replacement")),
    exp.StrPosition: ("instr", ("this", "substr")),
    exp.Nullif: ("nullif", _TWO),
    exp.If: ("if", ("this", "true", "false")),
    exp.EQ: ("=", _TWO),
    exp.NEQ: ("!=", _TWO),
    exp.LT: ("<", _TWO),
    exp.LTE: ("<=", _TWO),
    exp.GT: (">", _TWO),
    exp.GTE: (">=", _TWO),
    exp.Like: ("like", _TWO),
    exp.And: ("and", _TWO),
    exp.Or: ("or", _TWO),
    exp.Not: ("not", _ONE),
}
_NAMED = ("date", "datetime", "julianday")
_CASTS = (
    (exp.DataType.INTEGER_TYPES, "integer"),
    (exp.DataType.FLOAT_TYPES, "real"),
    (exp.DataType.REAL_TYPES, "number"),
    (exp.DataType.TEXT_TYPES, "text"),
    ({exp.DType.DATE}, "date"),
)
_LARGEST_INTEGER = 2**63 - 1


class TermReader:
    def __init__(self, names: Names, subquery: Callable[[exp.Expr], Reading]) -> None:
        self.names = names
        self.subquery = subquery

    def term(self, node: exp.Expr) -> Term:
        match node:
            case exp.Paren() | exp.Alias() | exp.TsOrDsToTimestamp():
                return self.term(node.this)
            case exp.Column():
                return self._column(node)
            case exp.Literal():
                return Constant(node.name if node.is_string else _number(node.name))
            case exp.Neg(this=exp.Literal(is_string=False)):
                return Constant(-_number(node.this.name))
            case exp.Boolean():
                return Constant(int(node.this))
            case exp.Null():
                return Constant(None)
            case exp.Subquery() | exp.Select():
                return Lookup(self.subquery_of_width(node, 1))
            case exp.Window():
                raise refusal("window functions")
            case exp.Filter() if type(node.this) in _AGGREGATES:
                return self._aggregate(node.this, only_if=self.term(node.expression.this))
            case _ if type(node) in _AGGREGATES:
                return self._aggregate(node)
            case _ if type(node) in _FORMULAS:
                operator, parts = _FORMULAS[type(node)]
                if any(_is_operand(v) and part not in parts for part, v in node.args.items()):
                    raise refusal(quoted(node))
                given = (node.args.get(part) for part in parts)
                formula = Formula(operator, tuple(self.term(n) for n in given if n is not None))
                if len(formula.operands) not in WORDINGS[operator]:
                    raise refusal(quoted(node))
                return Formula("not", (formula,)) if node.args.get("negate") else formula
        return self._rewritten(node)

    def subquery_of_width(self, node: exp.Expr, width: int) -> Reading:
        reading = self.subquery(node)
        if len(reading.outputs) != width:
            raise NotUnderstood(
                f"A subquery gives {len(reading.outputs)} columns where {width} would fit. "
                "Select only what is compared."
            )
        return reading

    def _rewritten(self, node: exp.Expr) -> Term:
        """Expressions that are said with other operators."""
        match node:
            case exp.Coalesce():
                return _chain("coalesce", [self.term(n) for n in (node.this, *node.expressions)])
            case exp.Concat():
                parts = [self.term(part) for part in node.expressions]
                return _chain("||", [Formula("coalesce", (p, Constant(""))) for p in parts])
            case exp.Case():
                return self._case(node)
            case exp.Cast():
                for types, operator in _CASTS:
                    if node.to.this in types:
                        return Formula(operator, (self.term(node.this),))
            case exp.Extract() if node.name.lower() in ("year", "month", "day"):
                return Formula(node.name.lower(), (self.term(node.expression),))
            case exp.CurrentDate():
                return Formula("date", (Constant("now"),))
            case exp.CurrentTimestamp():
                return Formula("datetime", (Constant("now"),))
            case exp.Is(expression=exp.Null()):
                missing = Formula("missing", (self.term(node.this),))
                return Formula("not", (missing,)) if node.args.get("negate") else missing
            case exp.Between():
                value, low, high = (self.term(node.args[k]) for k in ("this", "low", "high"))
                return Formula("and", (Formula(">=", (value, low)), Formula("<=", (value, high))))
            case exp.In() if node.expressions:
                value = self.term(node.this)
                return _chain("or", [Formula("=", (value, self.term(n))) for n in node.expressions])
            case exp.Anonymous() if (name := node.name.lower()) in _NAMED:
                if len(node.expressions) in WORDINGS[name]:
                    return Formula(name, tuple(map(self.term, node.expressions)))
        if isinstance(node, exp.Func) and not isinstance(node, exp.Cast | exp.Binary):
            raise refusal(f"the function {quoted(node)}")
        raise refusal(quoted(node))

    def _column(self, node: exp.Column) -> Term:
        found = self.names.find(node)
        if found is not None:
            return found
        if _may_be_text(node):
            return Constant(node.name)
        raise self.names.missing(node)

    def _aggregate(self, node: exp.Expr, only_if: Term | None = None) -> Aggregate:
        allow_only(node, ("this", "big_int"))
        function, argument = _AGGREGATES[type(node)], node.this
        distinct = isinstance(argument, exp.Distinct)
        if distinct:
            if len(argument.expressions) != 1:
                raise refusal(f"several columns in {quoted(node)}")
            argument = argument.expressions[0]
        all_rows = function is Function.COUNT and isinstance(argument, exp.Star | None)
        term = Constant(1) if all_rows else self.term(argument)
        if only_if is not None:
            term = Formula("if", (only_if, term))
        if is_measure(term):
            raise refusal(f"one aggregate inside another, as in {quoted(node)}")
        counts_rows = isinstance(term, Constant) and term.value is not None and not distinct
        if function is Function.COUNT and counts_rows:
            return Aggregate(function)
        return Aggregate(function, term, distinct)

    def _case(self, node: exp.Case) -> Term:
        default = node.args.get("default")
        rest: tuple[Term, ...] = (self.term(default),) if default else ()
        for branch in reversed(node.args["ifs"]):
            test = self.term(branch.this)
            if node.this:
                test = Formula("=", (self.term(node.this), test))
            rest = (Formula("if", (test, self.term(branch.args["true"]), *rest)),)
        return rest[0]


def _is_operand(value: object) -> bool:
    return isinstance(value, exp.Expr | list | str) and bool(value)


def _chain(operator: str, terms: list[Term]) -> Term:
    return reduce(lambda left, right: Formula(operator, (left, right)), terms)


def _number(text: str) -> int | float:
    try:
        number = int(text) if text.isdigit() and int(text) <= _LARGEST_INTEGER else float(text)
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise refusal(f"the number {text[:20]}")
    return number


def _may_be_text(node: exp.Column) -> bool:
    """SQLite reads "text" as a string if no column has that name.

    That holds here only where a value is expected, so that a mistyped column is still reported.
    """
    if node.table or not node.this.quoted:
        return False
    parent = node.parent
    if isinstance(parent, exp.Paren):
        parent = parent.parent
    if isinstance(parent, exp.Binary) and unwrapped(parent.this) is node:
        other = parent.expression
        return isinstance(other, exp.Column) and not other.this.args.get("quoted")
    is_value_place = isinstance(parent, exp.Predicate | exp.Binary | exp.If | exp.Case)
    return is_value_place and node.arg_key != "this"
