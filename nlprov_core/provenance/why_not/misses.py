"""The nearest miss: what a suspect does have, and where that falls short."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from nlprov_core.provenance.anchor import anchored, is_plain
from nlprov_core.provenance.evaluate import Provenance
from nlprov_core.provenance.grounds import Ground
from nlprov_core.provenance.outline import outline
from nlprov_core.provenance.summarize import summarize
from nlprov_core.provenance.ties import Tie
from nlprov_core.provenance.why_not.inquiry import Inquiry
from nlprov_core.provenance.why_not.observe import Observation, observe_rows
from nlprov_core.provenance.why_not.picky import (
    Blame,
    Conditions,
    flattened,
    picky_conditions,
    tested,
)
from nlprov_core.provenance.why_not.suspects import Suspect
from nlprov_core.provenance.why_not.verdict import judge
from nlprov_core.query.reading import Among, AnyOf, Reading, Thing, entities_in
from nlprov_core.query.reshape import connecting, restricted
from nlprov_core.query.to_sql import Scope
from nlprov_core.query.to_sql.dialects import bound
from nlprov_core.query.walk import free_terms


@dataclass(frozen=True)
class Miss:
    branch: Reading
    ground: Ground | None  # the rows that come nearest; None if the data has just changed
    joins: tuple[Tie, ...] = ()
    observations: tuple[Observation, ...] = ()
    forbidden: bool = False  # the ground is what an absence rules out


def misses(inquiry: Inquiry, blame: Blame) -> Iterator[Miss]:
    """One for the joins and plain conditions together, and more for each "or" and subquery."""
    return _misses(inquiry, blame.branch, blame.reached, blame.joins, blame.conditions)


def _misses(
    inquiry: Inquiry, branch: Reading, reached: Reading, joins: tuple[Tie, ...], blamed: Conditions
) -> Iterator[Miss]:
    scope = inquiry.scope(reached)
    plain, further = [], []
    for condition in blamed:
        found: list[Miss] = []
        if isinstance(condition, Among):
            found = list(_inside(inquiry, reached, condition))
        elif isinstance(condition, AnyOf) and tested(condition, scope) is None:
            found = list(_sides(inquiry, branch, reached, condition))
        further += found
        plain += [] if found else [condition]
    if joins:
        owners = {tie.owner.id for tie in joins}
        yield Miss(branch, _ground(inquiry, branch, reached, scope, owners), joins)
    observations, needed = [], set[int]()
    for condition in plain:
        seen = observe_rows(inquiry, scope, condition)
        observations.append(seen)
        needed |= _shown_for(seen, reached)
        if seen.nearest and seen.term and seen.count > 1:
            scope = scope.where(scope.value(seen.term) == bound(seen.values[0][0]))
    if observations:
        # A later bound may have narrowed the rows that an earlier list of values was taken from.
        final = (
            o if o.nearest else observe_rows(inquiry, scope, o.condition) for o in observations
        )
        yield Miss(branch, _ground(inquiry, branch, reached, scope, needed), (), tuple(final))
    yield from further


def _sides(inquiry: Inquiry, branch: Reading, reached: Reading, union: AnyOf) -> Iterator[Miss]:
    for option in union.conditions:
        parts = flattened((option,), reached, inquiry.catalog)
        side = replace(reached, conditions=(*reached.conditions, *parts))
        blamed = picky_conditions(inquiry, side, parts)[0]
        met = tuple(c for c in side.conditions if c not in blamed)
        yield from _misses(inquiry, branch, replace(side, conditions=met), (), blamed)


def _inside(inquiry: Inquiry, reached: Reading, among: Among) -> Iterator[Miss]:
    """Why the suspect is not in a subquery, or how it is in one that it must not be in."""
    test = anchored(among, reached, inquiry.catalog)
    inner = test.reading
    if len(test.terms) != 1 or free_terms(inner) or not is_plain(replace(inner, union=())):
        return
    scope = inquiry.scope(reached)
    keys = inquiry.source.fetch(scope.select(*scope.columns(test.terms[0])).distinct().limit(2))
    if len(keys) != 1 or None in keys[0] or not entities_in(inner.outputs[0]):
        return
    own = replace(inquiry, suspect=Suspect(inner.outputs[0], keys[0]))
    verdict = judge(own, inner)
    if not among.negated:
        for finding in verdict.findings if not verdict.nearest.blame.absent else ():
            yield from () if finding.blame.absent else misses(finding.inquiry, finding.blame)
    elif verdict.meets_conditions:
        own, blame = verdict.nearest.inquiry, verdict.nearest.blame
        everything = {entity.id for entity in blame.branch.entities}
        ground = _ground(own, blame.branch, blame.reached, own.scope(blame.reached), everything)
        yield Miss(blame.branch, ground and _in_full(ground), forbidden=True)


def _in_full(ground: Ground) -> Ground:
    """ "Jazz" may go unsaid of an answer, but here it is the very reason."""
    variables = tuple(replace(variable, quiet=False) for variable in ground.outline.variables)
    plan = replace(ground.outline, variables=variables)
    return replace(ground, provenance=replace(ground.provenance, outline=plan))


def _shown_for(seen: Observation, reached: Reading) -> set[int]:
    """The entities that lead up to a missed condition. A thing of the wrong name is not one."""
    entities = {term.entity for term in free_terms(seen.condition)}
    if isinstance(seen.term, Thing) and (link := reached.entity(seen.term.entity).link):
        above = reached.entity(link.parent)
        while above.bridge and above.link:
            above = reached.entity(above.link.parent)
        return {above.id}
    return entities


def _ground(
    inquiry: Inquiry, branch: Reading, reached: Reading, scope: Scope, needed: set[int]
) -> Ground | None:
    """A summary of `scope` that names the suspect, the conditions that it meets, and `needed`."""
    if inquiry.suspect is None:
        return None
    term = inquiry.suspect.term
    met = tuple(
        condition
        for condition in reached.conditions
        if not (isinstance(condition, Among) and entities_in(condition) == entities_in(term))
    )
    ids = needed | {part.entity for part in free_terms((term, met))}
    told = restricted(replace(branch, conditions=met), connecting(branch, ids))
    told = replace(told, outputs=(term,), per=(), having=(), order=(), limit=None, union=())
    plan = outline(told, inquiry.catalog, inquiry.home(branch))
    provenance = Provenance(inquiry.source, plan, scope)
    summary = summarize(provenance, (), [()], {})[0]
    return Ground(provenance, summary, {}) if summary else None
