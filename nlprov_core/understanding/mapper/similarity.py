"""The paper's Sim: how much some words of the question are like a part of the query."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from datetime import date

from rapidfuzz import fuzz

from nlprov_core.catalog import fold
from nlprov_core.english import thesaurus
from nlprov_core.english.forms import lemmas, singular
from nlprov_core.query.reading import Value
from nlprov_core.understanding.lexicon.function_words import NAME_FILLERS
from nlprov_core.understanding.literals import Quantity, find_literals
from nlprov_core.understanding.mapper.parts import Join, Literal, Match, Name, Part
from nlprov_core.understanding.mentions.relatedness import Relatedness, Tie
from nlprov_core.understanding.mentions.words import Question, Word, WordClass

_WEIGHTS = {
    Tie.SAME: 1.0,
    Tie.FORM: 0.85,
    Tie.TYPO: 0.85,
    Tie.ROOT: 0.8,
    Tie.SHORTENED: 0.8,
    Tie.VERB: 0.75,
    Tie.AGREED: 0.75,
    Tie.SYNONYM: 0.75,
    Tie.RARE_SYNONYM: 0.6,
    Tie.BROADER: 0.5,
}
_PART_OF_A_NAME = 0.85  # "price" for unit price
_COLUMN = 0.98  # a word that names both a table and a column means the table
_RELATED_VALUE = 0.9  # "database" for Databases, "French" for France, TAU for its full name
_SHORTEST_TYPO = 5
_WEAK = (WordClass.FUNCTION, WordClass.NEGATION)


class Similarity:
    def __init__(self, question: Question, parts: Sequence[Part]) -> None:
        self._question = question
        nouns = (noun for part in parts if isinstance(part, Name) for noun in part.nouns)
        self._ties = Relatedness((word for noun in nouns for word in _stems(noun)), None).ties
        self._literals = find_literals(question.text, date.today())

    def matches(self, part: Part) -> Iterator[Match]:
        match part:
            case Name():
                yield from self._names(part)
            case Literal():
                yield from self._numbers(part.value)
                yield from self._texts(str(part.value))
            case Join():
                yield from self._verbs(part)

    def _names(self, part: Name) -> Iterator[Match]:
        scale = _COLUMN if part.column else 1
        for noun in part.nouns:
            wanted = _stems(noun)
            for start, end in self._ranges(len(noun.split()) + 1):
                run = self._question.words[start:end]
                if run[0].kind in _WEAK or run[-1].kind in _WEAK:
                    continue
                said = [word for word in run if word.lower not in NAME_FILLERS]
                weights = [max(self._weight(word, own) for own in wanted) for word in said]
                if said and len(said) <= len(wanted):
                    whole = len(said) == len(wanted)
                    weight = min(weights) * scale * (1 if whole else _PART_OF_A_NAME)
                    same = tuple(word.stem for word in said) == wanted
                    yield Match(start, end, weight, noun if same else None)

    def _weight(self, word: Word, own: str) -> float:
        tie = self._ties(word.stem).get(own)
        return 0 if tie is None else _WEIGHTS.get(tie, 0)

    def _numbers(self, value: Value) -> Iterator[Match]:
        for literal in self._literals:
            if isinstance(literal, Quantity):
                same = literal.value == value or str(literal.value) == value
            else:
                same = isinstance(value, str) and value[:10] in (literal.first, literal.after)
            inside = [w for w in self._question.words if literal.start < w.end <= literal.end]
            if same and inside:
                yield Match(inside[0].index, inside[-1].index + 1, 1)

    def _texts(self, value: str) -> Iterator[Match]:
        wanted = fold(value)
        initials = "".join(word[0] for word in wanted.split() if word not in NAME_FILLERS)
        for start, end in self._ranges(2 * len(wanted.split()) + 1) if wanted else ():
            first, last = self._question.words[start], self._question.words[end - 1]
            typed = self._question.span(start, end).text
            if not (fold(first.text) and fold(last.text)):
                continue
            said = fold(typed)
            if said == wanted:
                is_weak = end - start == 1 and first.kind in _WEAK and typed != value
                yield Match(start, end, 0 if is_weak else 1)
            elif first.kind in _WEAK or last.kind in _WEAK or not any(map(str.isalpha, said)):
                continue
            elif (
                singular(said) == singular(wanted)
                or (len(initials) > 1 and typed == initials.upper())
                or wanted in map(fold, thesaurus.pertains_to(said))
            ):
                yield Match(start, end, _RELATED_VALUE)
            elif len(said) >= _SHORTEST_TYPO and said.count(" ") == wanted.count(" "):
                yield Match(start, end, _RELATED_VALUE * fuzz.ratio(said, wanted) / 100)

    def _verbs(self, join: Join) -> Iterator[Match]:
        for word in self._question.words:
            for verb in join.verbs:
                if verb.verb in lemmas(word.lower).get("VERB", ()):
                    # A word that may also be a noun goes to a table or column of that name first.
                    weight = 1 if word.kind is WordClass.VERB else _PART_OF_A_NAME
                    yield Match(word.index, word.index + 1, weight, verb=verb)

    def _ranges(self, longest: int) -> Iterator[tuple[int, int]]:
        size = len(self._question.words)
        for start in range(size):
            for end in range(start + 1, min(start + longest, size) + 1):
                yield start, end


def _stems(noun: str) -> tuple[str, ...]:
    words = [singular(word) for word in noun.split()]
    return tuple(word for word in words if word not in NAME_FILLERS) or tuple(words) or (noun,)
