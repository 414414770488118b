"""Phrases that rank, sort, cut off or group the answers."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from nlprov_core.catalog.model import Kind
from nlprov_core.query.reading import Function
from nlprov_core.understanding.grammar.chart import ByStart, Chart, Nominal
from nlprov_core.understanding.grammar.implied import (
    implied,
    is_about,
    is_upward,
    on_scale,
    quantities_of,
)
from nlprov_core.understanding.grammar.nominals import Nominals
from nlprov_core.understanding.grammar.predicates import Predicate
from nlprov_core.understanding.lexicon.cues import Signal
from nlprov_core.understanding.lexicon.everyday import DATE_PARTS
from nlprov_core.understanding.lexicon.scales import ANY_QUANTITY, LAST, LESS, MORE, TOP
from nlprov_core.understanding.lexicon.verbs import COLUMNS_OF_VERB, OF_MONEY, SPENDING
from nlprov_core.understanding.meaning import Act, Job, Phrase, Use
from nlprov_core.understanding.mentions.pipeline import CueMention

LARGEST_LIMIT = 1000


def rankings(chart: Chart, nominals: Nominals, literals: ByStart[Predicate]) -> Iterator[Phrase]:
    for cue in chart.cues(Signal.SUPERLATIVE):
        is_limit = cue.cue.scale is TOP and literals.at(cue.end)
        for measure in () if is_limit else _ranked_by(chart, nominals, cue):
            if _is_a_quantity(chart, measure) or not _follows_money(chart, cue):
                yield from _best(chart, cue, measure)
    for cue in chart.cues(Signal.COMMONEST):
        yield from _commonest(chart, nominals, cue)
    yield from _limits(chart, literals)
    yield from _sorts(chart, nominals)
    yield from _groups(chart, nominals)


def _follows_money(chart: Chart, cue: CueMention, verbs: frozenset[str] = OF_MONEY) -> bool:
    """ "Paid the most" is about an amount: neither a date, nor how often."""
    is_bare = cue.cue.scale in (MORE, LESS, None) and cue.end - cue.start == 1
    return is_bare and any(w.verb in verbs for w in chart.question.words[: cue.start][-2:])


def _is_a_quantity(chart: Chart, measure: Nominal) -> bool:
    column = chart.column(measure.ref)
    return bool(measure.function) or (column is not None and column.kind is Kind.NUMBER)


def _ranked_by(chart: Chart, nominals: Nominals, cue: CueMention) -> Iterator[Nominal]:
    assert cue.cue.scale is not None
    for nominal in nominals.following(cue.end, "best"):
        if chart.column(nominal.ref):
            yield replace(nominal.widened(cue.start), distinct=False)
        if cue.cue.scale not in (MORE, LESS):
            yield from quantities_of(chart, nominal.widened(cue.start))
        for counted in nominals.counted(nominal.widened(cue.start), "a superlative"):
            if counted.function and cue.cue.scale.adjective in ANY_QUANTITY:
                yield counted
    for measure in nominals.measures_following(cue.end, "best"):
        yield measure.widened(cue.start, "best measure")
    yield from on_scale(chart, cue.start, cue.end, cue.cue.scale)
    # "whose price is the highest"
    for nominal in (*nominals.heads, *nominals.measures):
        if nominal.end <= cue.start and (nominal.function or chart.column(nominal.ref)):
            for index, glue in chart.after_glue(nominal.end, "best last"):
                if index == cue.start:
                    yield replace(nominal.widened(nominal.start, *glue, "best last"), end=cue.end)
    if _follows_money(chart, cue, SPENDING):
        paid = COLUMNS_OF_VERB["spend"]
        for amount in implied(chart, cue.start, cue.end, "money", lambda c: is_about(c, paid)):
            yield amount.widened(cue.start, "spent")
    # "the highest" alone ranks by a column that is named elsewhere.
    yield from nominals.elsewhere(cue.start, cue.end, "best")


def _best(chart: Chart, cue: CueMention, measure: Nominal) -> Iterator[Phrase]:
    assert cue.cue.scale is not None
    if any(use.act.job is Job.SHOW for use in measure.others):
        return
    column = None if measure.function is Function.COUNT else chart.column(measure.ref)
    uses = measure.uses(Act(Job.BEST, descending=is_upward(cue.cue.scale, column)))
    tag = "most" if measure.function is Function.COUNT else "best"
    how = f"best:{measure.function}:{chart.shape(measure.ref)}"
    features = (
        *measure.features,
        how,
        f"{tag}:{cue.text}",
        f"{tag}:{cue.text}:{bool(measure.head)}",
    )
    yield Phrase(measure.start, measure.end, uses, tag, features)


def _commonest(chart: Chart, nominals: Nominals, cue: CueMention) -> Iterator[Phrase]:
    use = Use(Act(Job.BEST, None, Function.COUNT, descending=cue.cue.upward), cue.start, cue.end)
    size = min(cue.end - cue.start, 2)
    says_of_what = any(
        name.start == cue.end and name.is_sure and name.whole and not name.ref.column
        for name in chart.mentions.names
    )
    if _follows_money(chart, cue) or (cue.text in ("most", "fewest") and says_of_what):
        return
    yield Phrase(cue.start, cue.end, (use,), "commonest", (f"commonest:{size}",))


def _limits(chart: Chart, literals: ByStart[Predicate]) -> Iterator[Phrase]:
    superlatives = chart.cues(Signal.SUPERLATIVE)
    for literal in literals:
        count = literal.operands[0]
        if not isinstance(count, int) or not 0 < count <= LARGEST_LIMIT or literal.unit:
            continue
        if "number:ordinal" in literal.features:
            continue
        ranked = bool(superlatives.at(literal.end) or chart.cues(Signal.COMMONEST).at(literal.end))
        features = (*literal.features, f"limit:{ranked}:{count == 1}:{count <= 10}")
        use = Use(Act(Job.LIMIT, limit=count), literal.start, literal.end)
        yield Phrase(literal.start, literal.end, (use,), "limit", features)
        for cue in superlatives:
            scale = cue.cue.scale
            if cue.end == literal.start and scale and (scale in (TOP, LAST) or not scale.nouns):
                act = use.act._replace(descending=scale.upward, scale=scale)
                uses = (Use(act, cue.start, literal.end),)
                yield Phrase(cue.start, literal.end, uses, "top", (*features, f"top:{cue.text}"))


def _sorts(chart: Chart, nominals: Nominals) -> Iterator[Phrase]:
    directions = chart.cues(Signal.DIRECTION)
    for cue in directions:
        act = Act(Job.DIRECTION, descending=not cue.cue.upward, scale=cue.cue.scale)
        use = Use(act, cue.start, cue.end)
        size = min(cue.end - cue.start, 2)
        yield Phrase(cue.start, cue.end, (use,), "direction", (f"direction:{size}",))
        if chart.question.lower(cue.end) == "order":
            yield Phrase(cue.start, cue.end + 1, (use,), "direction", ("direction order",))
        for phrase in _sorted_by(chart, nominals, cue.start, cue.end, "direction"):
            yield replace(phrase, uses=(*phrase.uses, use))
        if cue.cue.scale is not None:
            for key in on_scale(chart, cue.start, cue.end, cue.cue.scale):
                yield Phrase(cue.start, cue.end, (*key.doing(Job.SORT), use), "sort", key.features)
    for cue in chart.cues(Signal.SORT):
        yield from _sorted_by(chart, nominals, cue.start, cue.end, cue.text)
        if cue.text != "by":
            use = Use(Act(Job.DIRECTION), cue.start, cue.end)
            yield Phrase(cue.start, cue.end, (use,), "sorted", (f"sorted:{cue.text}",))
    if any(cue.text != "by" for cue in chart.cues(Signal.SORT)):
        for word in chart.question.words:
            if word.lower in ("and", "then", "of") and word.index > 3:
                for phrase in _sorted_by(chart, nominals, word.index, word.index + 1, word.lower):
                    yield replace(phrase, tag=f"sort {word.lower}")


def _sorted_by(
    chart: Chart, nominals: Nominals, start: int, end: int, cue: str
) -> Iterator[Phrase]:
    for key in (*nominals.following(end, "sort"), *nominals.measures_following(end, "sort")):
        if all(use.act.job is not Job.SHOW for use in key.others):
            how = (f"sort:{cue}", f"sort:{key.function}:{chart.shape(key.ref)}")
            yield Phrase(start, key.end, key.doing(Job.SORT), "sort", (*key.features, *how))


def _groups(chart: Chart, nominals: Nominals) -> Iterator[Phrase]:
    for cue in chart.cues(Signal.EACH):
        for key in nominals.following(cue.end, "each"):
            column = chart.column(key.ref)
            how = [f"each:{cue.text}", f"each:{chart.shape(key.ref)}"]
            if column and column.kind is Kind.TEXT:
                how.append(f"each repeats:{not column.unique}")
            uses = replace(key, distinct=False).doing(Job.EACH)
            yield Phrase(cue.start, key.end, uses, "each", (*key.features, *how))
        if part := DATE_PARTS.get(chart.question.lower(cue.end)):
            for key in implied(chart, cue.end, cue.end + 1, "date", lambda c: c.kind is Kind.DATE):
                uses = key.uses(Act(Job.EACH, part=part))
                features = (*key.features, f"each:{cue.text}", "each part of a date")
                yield Phrase(cue.start, key.end, uses, "each", features)
