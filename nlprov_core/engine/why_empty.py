"""Which condition emptied a result, and the closest question that has answers."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from nlprov_core.engine.evaluation import Evaluation
from nlprov_core.engine.why_not import blamed_lines, marks_of
from nlprov_core.english.forms import plural
from nlprov_core.phrasing.describe import Describer
from nlprov_core.phrasing.read_back import read_back
from nlprov_core.phrasing.tree import plain
from nlprov_core.phrasing.why_not.empty import no_partner, what_there_is
from nlprov_core.phrasing.why_not.ranks import limit_mark
from nlprov_core.phrasing.words import Words
from nlprov_core.provenance.outline import aggregates, outline
from nlprov_core.provenance.why_not.inquiry import Inquiry
from nlprov_core.provenance.why_not.observe import Observation, observe_groups, observe_rows
from nlprov_core.provenance.why_not.picky import Blame
from nlprov_core.provenance.why_not.verdict import judge
from nlprov_core.query.reading import Comparison, Condition, Constant, Operator, Reading, Thing
from nlprov_core.query.reshape import connecting, restricted
from nlprov_core.query.to_sql import answers_query
from nlprov_core.query.walk import free_terms
from nlprov_core.text import Text

_BLAMED = Text.of("There are no answers, because of the marked words:")


@dataclass(frozen=True, slots=True)
class Emptiness:
    text: Text
    closest: Reading | None = None  # the nearest question that has answers
    closest_label: str = ""


def why_empty(run: Evaluation) -> Emptiness:
    """Also for one overall number, such as a count, that is made of no rows."""
    inquiry = Inquiry(run.source, run.catalog)
    verdict = judge(inquiry, run.reading)
    if verdict.meets_conditions:
        return _cut_by_limit(run, inquiry)
    text = Text(())
    candidates: list[Reading] = []
    for finding in sorted(verdict.findings, key=lambda finding: finding.blame.size):
        blame = finding.blame
        if blame.absent:
            text += Text.of(f"The database has no {plural(run.words.noun(blame.branch.root.id))}.")
            continue
        seen = [observe_rows(inquiry, inquiry.scope(blame.reached), c) for c in blame.conditions]
        groups = [observe_groups(inquiry, blame.lifted, test) for test in blame.having]
        text += _reasons(run, blame, (*seen, *groups))
        candidates += (replace(c, limit=run.reading.limit) for c in _closest(blame, seen, groups))
    if marks := [mark for each in verdict.findings for mark in marks_of(run, each.blame)]:
        text = _BLAMED + blamed_lines(run, marks) + text
    return _with_closest(run, inquiry, text, candidates)


def _reasons(run: Evaluation, blame: Blame, observations: tuple[Observation, ...]) -> Text:
    words = run.words.within(blame.branch)
    describer = Describer(words, outline(blame.branch, run.catalog))
    texts = [no_partner(tie, words) for tie in blame.joins]
    has_others = bool(blame.reached.conditions or blame.lifted.having)
    texts += [what_there_is(seen, describer, has_others) for seen in observations]
    return sum(texts, Text(()))


def _closest(blame: Blame, rows: list[Observation], groups: list[Observation]) -> Iterator[Reading]:
    """First with each bound moved to the nearest value, and then without what is blamed."""
    lifted = blame.lifted
    if blame.joins:
        asked = (lifted.outputs, lifted.per, lifted.having, lifted.order)
        if any(
            term.entity not in {e.id for e in blame.reached.entities} for term in free_terms(asked)
        ):
            return
        lifted = restricted(lifted, {entity.id for entity in blame.reached.entities})
    moved_rows, moved_groups = (tuple(filter(None, map(_moved, each))) for each in (rows, groups))
    if moved_rows or moved_groups:
        conditions, having = lifted.conditions + moved_rows, lifted.having + moved_groups
        yield _trimmed(replace(lifted, conditions=conditions, having=having), rows)
    yield _trimmed(lifted, rows)


def _moved(seen: Observation) -> Condition | None:
    value = seen.values[0][0] if seen.nearest else None
    if seen.term is None or not isinstance(value, int | float | str):
        return None
    test = seen.condition if isinstance(seen.condition, Comparison) else None
    operator = Operator.EQUALS
    if test and test.operator in (Operator.GREATER, Operator.AT_LEAST):
        operator = Operator.AT_LEAST
    elif test and test.operator in (Operator.LESS, Operator.AT_MOST):
        operator = Operator.AT_MOST
    wording = test.wording if test else None
    return Comparison(seen.term, operator, (Constant(value),), wording=wording)


def _trimmed(reading: Reading, lifted: list[Observation]) -> Reading:
    """Without a table that was joined only to be named: "papers in VLDB" becomes "papers"."""
    parts = (reading.outputs, reading.conditions, reading.per, reading.having, reading.order)
    used = {reading.root.id, *(term.entity for term in free_terms(parts))}
    named = {seen.term.entity for seen in lifted if isinstance(seen.term, Thing)} - used
    if not named or (reading.sql_semantics and aggregates(reading)):
        return reading
    others = {e.id for e in reading.entities if not e.bridge and e.id not in named}
    return restricted(reading, connecting(reading, used | others))


def _cut_by_limit(run: Evaluation, inquiry: Inquiry) -> Emptiness:
    if run.total:
        return Emptiness(Text.of("This question has answers."))
    text = _BLAMED + blamed_lines(run, [limit_mark(run.words)])
    if run.reading.order and run.reading.limit:
        text += Text.of(f"No {run.words.term(run.reading.order[0].term)} is known to rank by.")
    return _with_closest(run, inquiry, text, [replace(run.reading, order=(), limit=None)])


def _with_closest(
    run: Evaluation, inquiry: Inquiry, text: Text, candidates: list[Reading]
) -> Emptiness:
    for candidate in candidates:
        # It is no longer the question that was typed, so nothing of that may be marked or noted.
        closest = replace(candidate, question="", notes=())
        query = answers_query(closest, run.catalog).limit(1)
        if inquiry.has_rows(closest) and run.source.fetch(query):
            return Emptiness(text, closest, plain(read_back(Words(closest, run.catalog))))
    return Emptiness(text)
