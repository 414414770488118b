"""From a question to its ranked Readings: mentions, phrases, search, assembly and ranking."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

from spacy.language import Language
from spacy.tokens import Doc

from nlprov_core.catalog import Catalog
from nlprov_core.english.embeddings import Embedder
from nlprov_core.understanding.attachment.assemble import Candidate, assemble
from nlprov_core.understanding.attachment.evidence import Evidence, Links
from nlprov_core.understanding.grammar.chart import Chart
from nlprov_core.understanding.grammar.phrases import find_phrases
from nlprov_core.understanding.grammar.search import Distances, Search
from nlprov_core.understanding.meaning import Features, Phrase, Weights, weigh
from nlprov_core.understanding.mentions.pipeline import MENTIONS, MentionMarker, Mentions
from nlprov_core.understanding.mentions.words import blank_pipeline, tidy
from nlprov_core.understanding.ranking.features import local_features, whole_features
from nlprov_core.understanding.ranking.syntax import arcs_of, syntax_features

_ARCS = "nlprov.arcs"


@dataclass(frozen=True, slots=True)
class Ranked:
    candidate: Candidate
    whole: Features
    score: float

    @property
    def features(self) -> Features:
        return local_features(self.candidate) + self.whole


class Reader:
    def __init__(
        self,
        catalog: Catalog,
        weights: Weights,
        embedder: Embedder | None,
        pipeline: Language | None = None,
        today: Callable[[], date] = date.today,
    ) -> None:
        self.catalog = catalog
        self.weights = weights
        self._pipeline = pipeline
        self._marker = MentionMarker(catalog, embedder, today)
        self._links = Links(catalog, self._marker.names.relatedness)
        self._distances = Distances(catalog)

    def mark(self, question: str) -> Doc:
        doc = self._marker(blank_pipeline()(tidy(question)))
        if self._pipeline is not None:
            doc.user_data[_ARCS] = arcs_of(doc.user_data[MENTIONS].question, self._pipeline)
        return doc

    def rank(self, doc: Doc, bonus: Callable[[Phrase], float] | None = None) -> list[Ranked]:
        """`bonus` lets training steer the search toward a known Reading."""
        mentions: Mentions = doc.user_data[MENTIONS]
        if not mentions.question.words:
            return []
        weights = self.weights
        chart = Chart(mentions, self.catalog, weights)
        parses = Search(chart, find_phrases(chart, bonus), self._distances).best()
        ranked = []
        for found in assemble(parses, Evidence(self._links, mentions), weights):
            whole = whole_features(found)
            if _ARCS in doc.user_data:
                whole += tuple(syntax_features(found, doc.user_data[_ARCS]))
            ranked.append(Ranked(found, whole, found.score + weigh(whole, weights)))
        return sorted(ranked, key=lambda entry: -entry.score)
