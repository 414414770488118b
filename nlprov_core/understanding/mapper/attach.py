"""Write a mapping onto a Reading: spans for marking, and wordings for sentences."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace

from nlprov_core.catalog import Catalog
from nlprov_core.english.forms import conjugate
from nlprov_core.query.reading import (
    Aggregate,
    Among,
    Comparison,
    Entity,
    Field,
    Form,
    Lookup,
    Reading,
    Sort,
    Span,
    Thing,
    Wording,
)
from nlprov_core.query.walk import find_all, rewrite
from nlprov_core.understanding.lexicon.cues import CUES, LONGEST_CUE, Signal
from nlprov_core.understanding.lexicon.function_words import BE, DETERMINERS, RELATIVES
from nlprov_core.understanding.lexicon.verbs import DIRECTIONS
from nlprov_core.understanding.mapper.parts import Join, Literal, Match, Name, Part, joins_of
from nlprov_core.understanding.mentions.words import Question, WordClass

_BEFORE_A_VALUE = {Signal.COMPARE, Signal.COMPARATIVE, Signal.THAN, Signal.MATCH, Signal.TEXT}
_RANKING = {Signal.SUPERLATIVE, Signal.COMMONEST}
_PLACING = {"in", "at", "on", "from"}  # claim no more than that one thing belongs with another
_SKIPPED = DETERMINERS | BE | RELATIVES | {'"', "'"}


def attach(
    reading: Reading, mapping: Mapping[Part, Match], question: Question, catalog: Catalog
) -> Reading:
    return rewrite(reading, _Attacher(reading, mapping, question, catalog).attached)


class _Attacher:
    def __init__(
        self, reading: Reading, mapping: Mapping[Part, Match], question: Question, catalog: Catalog
    ) -> None:
        self._mapping = mapping
        self._question = question
        self._catalog = catalog
        self._tables = {e.id: catalog.tables[e.table] for e in find_all(reading, Entity)}
        self._joins = {join.entity: join for join in joins_of(reading, catalog)}
        self._taken = {i for match in mapping.values() for i in range(match.start, match.end)}

    def attached(self, part: object) -> object:
        match part:
            case Entity():
                noun, span = self._name(part.id, None)
                return replace(part, noun=noun, span=span, wording=self._wording(part.id))
            case Thing():
                return replace(part, span=self._name(part.entity, None)[1])
            case Field():
                noun, span = self._name(part.entity, part.column)
                return replace(part, noun=noun, span=span)
            case Comparison():
                return replace(part, span=self._comparison(part))
            case Among():
                return replace(part, span=self._among(part))
            case Sort():
                return replace(part, span=self._ranking())
        return part

    def _name(self, entity: int, column: str | None) -> tuple[str | None, Span | None]:
        match = self._mapping.get(Name(entity, column, ()))
        return (match.noun, self._question.span(match.start, match.end)) if match else (None, None)

    def _values(self, test: Comparison) -> list[Match]:
        return [m for p, m in self._mapping.items() if isinstance(p, Literal) and p.test == test]

    def _comparison(self, test: Comparison) -> Span | None:
        """Its values with their operator words ("after 2005"), or else the words of its term."""
        values = self._values(test)
        if not values:
            if any(isinstance(operand, Lookup) for operand in test.operands):
                return self._against_lookup(test)
            return _hull(find_all(test.term, Span), self._question)
        start, end = min(m.start for m in values), max(m.end for m in values)
        for left, right in self._question.quotes:
            if left == start and right == end < len(self._question.words) and left:
                start, end = start - 1, end + 1
        while size := self._cue(start, _BEFORE_A_VALUE, backward=True):
            start -= size
        if test.negated and start and self._question.words[start - 1].kind is WordClass.NEGATION:
            start -= 1
        end += self._cue(end, {Signal.BOUND})
        span = self._question.span(start, end)
        following = self._question.words[end : end + 1]
        if isinstance(test.term, Aggregate) and following:  # "more than 3 albums"
            counted = [s for s in find_all(test.term, Span) if s.start == following[0].start]
            return _hull([span, *counted], self._question)
        return span

    def _against_lookup(self, test: Comparison) -> Span | None:
        """ "longer than average", "above the price of X"; none if the question compares twice."""
        places = range(len(self._question.words))
        starts = [at for at in places if self._cue(at, {Signal.COMPARATIVE, Signal.COMPARE})]
        if len(starts) != 1:
            return None
        first = self._question.span(starts[0], starts[0] + 1)
        measures = (at for at in places[starts[0] :] if self._cue(at, {Signal.FUNCTION}))
        spans = [*find_all(test.operands, Span), *(self._question.span(a, a + 1) for a in measures)]
        return _hull([first, *(s for s in spans if s.start > first.start)], self._question)

    def _cue(self, at: int, signals: set[Signal], backward: bool = False) -> int:
        """The length of the longest operator wording that starts at a word, or ends before it."""
        for size in range(LONGEST_CUE, 0, -1):
            places = range(at - size, at) if backward else range(at, at + size)
            cues = CUES.get(tuple(map(self._question.lower, places)), ())
            if self._taken.isdisjoint(places) and any(cue.signal in signals for cue in cues):
                return size
        return 0

    def _among(self, among: Among) -> Span | None:
        """For an absence: from the negation to the last word of what is absent."""
        negations = [w for w in self._question.words if w.kind is WordClass.NEGATION]
        if not among.negated or len(negations) != 1:
            return None
        word = negations[0]
        later = [span for span in find_all(among.reading, Span) if span.start > word.start]
        joined = word.index and self._question.words[word.index - 1].end == word.start  # didn't
        return _hull(
            [self._question.span(word.index - bool(joined), word.index + 1), *later], self._question
        )

    def _ranking(self) -> Span | None:
        for word in self._question.words:
            bound = self._cue(word.index + 1, {Signal.COMPARE}, backward=True)  # "at least"
            if not bound and (size := self._cue(word.index, _RANKING)):
                end = word.index + size
                return self._question.span(word.index, end + self._question.lower(end).isdigit())
        return None

    def _wording(self, entity: int) -> Wording | None:
        join = self._joins.get(entity)
        if join is None:
            return None
        match = self._mapping.get(join)
        return self._connecting(join) or (self._verb(join, match) if match else None)

    def _verb(self, join: Join, match: Match) -> Wording:
        """The direction is the catalog's, so it is true however the question put it."""
        verb = match.verb
        assert verb
        span = self._question.span(match.start, match.end)
        past = span.text.lower() in {conjugate(verb.verb, tag) for tag in ("VBD", "VBN")}
        past = past and span.text.lower() != verb.verb and not verb.passive
        past = past or any(w.lower == conjugate("do", "VBD") for w in self._question.words)
        if verb.path == join.path:
            form = Form.PASSIVE if verb.passive else Form.ACTIVE
            return Wording(form, verb.verb, past, verb.preposition, span)
        return Wording(Form.OBJECT, verb.verb, past, verb.preposition, span)

    def _connecting(self, join: Join) -> Wording | None:
        """ "of", "in" or a compound, where the two tables are joined in the one obvious way."""
        owner = self._mapping.get(Name(join.owner, None, ()))
        paths = self._catalog.paths(join.path[0].source, join.path[-1].destination)
        rivals = [path for path in paths if path != join.path and len(path) <= len(join.path)]
        if owner is None or rivals or any(step.key.role for step in join.path):
            return None
        named, values = self._mapping.get(Name(join.entity, None, ())), self._labels(join.entity)
        if any(value.end == owner.start for value in values):
            return Wording(Form.COMPOUND)
        after = [m.start for m in (named, *values) if m and m.start >= owner.end]
        between = self._question.words[owner.end : min(after, default=0)]
        compound = {
            i
            for other in self._joins.values()
            if other.owner == join.entity
            for m in self._labels(other.entity)
            for i in range(m.start, m.end)
        }
        said = [w for w in between if w.lower not in _SKIPPED and w.index not in compound]
        if len(said) != 1:
            return None
        word, span = said[0].lower, self._question.span(said[0].index, said[0].index + 1)
        if word == "of" and len(join.path) == 1 and not join.path[0].forward:
            return Wording(Form.OF, span=span)
        indirect = word in DIRECTIONS and len(join.path) > 1  # "from" needs a row's own key
        if word in _PLACING and join.path[-1].forward and not indirect:
            return Wording(Form.PREPOSITION, preposition=word, span=span)
        return None

    def _labels(self, entity: int) -> list[Match]:
        """Where the question names rows of an entity."""
        label = {Field(entity, name) for name in self._tables[entity].label}
        return [
            match
            for part, match in self._mapping.items()
            if isinstance(part, Literal) and part.test.term in label and not part.test.negated
        ]


def _hull(spans: Iterable[Span], question: Question) -> Span | None:
    if not (spans := list(spans)):
        return None
    start, end = min(span.start for span in spans), max(span.end for span in spans)
    return Span(start, end, question.text[start:end])
