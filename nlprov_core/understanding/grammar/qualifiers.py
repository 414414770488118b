"""Tests of one mention, which may also stand before a noun: "jazz", "discontinued", "2005"."""

from __future__ import annotations

from collections.abc import Iterator

from nlprov_core.catalog.model import Kind, Match, Table
from nlprov_core.query.reading import Operator
from nlprov_core.understanding.grammar.chart import ByStart, Chart, Nominal
from nlprov_core.understanding.grammar.fitting import is_year, tested
from nlprov_core.understanding.grammar.implied import implied, is_temporal
from nlprov_core.understanding.grammar.predicates import Predicate
from nlprov_core.understanding.lexicon.everyday import NEGATIVE_PREFIXES
from nlprov_core.understanding.lexicon.function_words import DO, PREPOSITIONS
from nlprov_core.understanding.lexicon.scales import AGENTS, PLACES
from nlprov_core.understanding.meaning import Act, Features, Job, Phrase, Ref, Use
from nlprov_core.understanding.mentions.values import ValueMention

MOST_KINDS = 3


def qualifiers(chart: Chart, heads: ByStart[Nominal], literals: ByStart[Predicate]) -> list[Phrase]:
    phrases = [_stored(chart, mention) for mention in chart.mentions.values]
    for head in heads:
        column = chart.column(head.ref)
        if column and column.kind is Kind.FLAG:
            uses = head.uses(Act(Job.TEST, operator=Operator.EQUALS, operands=(1,)))
            phrases.append(Phrase(head.start, head.end, uses, "flag", head.features))
    for literal in literals:
        if literal.sort == "date" or (is_year(literal.operands[0]) and not literal.unit):
            for subject in implied(chart, literal.start, literal.end, "date", is_temporal):
                phrases += tested(chart, subject, literal, "dated")
    return [*phrases, *_opposites(chart)]


def stored_use(mention: ValueMention) -> Use:
    value = mention.value
    ref = Ref(value.table, value.parts[0][0])
    act = Act(Job.TEST, ref, operator=Operator.EQUALS, operands=(value,))
    return Use(act, mention.start, mention.end, guessed=mention.guessed, shaky=mention.is_shaky)


def kinds(chart: Chart) -> Iterator[Phrase]:
    """A value that stands for the things that have it: "comedies", "Germans", a bare name."""
    if chart.question.lower(0) in ("who", "whom") and chart.question.lower(1) in DO:
        return  # "who does Ann report to" is not about Ann
    for mention in chart.mentions.values:
        table = chart.catalog.tables[mention.value.table]
        is_label = mention.value.parts[0][0] in table.label
        is_alone = all(chart.is_idle(w) for w in chart.question.words if not mention.has(w))
        if mention.guessed or (not is_alone and chart.names_a_table()):
            continue
        is_plural = chart.question.words[mention.end - 1].is_plural
        for owner in (table, *(_members(chart, table) if is_label else ())):
            how = f"kind:{is_label}:{owner is table}"
            is_common = mention.value.match is not Match.EXACT and is_plural
            features = (*mention.features, how, f"{how}:{is_alone}:{is_common}")
            shown = Use(Act(Job.SHOW, Ref(owner.name)), mention.start, mention.end)
            uses = (shown, stored_use(mention)._replace(modifier=owner is not table))
            yield Phrase(mention.start, mention.end, uses, "show kind", features)


def _members(chart: Chart, category: Table) -> list[Table]:
    """The named things that a table sorts into groups."""
    if category.person or category.titled:
        return []
    catalog = chart.catalog
    found: list[Table] = []
    for step in (step for step in catalog.steps(category.name) if not step.forward):
        table = catalog.tables[step.destination]
        beyond = (catalog.tables[s.destination] for s in catalog.steps(table.name) if s.forward)
        found += beyond if table.is_link else [table]
    return [table for table in found if table.named and table is not category][:MOST_KINDS]


def _opposites(chart: Chart) -> Iterator[Phrase]:
    """ "inactive" for a flag that is off, and "unshipped" for a date that is missing."""
    for word in chart.question.words:
        rests = {word.lower.removeprefix(prefix) for prefix in NEGATIVE_PREFIXES} - {word.lower}
        for ref, column in chart.columns_in_play() if rests else ():
            if rests.isdisjoint(column.noun.split()) or len(min(rests, key=len)) < 4:
                continue
            if column.kind is Kind.FLAG:
                act = Act(Job.TEST, ref, operator=Operator.EQUALS, operands=(0,))
            elif column.kind is Kind.DATE and word.lower.endswith("ed"):
                act = Act(Job.TEST, ref, operator=Operator.MISSING)
            else:
                continue
            span = (word.index, word.index + 1)
            features = ("opposite", *chart.support(ref.table, *span))
            yield Phrase(*span, (Use(act, *span),), "flag", features)


def _stored(chart: Chart, mention: ValueMention) -> Phrase:
    use = stored_use(mention)
    support = chart.support(mention.value.table, mention.start, mention.end)
    shape = "two parts" if len(mention.value.parts) > 1 else chart.shape(use.act.ref)
    features: Features = (*mention.features, *(f"value {f}" for f in support), f"value of:{shape}")
    features += _preposition_fit(chart, mention)
    rivals = [m for m in chart.mentions.values if m[:2] == mention[:2] and not m.guessed]
    # A track's composer column does not outdo the artist of that name.
    is_agent = "value by:agent" in features or _is_an_agent(chart, mention)
    for evidence in () if is_agent else ("table named:True", "table named before:1"):
        is_outdone = not _has_support(chart, mention, evidence) and any(
            _has_support(chart, rival, evidence) and not _is_label(chart, rival) for rival in rivals
        )
        features += (f"another value has its {evidence}",) * is_outdone
    if any(m.ref == use.act.ref and m.whole for m in chart.mentions.names):
        features += ("value column named",)
    elif not _is_label(chart, mention) and any(_is_an_agent(chart, rival) for rival in rivals):
        features += ("value also names an agent",)
    return Phrase(mention.start, mention.end, (use,), "value", features)


def _has_support(chart: Chart, mention: ValueMention, evidence: str) -> bool:
    support = chart.support(mention.value.table, mention.start, mention.end)
    return any(feature.startswith(evidence) for feature in support)


def _is_label(chart: Chart, mention: ValueMention) -> bool:
    return mention.value.parts[0][0] in chart.catalog.tables[mention.value.table].label


def _is_an_agent(chart: Chart, mention: ValueMention) -> bool:
    table = chart.catalog.tables[mention.value.table]
    return _is_label(chart, mention) and table.noun in AGENTS


def _preposition_fit(chart: Chart, mention: ValueMention) -> Features:
    """After "by" comes someone who does things, and after "from" more often a place."""
    start = mention.start
    if chart.question.lower(start - 1) in ("and", "or"):
        start = min((m.start for m in chart.mentions.values if m.end == start - 1), default=start)
    before = chart.question.lower(start - 1)
    if before not in PREPOSITIONS:
        return ()
    table, is_label = chart.catalog.tables[mention.value.table], _is_label(chart, mention)
    nouns = set((table if is_label else table.columns[mention.value.parts[0][0]]).noun.split())
    if nouns & AGENTS or (is_label and table.person):
        return (f"value {before}:{'agent' if is_label else 'agent column'}",)
    sort = "place" if nouns & PLACES else "title" if is_label and table.titled else "other"
    return (f"value {before}:{sort}",)
