"""What the few words of a fragment are, before any grammar is applied."""

from __future__ import annotations

from dataclasses import dataclass

from nlprov_core.catalog.model import StoredValue
from nlprov_core.query.reading import Operator
from nlprov_core.understanding.lexicon.cues import Cue, Signal
from nlprov_core.understanding.lexicon.follow_ups import MEASURE_WORDS, QUESTION_WORDS
from nlprov_core.understanding.lexicon.function_words import PREPOSITIONS
from nlprov_core.understanding.literals import Quantity
from nlprov_core.understanding.mentions.pipeline import Mentions
from nlprov_core.understanding.mentions.relatedness import Tie
from nlprov_core.understanding.mentions.words import WordClass

_TESTS = (Signal.COMPARE, Signal.COMPARATIVE, Signal.MATCH)


@dataclass(frozen=True)
class Glance:
    mentions: Mentions

    @property
    def tables(self) -> list[str]:
        """Those that it names for sure, outside any stored value."""
        words = self.mentions.question.words
        stored = [m for m in self.mentions.values if not m.guessed and m.end - m.start > 1]
        return [
            name.ref.table
            for name in self.mentions.names
            if name.whole and name.is_sure and not name.ref.column
            if words[name.start].kind is not WordClass.VERB
            if not any(value.has(words[name.start]) for value in stored)
        ]

    @property
    def is_whole_question(self) -> bool:
        words = self.mentions.question.words
        return bool(self.tables) or any(word.lower in QUESTION_WORDS for word in words)

    @property
    def opens_a_test(self) -> bool:
        """ "after 2010", "in Germany", "not from Paris", "older than 40"."""
        first = self.mentions.question.words[0]
        is_cued = any(m.start == 0 and m.cue.signal in _TESTS for m in self.mentions.cues)
        is_participle = first.kind is WordClass.VERB and first.lower != first.verb
        is_plain = first.lower in PREPOSITIONS or first.kind is WordClass.NEGATION
        return is_cued or is_participle or is_plain

    @property
    def names_a_column(self) -> bool:
        names = (m for m in self.mentions.names if m.ref.column and m.tie <= Tie.AGREED)
        read = {index for name in names for index in range(name.start, name.end)}
        return self._is_all(read)

    @property
    def is_only_the_measure(self) -> bool:
        """Apart from a direction: "count", "the total, lowest first"."""
        cues = (m for m in self.mentions.cues if m.cue.signal is Signal.DIRECTION)
        read = {index for cue in cues for index in range(cue.start, cue.end)}
        words = self.mentions.question.words
        return self._is_all(read | {w.index for w in words if w.stem in {*MEASURE_WORDS, "order"}})

    def cue(self, signal: Signal) -> Cue | None:
        found = (m for m in self.mentions.cues if m.cue.signal is signal)
        longest = max(found, key=lambda m: m.end - m.start, default=None)
        return longest.cue if longest else None

    def is_only(self, *signals: Signal) -> bool:
        """Whether it is one cue, with at most a number beside it: "the 3 oldest"."""
        numbers = {i for m in self.mentions.literals for i in range(m.start, m.end)}
        cues = (m for m in self.mentions.cues if m.cue.signal in signals)
        return any(self._is_all(numbers | {*range(m.start, m.end)}) for m in cues)

    def values(self) -> tuple[list[StoredValue], bool]:
        """The stored values that it is, as a whole, and whether they are guesses."""
        whole = [m for m in self.mentions.values if self._is_all({*range(m.start, m.end)})]
        sure = [m.value for m in whole if not m.guessed]
        return sure or [m.value for m in whole if not m.is_shaky][:1], not sure

    def number(self, beside: frozenset[int] = frozenset()) -> Quantity | None:
        for mention in reversed(self.mentions.literals):
            is_whole = self._is_all({*beside, *range(mention.start, mention.end)})
            if is_whole and isinstance(mention.literal, Quantity):
                return mention.literal
        return None

    def bound(self) -> tuple[Operator, float] | None:
        """A comparison with no subject: "over 100", "fewer than 5"."""
        for mention in sorted(self.mentions.cues, key=lambda m: m.start - m.end):
            cue, span = mention.cue, frozenset(range(mention.start, mention.end))
            operator = cue.operator if cue.signal in (Signal.COMPARE, Signal.BOUND) else None
            if cue.signal is Signal.COMPARATIVE and cue.scale and not cue.scale.nouns:
                operator = Operator.GREATER if cue.scale.upward else Operator.LESS
                span |= {mention.end}  # "than"
            number = self.number(span)
            if operator and operator is not Operator.BETWEEN and not cue.temporal and number:
                return None if number.unit and number.unit != "dollar" else (operator, number.value)
        return None

    def _is_all(self, read: set[int]) -> bool:
        words = self.mentions.question.words
        idle = (word.index in read or word.kind is WordClass.FUNCTION for word in words)
        return bool(read) and all(idle)
