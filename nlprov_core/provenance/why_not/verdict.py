"""Whether a suspect is an answer, over all the branches of a Reading and under its limit."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace

from nlprov_core.errors import NotUnderstood
from nlprov_core.provenance.why_not.inquiry import Inquiry
from nlprov_core.provenance.why_not.picky import Blame, blames
from nlprov_core.query.branches import branches_of, counterpart
from nlprov_core.query.reading import Reading
from nlprov_core.query.to_sql import RankedRow, Ranking


@dataclass(frozen=True)
class Finding:
    """The reasons in one branch, best first, and the suspect as that branch knows it."""

    inquiry: Inquiry
    ways: list[Blame]

    @property
    def blame(self) -> Blame:
        return self.ways[0]


@dataclass(frozen=True)
class Verdict:
    reading: Reading
    findings: list[Finding]  # one for each branch

    @property
    def nearest(self) -> Finding:
        return min(self.findings, key=lambda finding: (finding.blame.absent, finding.blame.size))

    @property
    def meets_conditions(self) -> bool:
        return not self.nearest.blame.size

    def lifted(self) -> Reading:
        """The Reading without what its nearest branch is blamed for."""
        if not self.reading.union:
            return self.nearest.blame.lifted
        blame = self.nearest.blame
        first, *rest = (blame.lifted if b == blame.branch else b for b in branches_of(self.reading))
        return replace(first, union=tuple(rest), limit=self.reading.limit)

    def best_row(self) -> RankedRow | None:
        """The suspect's first answer in `lifted`, were there no limit."""
        inquiry, blame = self.nearest.inquiry, self.nearest.blame
        if blame.absent:
            return None
        reading = self.reading
        choices = inquiry.identities(blame.lifted)
        if reading.union:
            own = {term: counterpart(term, reading, blame.branch) for term in reading.identity}
            choices = [{term: c[own[term]] for term in own if own[term] in c} for c in choices]
        ranking = Ranking(replace(self.lifted(), limit=None), inquiry.catalog)
        rows = ranking.read(inquiry.source.fetch(ranking.some(choices).limit(1)))
        return rows[0] if rows else None

    def is_cut(self, row: RankedRow) -> bool:
        """Whether the limit leaves out a row that `best_row` gave."""
        limit = self.reading.limit
        if limit is None or row.rank is None:
            return limit is not None and row.position >= limit
        return row.rank > limit or (row.sorts[0][0] is None and not self.reading.sql_semantics)


def judge(inquiry: Inquiry, reading: Reading) -> Verdict:
    findings = []
    for at, branch in enumerate(branches_of(reading)):
        with suppress(NotUnderstood):  # the suspect plays no part in this branch
            own, suspect = inquiry, inquiry.suspect
            if suspect and at:
                term = counterpart(suspect.term, reading, branch)
                own = replace(inquiry, suspect=replace(suspect, term=term))
            findings.append(Finding(own, blames(own, branch)))
    return Verdict(reading, findings)
