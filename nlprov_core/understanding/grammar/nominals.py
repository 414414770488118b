"""Noun phrases: tables, columns, and the counts and totals of them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from nlprov_core.catalog.model import Kind
from nlprov_core.query.reading import Function
from nlprov_core.understanding.grammar.chart import NUMERIC, ByStart, Chart, Nominal
from nlprov_core.understanding.grammar.heads import MOST_MEANINGS
from nlprov_core.understanding.grammar.implied import (
    implied,
    is_about,
    is_upward,
    on_scale,
    quantities_of,
)
from nlprov_core.understanding.lexicon.cues import Signal
from nlprov_core.understanding.lexicon.everyday import EVERYDAY_MEANINGS
from nlprov_core.understanding.lexicon.scales import MONEY
from nlprov_core.understanding.lexicon.verbs import COLUMNS_OF_VERB
from nlprov_core.understanding.meaning import Act, Job, Phrase, Ref, Use, weigh
from nlprov_core.understanding.mentions.pipeline import CueMention
from nlprov_core.understanding.mentions.words import WordClass

MOST_MODIFIERS = 3
MOST_ELSEWHERE = 10
_LOOSE_COUNTS = frozenset({"amount", "quantity"})
_PASSABLE = (WordClass.CONTENT, WordClass.VERB, WordClass.FILLER)


class Nominals:
    """Heads with the words that may stand between an operator and its noun."""

    def __init__(self, chart: Chart, heads: ByStart[Nominal], qualifiers: ByStart[Phrase]) -> None:
        self._chart = chart
        self.heads = heads
        self._qualifiers = qualifiers
        self._qualified: dict[tuple[int, int], list[Nominal]] = {}
        self.measures = ByStart(chart.best([*self._counts(), *self._functions()], MOST_MEANINGS))

    def following(self, start: int, context: str) -> Iterator[Nominal]:
        """Qualified heads that come next: "(number) of the different jazz tracks"."""
        for index, glue in self._chart.after_glue(start, context):
            for nominal in self._at(index, MOST_MODIFIERS):
                yield nominal.widened(index, *glue) if glue else nominal

    def measures_following(self, start: int, context: str) -> Iterator[Nominal]:
        for index, glue in self._chart.after_glue(start, context):
            for nominal in self.measures.at(index):
                yield nominal.widened(index, *glue)

    def elsewhere(self, start: int, end: int, why: str) -> list[Nominal]:
        """Columns and measures named in another place, which these words may lean on."""
        others = [
            nominal
            for nominal in (*self.heads, *self.measures)
            if (nominal.end <= start or nominal.start >= end)
            and not nominal.others
            and (self._chart.column(nominal.ref) or (nominal.function and nominal.ref))
        ]
        weights = self._chart.weights
        others.sort(key=lambda nominal: -weigh(nominal.features, weights))
        found: dict[tuple[object, ...], Nominal] = {}
        for rank, other in enumerate(others[:MOST_ELSEWHERE]):
            apart = start - other.end if other.end <= start else end - other.start - 1
            features = (
                f"elsewhere:{why}:{other.function is not None}",
                f"elsewhere:{why}:{max(-2, min(apart // 3, 3))}",
                f"elsewhere:rank:{min(rank // 2, 3)}:{other.loose}",
            )
            leaning = Nominal(start, end, other.ref, features, other.function, other.distinct)
            found.setdefault((other.ref, other.function), leaning)
        return list(found.values())

    def _at(self, start: int, room: int) -> list[Nominal]:
        if (start, room) not in self._qualified:
            found = list(self.heads.at(start))
            if room and start < len(self._chart.question.words):
                found += self._chart.best(self._with_modifier(start, room), 5)
            self._qualified[start, room] = found
        return self._qualified[start, room]

    def _with_modifier(self, start: int, room: int) -> Iterator[Nominal]:
        chart = self._chart
        for cue in chart.cues(Signal.DISTINCT).at(start):
            for rest in self._at(cue.end, room - 1):
                how = f"distinct:{cue.text.endswith(' of')}:{chart.shape(rest.ref)}"
                yield replace(rest.widened(start, "distinct", how), distinct=True)
        for end, uses, features in self._modifiers(start):
            end += chart.question.lower(end) in ("'s", "-", '"', "'")
            for rest in self._at(end, room - 1):
                assert rest.ref is not None
                same = all(use.act.ref and use.act.ref.table == rest.ref.table for use in uses)
                how = f"modifier:{uses[0].act.job if uses else 'unread'}:{same}"
                how += f":{'column' if rest.ref.column else 'table'}"
                wider = rest.widened(start, *features, how)
                wider.others += uses
                wider.passed += () if uses else (start,)
                yield wider

    def _modifiers(self, start: int) -> Iterator[tuple[int, tuple[Use, ...], tuple[str, ...]]]:
        word = self._chart.question.words[start]
        if word.kind in _PASSABLE:
            yield start + 1, (), self._chart.skips[start]
        phrases = sorted(
            self._qualifiers.at(start), key=lambda p: -weigh(p.features, self._chart.weights)
        )
        for phrase in phrases[:3]:
            uses = tuple(use._replace(modifier=True) for use in phrase.uses)
            yield phrase.end, uses, phrase.features
        for head in self.heads.at(start):
            if head.ref and not head.ref.column:
                use = head.doing(Job.NAME)[0]._replace(modifier=True)
                yield head.end, (use,), head.features

    def _counts(self) -> Iterator[Nominal]:
        chart = self._chart
        completed: set[int] = set()
        for cue in chart.cues(Signal.COUNT):
            for nominal in self.following(cue.end, "count"):
                if self._stores_what_is_asked(nominal, cue.text):
                    continue
                if not nominal.loose and nominal.start <= cue.end + 1:
                    completed.update(range(cue.start, cue.end))
                yield from self.counted(nominal.widened(cue.start), cue.text)
            # "how many Canadians": the value stands for the things that have it.
            for phrase in self._qualifiers.at(cue.end):
                ref = phrase.uses[0].act.ref
                assert ref is not None
                features = (*phrase.features, "count of a value")
                thing = Ref(ref.table)
                yield Nominal(
                    cue.start, phrase.end, thing, features, Function.COUNT, others=phrase.uses
                )
        for head in self.heads:
            for cue in chart.cues(Signal.TALLY).at(head.end):
                if head.ref and not head.ref.column:
                    features = (*head.features, f"count after:{cue.text}")
                    yield replace(head, end=cue.end, features=features, function=Function.COUNT)
        for cue in (cue for cue in chart.cues(Signal.TALLY) if cue.end - 1 not in completed):
            features = (
                "tally",
                f"tally:{cue.text}",
                f"tally before:{chart.question.lower(cue.end)}",
            )
            yield Nominal(cue.start, cue.end, None, features, Function.COUNT)

    def _stores_what_is_asked(self, nominal: Nominal, cue: str) -> bool:
        """The "amount of donations" is no count where each donation has an amount."""
        if nominal.ref is None or nominal.ref.column:
            return False
        said = _LOOSE_COUNTS.intersection(cue.split())
        columns = self._chart.catalog.tables[nominal.ref.table].columns.values()
        return any(column.noun.rpartition(" ")[2] in said for column in columns)

    def counted(self, nominal: Nominal, cue: str) -> Iterator[Nominal]:
        """What "the number of X" may be: a count of things or values, or a stored number."""
        column, shape = self._chart.column(nominal.ref), self._chart.shape(nominal.ref)
        last = self._chart.question.words[nominal.end - 1]
        if column and column.kind is not Kind.NUMBER and last.kind is WordClass.VERB:
            return
        options: list[tuple[Function | None, bool]] = [(Function.COUNT, column is not None)]
        if column is not None and not nominal.distinct:
            if not column.unique:
                options.append((Function.COUNT, False))
            if column.kind is Kind.NUMBER and not column.identifier:
                options += [(Function.SUM, False), (None, False)]
        for function, distinct in options:
            how = f"number of:{function}:{distinct}"
            features = (f"{how}:{shape}:{nominal.distinct}", f"{how}:{cue}", "measure")
            yield replace(
                nominal,
                features=(*nominal.features, *features),
                function=function,
                distinct=distinct,
            )

    def _functions(self) -> Iterator[Nominal]:
        chart = self._chart
        for cue in (*chart.cues(Signal.FUNCTION), *chart.cues(Signal.SUPERLATIVE)):
            yield from self._applied([cue])
        for head in self.heads:
            column = chart.column(head.ref)
            for cue in chart.cues(Signal.FUNCTION).at(head.end):
                if column and column.kind is Kind.NUMBER and cue.text.startswith(("on ", "in ")):
                    measure = head.widened(head.start, "measure", "function last")
                    yield replace(measure, end=cue.end, function=cue.cue.function)

    def _applied(self, cues: list[CueMention]) -> Iterator[Nominal]:
        """One or more functions of one column: "the minimum and maximum price"."""
        chart, last = self._chart, cues[-1]
        for nominal in self._measurable(last):
            column = chart.column(nominal.ref)
            functions = [_function(cue, chart, nominal) for cue in cues]
            if column is None:
                if functions == [Function.SUM] and not self._is_money(nominal):
                    yield from self.counted(nominal.widened(last.start), last.text)
                continue
            adds_up = column.kind in NUMERIC and not column.identifier
            if not adds_up and {Function.SUM, Function.AVERAGE} & {*functions}:
                continue
            features = ["measure", f"function of:{chart.shape(nominal.ref)}"]
            features += [f"function:{cue.text}" for cue in cues]
            features += ["function in a list"] * (len(cues) - 1)
            more = [
                Use(Act(Job.SHOW, nominal.ref, function), cue.start, cue.end, nominal.noun)
                for function, cue in zip(functions[1:], cues[1:], strict=True)
            ]
            yield replace(
                nominal.widened(cues[0].start, *features),
                function=functions[0],
                distinct=False,
                others=(*more, *nominal.others),
            )
        position = last.end
        while chart.question.lower(position) in (",", "and", "the") and len(cues) < 5:
            position += 1
            for signal in (Signal.FUNCTION, Signal.SUPERLATIVE):
                for cue in chart.cues(signal).at(position)[:1]:
                    yield from self._applied([*cues, cue])

    def _is_money(self, things: Nominal) -> bool:
        """ "Total sales" adds up amounts, where "total orders" may be a count."""
        word = self._chart.question.words[things.end - 1]
        means_money = not MONEY.isdisjoint(EVERYDAY_MEANINGS.get(word.stem, ()))
        columns = [self._chart.column(q.ref) for q in quantities_of(self._chart, things)]
        has_a_total = any(column and column.noun == "total" for column in columns)
        follows_of = self._chart.question.lower(things.start - 1) == "of"
        return bool(columns) and (means_money or (has_a_total and follows_of))

    def _measurable(self, cue: CueMention) -> Iterator[Nominal]:
        chart = self._chart
        for nominal in self.following(cue.end, "function"):
            yield nominal
            yield from quantities_of(chart, nominal)
        for count in chart.cues(Signal.COUNT).at(cue.end):
            for nominal in self.following(count.end, "count"):
                if chart.column(nominal.ref):
                    yield nominal.widened(count.start, "function of a stored number")
        if cue.cue.scale and cue.cue.scale.nouns:
            yield from on_scale(chart, cue.start, cue.end, cue.cue.scale)
        elif cue.text == "how much":
            money = COLUMNS_OF_VERB["pay"] | COLUMNS_OF_VERB["spend"]
            yield from implied(chart, cue.start, cue.end, "money", lambda c: is_about(c, money))


def _function(cue: CueMention, chart: Chart, nominal: Nominal) -> Function:
    if cue.cue.function is not None:
        return cue.cue.function
    assert cue.cue.scale is not None
    upward = is_upward(cue.cue.scale, chart.column(nominal.ref))
    return Function.MAXIMUM if upward else Function.MINIMUM
