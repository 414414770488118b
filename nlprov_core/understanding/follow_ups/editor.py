"""Carries out a follow-up on the last Reading."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from nlprov_core.catalog import Catalog
from nlprov_core.errors import Ambiguous, FollowUpRefused
from nlprov_core.query.reading import Comparison, Constant, Reading, Sort
from nlprov_core.query.walk import find_all
from nlprov_core.understanding.follow_ups import shapes
from nlprov_core.understanding.follow_ups.drop import without
from nlprov_core.understanding.follow_ups.fragments import Fragments, Phrasings, one_of
from nlprov_core.understanding.follow_ups.glance import Glance
from nlprov_core.understanding.follow_ups.moves import BARE, Move, move_of
from nlprov_core.understanding.follow_ups.narrow import Manner, Narrower
from nlprov_core.understanding.follow_ups.swap import with_number, with_value
from nlprov_core.understanding.grammar.fitting import is_year
from nlprov_core.understanding.lexicon.cues import Signal
from nlprov_core.understanding.lexicon.follow_ups import (
    PERSONAL_PRONOUNS,
    QUESTION_WORDS,
    STAND_INS,
)
from nlprov_core.understanding.lexicon.scales import ANY_QUANTITY
from nlprov_core.understanding.mentions.pipeline import Mentions

LARGEST_LIMIT = 1_000_000
_NUMBER = re.compile(r"[0-9][0-9,.]*")
LONGEST_KEY = 3  # words
_BY_NAME = re.compile(r"alphabet|lexico|chrono|\b[az] to [az]\b", re.I)


@dataclass(frozen=True)
class Editor:
    fragments: Fragments
    mark: Callable[[str], Mentions]
    interpret: Callable[[str], Reading]

    @property
    def last(self) -> Reading:
        return self.fragments.last

    @property
    def catalog(self) -> Catalog:
        return self.fragments.catalog

    def edit(self, message: str) -> Reading | None:
        """None if the message is a whole new question. Raises Ambiguous or NotUnderstood."""
        try:
            edited = self._moved(move_of(message))
        except Ambiguous as doubt:
            raise Ambiguous(str(doubt), list(map(_marked, doubt.readings))) from None
        return edited and _marked(edited)

    def _moved(self, move: Move) -> Reading | None:
        last, catalog, rest = self.last, self.catalog, move.rest
        match move.name:
            case "count":
                return shapes.counted(last, catalog)
            case "list":
                return shapes.listed(last, catalog)
            case "among":
                return self._among(rest)
            case "count among":
                return self._then(
                    partial(self._among, rest), partial(shapes.counted, catalog=catalog)
                )
            case "top":
                return self._top(move)
            case "reverse":
                return shapes.turned(last)
            case "sort":
                return self._sort(rest)
            case "group":
                return self._group(rest)
            case "swap":
                return self._swap(rest)
            case "drop":
                return without(last, catalog, self.mark(rest)) or self._exclude(rest, "without")
            case "lift":
                return without(last, catalog, self.mark(rest))
            case "exclude":
                return self._exclude(rest, "except")
            case "narrow":
                return self._narrow(rest, Manner.NARROW)
            case "show":
                return self._show(lambda things: [f"{rest} of {things}"])
            case "ask" if not re.search(r"\b(?:and|whose)\b", rest, re.I):
                return self._show(lambda them: [re.sub(PERSONAL_PRONOUNS, them, rest, flags=re.I)])
        return self._bare(move) if move.name == BARE and rest else None

    def _bare(self, move: Move) -> Reading | None:
        glance = self._glance(move.rest)
        if glance.is_whole_question or not glance.mentions.question.words:
            return None
        if glance.is_only(Signal.DIRECTION):
            return self._sort(move.rest)
        if glance.opens_a_test or glance.is_only(Signal.SUPERLATIVE):
            is_other = move.continues and bool(glance.values()[0] or glance.number())
            return self._swap(move.rest) if is_other else self._narrow(move.rest, Manner.NARROW)
        if not move.continues:
            return None
        if glance.names_a_column and not glance.values()[0]:
            return self._show(lambda things: [f"{move.rest} of {things}"])
        return self._swap(move.rest)

    def _narrow(self, rest: str, manner: Manner) -> Reading:
        glance = self._glance(re.sub(STAND_INS, "", rest, flags=re.I))
        if bounded := self._bounded(glance, among=False):
            return bounded
        measure = shapes.measure_of(self.last)
        best = glance.cue(Signal.SUPERLATIVE)
        if (
            measure
            and best
            and best.scale
            and best.scale.later is None
            and glance.is_only(best.signal)
        ):
            sizes = (getattr(m.literal, "value", 1) for m in glance.mentions.literals)
            order = (Sort(measure, best.scale.upward),)
            return replace(self.last, order=order, limit=max(int(next(sizes, 1)), 1))

        def phrasings(things: str) -> list[str]:
            filled = re.sub(STAND_INS, things, rest, count=1, flags=re.I)
            if filled != rest:
                return [filled]
            if glance.opens_a_test:
                return [f"{things} {rest}"]
            return [f"{things} {rest}", rest if glance.tables else f"{rest} {things}"]

        return self.fragments.read(phrasings, Narrower(self.last, self.catalog, manner))

    def _bounded(self, glance: Glance, among: bool) -> Reading | None:
        """ "Over 100" says nothing of what, so it is of the number that each answer has."""
        measure, bound = shapes.measure_of(self.last), glance.bound()
        if measure is None or bound is None:
            return None
        test = Comparison(measure, bound[0], (Constant(bound[1]),))
        return shapes.bounded(self.last, test, self.catalog, among)

    def _among(self, rest: str) -> Reading:
        if bounded := self._bounded(self._glance(rest), among=True):
            return bounded
        narrower = Narrower(self.last, self.catalog, Manner.AMONG)
        return self.fragments.read(lambda things: [f"which {things} {rest}"], narrower, True)

    def _exclude(self, rest: str, word: str) -> Reading:
        narrower = Narrower(self.last, self.catalog, Manner.NARROW)
        rest = re.sub(STAND_INS, "", rest, flags=re.I)
        return self.fragments.read(lambda things: [f"{things} {word} {rest}"], narrower)

    def _swap(self, rest: str) -> Reading | None:
        move = move_of(rest)
        glance = self._glance(rest)
        values, guessed = glance.values()
        if not values and move.name in ("top", "group", "show", "drop", "narrow", "count"):
            return self._moved(move)
        swapped = with_value(self.last, self.catalog, values, rest if guessed else None)
        if number := glance.number():
            swapped = with_number(self.last, self.catalog, number) or swapped
        if swapped:
            return one_of(swapped)
        if number and not is_year(number.value):
            return self._narrow(self._with_number_retyped(rest), Manner.SWAP)
        if glance.tables and not glance.opens_a_test and not values:
            return self._of_other_things(rest, glance)
        return self._narrow(rest, Manner.SWAP)

    def _with_number_retyped(self, number: str) -> str:
        """A test that is stored in other terms, as an age is by a date, in its own words again."""
        spans = (test.span for test in find_all(self.last, Comparison) if test.span)
        for span in spans:
            if _NUMBER.search(span.text):
                return _NUMBER.sub(lambda _: number, span.text, count=1)
        raise FollowUpRefused(f"The last question has no number that “{number}” could replace.")

    def _of_other_things(self, rest: str, glance: Glance) -> Reading | None:
        """ "What about employees?" asks the same of another table, so it is read again."""
        span, question = self.fragments.subject.span, self.last.question
        if glance.tables[0] in {entity.table for entity in self.last.entities}:
            return self._narrow(rest, Manner.SWAP)
        if len(glance.mentions.question.words) > 3 or not span:
            return self.interpret(rest)
        if question[span.start : span.end] != span.text:
            raise FollowUpRefused(f"Please ask that about {rest} as a whole question.")
        return self.interpret(question[: span.start] + rest + question[span.end :])

    def _sort(self, rest: str) -> Reading:
        last, glance = self.last, self._glance(rest)
        direction = glance.cue(Signal.DIRECTION)
        scale = direction.scale if direction else None
        key = shapes.measure_of(last)
        if last.order and glance.is_only(Signal.DIRECTION):
            key = last.order[0].term
        # "Oldest first" and "A to Z" say by what, where "lowest first" and "descending" do not.
        says_by_what = scale.adjective not in ANY_QUANTITY if scale else bool(_BY_NAME.search(rest))
        if key and glance.is_only_the_measure and not says_by_what and last.limit is None:
            return replace(last, order=(Sort(key, not (direction and direction.upward)),))
        by = "sorted" if glance.is_only(Signal.DIRECTION) else "sorted by"
        apply = partial(shapes.sorted_by, last, self.catalog)
        return self.fragments.read(lambda things: [f"{things} {by} {rest}"], apply)

    def _top(self, move: Move) -> Reading | None:
        number = self._glance(move.size).number()
        if number is None or not isinstance(number.value, int):
            return None
        if not 0 < number.value <= LARGEST_LIMIT:
            raise FollowUpRefused(f"Ask for between 1 and {LARGEST_LIMIT:,} answers.")
        size = number.value
        if not move.rest:
            return shapes.limited(self.last, self.catalog, move.end, size)
        way = "descending" if move.end in ("top", "last") else "ascending"
        whole = replace(self.fragments, last=replace(self.last, limit=None))
        sort = partial(replace(self, fragments=whole)._sort, f"{move.rest} {way}")
        return self._then(sort, lambda reading: replace(reading, limit=size))

    def _group(self, rest: str) -> Reading | None:
        glance = self._glance(rest)
        words = glance.mentions.question.words
        if glance.values()[0] and not (glance.tables or glance.names_a_column):
            return self._swap(f"by {rest}")  # "by Metallica"
        if len(words) > LONGEST_KEY or any(word.lower in QUESTION_WORDS for word in words):
            return None  # "for each country show the number of customers"
        apply = partial(shapes.grouped, self.last, self.catalog)
        return self.fragments.read(lambda things: [f"number of {things} per {rest}"], apply)

    def _show(self, phrasings: Phrasings) -> Reading:
        return self.fragments.read(phrasings, partial(shapes.showing, self.last, self.catalog))

    def _then(self, first: Callable[[], Reading], then: Callable[[Reading], Reading]) -> Reading:
        try:
            return then(first())
        except Ambiguous as doubt:
            raise Ambiguous(str(doubt), list(map(then, doubt.readings))) from None

    def _glance(self, text: str) -> Glance:
        return Glance(self.mark(text))


def _marked(reading: Reading) -> Reading:
    return replace(reading, question="", edited=True)
