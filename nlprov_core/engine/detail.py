"""Detail that fits a message: the factorization, or else a page of branches that each open."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from nlprov_core.engine.keys import dump_keys, load_keys
from nlprov_core.errors import NLProvError
from nlprov_core.phrasing.contributors import Contributors
from nlprov_core.phrasing.explanation import CHANGED, Explanation
from nlprov_core.phrasing.sentences import Speaker
from nlprov_core.phrasing.tree import plain, say
from nlprov_core.phrasing.values import count_of, number, shortened
from nlprov_core.provenance.evaluate import Key, Named, key_of
from nlprov_core.provenance.factorize import Product
from nlprov_core.provenance.levels import next_level, opened_by
from nlprov_core.provenance.outline import Variable
from nlprov_core.provenance.summarize import Summary, branches, summarize
from nlprov_core.text import Line, Text

_BRANCHES_A_PAGE = 12  # each may need a button
_LEAVES_A_PAGE = 100
_SHORTEST_VALUE = 3  # characters, with its separator


@dataclass(frozen=True, slots=True)
class Branch:
    label: str
    path: str  # for `Answer.detail`


@dataclass(frozen=True, slots=True)
class Detail:
    text: Text
    branches: tuple[Branch, ...] = ()
    next_offset: int | None = None


@dataclass(frozen=True)
class Pager:
    """A path holds the number of a part of the explanation, and then variables with their keys."""

    explanation: Explanation
    budget: int

    def open(self, path: str, offset: int) -> Detail:
        explanation = self.explanation
        parts = [
            (speaker, section)
            for speaker in explanation.speakers
            for section in (*explanation.sections(speaker),) or (None,)
        ]
        if not path and not offset:
            if all(self._may_fit(speaker.ground.summary) for speaker in explanation.speakers):
                text = explanation.factorized()
                if self._fits(text):
                    return Detail(text)
            if len(parts) > 1:
                labels = (self._part_label(*part) for part in parts)
                found = (Branch(label, dump_keys([(at,)])) for at, label in enumerate(labels))
                return Detail(explanation.summary(), tuple(found))
        steps: list[Key] = load_keys(path) if path else [(0,)]
        try:
            speaker, section = parts[_index(steps[0][0])]
            plan = section.plan if section else speaker.plan
            opened = [(plan.variables[_index(step[0])], step[1:]) for step in steps[1:]]
            provenance = section.provenance if section else speaker.ground.provenance
            provenance = provenance.narrowed((v.term for v, _ in opened), (k for _, k in opened))
        except (IndexError, ValueError) as error:
            raise NLProvError("That is not a branch of this answer. Open it again.") from error
        if section and not opened:
            return self._contributors(speaker, section, steps, offset)
        if opened:
            summary = summarize(provenance, (), [()], explanation.functions)[0]
            if summary is None:
                return Detail(Text.of(CHANGED))
            ground = replace(speaker.ground, provenance=provenance, summary=summary, measures={})
            ground = replace(ground, sides={}) if section else ground
            speaker = Speaker(speaker.words, ground, speaker.details)
        return self._branch(speaker, steps, offset, try_whole=bool(path) and not offset)

    def _branch(self, speaker: Speaker, steps: list[Key], offset: int, try_whole: bool) -> Detail:
        explanation, ground = self.explanation, speaker.ground
        variable = next_level(speaker.plan, ground.summary) if ground.summary.cells else None
        if variable is None and ground.measures:
            return Detail(explanation.summary())
        if variable is None or (try_whole and self._may_fit(ground.summary)):
            rows = list(ground.provenance.assignments(limit=self.budget + 1))
            text = explanation.text(speaker.factorization(rows) if rows else [])
            if variable is None or self._fits(text):
                return Detail(text)
        count = ground.summary.count(variable)
        size = _LEAVES_A_PAGE if count == ground.summary.support else _BRANCHES_A_PAGE
        keys = branches(ground.provenance, [variable], offset, size + 1)
        found = summarize(ground.provenance, [variable.term], keys[:size], explanation.functions)
        parts = [part for part in found if part]
        if not parts:
            return Detail(Text.of(CHANGED))

        def text_of(shown: int) -> Text:
            product = opened_by(speaker.plan, ground.summary, [variable], parts[:shown])
            text = explanation.text(speaker.product(product, [part.cells for part in parts]))
            span = "–".join(map(number, sorted({offset + 1, offset + shown})))
            where = f"({span} of {count_of(total, speaker.words.term(variable.term))})"
            return text + Text.of(where) if offset or shown < len(keys) else text

        total = count + getattr(ground.summary.cells[variable.index], "missing", 0)
        shown = self._most_that_fit(text_of, len(parts))
        more = offset + shown if shown < len(keys) else None
        return Detail(text_of(shown), self._branches(speaker, variable, parts[:shown], steps), more)

    def _contributors(
        self, speaker: Speaker, section: Contributors, steps: list[Key], offset: int
    ) -> Detail:
        summary, variable = speaker.ground.summary, section.variable
        known = speaker.plan.find(variable.term)
        leaves = known is not None and summary.count(known) == summary.support
        size = _LEAVES_A_PAGE if leaves else _BRANCHES_A_PAGE
        shares = section.page(limit=offset + size + 1)
        page = shares[offset : offset + size]
        keys = [(share.key,) for share in page]
        found = summarize(section.provenance, [variable.term], keys, self.explanation.functions)
        if not page or None in found:
            return Detail(Text.of(CHANGED))
        parts = [part for part in found if part]
        plug = section.plug([part.cells for part in parts])
        lines = [
            section.lines(share, Product(dict(enumerate(part.cells))), plug)
            for share, part in zip(page, parts, strict=True)
        ]
        headline = self.explanation.headline(speaker)

        def text_of(shown: int) -> Text:
            listed: list[Line] = [line for each in lines[:shown] for line in each]
            return headline + Text((*listed, *section.closing(shares, offset, offset + shown)))

        shown = self._most_that_fit(text_of, len(parts))
        more = offset + shown if offset + shown < len(shares) else None
        seen = Speaker(
            speaker.words, replace(speaker.ground, provenance=section.provenance, summary=parts[0])
        )
        return Detail(text_of(shown), self._branches(seen, variable, parts[:shown], steps), more)

    def _branches(
        self, speaker: Speaker, variable: Variable, parts: Sequence[Summary], steps: list[Key]
    ) -> tuple[Branch, ...]:
        found = []
        for part in parts:
            if any(part.varies(other) and not other.quiet for other in speaker.plan.variables):
                cell = part.cells[variable.index]
                step = (variable.index, *key_of(cell, variable, speaker.plan))
                found.append(Branch(_label(speaker, variable, cell), dump_keys([*steps, step])))
        labels = [branch.label for branch in found]
        return tuple(
            replace(branch, label=f"{branch.label} ({labels[:at].count(branch.label) + 1})")
            if labels.count(branch.label) > 1
            else branch
            for at, branch in enumerate(found)
        )

    def _part_label(self, speaker: Speaker, section: Contributors | None) -> str:
        if section:
            return shortened(speaker.words.term(section.aggregate))
        tests = [c for c in speaker.describer.conditions if c not in speaker.ground.sides]
        if tests:
            return shortened(plain(speaker.describer.clause(tests[-1], brief=True)))
        return shortened(f"by {speaker.words.term(speaker.plan.variables[-1].term)}")

    def _may_fit(self, summary: Summary) -> bool:
        values = sum(
            getattr(cell, "count", 1)
            for cell in summary.cells
            if not isinstance(cell, str | tuple | bytes)
        )
        return summary.support <= self.budget and values * _SHORTEST_VALUE <= self.budget

    def _fits(self, text: Text) -> bool:
        return len(str(text)) <= self.budget

    def _most_that_fit(self, text_of: Callable[[int], Text], most: int) -> int:
        """At least one, so that every page moves on."""
        low, high = 1, most
        if self._fits(text_of(most)):
            return most
        while low < high:
            middle = (low + high + 1) // 2
            low, high = (middle, high) if self._fits(text_of(middle)) else (low, middle - 1)
        return low


def _label(speaker: Speaker, variable: Variable, cell: object) -> str:
    if isinstance(cell, Named):
        noun = speaker.words.thing(variable.entity.id, cell)
        return shortened(plain(say(noun.noun and f"{noun.noun} ", noun.name)))
    if cell is None:
        return f"no {speaker.words.term(variable.term)}"
    return shortened(speaker.words.value(variable.term, cell).text)


def _index(value: object) -> int:
    if not isinstance(value, int) or value < 0:
        raise IndexError(value)
    return value
