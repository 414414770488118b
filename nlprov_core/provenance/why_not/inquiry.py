"""Small queries about one suspect, or about every row if there is none."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice

import sqlalchemy as sa

from nlprov_core.catalog import Catalog
from nlprov_core.provenance.evaluate import Key
from nlprov_core.provenance.why_not.suspects import Suspect
from nlprov_core.query.reading import Aggregate, Function, Reading, Term, entities_in
from nlprov_core.query.to_sql import Groups, Scope
from nlprov_core.query.to_sql.dialects import Expression, Query
from nlprov_core.query.walk import terms_tested
from nlprov_core.sources.source import Source

_MOST_GROUPS = 200


@dataclass(frozen=True)
class Inquiry:
    source: Source
    catalog: Catalog
    suspect: Suspect | None = None

    def home(self, reading: Reading) -> int:
        """The entity that the search for a reason starts from."""
        return min(entities_in(self.suspect.term)) if self.suspect else reading.root.id

    def scope(self, reading: Reading) -> Scope:
        """The suspect's assignments."""
        scope, suspect = Scope(reading, self.catalog), self.suspect
        if suspect and entities_in(suspect.term) <= {entity.id for entity in reading.entities}:
            return scope.where(scope.equal_to(suspect.term, suspect.key))
        return scope

    def has_rows(self, reading: Reading) -> bool:
        return self._exists(self.scope(reading).select(sa.literal_column("1")))

    def has_groups(self, reading: Reading) -> bool:
        """Whether one of the suspect's groups meets `having`."""
        groups = self.groups(reading, terms_tested(reading.having))
        return self._exists(self.of_groups(groups, groups.support))

    def groups(self, reading: Reading, terms: Iterable[Term]) -> Groups:
        """The whole groups that the suspect has a row in."""
        scope = Scope(reading, self.catalog)
        tests = (
            sa.and_(sa.true(), *(scope.equal_to(term, key) for term, key in choice.items()))
            for choice in self.identities(reading)
        )
        scope = scope.where(sa.or_(sa.false(), *tests))
        return Groups(scope, reading.identity, (*terms, Aggregate(Function.COUNT)))

    @staticmethod
    def of_groups(groups: Groups, *columns: Expression) -> Query:
        return groups.select(*columns).having(*map(groups.condition, groups.reading.having))

    def identities(self, reading: Reading) -> list[dict[Term, Key]]:
        """Values that pick out the groups that the suspect has a row in."""
        suspect = self.suspect
        if suspect is None or not reading.identity:
            return [{}]
        if suspect.term in reading.identity:
            return [{suspect.term: suspect.key}]
        scope = self.scope(reading)
        columns = {term: scope.columns(term) for term in reading.identity}
        query = scope.select(*(c.label(None) for each in columns.values() for c in each))
        rows = map(iter, self.source.fetch(query.distinct().limit(_MOST_GROUPS)))
        return [{t: tuple(islice(row, len(each))) for t, each in columns.items()} for row in rows]

    def _exists(self, query: Query) -> bool:
        return bool(self.source.fetch(query.limit(1)))
