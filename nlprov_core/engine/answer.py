"""One answer, and the page that explains all of its answers together."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

from nlprov_core.engine.detail import Detail, Pager
from nlprov_core.engine.evaluation import Evaluation
from nlprov_core.engine.keys import dump_keys
from nlprov_core.engine.source_rows import source_rows
from nlprov_core.lazy import cached_property
from nlprov_core.phrasing.dependence import dependence
from nlprov_core.phrasing.explanation import Explanation
from nlprov_core.phrasing.names import answer_name, distinction_words, named_subject, variable_words
from nlprov_core.phrasing.standing import Standing
from nlprov_core.phrasing.values import shortened
from nlprov_core.provenance.evaluate import Key, Named
from nlprov_core.provenance.grounds import Ground
from nlprov_core.provenance.namesakes import distinctions
from nlprov_core.provenance.source_rows import source_tables
from nlprov_core.query.reading import Value
from nlprov_core.query.to_sql import RankedRow
from nlprov_core.text import Text


@dataclass(eq=False)
class Page:
    """Nothing is fetched until one of the answers needs it, and then it is fetched for all."""

    evaluation: Evaluation
    rows: Sequence[RankedRow]

    def answers(self) -> list[Answer]:
        return [Answer(self, place) for place in range(len(self.rows))]

    @cached_property
    def grounds(self) -> list[list[Ground]]:
        return self.evaluation.grounder.grounds(self.evaluation.reading, self.rows)

    @cached_property
    def details(self) -> dict[Key, str]:
        """For each answer that has a namesake, by its key: what tells it apart."""
        run = self.evaluation
        thing = named_subject(run.words)
        if thing is None:
            return {}
        at = run.reading.identity.index(thing)
        labels = {row.identity[at]: row.labels[at] for row in self.rows}
        among = run.possible_namesakes(thing, self.rows)
        if among == []:
            return {}
        found = distinctions(run.source, run.catalog, run.reading, thing, labels, among)
        return {key: distinction_words(thing, key, each, run.words) for key, each in found.items()}

    def name(self, row: RankedRow, brief: bool = False) -> str:
        run = self.evaluation
        thing = named_subject(run.words)
        detail = thing and self.details.get(row.identity[run.reading.identity.index(thing)])
        name = shortened(answer_name(row, run.words, brief))
        return f"{name} ({detail})" if detail else name

    def standing(self, row: RankedRow) -> Standing | None:
        run = self.evaluation
        if row.rank is None or run.reading.limit is None or not row.identity:
            return None
        leaders = run.leaders
        later = next((r.rank for r in leaders if r.rank and r.rank > row.rank), None)
        ties = (later or row.total + 1) - row.rank - 1
        standing = Standing(row.rank, ties, row.sorts[0][0], leaders[0].sorts[0][0] is None)
        if later is None and (following := run.runner_up):
            name = Page(run, [following]).name(following, brief=True)
            name = "" if name == self.name(row, brief=True) else name
            return replace(standing, runner_up=(name, following.sorts[0][0]))
        return standing


class Answer:
    """One row of a Result, with the reasons why it is there."""

    def __init__(self, page: Page, place: int) -> None:
        self._page = page
        self._place = place
        self._row = page.rows[place]

    def __repr__(self) -> str:
        return f"Answer{self.values!r}"

    @property
    def values(self) -> tuple[Value, ...]:
        """Its row, as stored."""
        return self._row.values

    @property
    def key(self) -> str:
        """Finds it again through `Result.answer`, also after a restart."""
        return dump_keys(self._row.identity)

    @property
    def name(self) -> str:
        """Short. A detail tells it from other answers of the same name."""
        return self._page.name(self._row)

    @property
    def position(self) -> int:
        """Among all the answers, from 0."""
        return self._row.position

    @property
    def levels(self) -> tuple[str, ...]:
        """What `summary(1)`, `summary(2)` and so on are split by, such as ("author",)."""
        explanation = self._explanation
        return tuple(explanation.speakers[0].words.term(v.term) for v in explanation.levels)

    def summary(self, level: int = 0) -> Text:
        """Counts and ranges in place of values. Past the last level it is the factorization."""
        if level < 0:
            raise ValueError(f"A summary level is 0 or more, not {level}.")
        return self._explanation.summary(level)

    def factorized(self) -> Text:
        """Every assignment, with what they share said once. `detail` gives it in pages."""
        return self._explanation.factorized()

    def single(self) -> Text:
        """One assignment, as an example."""
        return self._explanation.single()

    def detail(self, path: str = "", offset: int = 0, budget: int = 3000) -> Detail:
        """The factorization if it fits `budget` characters, or else a page of its branches."""
        if offset < 0 or budget < 1:
            raise ValueError("The offset must be 0 or more, and the budget 1 or more.")
        return Pager(self._explanation, budget).open(path, offset)

    def assignments(self) -> Iterator[dict[str, Value]]:
        """Its value-level provenance, streamed: for each assignment, the value of each word."""
        for ground in self._grounds:
            main, *sides = ground.supporting()
            words = variable_words([main, *sides], self._page.evaluation.words)
            witnesses = [list(side.provenance.assignments()) for side in sides]
            for row in main.provenance.assignments():
                for others in product(*witnesses):
                    cells = (cell for part in (row, *others) for cell in part)
                    yield {w: _shown(c) for w, c in zip(words, cells, strict=True) if w}

    def source_rows(self, offset: int = 0, limit: int = 20) -> Detail:
        """The tables, keys and rows behind it, `limit` rows at a time."""
        tables = source_tables(self._page.evaluation.source, self._grounds)
        return source_rows(self.name, tables, offset, limit)

    def depends_on(self) -> Text:
        """What is in every one of its assignments."""
        return dependence(self.name, self._grounds, self._page.evaluation.words)

    def what_if(self, without: str) -> Text:
        """Whether it would still be an answer with these things gone, and what would be left."""
        from nlprov_core.engine.what_if import WhatIf  # which explains with Answers

        return WhatIf.without(self._page.evaluation, without).of_answer(self._row)

    @property
    def _grounds(self) -> list[Ground]:
        return self._page.grounds[self._place]

    @cached_property
    def _explanation(self) -> Explanation:
        page, run = self._page, self._page.evaluation
        cells = (ground.summary.cells[0] for ground in self._grounds if ground.summary.cells)
        subjects = [cell for cell in cells if isinstance(cell, Named)]
        details = {cell: page.details[cell.key] for cell in subjects if cell.key in page.details}
        standing = page.standing(self._row) if self._grounds else None
        return Explanation(run.words, self._grounds, run.grounder.functions, standing, details)


def _shown(cell: object) -> Value:
    return cell.label if isinstance(cell, Named) else cell  # type: ignore[return-value]
