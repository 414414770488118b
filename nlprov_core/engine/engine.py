"""The paper's pipeline.

1. Understand the question, or lift the SQL given with it and map its words: a Reading.
2. Evaluate the Reading: a ranked page of answers (`Result`).
3. For each answer, track its provenance, factorize or summarize it, and say it (`Answer`).
"""

from __future__ import annotations

import threading
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

from nlprov_core.catalog import Catalog, load_catalog
from nlprov_core.engine.evaluation import Evaluation
from nlprov_core.engine.examples import candidates
from nlprov_core.engine.result import Result
from nlprov_core.errors import Ambiguous, NLProvError, NotUnderstood
from nlprov_core.phrasing.read_back import choices
from nlprov_core.provenance.summarize import SummaryFunctions, check_functions
from nlprov_core.query.reading import Reading
from nlprov_core.query.to_sql import answers_query
from nlprov_core.sources import open_source
from nlprov_core.sources.source import Source

if TYPE_CHECKING:
    from nlprov_core.understanding.interpreter import Interpreter
    from nlprov_core.understanding.translator import Translator

_MOST_ROWS_COMPARED = 5000
_TRIES_AN_EXAMPLE = 8


class Engine:
    """Answers questions about one database. Every call blocks, and any thread may make it."""

    def __init__(
        self,
        source: Source,
        catalog: Catalog,
        spacy_model: str | None,
        translator: Translator | None,
        summaries: SummaryFunctions,
    ) -> None:
        self.catalog = catalog
        self._source = source
        self._spacy_model = spacy_model
        self._translator = translator
        self._summaries = summaries
        self._interpreter: Interpreter | None = None
        self._examples: dict[int, list[str]] = {}
        self._lock = threading.Lock()

    @classmethod
    def open(
        cls,
        db: str | Path,
        vocabulary: str | Path | None = None,
        *,
        time_limit: float = 30,
        spacy_model: str | None = None,
        translator: Translator | None = None,
        summaries: SummaryFunctions | None = None,
    ) -> Engine:
        """`db` is "paper", "demo", a file or a SQLAlchemy URL. It is never written to."""
        source = open_source(db, time_limit)
        try:
            catalog = load_catalog(source, vocabulary)
            check_functions(summaries or {}, catalog)
            engine = cls(source, catalog, spacy_model, translator, dict(summaries or {}))
            if spacy_model:
                engine._parser()  # so that a wrong name is an error now, and not at a question
        except BaseException:
            source.close()
            raise
        return engine

    def ask(self, question: str, sql: str | None = None) -> Result:
        """Answer a question, or explain the SQL that another translator made of it."""
        reading = self._understand(question) if sql is None else self._lift(question, sql)
        result = self.run(reading)
        _ = result.total  # a query that fails or takes too long does so here
        return result

    def run(self, reading: Reading) -> Result:
        """Answer a Reading, such as one of `Ambiguous.readings`."""
        return Result(Evaluation(self._source, self.catalog, reading, self._summaries))

    def examples(self, n: int = 3) -> list[str]:
        """Questions about this database, each checked to be understood and to have answers."""
        if n not in self._examples:
            tried = islice(candidates(self.catalog), n * _TRIES_AN_EXAMPLE)
            self._examples[n] = list(islice(filter(self._has_answers, tried), n))
        return list(self._examples[n])

    def close(self) -> None:
        self._source.close()

    def __enter__(self) -> Engine:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _understand(self, question: str) -> Reading:
        try:
            return self._interpret(question)
        except NotUnderstood:
            if reading := self._translate(question):
                return reading
            raise

    def _interpret(self, question: str) -> Reading:
        try:
            return self._parser().interpret(question, self._same_answers)
        except Ambiguous as doubt:
            doubt.choices = choices(doubt.readings, self.catalog)
            raise

    def _lift(self, question: str, sql: str) -> Reading:
        from nlprov_core.query.from_sql import lift

        reading = lift(sql, self.catalog)
        if not question.strip():
            return reading
        from nlprov_core.understanding.mapper import map_words

        return map_words(question, reading, self.catalog)

    def _translate(self, question: str) -> Reading | None:
        """The owner's language model, if there is one. Its SQL is lifted like any other."""
        if self._translator is None:
            return None
        values = self._parser().matched_values(question)
        return self._translator.translate(question, self.catalog, values)

    def _parser(self) -> Interpreter:
        """Made at the first question, because given SQL and stored Readings need no spaCy."""
        with self._lock:
            if self._interpreter is None:
                from nlprov_core.understanding.interpreter import Interpreter

                self._interpreter = Interpreter(self.catalog, self._spacy_model)
            return self._interpreter

    def _same_answers(self, one: Reading, other: Reading) -> bool:
        """In doubt it says no, which only leads to asking back."""
        ordered = bool(one.order or other.order)
        with suppress(NLProvError):
            ours, theirs = self._some_rows(one), self._some_rows(other)
            if len(ours) <= _MOST_ROWS_COMPARED and len(theirs) <= _MOST_ROWS_COMPARED:
                return ours == theirs if ordered else set(ours) == set(theirs)
            return ours == theirs and self.run(one).total == self.run(other).total
        return False

    def _some_rows(self, reading: Reading) -> list[str]:
        query = answers_query(reading, self.catalog)
        if reading.limit is None:
            query = query.limit(_MOST_ROWS_COMPARED + 1)
        return [repr(sorted(map(repr, row))) for row in self._source.stream(query)]

    def _has_answers(self, question: str) -> bool:
        with suppress(NLProvError):
            return self.run(self._interpret(question)).total > 0
        return False
