"""The answers to one question. They are fetched a page at a time."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from nlprov_core.catalog import fold
from nlprov_core.engine.answer import Answer, Page
from nlprov_core.engine.evaluation import Evaluation
from nlprov_core.engine.finding import best_matches
from nlprov_core.engine.keys import load_keys
from nlprov_core.engine.series import Series, plotted, series_of
from nlprov_core.engine.what_if import WhatIf
from nlprov_core.engine.why_empty import Emptiness, why_empty
from nlprov_core.engine.why_not import why_not
from nlprov_core.errors import NLProvError
from nlprov_core.lazy import cached_property
from nlprov_core.phrasing.names import column_names
from nlprov_core.phrasing.notes import notes
from nlprov_core.phrasing.read_back import heading, read_back
from nlprov_core.phrasing.tree import plain
from nlprov_core.phrasing.words import Words
from nlprov_core.query.reading import Reading, Value
from nlprov_core.query.to_sql import answers_query, render
from nlprov_core.text import Text

_WITH_DETAIL = re.compile(r"(.+?)\s*\(.+\)\s*")
_MOST_NAMESAKES = 100
_ANSWERS_A_PAGE = 100  # explained together, however many are asked for


class Result:
    def __init__(self, evaluation: Evaluation) -> None:
        self._evaluation = evaluation

    @property
    def reading(self) -> Reading:
        return self._evaluation.reading

    @cached_property
    def read_back(self) -> str:
        """The question as it was understood, in one line."""
        return plain(read_back(Words(self.reading, self._evaluation.catalog)))

    @cached_property
    def heading(self) -> Text:
        """How many answers there are, and the conditions that they meet."""
        return heading(self._evaluation.words, self.total)

    @cached_property
    def notes(self) -> tuple[Text, ...]:
        """What a reader should know: guesses, ties, double counting, sample data."""
        return notes(self._evaluation.words, self.total)

    @cached_property
    def sql(self) -> str:
        run = self._evaluation
        return render(answers_query(run.reading, run.catalog), run.source.dialect)

    @property
    def total(self) -> int:
        return self._evaluation.total

    def rows(self) -> Iterator[tuple[Value, ...]]:
        """Every answer's values, in order and streamed."""
        run = self._evaluation
        return run.source.stream(answers_query(run.reading, run.catalog))

    def answers(self, offset: int = 0, limit: int = 10) -> list[Answer]:
        if offset < 0 or limit < 0:
            raise ValueError("The offset and the limit must be 0 or more.")
        run = self._evaluation
        rows = run.page(offset, limit)
        starts = range(0, len(rows), _ANSWERS_A_PAGE)
        pages = (Page(run, rows[start : start + _ANSWERS_A_PAGE]) for start in starts)
        return [answer for page in pages for answer in page.answers()]

    def all_answers(self) -> Iterator[Answer]:
        """Every answer, in order and streamed."""
        run = self._evaluation
        rows = run.stream()
        while page := list(islice(rows, _ANSWERS_A_PAGE)):
            yield from Page(run, page).answers()

    def answer(self, key: str) -> Answer | None:
        """The answer that has this `Answer.key`, if it still is one."""
        run = self._evaluation
        try:
            identity = tuple(load_keys(key))
            row = run.row(identity)
        except ValueError:
            return None
        except NLProvError as error:
            if type(error) is not NLProvError:
                raise
            return None
        return Page(run, [row]).answers()[0] if row else None

    def find(self, name: str, limit: int = 8) -> list[Answer]:
        """The answers that `name` fits best, among all of them."""
        run = self._evaluation
        rows = best_matches(name, run, limit)
        if not rows and (detailed := _WITH_DETAIL.fullmatch(name)):
            namesakes = self.find(detailed[1], _MOST_NAMESAKES)
            return [answer for answer in namesakes if fold(answer.name) == fold(name)][:limit]
        return Page(run, rows).answers()

    def why(self, name: str) -> Text:
        """One answer's detail, each of several in brief, or why `name` is not an answer."""
        found = self.find(name)
        if not found:
            return self.why_not(name)
        if len(found) == 1:
            detail = found[0].detail()
            whole = not detail.branches and detail.next_offset is None
            return detail.text if whole else found[0].summary() + detail.text
        text = Text.of(f"Several answers fit “{name}”:")
        for answer in found:
            text += answer.summary()
        return text

    def why_not(self, name: str) -> Text:
        """Why `name` is not an answer: the words to blame, and its nearest miss."""
        return why_not(self._evaluation, name)

    def what_if(self, without: str, name: str | None = None) -> Text:
        """What would become of the answers, or of the one called `name`, with these things gone."""
        hypothesis = WhatIf.without(self._evaluation, without)
        if name is None or not self.reading.identity:
            return hypothesis.of_all()
        found = self.find(name)
        if not found:
            return hypothesis.of_non_answer(name)
        return sum((answer.what_if(without) for answer in found), Text(()))

    @cached_property
    def columns(self) -> tuple[str, ...]:
        """What each value of a row is."""
        return column_names(self._evaluation.words)

    @property
    def has_series(self) -> bool:
        return self.total > 0 and plotted(self._evaluation.words) is not None

    def series(self) -> Series | None:
        """The number that each answer has, for a chart. None if they have none."""
        reading = self.reading
        unsorted = reading if reading.limit is not None else replace(reading, order=())
        title = plain(read_back(Words(unsorted, self._evaluation.catalog)))
        return series_of(self._evaluation, title)

    def why_empty(self) -> Emptiness:
        """Which condition left no answers, and the closest question that has some."""
        return why_empty(self._evaluation)
