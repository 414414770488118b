"""Builds Readings from parses, the likeliest first, within a fixed budget."""

from __future__ import annotations

import heapq
from collections.abc import Sequence
from dataclasses import dataclass, replace

from nlprov_core.query.reading import Reading
from nlprov_core.understanding.attachment.block import Block, Site
from nlprov_core.understanding.attachment.choices import Chooser, DeadEnd, Script
from nlprov_core.understanding.attachment.clauses import clauses_of
from nlprov_core.understanding.attachment.evidence import Evidence
from nlprov_core.understanding.attachment.items import Item, items_of
from nlprov_core.understanding.attachment.restrict import Restrictor
from nlprov_core.understanding.attachment.shape import Shaper
from nlprov_core.understanding.attachment.wording import Worder
from nlprov_core.understanding.grammar.search import Parse
from nlprov_core.understanding.meaning import Job, Weights, weigh
from nlprov_core.understanding.mentions.words import WordClass

BUDGET = 32  # builds for one question
MARGIN = 8.0


@dataclass(eq=False, slots=True)
class Candidate:
    reading: Reading
    parse: Parse
    script: Script
    site: Site
    score: float


def assemble(parses: Sequence[Parse], evidence: Evidence, weights: Weights) -> list[Candidate]:
    queue: list[tuple[float, int, Script]] = [
        (-parse.score, at, ()) for at, parse in enumerate(parses) if not _has_idle_echo(parse)
    ]
    heapq.heapify(queue)
    found: list[Candidate] = []
    best = float("-inf")
    for _ in range(BUDGET):
        if not queue or -queue[0][0] < best - MARGIN:
            break
        cost, at, script = heapq.heappop(queue)
        parse = parses[at]
        site = Site(evidence, Chooser(weights, script), items_of(parse.phrases, evidence.question))
        try:
            reading = _build(site)
        except DeadEnd:
            pass
        else:
            score = parse.score + weigh(tuple(site.chooser.features), weights)
            found.append(Candidate(reading, parse, script, site, score))
            cost, best = -score, max(best, score)
        for loss, turning in site.chooser.turnings():
            heapq.heappush(queue, (cost + loss, at, turning))
    return found


def _has_idle_echo(parse: Parse) -> bool:
    acts = [use.act for phrase in parse.phrases for use in phrase.uses]
    working = {act.ref for act in acts if act.job is not Job.ECHO}
    # "names" may also echo a thing, which is shown by its name.
    things = {ref.table for ref in working if ref and not ref.column}
    return any(
        phrase.tag == "echo"
        and (ref := phrase.uses[0].act.ref) not in working
        and not (ref and ref.table in things and "echo:label" in phrase.features)
        for phrase in parse.phrases
    )


def in_words(candidate: Candidate) -> Reading:
    """The same Reading, with the question's own words wherever they are grounded."""
    evidence, weights = candidate.site.evidence, candidate.site.chooser.weights
    items = items_of(candidate.parse.phrases, evidence.question)
    site = Site(evidence, Chooser(weights, candidate.script), items, Worder(evidence, items))
    reading = _build(site)
    return replace(reading, question=evidence.question.text, notes=tuple(site.notes))


def _build(site: Site) -> Reading:
    subject = _subject(site.items)
    assert subject.act.ref is not None
    block = Block(site, subject.act.ref.table)
    block.place(subject)
    restrictor = Restrictor(block, subject if subject.act.job is Job.SHOW else None)
    last = max(item.end for item in site.items)
    read = [item.negation for item in site.items]
    restrictor.read(clauses_of(site.items))
    question = site.evidence.question
    for word in question.words[last:]:
        if word.kind is WordClass.NEGATION and word not in read:
            restrictor.deny_something(question.span(word.index, word.index + 1))
    return Shaper(block, restrictor.on_groups).reading()


def _subject(items: list[Item]) -> Item:
    """The item whose table the Reading starts from: what is asked for, or else named first."""
    placed = [item for item in items if item.act.ref and item.act.job is not Job.ECHO]
    if not placed:
        raise DeadEnd
    order = {Job.SHOW: 0, Job.EACH: 2, Job.NAME: 1}
    if any(item.act.ref is None and item.act.job is Job.SHOW for item in items[:1]):
        order[Job.SHOW] = 1
    return min(placed, key=lambda item: (order.get(item.act.job, 3), item.is_verb))
