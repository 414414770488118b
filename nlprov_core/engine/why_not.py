"""Why something is not an answer: find it, find what is picky, and say the nearest miss."""

from __future__ import annotations

from dataclasses import dataclass

from nlprov_core.engine.answer import Page
from nlprov_core.engine.evaluation import Evaluation
from nlprov_core.phrasing.describe import Describer
from nlprov_core.phrasing.explanation import CHANGED
from nlprov_core.phrasing.names import distinction_words
from nlprov_core.phrasing.tree import Phrase, say
from nlprov_core.phrasing.values import count_of
from nlprov_core.phrasing.why_not import unknown
from nlprov_core.phrasing.why_not.marking import Mark, condition_mark, join_mark, marked
from nlprov_core.phrasing.why_not.misses import clauses, miss_sentence, sentence
from nlprov_core.phrasing.why_not.ranks import limit_mark, rank_phrase
from nlprov_core.phrasing.why_not.shortfalls import shortfall
from nlprov_core.provenance.namesakes import distinctions
from nlprov_core.provenance.outline import outline
from nlprov_core.provenance.why_not.inquiry import Inquiry
from nlprov_core.provenance.why_not.misses import misses
from nlprov_core.provenance.why_not.observe import observe_groups
from nlprov_core.provenance.why_not.picky import Blame
from nlprov_core.provenance.why_not.suspects import MOST_SUSPECTS, Suspect, find_suspects
from nlprov_core.provenance.why_not.verdict import Finding, Verdict, judge
from nlprov_core.query.reading import Entity, Reading, Thing
from nlprov_core.query.to_sql import RankedRow
from nlprov_core.text import Line, Text

_MOST_EXPLAINED = 3  # of those that one name fits


def why_not(run: Evaluation, name: str) -> Text:
    name = " ".join(name.encode(errors="replace").decode().replace("\0", " ").split())
    if not name:
        return Text.of("Name what you expected among the answers.")
    found = find_suspects(name, run.reading, run.source, run.catalog)
    if not found.suspects:
        return unknown.not_found(name, found.elsewhere, run.words)
    details = _details(run, found.suspects)
    cases = [_Case.of(run, each, details.get(each)) for each in found.suspects[:MOST_SUSPECTS]]
    if len(cases) == 1:
        guess = sentence(f"I took “{name}” to mean ", cases[0].name)
        return guess + cases[0].text() if found.guessed else cases[0].text()
    inside = [case for case in cases if case.is_in]
    outside = sorted((c for c in cases if not c.is_in), key=lambda c: c.verdict.nearest.blame.size)
    text = unknown.several(name, found, len(inside), run.words)
    for case in (*inside[:1], *outside[:_MOST_EXPLAINED]):
        text += case.text()
    if (rest := len(outside) - _MOST_EXPLAINED) > 0:
        text += Text.of(f"Not shown: {count_of(rest, 'other')} left out.")
    return text


def blamed_lines(run: Evaluation, marks: list[Mark]) -> Text:
    return Text(tuple(Line(line, depth=1) for line in marked(run.reading.question, marks)))


def marks_of(run: Evaluation, blame: Blame) -> list[Mark]:
    marks = [join_mark(tie, blame.branch, run.words) for tie in blame.joins]
    tests = (*blame.conditions, *blame.having)
    return marks + [condition_mark(test, blame.branch, run.words) for test in tests]


