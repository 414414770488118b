"""The right-hand side of a test: "after 2005", "above the average", "contains 'web'"."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from nlprov_core.query.reading import Function, Operator
from nlprov_core.understanding.grammar.chart import ByStart, Chart
from nlprov_core.understanding.grammar.nominals import Nominals
from nlprov_core.understanding.lexicon.cues import Signal
from nlprov_core.understanding.lexicon.function_words import SEVERAL
from nlprov_core.understanding.lexicon.scales import Scale
from nlprov_core.understanding.literals import Period, Quantity
from nlprov_core.understanding.meaning import Dates, Features, Operand, Overall, Peer, Use
from nlprov_core.understanding.mentions.words import WordClass

LONGEST_TEXT = 4
_TEXTUAL = (WordClass.CONTENT, WordClass.PROPER, WordClass.VERB, WordClass.NUMBER)
_HOLDING = frozenset({"with", "have", "has", "having"})
_BEFORE_OPERAND = frozenset({"the", "a", "an", "that", "those", "of", "year", '"', "'", "$"})


@dataclass(slots=True)
class Predicate:
    start: int
    end: int
    sort: str  # of its operands: number, date, text, overall, peer, column or none
    operands: tuple[Operand, ...]
    features: Features
    operator: Operator = Operator.EQUALS
    unit: str | None = None
    next_unit: str | None = None  # the unit after the number, even if it is left unread
    scale: Scale | None = None  # decides between less and greater, once the column is known
    temporal: bool = False
    cued: bool = False
    others: tuple[Use, ...] = ()


def literals(chart: Chart) -> ByStart[Predicate]:
    return ByStart(_literals(chart))


def _literals(chart: Chart) -> Iterator[Predicate]:
    found = chart.mentions.literals
    units = {m.start: m.literal.unit for m in found if isinstance(m.literal, Quantity)}
    for start, end, literal in found:
        if isinstance(literal, Period):
            yield Predicate(start, end, "date", (Dates(literal.first, literal.after),), ("date",))
        else:
            look = "ordinal" if literal.ordinal else "spelled" if literal.spelled else "digits"
            features = [f"number:{look}"]
            if literal.spelled:
                features.append(f"number:{chart.question.lower(start)}")
            if literal.unit:
                features.append("number with unit")
            number = Predicate(start, end, "number", (literal.value,), tuple(features))
            yield replace(number, unit=literal.unit, next_unit=units[start])


class Predicates:
    def __init__(self, chart: Chart, nominals: Nominals, literals: ByStart[Predicate]) -> None:
        self._chart = chart
        self._nominals = nominals
        self._literals = literals
        self.all = ByStart(
            [*literals, *self._compared(), *self._bounded(), *self._textual(), *self._missing()]
        )

    def operands(self, start: int) -> Iterator[Predicate]:
        """What may follow "than" or "above"."""
        chart = self._chart
        for index in range(start, start + 5):
            yield from self._literals.at(index)
            yield from self._measured(index)
            yield from self._peers(index)
            word = chart.question.lower(index)
            if word == "a" and chart.question.lower(index + 1) == "single":
                yield Predicate(index, index + 2, "number", (1,), ("number:spelled",))
            is_one = [chart.question.lower(index + i) for i in range(3)] == ["at", "least", "one"]
            if is_one or word in ("any", "some", "all", "every"):
                extreme = Function.MAXIMUM if word in ("all", "every") else Function.MINIMUM
                operand, end = Overall(extreme, None), index + (3 if is_one else 1)
                yield Predicate(index, end, "quantified", (operand,), (f"than:{word}",))
            if word not in _BEFORE_OPERAND:
                return

    def _measured(self, start: int) -> Iterator[Predicate]:
        chart = self._chart
        for cue in chart.cues(Signal.FUNCTION).at(start):
            if cue.cue.function is not None and cue.cue.function is not Function.SUM:
                operand = Overall(cue.cue.function, None)
                yield Predicate(start, cue.end, "overall", (operand,), ("than a bare measure",))
        for measure in self._nominals.measures.at(start):
            if measure.function not in (None, Function.COUNT):
                assert measure.function is not None
                operands = (Overall(measure.function, measure.ref),)
                features = (*measure.features, "than a measure")
                yield Predicate(
                    start, measure.end, "overall", operands, features, others=measure.others
                )
        for head in self._nominals.heads.at(start):
            if head.ref and head.ref.column:
                features = (*head.features, "than a column")
                yield Predicate(start, head.end, "column", (head.ref,), features)

    def _peers(self, start: int) -> Iterator[Predicate]:
        """A named thing, bare or as in "the price of the product Chai"."""
        chart = self._chart
        openings: list[tuple[int, Features]] = [(start, ())]
        for nominal in self._nominals.heads.at(start)[:2]:
            for index, _ in chart.after_glue(nominal.end, "peer"):
                openings.append((index, ("peer with a noun",)))
                openings += [
                    (after, ("peer with two nouns",))
                    for head in self._nominals.heads.at(index)[:1]
                    for after, _ in chart.after_glue(head.end, "peer")
                ]
        for index, how in openings:
            for mention in chart.mentions.values:
                if mention.start == index and not mention.guessed:
                    features = (*mention.features, *how, "than a thing")
                    yield Predicate(start, mention.end, "peer", (Peer(mention.value),), features)

    def _compared(self) -> Iterator[Predicate]:
        chart = self._chart
        for cue in chart.cues(Signal.COMPARE):
            operator = cue.cue.operator
            assert operator is not None
            for operand in self.operands(cue.end):
                found = replace(
                    operand,
                    start=cue.start,
                    operator=operator,
                    temporal=cue.cue.temporal,
                    cued=True,
                    features=(*operand.features, "compare", f"compare:{cue.text}:{operand.sort}"),
                )
                if operator is Operator.BETWEEN:
                    yield from self._ranges(found)
                else:
                    yield found
        for cue in chart.cues(Signal.COMPARATIVE):
            assert cue.cue.scale is not None
            yield from self.than(cue.start, cue.end, cue.cue.scale)
        for low in self._literals:
            if chart.question.lower(low.end) in ("-", "–", "to"):
                yield from self._ranges(replace(low, operator=Operator.BETWEEN, cued=True))

    def than(self, start: int, position: int, scale: Scale) -> Iterator[Predicate]:
        is_said = self._chart.question.lower(position) in ("than", "then")
        if is_said or self._literals.at(position):
            for operand in self.operands(position + is_said):
                features = (*operand.features, "compare", f"than:{operand.sort}", f"than:{is_said}")
                yield replace(
                    operand,
                    start=start,
                    operator=Operator.GREATER,
                    scale=scale,
                    cued=True,
                    features=features,
                )

    def _ranges(self, low: Predicate) -> Iterator[Predicate]:
        position = low.end + (self._chart.question.lower(low.end) in "\"'")
        joints = ("and", "to", "-", "–", "through", "until")
        if low.sort in ("number", "date") and self._chart.question.lower(position) in joints:
            for high in self.operands(position + 1):
                if high.sort == low.sort:
                    yield replace(
                        low,
                        end=high.end,
                        operands=low.operands + high.operands,
                        unit=high.unit or low.unit,
                        next_unit=high.next_unit,
                        features=(*low.features, "range"),
                    )

    def _bounded(self) -> Iterator[Predicate]:
        for word in self._chart.question.words:
            if word.lower in SEVERAL:
                span, how = (word.index, word.index + 1), ("compare", "several")
                yield Predicate(*span, "number", (1,), how, Operator.GREATER, cued=True)
        for literal in self._literals:
            position = literal.end + (self._chart.question.lower(literal.end) == "old")
            for cue in self._chart.cues(Signal.BOUND).at(position):
                assert cue.cue.operator is not None
                yield replace(
                    literal,
                    end=cue.end,
                    operator=cue.cue.operator,
                    scale=cue.cue.scale,
                    temporal=cue.cue.temporal,
                    cued=True,
                    features=(*literal.features, "compare", "bound"),
                )

    def _textual(self) -> Iterator[Predicate]:
        chart = self._chart
        for start, end in chart.question.quotes:
            text = chart.question.span(start, end).text
            yield Predicate(start, end, "text", (text,), ("text:quoted",))
        for word in chart.question.words:
            following = [chart.question.lower(word.index + step) for step in (1, 2)]
            is_inside = following[0] == "in" and following[1] in ("the", "their", "its")
            if (
                is_inside
                and word.kind in _TEXTUAL
                and chart.question.lower(word.index - 1) in _HOLDING
            ):
                span, how = (word.index, word.index + 1), ("match", "match:in the")
                yield Predicate(*span, "text", (word.text,), how, Operator.CONTAINS, cued=True)
        for cue in (*chart.cues(Signal.MATCH), *chart.cues(Signal.TEXT)):
            operator = cue.cue.operator or Operator.CONTAINS
            for index, _ in chart.after_glue(cue.end, "match"):
                ends = [index, *(word.end for word in chart.cues(Signal.TEXT).at(index))]
                for after in ends:
                    announced = after > index or cue.cue.signal is Signal.TEXT
                    for text_end, text, look in self.texts(after, announced):
                        features = ("match", f"match:{cue.text}", f"match:{look}:{announced}")
                        yield Predicate(
                            cue.start, text_end, "text", (text,), features, operator, cued=True
                        )

    def texts(self, start: int, announced: bool) -> Iterator[tuple[int, str, str]]:
        """Words that may be taken as text to look for: where they end, and how they look."""
        question = self._chart.question
        start += question.lower(start) in "\"'"
        for first, end in question.quotes:
            if first == start:
                yield end, question.span(start, end).text, "quoted"
                return
        for word in question.words[start : start + LONGEST_TEXT]:
            if word.kind not in _TEXTUAL and not (announced and word.index == start):
                return
            text = question.span(start, word.index + 1).text
            is_last = word is question.words[-1]
            yield word.index + 1, text.removesuffix(".") if is_last else text, str(word.kind)

    def _missing(self) -> Iterator[Predicate]:
        for cue in self._chart.cues(Signal.MISSING):
            features = ("missing",)
            yield Predicate(cue.start, cue.end, "none", (), features, Operator.MISSING, cued=True)
