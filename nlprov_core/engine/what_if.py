"""Whether an answer would stand if some rows were gone, and what would be left of it."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from itertools import islice

from nlprov_core.catalog.model import Kind
from nlprov_core.engine.answer import Page
from nlprov_core.engine.evaluation import Evaluation
from nlprov_core.engine.finding import best_matches
from nlprov_core.english.forms import plural
from nlprov_core.errors import NotUnderstood
from nlprov_core.phrasing.tree import Phrase, listed, say
from nlprov_core.phrasing.values import count_of, number, ordinal, stored
from nlprov_core.provenance.deletion import Deletion, deletions, reaches, without
from nlprov_core.provenance.evaluate import Key
from nlprov_core.provenance.measures import measures_of
from nlprov_core.query.reading import Among, Lookup, Reading, leaves_of
from nlprov_core.query.to_sql import RankedRow
from nlprov_core.query.walk import find_all
from nlprov_core.text import Role, Run, Text

_MOST_NAMED = 5
_MOST_GONE = 8


@dataclass(frozen=True)
class WhatIf:
    now: Evaluation
    then: Evaluation
    names: tuple[Run, ...]  # of what is gone
    notes: Text

    @classmethod
    def without(cls, now: Evaluation, names: str) -> WhatIf:
        """Raises NotUnderstood for a name that is not in the database."""
        found = _deletions(names, now)
        notes = sum((_note(name, each, now) for name, each in found.items()), Text(()))
        then = now.of(without(now.reading, list(found.values()), now.catalog))
        return cls(now, then, tuple(_name(each, now) for each in found.values()), notes)

    @property
    def gone(self) -> Phrase:
        return listed([say(name) for name in self.names])

    @property
    def any_gone(self) -> Phrase:
        return listed([say(name) for name in self.names], "or")

    def of_answer(self, row: RankedRow) -> Text:
        name = Run(Page(self.now, [row]).name(row), Role.ANSWER)
        after = self.then.row(row.identity)
        if after is None:
            return Text.of(*self._lost(row, name)) + self.notes
        changes = self._changes(row, self.then, after)
        if after.support == row.support and not changes:
            return (
                Text.of("Yes. Nothing behind ", name, " needs ", *self.any_gone, ".") + self.notes
            )
        ways = f"{number(after.support)} of the {number(row.support)} ways that lead to it"
        left = say(", but ", changes) if changes else say(f", in {ways}")
        opening = say("Yes. Without ", self.gone, ", ", name, " would still be an answer", left)
        summary = Page(self.then, [after]).answers()[0].summary()
        return Text.of(*opening, ":") + summary + self.notes

    def of_non_answer(self, name: str) -> Text:
        """An absence or a rank can let in what is not an answer now."""
        rows = best_matches(name, self.then, 1)
        if not rows:
            opening = ("No. ", Run(name, Role.VALUE), " is not an answer now, and would not be one")
            return Text.of(*opening, " without ", *self.gone, ".") + self.notes
        (answer,) = Page(self.then, rows).answers()
        opening = (
            "Yes. ",
            Run(answer.name, Role.ANSWER),
            " is not an answer now, but would be one",
        )
        return Text.of(*opening, " without ", *self.gone, ":") + answer.summary() + self.notes

    def of_all(self) -> Text:
        now, then = self.now, self.then
        if not now.reading.identity:
            changes = self._changes(now.first_page[0], then, then.first_page[0])
            outcome = changes or say("nothing would change")
            return Text.of("Without ", *self.gone, ", ", *outcome, ".") + self.notes
        kept = {row.identity for row in then.stream()}
        before = {row.identity for row in now.stream()}
        stay = f"{number(len(kept & before))} of the {count_of(len(before), 'answer')}"
        stay = "every answer" if before <= kept else stay if kept & before else "no answer"
        text = Text.of("Without ", *self.gone, f", {stay} would stay.")
        text += _some("Gone: ", now, before - kept) + _some("New: ", then, kept - before)
        return text + self.notes

    def _lost(self, row: RankedRow, name: Run) -> Phrase:
        reading = self.now.reading
        opening = say("No. Without ", self.gone, ", ", name, " would not be an answer")
        if reading.having or reading.limit is not None:
            loose = self.now.of(replace(self.then.reading, having=(), limit=None))
            if after := loose.row(row.identity):
                changes = self._changes(row, self._measuring(loose), after)
                return say(opening, say(": ", changes) if changes else (), ".")
        if _compares_with_others(reading):
            return say(opening, ".")
        need = f"all {number(row.support)} ways that lead to it need"
        need = need if row.support > 1 else "the one way that leads to it needs"
        return say(opening, f": {need} ", self.any_gone, ".")

    def _measuring(self, loose: Evaluation) -> Evaluation:
        """The same answer, showing the measures that only its thresholds named."""
        measures = tuple(m for m in measures_of(self.now.reading) if m not in loose.reading.outputs)
        return loose.of(replace(loose.reading, outputs=(*loose.reading.outputs, *measures)))

    def _changes(self, row: RankedRow, then: Evaluation, after: RankedRow) -> Phrase:
        """ "the total would be 12 instead of 30"."""
        words, reading = self.now.words, self.now.reading
        changes: list[Phrase] = []
        if measures_of(reading) and not reading.union:
            shown = then.row(after.identity) or after
            old, new = Page(self.now, [row]).grounds[0], Page(then, [shown]).grounds[0]
            for term in measures_of(reading) if old and new else ():
                was, now = (words.value(term, g[0].measures[term], Role.NUMBER) for g in (old, new))
                if was != now:
                    unknown = new[0].measures[term] is None
                    be = say("would have no value") if unknown else say("would be ", now)
                    changes.append(say(f"the {words.term(term)} ", be, " instead of ", was))
        if reading.limit is not None and row.rank and after.rank and after.rank != row.rank:
            changes.append(say(f"it would rank {ordinal(after.rank)}, not {ordinal(row.rank)}"))
        return listed(changes)


def _deletions(names: str, run: Evaluation) -> dict[str, Deletion]:
    whole = deletions(names, run.reading, run.catalog)
    parts = [part for part in re.split(r",? (?:and|or) |, ", names) if part.strip()]
    if len(parts) > _MOST_GONE:
        raise NotUnderstood(f"Name at most {_MOST_GONE} things to leave out.")
    is_one = len(parts) < 2 or (whole and not whole[0].guessed)
    found = {}
    for name in [names] if is_one else parts:
        fitting = whole if is_one else deletions(name, run.reading, run.catalog)
        if not fitting:
            raise NotUnderstood(
                f"I can't find “{name}” in the database. Name a thing or a value, as it is stored."
            )
        found[name] = fitting[0]
    return found


def _name(deletion: Deletion, run: Evaluation) -> Run:
    table = run.catalog.tables[deletion.table]
    values = [values[0] for _, values in deletion.parts]
    column = table.columns.get(deletion.parts[0][0])
    if column is None or (column.identifier and not isinstance(values[0], str)):
        return Run(f"{table.noun} #{values[0]}", Role.VALUE)
    is_title = table.titled and column.name in table.label
    return Run(stored(" ".join(map(str, values)), quoted=is_title), Role.VALUE)


def _note(typed: str, deletion: Deletion, run: Evaluation) -> Text:
    table = run.catalog.tables[deletion.table]
    name, size = _name(deletion, run), deletion.size(run.source, run.catalog)
    text = Text.of(f"I took “{typed}” to mean ", name, ".") if deletion.guessed else Text(())
    if not size:
        return text + Text.of("The database has no ", name, ".")
    if not reaches(deletion, run.reading, run.catalog):
        return text + Text.of(name, f" is among the {plural(table.noun)}, which this does not use.")
    if size > 1:
        column = table.columns[deletion.parts[0][0]]
        what = "name" if column.name in table.label else column.noun
        what = "year" if column.kind is Kind.DATE else what
        text += Text.of(f"That leaves out the {count_of(size, table.noun)} with that {what}.")
    return text


def _some(heading: str, run: Evaluation, identities: set[tuple[Key, ...]]) -> Text:
    if not identities:
        return Text(())
    rows = list(islice((r for r in run.stream() if r.identity in identities), _MOST_NAMED))
    names = [say(Run(answer.name, Role.ANSWER)) for answer in Page(run, rows).answers()]
    if more := len(identities) - len(names):
        names.append(say(f"{number(more)} more"))
    return Text.of(heading, *listed(names))


def _compares_with_others(reading: Reading) -> bool:
    tests = (test for test in leaves_of(reading.conditions) if isinstance(test, Among))
    return bool(find_all(reading, Lookup)) or any(t.negated or t.reading.having for t in tests)
