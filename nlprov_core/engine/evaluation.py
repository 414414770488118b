"""One Reading on one database: the ranked pages, and what all of its answers share."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from nlprov_core.catalog import Catalog
from nlprov_core.lazy import cached_property
from nlprov_core.phrasing.names import named_subject
from nlprov_core.phrasing.words import Words
from nlprov_core.provenance.evaluate import Key
from nlprov_core.provenance.grounds import Grounder
from nlprov_core.provenance.namesakes import (
    MOST_NAMESAKES,
    has_every_match,
    listed_keys,
    ranking_finds_them,
)
from nlprov_core.provenance.summarize import SummaryFunctions
from nlprov_core.query.reading import Lookup, Reading, Thing, Value
from nlprov_core.query.to_sql import RankedRow, Ranking, answers_query
from nlprov_core.query.walk import free_terms
from nlprov_core.sources.source import Source

FIRST_PAGE = 20  # fetched with the total, so that the first screen needs no second pass


class Evaluation:
    def __init__(
        self, source: Source, catalog: Catalog, reading: Reading, functions: SummaryFunctions
    ) -> None:
        self.source = source
        self.catalog = catalog
        self.reading = reading
        self.grounder = Grounder(source, catalog, functions)
        self.words = Words(reading, catalog, self._look_up)
        self.ranking = Ranking(reading, catalog)
        self._looked_up: dict[Lookup, Value] = {}

    def of(self, reading: Reading) -> Evaluation:
        """Another Reading on the same database."""
        return Evaluation(self.source, self.catalog, reading, self.grounder.functions)

    def row(self, identity: tuple[Key, ...]) -> RankedRow | None:
        """The answer that has this identity, on whatever page."""
        found = next((row for row in self.first_page if row.identity == identity), None)
        if found is None and self.total:
            rows = self.ranking.read(self.source.fetch(self.ranking.one(identity)))
            return rows[0] if rows else None
        return found

    @property
    def first_page(self) -> list[RankedRow]:
        return self._first[0]

    def possible_namesakes(self, thing: Thing, rows: Sequence[RankedRow]) -> list[Key] | None:
        """Keys of answers, among them all that share a label with these; None if not known."""
        first, keys = self._first
        if not has_every_match(self.reading) or any(row not in first for row in rows):
            return None
        at = self.reading.identity.index(thing)
        own = {row.identity[at]: row.labels[at] for row in first}
        no_others = self.total <= FIRST_PAGE or (keys is not None and own.keys() >= set(keys))
        return [] if no_others and len(set(own.values())) == len(own) else keys

    @cached_property
    def _first(self) -> tuple[list[RankedRow], list[Key] | None]:
        source, ranking, thing = self.source, self.ranking, named_subject(self.words)
        if thing is None or not ranking_finds_them(source, self.catalog, self.reading, thing):
            return ranking.read(source.fetch(ranking.page(0, FIRST_PAGE))), None
        rows = source.fetch(ranking.page_with_namesakes(FIRST_PAGE, thing, MOST_NAMESAKES + 1))
        return ranking.read(row[:-1] for row in rows), listed_keys(rows[0][-1]) if rows else None

    @property
    def total(self) -> int:
        return self.first_page[0].total if self.first_page else 0

    def page(self, offset: int, limit: int | None) -> list[RankedRow]:
        stop = self.total if limit is None else min(offset + limit, self.total)
        if stop <= FIRST_PAGE or offset >= stop:
            return self.first_page[offset:stop]
        return self.ranking.read(self.source.fetch(self.ranking.page(offset, stop - offset)))

    def stream(self) -> Iterator[RankedRow]:
        if self.total <= FIRST_PAGE:
            return iter(self.first_page)
        return map(self.ranking.read_row, self.source.stream(self.ranking.page()))

    @cached_property
    def leaders(self) -> list[RankedRow]:
        """The first answer of each rank in a top N."""
        firsts: dict[int | None, RankedRow] = {}
        for row in self.page(0, self.reading.limit):
            firsts.setdefault(row.rank, row)
        return list(firsts.values())

    @cached_property
    def runner_up(self) -> RankedRow | None:
        """The best of those that a top N leaves out."""
        ranking = Ranking(replace(self.reading, limit=None), self.catalog)
        rows = ranking.read(self.source.fetch(ranking.page(self.total, 1)))
        return rows[0] if rows and rows[0].sorts[0][0] is not None else None

    def _look_up(self, lookup: Lookup) -> Value:
        if lookup not in self._looked_up:
            rows = []
            if not free_terms(lookup.reading):
                rows = self.source.fetch(answers_query(lookup.reading, self.catalog).limit(2))
            self._looked_up[lookup] = rows[0][0] if len(set(rows)) == 1 else None
        return self._looked_up[lookup]
