"""The paper's Mapper: ties a question's words to a query that another translator made of it.

Words are one side of a bipartite graph, and the query's parts the other. An edge joins those
that are at least β alike, and a maximum-weight matching is the mapping τ. Any match may be marked
in the question, but a sentence reuses a word only if the schema or the vocabulary has it too.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy.optimize import linear_sum_assignment

from nlprov_core.catalog import Catalog
from nlprov_core.query.reading import Reading
from nlprov_core.understanding.mapper.attach import attach
from nlprov_core.understanding.mapper.parts import Match, Part, parts_of
from nlprov_core.understanding.mapper.similarity import Similarity
from nlprov_core.understanding.mapper.unused import unused_literals
from nlprov_core.understanding.mentions.words import blank_pipeline, read_words, tidy

__all__ = ["map_words"]

BETA = 0.7
_LONGEST_QUESTION = 1000  # characters; the rest stays unmapped


def map_words(question: str, reading: Reading, catalog: Catalog, beta: float = BETA) -> Reading:
    """The same Reading, with the question's spans and its grounded words."""
    readable = question[:_LONGEST_QUESTION].encode(errors="replace").decode()
    words = replace(read_words(blank_pipeline()(tidy(readable))), text=readable)
    parts = parts_of(reading, catalog)
    similarity = Similarity(words, parts)
    edges = [[m for m in similarity.matches(part) if m.weight >= beta] for part in parts]
    mapping = _best_matching(parts, edges, len(words.words))
    mapped = attach(reading, mapping, words, catalog)
    notes = (*reading.notes, *unused_literals(words, reading))
    return replace(mapped, question=question, notes=notes)


def _best_matching(parts: list[Part], edges: list[list[Match]], size: int) -> dict[Part, Match]:
    """A phrase is one node, at its last word. Where two matched phrases overlap, the weaker edge
    is removed and the matching is found again."""
    nodes = {
        (row, match.end - 1): match
        for row, matches in enumerate(edges)
        for match in sorted(matches, key=_strength)
    }
    while True:
        weights = np.zeros((len(parts), size))
        for (row, column), match in nodes.items():
            weights[row, column] = _strength(match)
        pairs = zip(*linear_sum_assignment(weights, maximize=True), strict=True)
        chosen = sorted((p for p in pairs if p in nodes), key=lambda p: -_strength(nodes[p]))
        taken: set[int] = set()
        for pair in chosen:
            covered = range(nodes[pair].start, nodes[pair].end)
            if not taken.isdisjoint(covered):
                del nodes[pair]
                break
            taken.update(covered)
        else:
            return {parts[row]: nodes[row, column] for row, column in chosen}


def _strength(match: Match) -> float:
    """A phrase weighs as much as its words, and earlier words win a tie."""
    return match.weight * (match.end - match.start) - match.start * 1e-6
