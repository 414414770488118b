"""Decides which candidates are right: they give the known rows, and for the known reasons."""

from __future__ import annotations

import sqlite3
from collections.abc import Callable, Sequence
from contextlib import suppress
from enum import IntEnum
from itertools import islice
from typing import Any

from nlprov_core.catalog import Catalog
from nlprov_core.errors import NLProvError
from nlprov_core.query.from_sql import lift
from nlprov_core.query.reading import Reading
from nlprov_core.query.to_sql import answers_query
from nlprov_core.sources.source import Source
from scripts.training.signature import Signature, Signer, similarity

MOST_RUN = 4  # for one question, besides the first candidate
MOST_ROWS = 50_000
LEAST_SIMILARITY = 0.5
Matcher = Callable[[sqlite3.Connection, str, Any], bool]


class Label(IntEnum):
    WRONG = 0
    LUCKY = 1  # the right rows, though another candidate is closer to the known SQL
    RIGHT = 2


class Labeller:
    def __init__(
        self, source: Source, catalog: Catalog, db: sqlite3.Connection, matches: Matcher
    ) -> None:
        self._source = source
        self._catalog = catalog
        self._db = db
        self._matches = matches
        self.signer = Signer(catalog)
        self.verdicts: dict[tuple[str, Reading], bool] = {}
        self._known: dict[str, Signature | None] = {}

    def known(self, sql: str) -> Signature | None:
        if sql not in self._known:
            self._known[sql] = None
            with suppress(NLProvError):
                self._known[sql] = self.signer.sign(lift(sql, self._catalog))
        return self._known[sql]

    def judge(self, sql: str, readings: Sequence[Reading]) -> list[tuple[bool, float]]:
        """For each Reading, whether its rows are right and how like the known SQL it is."""
        known = self.known(sql) or frozenset()
        alike = {r: similarity(self.signer.sign(r), known) for r in dict.fromkeys(readings)}
        likely = sorted(alike, key=lambda reading: -alike[reading])[:MOST_RUN]
        least = LEAST_SIMILARITY
        for reading in likely:
            if alike[reading] >= least and self.gives_the_rows(sql, reading):
                least = alike[reading]
        for reading in readings[:1]:
            self.gives_the_rows(sql, reading)
        return [(self.verdicts.get((sql, r), False), alike[r]) for r in readings]

    def gives_the_rows(self, sql: str, reading: Reading) -> bool:
        if (sql, reading) not in self.verdicts:
            self.verdicts[sql, reading] = False
            with suppress(NLProvError):
                query = answers_query(reading, self._catalog)
                rows = list(islice(self._source.stream(query), MOST_ROWS))
                self.verdicts[sql, reading] = self._matches(self._db, sql, rows)
        return self.verdicts[sql, reading]


def labels(judged: Sequence[tuple[bool, float]]) -> list[Label]:
    best = max((alike for is_right, alike in judged if is_right), default=0.0)
    if best < LEAST_SIMILARITY:
        best = 2.0
    return [
        Label.WRONG if not is_right else Label.RIGHT if alike >= best else Label.LUCKY
        for is_right, alike in judged
    ]
