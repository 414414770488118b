"""Spans of the question that may be a stored value."""

from __future__ import annotations

from collections.abc import Iterator, Set
from typing import NamedTuple

from nlprov_core.catalog import Catalog
from nlprov_core.catalog.model import Match, StoredValue
from nlprov_core.english import thesaurus
from nlprov_core.understanding.lexicon.function_words import PUNCTUATION
from nlprov_core.understanding.meaning import Features
from nlprov_core.understanding.mentions.words import Question, Word, WordClass

LONGEST_VALUE = 24
LONGEST_GUESS = 4
MOST_GUESSED_SPANS = 6
_WEAK = (WordClass.FUNCTION, WordClass.FILLER, WordClass.NEGATION)
_NAMING = (WordClass.PROPER, WordClass.QUOTED, WordClass.CONTENT, WordClass.NUMBER)


class ValueMention(NamedTuple):
    start: int
    end: int
    value: StoredValue
    features: Features

    @property
    def guessed(self) -> bool:
        return self.value.match in (Match.PARTIAL, Match.CORRECTED)

    @property
    def is_shaky(self) -> bool:
        """An ordinary word is part of many values by chance: "good", "play"."""
        return self.guessed and "value:word" in self.features

    def has(self, word: Word) -> bool:
        return self.start <= word.index < self.end


def find_values(
    question: Question, catalog: Catalog, taken: Set[int], aside: Set[str] = frozenset()
) -> list[ValueMention]:
    """`taken` holds the words known as names or operators, and `aside` the tables to ignore."""
    found = [m for m in _stored(question, catalog, taken) if m.value.table not in aside]
    sure = {i for m in found if m.value.match is Match.EXACT for i in range(m.start, m.end)}
    exact = {(m.start, m.end) for m in found}
    inflected = (m for m in found if m.value.match is Match.INFLECTED)
    known = taken | sure | {i for m in inflected for i in range(m.start, m.end)}
    spans = [
        span
        for span in _unexplained(question, taken | sure)
        if span not in exact and (span in question.quotes or not known >= set(range(*span)))
    ]
    for start, end in spans[:MOST_GUESSED_SPANS]:
        guesses = catalog.values.guess(question.span(start, end).text, aside)
        for rank, value in enumerate(guesses):
            how = (f"guesses:{min(len(guesses), 4)}", f"guess rank:{min(rank, 2)}")
            mention = _mention(question, start, end, value, taken, *how)
            if not (mention.is_shaky and end - start == 1 and catalog.tables[value.table].titled):
                found.append(mention)
    return found


def _stored(question: Question, catalog: Catalog, taken: Set[int]) -> Iterator[ValueMention]:
    words = question.words
    longest = min(2 * catalog.values.longest + 1, LONGEST_VALUE)
    for start, first in enumerate(words):
        if first.lower in PUNCTUATION or first.lower == ",":
            continue
        for end in range(start + 1, min(start + longest, len(words)) + 1):
            last = words[end - 1]
            if (
                last.lower in PUNCTUATION or last.lower == ","
            ) and last.kind is not WordClass.QUOTED:
                continue
            if all(_is_plain_function_word(word) for word in words[start:end]):
                continue
            for value in catalog.values.find(question.text[first.start : last.end]):
                # Among thousands of titles, one is bound to be "Please" or "Help".
                is_idle = all(w.kind in _WEAK and w.text.islower() for w in words[start:end])
                if not (is_idle and end - start == 1 and catalog.tables[value.table].titled):
                    yield _mention(question, start, end, value, taken)


def _is_plain_function_word(word: Word) -> bool:
    return word.kind is WordClass.FUNCTION and (word.text.islower() or word.index == 0)


def _unexplained(question: Question, known: Set[int]) -> list[tuple[int, int]]:
    """Runs of words that nothing else accounts for, longest first."""
    words = question.words
    spans = list(question.quotes)
    for size in range(LONGEST_GUESS, 0, -1):
        for start in range(len(words) - size + 1):
            run = words[start : start + size]
            if all(word.kind in _NAMING or not thesaurus.is_word(word.lower) for word in run):
                new = [w for w in run if w.index not in known and w.kind is not WordClass.NUMBER]
                named = all(w.index not in known or w.kind is not WordClass.CONTENT for w in run)
                if new and (named or size == 2) and all(w.kind not in _WEAK for w in run):
                    spans.append((start, start + size))
    return list(dict.fromkeys(spans))


def _mention(
    question: Question, start: int, end: int, value: StoredValue, taken: Set[int], *how: str
) -> ValueMention:
    words = question.words[start:end]
    if (start, end) in question.quotes:
        look = "quoted"
    elif all(word.kind in _WEAK for word in words):
        look = "weak" if words[0].text.islower() or start == 0 else "weak capital"
    elif all(word.kind is WordClass.NUMBER for word in words):
        look = "number"
    elif any(word.kind is WordClass.QUOTED for word in words):
        look = "inside quotes"
    elif any(word.kind is WordClass.PROPER for word in words):
        look = "capital"
    else:
        look = "word" if all(thesaurus.is_word(word.lower) for word in words) else "odd word"
    features = [
        f"value:{value.match}",
        f"value:{look}",
        f"value:{value.match}:{look}",
        f"value:words:{min(len(words), 3)}",
        *how,
    ]
    if all(word.index in taken or word.kind in _WEAK for word in words):
        features.append(f"value is a known word:{look}")
    if words[0].kind in _WEAK and words[0].text.islower():
        features.append("value starts weakly")
    if question.span(start, end).text in value.parts[0][1]:
        features.append("value in its case")
    return ValueMention(start, end, value, tuple(features))