@dataclass(frozen=True)
class _Case:
    run: Evaluation
    suspect: Suspect
    detail: str | None  # tells it from its namesakes
    verdict: Verdict
    row: RankedRow | None  # its best answer without the limit, if it meets the conditions

    @classmethod
    def of(cls, run: Evaluation, suspect: Suspect, detail: str | None) -> _Case:
        verdict = judge(Inquiry(run.source, run.catalog, suspect), run.reading)
        row = verdict.best_row() if verdict.meets_conditions else None
        return cls(run, suspect, detail, verdict, row)

    @property
    def is_in(self) -> bool:
        return self.row is not None and not self.verdict.is_cut(self.row)

    @property
    def name(self) -> Phrase:
        said = unknown.suspect_name(self.suspect, self.run.words)
        return say(said, f" ({self.detail})" if self.detail else "")

    def text(self) -> Text:
        run, verdict = self.run, self.verdict
        if self.is_in:
            return self._included()
        findings = [finding for finding in verdict.findings if not finding.blame.absent]
        marks = [mark for finding in findings for mark in marks_of(run, finding.blame)]
        row = self.row or (verdict.best_row() if run.reading.limit is not None else None)
        cut = row if row and verdict.is_cut(row) else None
        marks += [limit_mark(run.words)] if cut else []
        if not marks:
            return Text.of(CHANGED)
        status = "is not an answer" if self._is_asked_for else self._left_out
        text = sentence(
            self.name, f" {status}, because of the marked words", end=":"
        ) + blamed_lines(run, marks)
        for finding in findings:
            text += self._reasons(finding, alone=len(findings) == 1)
        if cut:
            last = run.page(run.total - 1, 1)[0] if run.total else None
            said = rank_phrase(cut, last, run.words, would=self.row is None)
            text += sentence("even without that, " * (self.row is None), self._group, " ", said)
        return text

    def _reasons(self, finding: Finding, alone: bool) -> Text:
        blame, inquiry, words = finding.blame, finding.inquiry, self.run.words
        text = Text(())
        for miss in misses(inquiry, blame):
            said = miss_sentence(miss, words, self.detail)
            among_others = any(seen.nearest and seen.count > 1 for seen in miss.observations)
            text += _after("Nearest miss: ", said) if among_others else said
        if blame.having and not blame.joins:
            would = blame.size > len(blame.having)
            describer = Describer(words.within(blame.branch), outline(blame.branch, words.catalog))
            seen = (observe_groups(inquiry, blame.lifted, test) for test in blame.having)
            said_each = [shortfall(each, describer, "would be" * would) for each in seen]
            opening = say("even without that, ") if would else say("for ", self._group, ", ")
            text += sentence(opening, clauses(said_each))
        for other in finding.ways[1:] if alone and not blame.joins else ():
            for miss in misses(inquiry, other):
                text += _after("Also: ", miss_sentence(miss, words, self.detail))
        return text

    def _included(self) -> Text:
        assert self.row
        run = self.run
        rows = run.ranking.read(run.source.fetch(run.ranking.one(self.row.identity)))
        if not rows:
            return Text.of(CHANGED)
        status = "is an answer" if self._is_asked_for else "is not left out, and counts toward this"
        opening = sentence(self.name, f" {status}", end="." if self._is_asked_for else ":")
        return opening + Page(run, rows[:1]).answers()[0].summary()

    @property
    def _is_asked_for(self) -> bool:
        return self.suspect.term in self.run.reading.identity

    @property
    def _left_out(self) -> str:
        return "is behind no answer" if self.run.reading.identity else "is not counted"

    @property
    def _group(self) -> Phrase:
        if self._is_asked_for:
            return self.name
        return say("the nearest answer that ", self.name, " is behind")


def _details(run: Evaluation, suspects: tuple[Suspect, ...]) -> dict[Suspect, str]:
    thing = suspects[0].term
    if len(suspects) == 1 or not isinstance(thing, Thing):
        return {}
    every = Reading((Entity(thing.entity, run.reading.entity(thing.entity).table),), (thing,))
    labels = {suspect.key: suspect.label for suspect in suspects}
    found = distinctions(run.source, run.catalog, every, thing, labels)
    return {
        suspect: distinction_words(thing, suspect.key, found[suspect.key], run.words)
        for suspect in suspects
        if suspect.key in found
    }


def _after(opening: str, text: Text) -> Text:
    first, *rest = text.lines
    return Text((Line(say(opening, first.runs), first.depth), *rest))
