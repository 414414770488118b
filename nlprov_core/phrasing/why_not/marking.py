"""The question, with the words that are to blame marked."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from nlprov_core.phrasing.describe import Describer
from nlprov_core.phrasing.tree import Phrase, plain, say
from nlprov_core.phrasing.words import Words
from nlprov_core.provenance.outline import outline
from nlprov_core.provenance.ties import Tie
from nlprov_core.query.reading import Among, Comparison, Condition, Reading, Span, leaves_of
from nlprov_core.query.walk import find_all, free_terms
from nlprov_core.text import Role, Run


@dataclass(frozen=True, slots=True)
class Mark:
    spans: tuple[Span, ...]
    name: str  # in the schema's words, for when the question has no words for it


def condition_mark(condition: Condition, branch: Reading, words: Words) -> Mark:
    describer = Describer(words.within(branch), outline(branch, words.catalog))
    return Mark(tuple(_spans(condition)), plain(describer.clause(condition, brief=True)))


def join_mark(tie: Tie, branch: Reading, words: Words) -> Mark:
    """A join has no word of its own, so the words for what it leads to stand for it."""
    entity = tie.entity
    spans = [s for s in (entity.wording and entity.wording.span, entity.span) if s]
    for condition in branch.conditions if entity.span is None else ():
        if {term.entity for term in free_terms(condition)} == {entity.id}:
            spans += _spans(condition)
    return Mark(tuple(spans), f"{words.noun(tie.owner.id)} linked to {words.noun(entity.id)}")


def marked(question: str, marks: Sequence[Mark]) -> list[Phrase]:
    """The question if it has words to mark, and a line for each mark that it has none for."""
    found = [
        (mark, [s for s in mark.spans if question[s.start : s.end] == s.text]) for mark in marks
    ]
    spans = [span for _, own in found for span in own]
    unplaced = dict.fromkeys(mark.name for mark, own in found if not own)
    lines = [_with_marks(question, spans)] if spans else []
    return lines + [say(Run(name, Role.MARKED)) for name in unplaced]


def _spans(condition: Condition) -> Iterator[Span]:
    if condition.span:
        yield condition.span
        return
    for leaf in leaves_of((condition,)):
        if leaf.span:
            yield leaf.span
        elif isinstance(leaf, Among):
            yield from (test.span for test in find_all(leaf.reading, Comparison) if test.span)
        else:
            yield from find_all(leaf.term, Span)


def _with_marks(question: str, spans: Iterable[Span]) -> Phrase:
    ranges: list[list[int]] = []
    for span in sorted(spans, key=lambda span: span.start):
        if ranges and not question[ranges[-1][1] : span.start].strip():
            ranges[-1][1] = max(ranges[-1][1], span.end)
        else:
            ranges.append([span.start, span.end])
    line = "".join(" " if character.isspace() else character for character in question)
    parts: list[str | Run] = []
    done = 0
    for start, end in ranges:
        parts += (line[done:start], Run(line[start:end], Role.MARKED))
        done = end
    return say(*parts, line[done:])
