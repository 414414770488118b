"""How a word of the question relates to the words of a schema."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from enum import IntEnum
from functools import lru_cache

import numpy as np
from rapidfuzz.distance import OSA

from nlprov_core.english import thesaurus
from nlprov_core.english.embeddings import Embedder
from nlprov_core.english.forms import lemmas
from nlprov_core.understanding.lexicon.everyday import EVERYDAY_MEANINGS, NEGATIVE_PREFIXES
from nlprov_core.understanding.lexicon.verbs import COLUMNS_OF_VERB

COMMON_SENSE = 0.25  # thesaurus weight of a sense that people really use
RARE_SENSE = 0.04
CLOSE, NEAR, FAINT = 0.66, 0.5, 0.38  # cosines between embeddings
MOST_NEIGHBOURS = 3
MOST_FAINT = 5


class Tie(IntEnum):
    """Weakest last."""

    SAME = 0
    FORM = 1  # another form of one verb: "ordered" for order
    TYPO = 2
    ROOT = 3  # "published" for publication
    SHORTENED = 4  # "enrollment" for enr
    VERB = 5  # "earns" for salary
    AGREED = 6  # the thesaurus and the embeddings both say so
    SYNONYM = 7
    CLOSE = 8
    RARE_SYNONYM = 9
    BROADER = 10
    NEAR = 11
    FAINT = 12  # only for tables, when nothing fits better


class Relatedness:
    """Finds the schema words that a typed word may stand for."""

    def __init__(
        self, schema_words: Iterable[str], embedder: Embedder | None, tables: Set[str] = frozenset()
    ) -> None:
        self._words = sorted(set(schema_words))
        self._known = frozenset(self._words)
        self._by_verb: dict[str, list[str]] = {}
        self._narrower: dict[str, list[str]] = {}
        for word in self._words:
            for verb in lemmas(word).get("VERB", ()):
                self._by_verb.setdefault(verb, []).append(word)
            for broader, weight in thesaurus.broader(word, "NOUN").items():
                if weight >= COMMON_SENSE:
                    self._narrower.setdefault(broader, []).append(word)
        self._embedder = embedder
        self._tables = np.array([word in tables for word in self._words])
        self._vectors = embedder.embed(self._words) if embedder and self._words else None
        self.ties = lru_cache(maxsize=8192)(self._ties)

    def _ties(self, word: str) -> Mapping[str, Tie]:
        found: dict[str, Tie] = {}

        def add(others: Iterable[str], tie: Tie) -> None:
            for other in others:
                if other in self._known and tie < found.get(other, len(Tie)):
                    found[other] = tie

        add([word, word.replace(" ", "")], Tie.SAME)
        verbs = lemmas(word).get("VERB", ())
        for verb in verbs:
            add(self._by_verb.get(verb, ()), Tie.FORM)
            add(COLUMNS_OF_VERB.get(verb, ()), Tie.VERB)
        for lemma in {word, *verbs}:
            add(_above(thesaurus.derived(lemma), RARE_SENSE), Tie.ROOT)
        add(thesaurus.attributes(word), Tie.ROOT)
        if " " not in word:
            add((other for other in self._words if _is_typo(word, other)), Tie.TYPO)
            add((other for other in self._words if _is_shortened(word, other)), Tie.SHORTENED)
        synonyms = thesaurus.synonyms(word, "NOUN")
        broader = [*_above(thesaurus.broader(word, "NOUN"), COMMON_SENSE)]
        broader += self._narrower.get(word, ())
        add(_above(synonyms, COMMON_SENSE), Tie.SYNONYM)
        add(_above(synonyms, RARE_SENSE), Tie.RARE_SYNONYM)
        add(broader, Tie.BROADER)
        everyday = self._known & EVERYDAY_MEANINGS.get(word, frozenset())
        add(sorted(everyday), Tie.AGREED)
        # A word that is known by now needs no guesses, and embedding it is the slowest step.
        for other, cosine in () if everyday or word in self._known else self._neighbours(word):
            tie = Tie.CLOSE if cosine >= CLOSE else Tie.NEAR if cosine >= NEAR else Tie.FAINT
            add([other], Tie.AGREED if other in synonyms or other in broader else tie)
        opposites = {word.removeprefix(prefix) for prefix in NEGATIVE_PREFIXES} - {word}
        return {other: tie for other, tie in found.items() if other not in opposites}

    def _neighbours(self, word: str) -> list[tuple[str, float]]:
        if self._embedder is None or self._vectors is None or len(word) < 3:
            return []
        cosines = self._vectors @ self._embedder.embed([word])[0]
        order = np.argsort(-cosines)
        near = [i for i in order[:MOST_NEIGHBOURS] if cosines[i] >= NEAR]
        if "NOUN" in lemmas(word):
            near += [i for i in order[self._tables[order]][:MOST_FAINT] if cosines[i] >= FAINT]
        return [(self._words[i], float(cosines[i])) for i in near]


def _above(weights: Mapping[str, float], least: float) -> list[str]:
    return [word for word, weight in weights.items() if weight >= least]


def _is_typo(word: str, other: str) -> bool:
    if min(len(word), len(other)) < 4 or abs(len(word) - len(other)) > 2:
        return False
    allowed = 2 if len(other) > 7 else 1
    return OSA.distance(word, other, score_cutoff=allowed) <= allowed and not (
        thesaurus.is_word(word) and thesaurus.is_word(other)
    )


def _is_shortened(word: str, other: str) -> bool:
    short, long = sorted((word, other), key=len)
    if len(short) < 3 or not long.startswith(short):
        return False
    return len(short) >= 5 or not lemmas(short)
