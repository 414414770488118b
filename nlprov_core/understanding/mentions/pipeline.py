"""The spaCy component that marks every candidate meaning of every span."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from spacy.tokens import Doc

from nlprov_core.catalog import Catalog
from nlprov_core.english.embeddings import Embedder
from nlprov_core.english.forms import conjugate
from nlprov_core.english.units import dimension
from nlprov_core.understanding.lexicon.cues import CUES, LONGEST_CUE, OPERATORS, Cue, Signal
from nlprov_core.understanding.literals import Period, Quantity, find_literals
from nlprov_core.understanding.mentions.names import NameFinder, NameMention
from nlprov_core.understanding.mentions.pruning import (
    best_names,
    best_values,
    near_the_subject,
    unless_stored,
)
from nlprov_core.understanding.mentions.relatedness import Tie
from nlprov_core.understanding.mentions.values import ValueMention, find_values
from nlprov_core.understanding.mentions.words import Question, WordClass, read_words

MENTIONS = "nlprov.mentions"  # the key in `Doc.user_data`


class CueMention(NamedTuple):
    start: int
    end: int
    cue: Cue
    text: str


class LiteralMention(NamedTuple):
    start: int
    end: int
    literal: Quantity | Period


@dataclass(frozen=True)
class Mentions:
    question: Question
    names: list[NameMention]
    values: list[ValueMention]
    literals: list[LiteralMention]
    cues: list[CueMention]
    today: date

    @property
    def understood(self) -> set[int]:
        """The words that are part of a mention that is more than a guess."""
        names = [name for name in self.names if name.tie <= Tie.AGREED]
        kinds = (names, [m for m in self.values if not m.guessed], self.literals, self.cues)
        return {index for kind in kinds for m in kind for index in range(m.start, m.end)}


class MentionMarker:
    def __init__(
        self, catalog: Catalog, embedder: Embedder | None, today: Callable[[], date] = date.today
    ) -> None:
        self._catalog = catalog
        self._today = today
        self._link_verbs = {verb.verb for verb in catalog.verbs}
        self._views = frozenset(name for name, table in catalog.tables.items() if table.is_aside)
        self.names = NameFinder(catalog, embedder)

    def __call__(self, doc: Doc) -> Doc:
        question = read_words(doc, lambda word: bool(self._catalog.values.find(word)))
        literals = list(_literals(question, self._today()))
        cues = _longest(list(_cues(question)), literals)
        cues = _without_agents(cues, question, self._link_verbs)
        operators = {i for m in cues if _is_operator(m.cue) for i in range(m.start, m.end)}
        exact = (m for m in literals if isinstance(m.literal, Period) or _has_a_unit(m))
        operators |= {index for m in exact for index in range(m.start, m.end)}
        verbs = (w for w in question.words if w.kind in (WordClass.VERB, WordClass.FILLER))
        operators |= {word.index for word in verbs if word.verb in self._link_verbs}
        found = self.names.find(question)
        aside = self._views - _named_in_full(found, self._views) if self._views else self._views
        found = [name for name in found if name.ref.table not in aside]
        names = list(best_names(found, question, operators))
        taken = {i for m in names if m.tie <= Tie.AGREED for i in range(m.start, m.end)}
        taken |= {i for m in cues for i in range(m.start, m.end)}
        values = list(best_values(find_values(question, self._catalog, taken, aside)))
        names = near_the_subject(list(unless_stored(names, values)), values, self._catalog)
        today = self._today()
        doc.user_data[MENTIONS] = Mentions(question, names, values, literals, cues, today)
        return doc


def _named_in_full(names: list[NameMention], views: frozenset[str]) -> set[str]:
    """The views that are called by their own names, in words that no table answers to."""
    tables = [m for m in names if not m.ref.column and m.whole and m.tie is Tie.SAME]
    taken = {m[:2] for m in tables if m.ref.table not in views}
    return {m.ref.table for m in tables if m.noun and m[:2] not in taken and _is_in_order(m)}


def _is_in_order(name: NameMention) -> bool:
    return "table:reordered" not in name.features


def _has_a_unit(mention: LiteralMention) -> bool:
    unit = getattr(mention.literal, "unit", None)
    return dimension(unit) in ("money", "time") and unit != "year"


def _is_operator(cue: Cue) -> bool:
    """Adjectives such as "oldest" are left out, as they also point to a column."""
    return cue.signal in OPERATORS and not (cue.scale and cue.scale.nouns)


def _cues(question: Question) -> Iterator[CueMention]:
    lowers = tuple(word.lower for word in question.words)
    for start in range(len(lowers)):
        for end in range(start + 1, min(start + LONGEST_CUE, len(lowers)) + 1):
            for cue in CUES.get(lowers[start:end], ()):
                yield CueMention(start, end, cue, " ".join(lowers[start:end]))


def _longest(cues: list[CueMention], literals: list[LiteralMention]) -> list[CueMention]:
    """The "least" of "at least" ranks nothing, and nor does the "last" of "last year"."""
    fixed = (Signal.COMPARE, Signal.COMMONEST, Signal.DIRECTION)
    idioms = [(m.start, m.end) for m in cues if m.cue.signal in fixed and "number" not in m.text]
    idioms += [(m.start, m.end) for m in literals if isinstance(m.literal, Period)]

    def is_part(cue: CueMention) -> bool:
        return any(a <= cue.start and cue.end <= b and (a, b) != cue[:2] for a, b in idioms)

    ranking = (Signal.SUPERLATIVE, Signal.COMMONEST)
    return [m for m in cues if m.cue.signal not in ranking or not is_part(m)]


def _without_agents(
    cues: list[CueMention], question: Question, verbs: set[str]
) -> list[CueMention]:
    """In "papers published in 2005 by authors", "by" neither sorts nor groups."""
    measuring = (Signal.COUNT, Signal.FUNCTION, Signal.SUPERLATIVE, Signal.DIRECTION)
    words = (word for word in question.words if word.verb in verbs)
    passives = [w.index for w in words if w.lower == conjugate(w.verb or "", "VBN")]
    if not passives or any(m.cue.signal in measuring for m in cues):
        return cues
    return [m for m in cues if m.text != "by" or m.start < passives[0]]


def _literals(question: Question, today: date) -> Iterator[LiteralMention]:
    starts = {word.start: word.index for word in question.words}
    ends = {word.end: word.index + 1 for word in question.words}
    for literal in find_literals(question.text, today):
        if literal.start in starts and literal.end in ends:
            yield LiteralMention(starts[literal.start], ends[literal.end], literal)
