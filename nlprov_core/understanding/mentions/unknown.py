"""Runs of words that could be a stored value, though the index has none like them."""

from __future__ import annotations

from nlprov_core.understanding.mentions.pipeline import Mentions
from nlprov_core.understanding.mentions.words import WordClass

LONGEST_RUN = 5
MOST_RUNS = 40
_NAMING = (WordClass.CONTENT, WordClass.PROPER, WordClass.QUOTED, WordClass.NUMBER)


def unknown_runs(mentions: Mentions) -> list[str]:
    question, known = mentions.question, mentions.understood
    words = question.words
    strange = {w.index for w in words if w.kind in _NAMING and w.index not in known}
    spans = [
        (start, start + size)
        for size in range(1, LONGEST_RUN + 1)
        for start in range(len(words) - size + 1)
        if not strange.isdisjoint(range(start, start + size))
        if words[start + size - 1].kind is not WordClass.FUNCTION
    ]
    texts = (question.span(*span).text for span in (*question.quotes, *spans) if strange)
    return list(dict.fromkeys(texts))[:MOST_RUNS]
