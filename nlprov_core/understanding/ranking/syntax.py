"""Further evidence from a trained spaCy pipeline, if the owner names one: its tags and arcs."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import spacy
from spacy.language import Language
from spacy.tokens import Doc

from nlprov_core.errors import SetupError
from nlprov_core.understanding.attachment.assemble import Candidate
from nlprov_core.understanding.mentions.words import Question

PREFIX = "=syntax:"


class Arc(NamedTuple):
    tag: str
    relation: str
    head: int
    depth: int


@cache
def load_pipeline(name: str) -> Language:
    try:
        return spacy.load(name, exclude=["ner", "lemmatizer"])
    except (OSError, ValueError, AttributeError) as error:
        raise SetupError(
            f"Cannot load the spaCy model “{name}”. Install it, or leave spacy_model unset: "
            "NLProv works without one."
        ) from error


def arcs_of(question: Question, pipeline: Language) -> list[Arc]:
    doc = pipeline(Doc(pipeline.vocab, [word.text for word in question.words]))
    return [Arc(t.tag_, t.dep_, t.head.i, len(list(t.ancestors))) for t in doc]


def syntax_features(candidate: Candidate, arcs: list[Arc]) -> Iterator[str]:
    read: set[int] = set()
    for phrase in candidate.parse.phrases:
        span = range(phrase.start, phrase.end)
        read.update(span)
        tops = [arcs[i] for i in span if arcs[i].head not in span or arcs[i].head == i]
        top = min(tops, key=lambda arc: arc.depth)
        yield f"{PREFIX}{phrase.tag}:{top.tag}"
        yield f"{PREFIX}{phrase.tag}:{top.relation}"
        yield f"{PREFIX}{phrase.tag}:depth:{min(top.depth, 5)}"
        yield f"{PREFIX}{phrase.tag}:one subtree:{len(tops) == 1}"
    for index, arc in enumerate(arcs):
        if index not in read:
            yield f"{PREFIX}skip:{arc.tag}:{arc.relation}"
