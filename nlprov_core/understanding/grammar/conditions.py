"""Phrases that test something: a stored value, a comparison, a yes/no column."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from nlprov_core.catalog.model import Column, Kind, StoredValue
from nlprov_core.english.units import dimension
from nlprov_core.query.reading import Function, Operator
from nlprov_core.understanding.grammar.chart import ByStart, Chart, Nominal
from nlprov_core.understanding.grammar.fitting import is_year, tested
from nlprov_core.understanding.grammar.implied import implied, is_about, is_temporal, on_scale
from nlprov_core.understanding.grammar.nominals import Nominals
from nlprov_core.understanding.grammar.predicates import Predicate, Predicates
from nlprov_core.understanding.grammar.qualifiers import stored_use
from nlprov_core.understanding.lexicon.cues import Signal
from nlprov_core.understanding.lexicon.function_words import GLUE, HAVE, NEGATIONS
from nlprov_core.understanding.lexicon.scales import ANY_QUANTITY, DESCRIPTIONS, MONEY
from nlprov_core.understanding.lexicon.verbs import SPENDING
from nlprov_core.understanding.meaning import Act, Features, Job, Phrase, Ref
from nlprov_core.understanding.mentions.values import ValueMention
from nlprov_core.understanding.mentions.words import WordClass

MOST_BETWEEN = 5
_NAMING_VERBS = frozenset({"named", "called", "titled", "entitled", "="})
_OWNING = HAVE | NEGATIONS | {"with"}


class Conditions:
    def __init__(self, chart: Chart, nominals: Nominals, predicates: Predicates) -> None:
        self._chart = chart
        self._nominals = nominals
        self._predicates = predicates
        self._values = ByStart(chart.mentions.values)

    def phrases(self) -> Iterator[Phrase]:
        for subject in (*self._nominals.heads, *self._nominals.measures):
            yield from self._subject_first(subject)
        for predicate in self._predicates.all:
            yield from self._predicate_first(predicate)
            yield from self._unsaid_subject(predicate)
        yield from self._value_first()
        yield from self._split_comparisons()
        yield from self._presence()

    def _links(self, start: int) -> Iterator[tuple[int, bool, Features]]:
        """Where the predicate may start after its subject, and whether it is negated by then."""
        negated = False
        features: Features = ()
        for word in self._chart.question.words[start : start + MOST_BETWEEN + 1]:
            yield word.index, negated, features
            if word.lower in ("not", "n't"):
                negated = True
            elif word.lower not in GLUE and word.lower not in _NAMING_VERBS:
                return
            features = (*features, f"glue:test:{word.lower}")

    def _subject_first(self, subject: Nominal) -> Iterator[Phrase]:
        chart, ref = self._chart, subject.ref
        testable = subject.function is not None or chart.column(ref) is not None
        for index, negated, glue in self._links(subject.end):
            for predicate in self._predicates.all.at(index):
                if testable:
                    yield from tested(chart, subject, predicate, "test", *glue, negated=negated)
                    yield from self._overall(subject, predicate, glue, negated)
                elif ref and not negated and len(glue) <= 1:
                    yield from self._identified(subject, predicate, glue)
            if ref is None or subject.function:
                continue
            for mention in self._values.at(index):
                if self._holds(subject, mention.value):
                    yield self._named_value(subject, mention, negated, "before", *glue)
            if chart.column(ref) and glue:
                yield from self._unstored(subject, index, negated, glue)

    def _overall(
        self, subject: Nominal, predicate: Predicate, glue: Features, negated: bool
    ) -> Iterator[Phrase]:
        """ "more than 200 in total", and "spent more than 200", which means the same."""
        chart, column = self._chart, self._chart.column(subject.ref)
        verbs = {word.verb for word in chart.question.words[: predicate.start][-2:]}
        if verbs & SPENDING and column and is_about(column, MONEY) and not subject.function:
            total = replace(subject, function=Function.SUM)
            yield from tested(chart, total, predicate, "test", *glue, "spent", negated=negated)
        for cue in chart.cues(Signal.FUNCTION).at(predicate.end):
            is_trailing = cue.text.startswith(("in ", "on ", "overall"))
            if is_trailing and column and _is_quantity(column) and not subject.function:
                measure = replace(subject, function=cue.cue.function)
                wider = replace(predicate, end=cue.end)
                how = (*glue, "function last")
                yield from tested(chart, measure, wider, "test", *how, negated=negated)

    def _unstored(
        self, subject: Nominal, start: int, negated: bool, glue: Features
    ) -> Iterator[Phrase]:
        """ "whose city is Atlantis": a fair question, though no row has that value."""
        for end, text, look in self._predicates.texts(start, announced=False):
            if look == WordClass.PROPER:
                predicate = Predicate(start, end, "text", (text,), ("text:unstored",))
                yield from tested(self._chart, subject, predicate, "test", *glue, negated=negated)

    def _identified(self, thing: Nominal, name: Predicate, glue: Features) -> Iterator[Phrase]:
        """ "invoice 12", "the album called 'Foo'"."""
        assert thing.ref is not None
        table = self._chart.catalog.tables[thing.ref.table]
        if name.cued or name.sort not in ("number", "text"):
            return
        columns = table.label if name.sort == "text" else (*table.key, *table.label)
        for column in dict.fromkeys(c for c in columns if c in table.columns):
            subject = Nominal(name.start, name.end, Ref(table.name, column), ())
            for test in tested(self._chart, subject, name, "identified", *glue):
                uses = (*thing.doing(Job.NAME), *test.uses)
                features = (*thing.features, *test.features)
                yield Phrase(thing.start, name.end, uses, test.tag, features)

    def _holds(self, subject: Nominal, value: StoredValue) -> bool:
        ref = subject.ref
        if ref is None or ref.table != value.table:
            return False
        if ref.column is None:
            return "label word" in subject.features and len(value.parts) > 1
        return ref.column == value.parts[0][0] and len(value.parts) == 1

    def _named_value(
        self, subject: Nominal, mention: ValueMention, negated: bool, order: str, *glue: str
    ) -> Phrase:
        start, end = min(subject.start, mention.start), max(subject.end, mention.end)
        use = stored_use(mention)
        use = use._replace(act=use.act._replace(negated=negated), noun=subject.noun)
        features = (*subject.features, *mention.features, *glue, f"column {order} its value")
        return Phrase(start, end, (use,), "named value", features)

    def _value_first(self) -> Iterator[Phrase]:
        for mention in self._values:
            for index, glue in self._chart.after_glue(mention.end, "value first"):
                for head in self._nominals.heads.at(index):
                    is_inside = "glue:value first:in" in glue and len(glue) > 1
                    if self._holds(head, mention.value) and not is_inside:
                        yield self._named_value(head, mention, False, "after", *glue)

    def _predicate_first(self, predicate: Predicate) -> Iterator[Phrase]:
        """ "more than 5 papers", "'web' in the title"."""
        chart, nominals = self._chart, self._nominals
        if predicate.sort not in ("number", "text", "overall", "none"):
            return
        for nominal in nominals.following(predicate.end, "after predicate"):
            is_verb = chart.question.words[nominal.start].kind is WordClass.VERB
            if chart.column(nominal.ref) and (predicate.cued or not is_verb):
                plain = replace(nominal, distinct=False)
                yield from tested(chart, plain, predicate, "test", "predicate first")
                if predicate.sort == "text" and not predicate.cued:
                    inside = replace(predicate, operator=Operator.CONTAINS)
                    yield from tested(chart, plain, inside, "test", "text inside")
            if predicate.sort == "number":
                for counted in nominals.counted(nominal, "a number"):
                    if counted.function:
                        yield from tested(chart, counted, predicate, "test", "counted")
        if predicate.sort == "number":
            for measure in nominals.measures_following(predicate.end, "after predicate"):
                if measure.ref:
                    yield from tested(chart, measure, predicate, "test", "measure last")

    def _unsaid_subject(self, predicate: Predicate) -> Iterator[Phrase]:
        chart = self._chart
        span = (predicate.start, predicate.end)
        after = chart.question.lower(predicate.end)
        if predicate.sort == "number":
            repeated = chart.question.lower(predicate.end - 1) in ("once", "twice")
            if repeated or after in ("times", "time", "records", "rows", "entries"):
                times = Nominal(span[0], span[1] + (not repeated), None, ("times",), Function.COUNT)
                yield from tested(chart, times, predicate, "test")
        if predicate.sort in ("number", "date", "text", "overall") and span[0] > 1:
            for subject in self._nominals.elsewhere(*span, "test"):
                yield from tested(chart, subject, predicate, "elliptic")
        for subject in self._implied_by(predicate):
            yield from tested(chart, subject, predicate, "implied test")
            yield from self._overall(subject, predicate, (), negated=False)

    def _implied_by(self, predicate: Predicate) -> Iterator[Nominal]:
        chart, span = self._chart, (predicate.start, predicate.end)
        first = predicate.operands[0] if predicate.operands else None
        if predicate.scale is not None and (predicate.scale.nouns or predicate.scale.later):
            yield from on_scale(chart, *span, predicate.scale)
        elif predicate.sort == "text":
            if "match:about" in predicate.features:
                yield from implied(chart, *span, "topic", lambda c: is_about(c, DESCRIPTIONS))
            if predicate.operator is not Operator.EQUALS and "match:like" not in predicate.features:
                yield from implied(chart, *span, "text", self._is_label)
        elif predicate.unit:
            kind = dimension(predicate.unit)
            yield from implied(chart, *span, "unit", lambda c: dimension(c.unit) == kind)
        elif predicate.cued and (predicate.temporal or predicate.sort == "date" or is_year(first)):
            yield from implied(chart, *span, "date", is_temporal)
        is_open = predicate.scale is None or predicate.scale.adjective in ANY_QUANTITY
        if is_open and predicate.sort == "number" and not (predicate.temporal or is_year(first)):
            yield from implied(chart, *span, f"number:{predicate.cued}", _is_quantity)
        if predicate.sort == "overall" and (ref := getattr(first, "ref", None)):
            yield Nominal(*span, ref, ("subject is the measured column",))

    def _is_label(self, column: Column) -> bool:
        return column.name in self._chart.catalog.tables[column.table].label

    def _split_comparisons(self) -> Iterator[Phrase]:
        """ "a higher price than Chai", "the same city as Ann"."""
        chart = self._chart
        for cue in chart.cues(Signal.COMPARATIVE):
            assert cue.cue.scale is not None
            for subject in (
                *self._nominals.following(cue.end, "comparative"),
                *self._nominals.measures_following(cue.end, "comparative"),
            ):
                if subject.function or chart.column(subject.ref):
                    for predicate in self._predicates.than(cue.start, subject.end, cue.cue.scale):
                        yield from tested(chart, subject, predicate, "test", "split comparison")
        for cue in chart.cues(Signal.SAME):
            for subject in self._nominals.heads.at(cue.end):
                if chart.question.lower(subject.end) == "as":
                    for peer in self._predicates.operands(subject.end + 1):
                        if peer.sort == "peer":
                            same = replace(peer, start=cue.start, cued=True)
                            yield from tested(chart, subject, same, "test", "same as")

    def _presence(self) -> Iterator[Phrase]:
        """ "with a fax", and so, once negated, "without a fax"."""
        question = self._chart.question
        for head in self._nominals.heads:
            column = self._chart.column(head.ref)
            before = {question.lower(head.start - 1), question.lower(head.start - 2)}
            if column and before & _OWNING:
                uses = head.uses(Act(Job.TEST, operator=Operator.MISSING, negated=True))
                how = f"presence:{column.has_nulls}:{bool(before & NEGATIONS)}"
                yield Phrase(head.start, head.end, uses, "presence", (*head.features, how))


def _is_quantity(column: Column) -> bool:
    return column.kind is Kind.NUMBER and not column.identifier
