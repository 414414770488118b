"""All that is said of one answer: its summary at any level, an example, and its factorization."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from nlprov_core.lazy import cached_property
from nlprov_core.phrasing.collector import collector_paused
from nlprov_core.phrasing.contributors import Contributors
from nlprov_core.phrasing.numbers import Numbers
from nlprov_core.phrasing.realize import Writer, capitalized
from nlprov_core.phrasing.sentences import Speaker, Statement
from nlprov_core.phrasing.standing import Standing, standing_phrase
from nlprov_core.phrasing.tree import Phrase
from nlprov_core.phrasing.words import Words
from nlprov_core.provenance.evaluate import Assignment, Named
from nlprov_core.provenance.grounds import Ground
from nlprov_core.provenance.levels import levels, opened_by
from nlprov_core.provenance.measures import contributor
from nlprov_core.provenance.outline import Variable, aggregates
from nlprov_core.provenance.summarize import SummaryFunctions, branches, summarize
from nlprov_core.query.reading import Aggregate, Function, entities_in
from nlprov_core.text import Line, Text

CHANGED = "The data behind this answer has changed. Ask again to see it as it is now."


@dataclass(eq=False)
class Explanation:
    words: Words
    grounds: Sequence[Ground]  # one for each branch of a union that gives the answer
    functions: SummaryFunctions
    standing: Standing | None = None
    details: Mapping[Named, str] = field(default_factory=dict)

    @cached_property
    def speakers(self) -> list[Speaker]:
        grounds = (each for ground in self.grounds for each in ground.supporting())
        return [Speaker(self.words, ground, self.details) for ground in grounds]

    @cached_property
    def levels(self) -> tuple[Variable, ...]:
        return self._levels(self.speakers[0]) if self.speakers else ()

    def summary(self, level: int = 0) -> Text:
        if level and level > len(self.levels):
            return self.factorized()
        if level:
            return self._text(self._each(lambda speaker: self._opened(speaker, level)))
        return self._text(self._each(self._summarized), ranked=True)

    def single(self) -> Text:
        """The first assignment; for a number, that of its largest contributor."""
        first = {id(ground) for ground in self.grounds[0].supporting()} if self.grounds else ()
        speakers = [speaker for speaker in self.speakers if id(speaker.ground) in first]
        return self._text([statement for s in speakers for statement in self._example(s)])

    def factorized(self) -> Text:
        plain = [s for s in self.speakers if not self.sections(s)]
        texts = [
            self.headline(speaker) + Text(tuple(section.in_full()))
            for speaker in self.speakers
            for section in self.sections(speaker)
        ]
        if plain or not texts:
            rows = {
                s: [] if s.ground.measures else list(s.ground.provenance.assignments())
                for s in plain
            }
            texts.append(self.in_full(rows, ranked=not texts))
        return Text(tuple(line for text in texts for line in text.lines))

    def in_full(self, rows: Mapping[Speaker, Sequence[Assignment]], ranked: bool = False) -> Text:
        """The factorization of assignments that have been fetched."""
        with collector_paused():
            return self._text([said for s in rows for said in self._in_full(s, rows[s])], ranked)

    def sections(self, speaker: Speaker) -> list[Contributors]:
        """A list of contributors for each kind of thing that a ground's measures are made of."""
        ground = speaker.ground
        if not ground.summary.cells:
            return []
        chosen: dict[object, Aggregate] = {}
        measures = [a for a in aggregates(speaker.plan.reading) if a.function is not Function.ANY]
        for aggregate in sorted(measures, key=_adds_first):
            term = contributor(aggregate, speaker.plan, ground.summary)
            variable = speaker.plan.find(term)
            named_already = aggregate.function is Function.COUNT and ground.summary.support == 1
            if variable and entities_in(term) and ground.summary.count(variable) > named_already:
                chosen.setdefault(term, aggregate)
        return [Contributors(speaker.words, ground, aggregate) for aggregate in chosen.values()]

    def headline(self, speaker: Speaker) -> Text:
        ranked = speaker is self.speakers[0]
        return self._text(self._summarized(speaker), ranked, end=":")

    def text(self, statements: Sequence[Statement]) -> Text:
        return self._text(statements)

    def _each(self, say: Callable[[Speaker], list[Statement]]) -> list[Statement]:
        return [statement for speaker in self.speakers for statement in say(speaker)]

    def _levels(self, speaker: Speaker) -> tuple[Variable, ...]:
        ground = speaker.ground
        return () if ground.measures else levels(ground.outline, ground.summary)

    def _summarized(self, speaker: Speaker) -> list[Statement]:
        if speaker.ground.measures:
            return [Numbers(speaker).statement()]
        return [speaker.summary(speaker.ground.summary)]

    def _opened(self, speaker: Speaker, level: int) -> list[Statement]:
        ground, by = speaker.ground, self._levels(speaker)[:level]
        if not by:
            return self._summarized(speaker)
        keys = branches(ground.provenance, by)
        found = summarize(ground.provenance, [v.term for v in by], keys, self.functions)
        parts = [part for part in found if part]
        product = opened_by(speaker.plan, ground.summary, by, parts)
        return speaker.product(product, [part.cells for part in parts]) if parts else []

    def _in_full(self, speaker: Speaker, rows: Sequence[Assignment]) -> list[Statement]:
        if speaker.ground.measures:
            return self._summarized(speaker)
        return speaker.factorization(rows) if rows else []

    def _example(self, speaker: Speaker) -> list[Statement]:
        provenance = speaker.ground.provenance
        for section in self.sections(speaker)[:1]:
            for share in section.page(limit=1):
                provenance = provenance.narrowed([section.variable.term], [share.key])
        rows = list(provenance.assignments(limit=1, by_time=False))
        if not rows:
            return [] if speaker.ground.summary.cells else self._summarized(speaker)
        return speaker.factorization(rows)

    def _text(self, statements: Sequence[Statement], ranked: bool = False, end: str = ".") -> Text:
        lines: list[Line] = []
        for at, statement in enumerate(_merged(statements)):
            writer = Writer()
            if statement.lead:
                writer.write(statement.lead)
                writer.noun(statement.subject)
            else:
                writer.clause(statement.subject)
            last = writer.last_variable if len(statements) == 1 else None
            writer.write(statement.tail)
            if ranked and at == 0 and not statement.subject.is_nested:
                writer.write(self._standing(last, bool(statement.tail)))
            writer.end(end)
            lines += capitalized(writer.text()).lines
        return Text(tuple(lines)) if lines else Text.of(CHANGED)

    def _standing(self, last: int | None, has_tail: bool) -> Phrase:
        if self.standing is None:
            return ()
        speaker = self.speakers[0]
        term = speaker.plan.reading.order[0].term
        variable, follows = speaker.plan.find(term), False
        if speaker.ground.measures:
            numbers = Numbers(speaker)
            variable, follows = numbers.shown.get(term, variable), numbers.ends_with(term)
        follows = follows or (not has_tail and variable is not None and variable.index == last)
        return standing_phrase(self.standing, self.words, follows)


def _merged(statements: Iterable[Statement]) -> list[Statement]:
    """Statements about the same thing become one."""
    merged: list[Statement] = []
    for statement in statements:
        subject = statement.subject
        previous = merged[-1] if merged else None
        if (
            previous
            and not (previous.lead or previous.tail or statement.lead or subject.before)
            and subject.stands_for is not None
            and subject.stands_for == previous.subject.stands_for
        ):
            known = previous.subject.modifiers
            added = tuple(modifier for modifier in subject.modifiers if modifier not in known)
            merged[-1] = Statement(
                replace(previous.subject, modifiers=known + added), (), statement.tail
            )
        else:
            merged.append(statement)
    return merged


def _adds_first(aggregate: Aggregate) -> int:
    order = (Function.SUM, Function.AVERAGE, Function.MAXIMUM, Function.MINIMUM, Function.COUNT)
    return order.index(aggregate.function)
