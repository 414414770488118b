"""Decides which candidates are right: they give the known rows, and for the known reasons."""

from __future__ import annotations

import re
import sqlite3
from collections.abc import Callable, Sequence
from contextlib import suppress
from enum import IntEnum
from functools import cache
from itertools import islice
from typing import Any, NamedTuple

from nlprov_core.catalog import Catalog
from nlprov_core.errors import NLProvError
from nlprov_core.query.from_sql import lift
from nlprov_core.query.reading import Reading
from nlprov_core.query.to_sql import answers_query
from nlprov_core.sources.source import Source
from nlprov_core.understanding.reader import Ranked
from scripts.training.signature import Signature, Signer, similarity

MOST_RUN = 4  # for one question, besides the first candidate
MOST_ROWS = 50_000
LEAST_SIMILARITY = 0.5
# Rows cannot show these, but explanations are worded from the phrases that were read.
_SLIPS = re.compile(
    r"skip name:(content|proper):(same|like):True|loose name again|again:show|tally"
)
Matcher = Callable[[sqlite3.Connection, str, Any], bool]


class Label(IntEnum):
    WRONG = 0
    LUCKY = 1  # the right rows, though another candidate is closer to the known SQL
    SLOPPY = 2  # as close as any, but it passes over more words that have a meaning
    RIGHT = 3


class Verdict(NamedTuple):
    is_right: bool  # it gives the known rows
    similarity: float  # to the known SQL
    slips: int


class Labeller:
    def __init__(
        self, source: Source, catalog: Catalog, db: sqlite3.Connection, matches: Matcher
    ) -> None:
        self._source = source
        self._catalog = catalog
        self.db = db
        self._matches = matches
        self.signer = Signer(catalog)
        self.ran: dict[tuple[str, Reading], bool] = {}
        self._known: dict[str, Signature | None] = {}

    def known(self, sql: str) -> Signature | None:
        if sql not in self._known:
            self._known[sql] = None
            with suppress(NLProvError):
                self._known[sql] = self.signer.sign(lift(sql, self._catalog))
        return self._known[sql]

    def judge(self, sql: str, found: Sequence[Ranked]) -> list[Verdict]:
        readings = [entry.candidate.reading for entry in found]
        known = self.known(sql) or frozenset()
        alike = {r: similarity(self.signer.sign(r), known) for r in dict.fromkeys(readings)}
        likely = sorted(alike, key=lambda reading: -alike[reading])[:MOST_RUN]
        least = LEAST_SIMILARITY
        for reading in likely:
            if alike[reading] >= least and self.gives_the_rows(sql, reading):
                least = alike[reading]
        for reading in readings[:1]:
            self.gives_the_rows(sql, reading)
        return [
            Verdict(self.ran.get((sql, reading), False), alike[reading], _slips(entry.features))
            for entry, reading in zip(found, readings, strict=True)
        ]

    def gives_the_rows(self, sql: str, reading: Reading) -> bool:
        if (sql, reading) not in self.ran:
            self.ran[sql, reading] = False
            with suppress(NLProvError):
                query = answers_query(reading, self._catalog)
                rows = list(islice(self._source.stream(query), MOST_ROWS))
                self.ran[sql, reading] = self._matches(self.db, sql, rows)
        return self.ran[sql, reading]


def _slips(features: Sequence[str]) -> int:
    return sum(map(_is_slip, features))


@cache
def _is_slip(feature: str) -> bool:
    return bool(_SLIPS.fullmatch(feature))


def labels(verdicts: Sequence[Verdict]) -> list[Label]:
    best = max(((v.similarity, -v.slips) for v in verdicts if v.is_right), default=(0.0, 0))

    def label(verdict: Verdict) -> Label:
        if not verdict.is_right:
            return Label.WRONG
        if verdict.similarity < max(best[0], LEAST_SIMILARITY):
            return Label.LUCKY
        return Label.RIGHT if verdict.slips == -best[1] else Label.SLOPPY

    return list(map(label, verdicts))
