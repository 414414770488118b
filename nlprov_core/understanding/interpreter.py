"""From a question to the one Reading to answer, or to a reason not to."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeAlias

from spacy.tokens import Doc

from nlprov_core.catalog import Catalog
from nlprov_core.catalog.model import StoredValue
from nlprov_core.english.embeddings import load_embedder
from nlprov_core.errors import Ambiguous
from nlprov_core.query.reading import Reading
from nlprov_core.understanding import lessons
from nlprov_core.understanding.attachment.assemble import Candidate, in_words
from nlprov_core.understanding.decision import refusals
from nlprov_core.understanding.decision.confidence import confidence, shares, signals
from nlprov_core.understanding.decision.doubts import doubts_of
from nlprov_core.understanding.follow_ups import Editor
from nlprov_core.understanding.follow_ups.fragments import Fragments, Option
from nlprov_core.understanding.mentions.pipeline import MENTIONS, Mentions
from nlprov_core.understanding.mentions.unknown import unknown_runs
from nlprov_core.understanding.ranking.model import shipped_weights
from nlprov_core.understanding.ranking.syntax import load_pipeline
from nlprov_core.understanding.reader import Ranked, Reader

SURE = 0.76  # the confidence that an answer needs
RIVAL = 0.04  # the share that makes another Reading worth running and offering
MOST_OFFERED = 3
MOST_COMPARED = 4
MOST_RECONSIDERED = 10
_WHICH = "Which do you mean?"
_UNSURE = "I'm not sure I understood. Is this it?"
SameAnswers: TypeAlias = Callable[[Reading, Reading], bool]


class Interpreter:
    def __init__(self, catalog: Catalog, spacy_model: str | None = None) -> None:
        pipeline = load_pipeline(spacy_model) if spacy_model else None
        self._catalog = catalog
        self._embedder = load_embedder()
        self._reader = Reader(catalog, shipped_weights(), self._embedder, pipeline)

    def interpret(self, question: str, same_answers: SameAnswers) -> Reading:
        """Raises Ambiguous or NotUnderstood. `same_answers` is only called in doubt."""
        doc = self._mark(question)
        mentions: Mentions = doc.user_data[MENTIONS]
        refusals.check_not_a_change(mentions)
        ranked = self._reader.rank(doc)
        strange = refusals.strange_words(mentions)
        if not ranked or _is_a_bare_guess(ranked[0].candidate):
            raise refusals.not_understood(strange, self._catalog)
        best = ranked[0].candidate
        doubts = doubts_of(best)
        refusals.check_is_computed(doubts.unknown, mentions)
        if doubts.unknown and _says_nothing(best.reading):
            if whole := _reads_every_word(ranked):
                raise Ambiguous(_UNSURE, [self._worded(whole, question)])
            table = self._catalog.tables[best.reading.root.table]
            raise refusals.not_understood(
                strange or doubts.unknown, self._catalog, table, bool(strange)
            )
        if doubts.questions:
            whole = _reads_every_word(ranked) if doubts.unknown else None
            offered = [best, whole] if whole and whole.reading != best.reading else [best]
            message = " ".join((*doubts.questions, _WHICH if offered[1:] else "Show this?"))
            readings = [self._worded(found, question) for found in offered]
            raise Ambiguous(message, readings, unknown=strange)
        rivals = self._rivals(ranked, same_answers)
        if rivals is None:
            return self._worded(best, question)
        message = _WHICH if rivals else _UNSURE
        raise Ambiguous(message, [self._worded(found, question) for found in (best, *rivals)])

    def follow_up(self, message: str, last: Reading, same_answers: SameAnswers) -> Reading | None:
        """The last Reading as a message edits it; None if the message is a whole new question."""
        refusals.check_length(message)
        fragments = Fragments(last, self._catalog, self.options, same_answers)
        interpret = partial(self.interpret, same_answers=same_answers)
        return Editor(fragments, self.mentions, interpret).edit(message)

    def options(self, question: str) -> list[Option]:
        """The likeliest Readings, whatever their doubts."""
        ranked = self._reader.rank(self._reader.mark(question))[:MOST_RECONSIDERED]
        return [
            Option(self._worded(each.candidate, question), each.score, doubts_of(each.candidate))
            for each in ranked
        ]

    def mentions(self, text: str) -> Mentions:
        found: Mentions = self._mark(text).user_data[MENTIONS]
        return found

    def taught(self, question: str, known: Mapping[str, str]) -> lessons.Taught:
        return lessons.taught(question, known, self.mentions, self._catalog)

    def check_lesson(self, word: str, meaning: str) -> None:
        lessons.check_lesson(word, meaning, self.mentions, self._catalog)

    def meanings(self, word: str) -> list[str]:
        return lessons.meanings(word, self._catalog, self._embedder)

    def unexplained(self, text: str) -> tuple[list[str], list[str]]:
        """The runs of words that could be a value which the index lacks, and the tables named."""
        mentions = self.mentions(text)
        return unknown_runs(mentions), [name.ref.table for name in mentions.names if name.is_sure]

    def matched_values(self, question: str) -> list[StoredValue]:
        """The stored values that the question names."""
        return list(dict.fromkeys(m.value for m in self.mentions(question).values if not m.guessed))

    def _mark(self, question: str) -> Doc:
        refusals.check_length(question)
        return self._reader.mark(question)

    def _rivals(self, ranked: Sequence[Ranked], same: SameAnswers) -> list[Candidate] | None:
        """The Readings to offer beside the best; None if it is sure enough to stand alone."""
        best = ranked[0]
        candidates = {r.candidate.reading: r.candidate for r in reversed(ranked)}
        parts = shares([r.candidate.reading for r in ranked], [r.score for r in ranked])
        share = parts.pop(best.candidate.reading)

        def is_sure() -> bool:
            found = signals(share, best.score, best.features)
            return confidence(found, self._reader.weights) >= SURE

        offered: list[Reading] = []
        for reading in sorted(parts, key=lambda other: -parts[other])[:MOST_COMPARED]:
            if parts[reading] < RIVAL or is_sure():
                break
            # One that leaves words unread is no rival to one that reads them all.
            if doubts_of(candidates[reading]).unknown or same(best.candidate.reading, reading):
                share += parts[reading]
            elif not any(same(other, reading) for other in offered):
                offered.append(reading)
        return None if is_sure() else [candidates[r] for r in offered[: MOST_OFFERED - 1]]

    def _worded(self, candidate: Candidate, question: str) -> Reading:
        reading = in_words(candidate)
        notes = (*reading.notes, *doubts_of(candidate).notes)
        return replace(reading, question=question, notes=notes)


def _reads_every_word(ranked: Sequence[Ranked]) -> Candidate | None:
    others = (entry.candidate for entry in ranked[1:MOST_RECONSIDERED])
    return next((other for other in others if not doubts_of(other).questions), None)


def _is_a_bare_guess(candidate: Candidate) -> bool:
    return all(item.use.shaky for item in candidate.site.items) and _says_nothing(candidate.reading)


def _says_nothing(reading: Reading) -> bool:
    """Whether it only lists a table, so that the unknown words were the whole point."""
    parts = (reading.conditions, reading.having, reading.order, reading.per)
    return (
        len(reading.entities) == len(reading.outputs) == 1
        and bool(reading.identity)
        and not any(parts)
    )
