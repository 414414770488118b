"""The paper's pipeline.

1. Understand the question, or lift the SQL given with it and map its words: a Reading.
2. Evaluate the Reading: a ranked page of answers (`Result`).
3. For each answer, track its provenance, factorize or summarize it, and say it (`Answer`).
"""

from __future__ import annotations

import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

from nlprov_core.catalog import Catalog, Indexing, load_catalog
from nlprov_core.catalog.newcomers import learn_new_values
from nlprov_core.engine.cards import Card, card_by_key, find_cards
from nlprov_core.engine.evaluation import Evaluation
from nlprov_core.engine.examples import candidates
from nlprov_core.engine.result import Result
from nlprov_core.errors import Ambiguous, NLProvError, NotUnderstood, QueryCancelled
from nlprov_core.phrasing.overview import overview
from nlprov_core.phrasing.read_back import choices
from nlprov_core.provenance.summarize import SummaryFunctions, check_functions
from nlprov_core.query.reading import Reading
from nlprov_core.query.to_sql import answers_query
from nlprov_core.sources import open_source
from nlprov_core.sources.files import Hints
from nlprov_core.sources.source import Source
from nlprov_core.text import Text

if TYPE_CHECKING:
    from nlprov_core.understanding.interpreter import Interpreter
    from nlprov_core.understanding.translator import Translator

_MOST_ROWS_COMPARED = 5000
_TRIES_AN_EXAMPLE = 8
_MOST_ALTERNATIVES = 3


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
        self.notes = source.notes  # on how its files were read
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
        index: Indexing | None = None,
        hints: Hints | None = None,
    ) -> Engine:
        """`db` is "paper", "demo", a file, a folder or a URL. It is never written to."""
        source = open_source(db, time_limit, hints)
        try:
            catalog = load_catalog(source, vocabulary, index)
            check_functions(summaries or {}, catalog)
            engine = cls(source, catalog, spacy_model, translator, dict(summaries or {}))
            if spacy_model:
                engine._parser()  # so that a wrong name is an error now, and not at a question
        except BaseException:
            source.close()
            raise
        return engine

    def ask(
        self,
        question: str,
        sql: str | None = None,
        *,
        after: Result | None = None,
        lessons: Mapping[str, str] | None = None,
    ) -> Result:
        """Answer a question, or explain the SQL that another translator made of it.

        A follow-up, such as "only after 2010", edits the question of `after`. `lessons` maps
        taught words to what they mean.
        """
        if sql is None:
            reading = self._understand(question, after.reading if after else None, lessons or {})
        else:
            reading = self._lift(question, sql)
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

    def alternatives(self, result: Result) -> list[Result]:
        """Up to three other ways to read a result's question, each with other answers."""
        reading = result.reading
        if not reading.question or reading.sql_semantics:
            return []
        kept = [reading]
        for option in self._parser().options(reading.question):
            if len(kept) <= _MOST_ALTERNATIVES and not option.doubts.unknown:
                other = option.reading
                if not any(other == one or self._same_answers(one, other) for one in kept):
                    kept.append(other)
        return [self.run(other) for other in kept[1:]]

    def cards(self, name: str, guess: bool = False) -> list[Card]:
        """The things of this name, each with its details and what it links to."""
        if guess:
            self._look_up_new_values(name)
        return find_cards(name, guess, self._source, self.catalog)

    def card(self, key: str) -> Card | None:
        """The card that has this `Card.key`, if its thing is still there."""
        return card_by_key(key, self._source, self.catalog)

    def overview(self) -> Text:
        """What can be asked about, in plain words."""
        return overview(self.catalog)

    def meanings(self, word: str) -> list[str]:
        """The tables and columns that a word could be taught to mean, the likeliest first."""
        return self._parser().meanings(word)

    def check_lesson(self, word: str, meaning: str) -> None:
        """Raises NotUnderstood if a word cannot be taught to mean this."""
        self._parser().check_lesson(word, meaning)

    def close(self) -> None:
        self._source.close()
        self.catalog.close()

    def __enter__(self) -> Engine:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _understand(
        self, question: str, last: Reading | None = None, lessons: Mapping[str, str] | None = None
    ) -> Reading:
        parser = self._parser()
        said = parser.taught(question, lessons or {})
        self._look_up_new_values(said.text)

        def noted(reading: Reading) -> Reading:
            return replace(reading, notes=tuple(dict.fromkeys((*reading.notes, *said.notes))))

        try:
            edited = last and parser.follow_up(said.text, last, self._same_answers)
            return noted(edited or self._read(said.text))
        except Ambiguous as doubt:
            doubt.readings = tuple(map(noted, doubt.readings))
            doubt.choices = choices(doubt.readings, self.catalog)
            raise

    def _look_up_new_values(self, text: str) -> None:
        """Or a name that was added today would be unknown, or be corrected to an older one."""
        version = self._source.version()
        if version is None or version != self.catalog.values.version:
            texts, likely = self._parser().unexplained(text)
            learn_new_values(texts, likely, self._source, self.catalog)

    def _read(self, question: str) -> Reading:
        try:
            return self._parser().interpret(question, self._same_answers)
        except NotUnderstood:
            if reading := self._translate(question):
                return reading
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
        with _unless_refused():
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
        with _unless_refused():
            return self.run(self._parser().interpret(question, self._same_answers)).total > 0
        return False


@contextmanager
def _unless_refused() -> Iterator[None]:
    """A cancellation says nothing about the question, so it is let through."""
    try:
        yield
    except NLProvError as error:
        if isinstance(error, QueryCancelled):
            raise
