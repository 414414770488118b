"""The grounds of each answer on a page: a few queries for the page, and none for each answer.

An answer rests on the branches of a union that give it, on the subqueries that it is in
("both … and"), and on those that it is not in (absence).
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from nlprov_core.catalog import Catalog
from nlprov_core.provenance.absence import absence
from nlprov_core.provenance.anchor import anchored, is_plain
from nlprov_core.provenance.estimates import EstimatedScope
from nlprov_core.provenance.evaluate import Provenance, key_of
from nlprov_core.provenance.measures import measure, measures_of, row_thing
from nlprov_core.provenance.outline import Outline, aggregates, outline
from nlprov_core.provenance.summarize import Identity, Summary, SummaryFunctions, summarize
from nlprov_core.query.branches import branches_of, counterpart
from nlprov_core.query.reading import Aggregate, Among, Function, Reading, Term, Value, entities_in
from nlprov_core.query.to_sql import RankedRow, Scope
from nlprov_core.query.walk import free_terms
from nlprov_core.sources.source import Source


@dataclass(frozen=True, eq=False)
class Ground:
    """The assignments of one conjunctive query that give one answer."""

    provenance: Provenance
    summary: Summary  # with no cells if an overall measure has no assignments
    measures: Mapping[Term, Value]
    # Subqueries that the answer is in. For one that it is not in: what it has instead.
    sides: dict[Among, Ground] = field(default_factory=dict)

    @property
    def outline(self) -> Outline:
        return self.provenance.outline

    def supporting(self) -> Iterator[Ground]:
        """This, and every other ground that the answer needs with it."""
        yield self
        for among, side in self.sides.items():
            if not among.negated:
                yield from side.supporting()


@dataclass(frozen=True)
class Grounder:
    source: Source
    catalog: Catalog
    functions: SummaryFunctions

    def grounds(self, reading: Reading, rows: Sequence[RankedRow]) -> list[list[Ground]]:
        """For each answer, one Ground for each branch that gives it."""
        found: list[list[Ground]] = [[] for _ in rows]
        for branch in branches_of(reading) if rows else ():
            by = [counterpart(t, reading, branch) if reading.union else t for t in reading.identity]
            known = None if reading.union else [_ranked_measures(reading, row) for row in rows]
            identities = [row.identity for row in rows]
            for grounds, ground in zip(
                found, self._of_branch(branch, by, identities, known), strict=True
            ):
                grounds += [ground] if ground else []
        return found

    def _of_branch(
        self,
        reading: Reading,
        by: Sequence[Term],
        identities: Sequence[Identity],
        known: Sequence[dict[Term, Value] | None] | None = None,
    ) -> list[Ground | None]:
        scope = EstimatedScope(reading, self.catalog)
        whole = Provenance(self.source, outline(reading, self.catalog), scope)
        if not reading.union and known is not None:
            places = [by.index(term) for term in scope.dependencies.essential(by)]
            by = [by[place] for place in places]
            identities = [tuple(identity[place] for place in places) for identity in identities]
        wanted = {*measures_of(reading), *aggregates(reading)}
        if wanted and not (known and wanted <= set(known[0] or ())):
            known = measure(whole, by, identities)
        summaries = summarize(whole, by, identities, self.functions)
        if not by and summaries[0] and Aggregate(Function.COUNT) in reading.outputs[:1]:
            # Only the data can tell which thing a count of joined rows is about.
            counted = row_thing(whole.outline, summaries[0])
            if counted is not whole.outline.subject:
                whole = replace(whole, outline=outline(reading, self.catalog, counted.entity.id))
                summaries = summarize(whole, by, identities, self.functions)
        grounds: list[Ground | None] = []
        for at, summary in enumerate(summaries):
            measures = known[at] if known else {}
            if measures is None or (summary is None and by):
                grounds.append(None)
            else:
                narrowed = whole.narrowed(by, identities[at])
                grounds.append(Ground(narrowed, summary or Summary(0, ()), measures))
        for condition in reading.conditions if by else ():
            if isinstance(condition, Among):
                self._add_sides(condition, whole.outline, [g for g in grounds if g])
        return grounds

    def _add_sides(self, among: Among, plan: Outline, grounds: list[Ground]) -> None:
        test = anchored(among, plan.reading, self.catalog)
        side = self._side_reading(test)
        variables = [variable for term in test.terms if (variable := plan.find(term))]
        if side is None or not variables or len(variables) < len(test.terms):
            return
        if entities_in(test) != {plan.subject.entity.id}:
            return
        grounds = [g for g in grounds if not any(map(g.summary.varies, variables))]
        identities = [
            tuple(key_of(g.summary.cells[v.index], v, plan) for v in variables) for g in grounds
        ]
        found = self._of_branch(side, side.outputs, identities) if grounds else []
        for ground, side_ground in zip(grounds, found, strict=True):
            if side_ground:
                ground.sides[among] = side_ground

    def _side_reading(self, among: Among) -> Reading | None:
        """The subquery as a question about the answer. For absence, without its conditions."""
        inner = replace(among.reading, order=())
        if free_terms(inner) or not among.terms:
            return None
        if is_plain(inner):
            if not among.negated:
                return replace(inner, per=())
            found = absence(inner, self.catalog)
            return found.relaxed if found else None
        decided = Scope(inner, self.catalog).dependencies.decide
        grouped = is_plain(replace(inner, having=())) and not among.negated
        return inner if grouped and all(decided(inner.outputs, t) for t in inner.per) else None


def _ranked_measures(reading: Reading, row: RankedRow) -> dict[Term, Value]:
    terms = (*reading.outputs, *(sort.term for sort in reading.order))
    values = zip(terms, (*row.outputs, *row.sorts), strict=True)
    return {term: value[0] for term, value in values if term in measures_of(reading)}
