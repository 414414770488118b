"""Phrases that say what to show, or only bring a table in."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from nlprov_core.catalog.model import Kind
from nlprov_core.query.reading import Function
from nlprov_core.understanding.grammar.chart import Chart, Nominal
from nlprov_core.understanding.grammar.heads import AS_VERB
from nlprov_core.understanding.grammar.implied import implied, is_about, is_temporal, on_scale
from nlprov_core.understanding.grammar.nominals import Nominals
from nlprov_core.understanding.lexicon.cues import Signal
from nlprov_core.understanding.lexicon.scales import AGENTS, PLACES
from nlprov_core.understanding.lexicon.verbs import NEVER_DONE_BY, TABLES_OF_VERB
from nlprov_core.understanding.meaning import Act, Features, Job, Phrase, Ref, Use
from nlprov_core.understanding.mentions.names import NameMention
from nlprov_core.understanding.mentions.pipeline import CueMention
from nlprov_core.understanding.mentions.relatedness import Tie
from nlprov_core.understanding.mentions.words import Word, WordClass

_OPENINGS = frozenset({"|", "and", ",", ".", "?", "me", "us", "find", "show", "list", "know", "to"})


def outputs(chart: Chart, nominals: Nominals) -> Iterator[Phrase]:
    distinct = {cue.end: cue for cue in chart.cues(Signal.DISTINCT)}
    functions = chart.cues(Signal.FUNCTION)
    for head in nominals.heads:
        is_column = chart.column(head.ref) is not None
        tag = "show" if is_column or "label word" in head.features else "show thing"
        if AS_VERB not in head.features and not _opens_a_clause(chart, head):
            yield _phrase(chart, head, Job.SHOW, tag)
        if tag == "show thing":
            yield _phrase(chart, head, Job.NAME, "name")
        elif not (head.loose or any(c.end == head.end for c in functions.at(head.start))):
            yield _phrase(chart, head, Job.ECHO, "echo")
        if cue := distinct.get(head.start):
            different = replace(
                head.widened(cue.start, "show distinct", f"show {cue.text}"), distinct=True
            )
            yield _phrase(chart, different, Job.SHOW, tag)
    for measure in nominals.measures:
        counted = measure.function is Function.COUNT
        tag = "show count" if counted else "show measure" if measure.function else "show"
        yield _phrase(chart, measure, Job.SHOW, tag)
    for cue in chart.cues(Signal.EVERYTHING):
        use = Use(Act(Job.SHOW_ALL), cue.start, cue.end)
        yield Phrase(cue.start, cue.end, (use,), "show all", (f"show all:{cue.text}",))
    for cue in chart.cues(Signal.ASK):
        if chart.question.lower(cue.start - 1) in _OPENINGS:
            for asked in _asked(chart, cue):
                yield _phrase(chart, asked, Job.SHOW, f"ask {cue.text.split()[0]}")


def _opens_a_clause(chart: Chart, head: Nominal) -> bool:
    """ "Orders *shipped* to France" asks for no column about shipping."""
    word = chart.question.words[head.start]
    is_participle = word.kind is WordClass.VERB and word.lower.endswith("ed")
    follows_things = head.start > 0 and chart.question.words[head.start - 1].is_plural
    is_continued = chart.question.lower(head.start + 1) in ("to", "by", "from", "via")
    return is_participle and follows_things and is_continued and head.end == head.start + 1


def _phrase(chart: Chart, nominal: Nominal, job: Job, tag: str) -> Phrase:
    features = (*nominal.features, f"{tag}:{chart.shape(nominal.ref)}")
    if nominal.head and job in (Job.SHOW, Job.NAME):
        word = chart.question.words[nominal.head[1] - 1]
        features = (*features, f"{tag}:{word.kind}:{word.is_plural}")
    if tag == "show measure" and nominal.head is None and "implied:money" not in features:
        features = (*features, "show an adjective")
    is_cue = any(cue.end == nominal.end for cue in chart.cues(Signal.FUNCTION).at(nominal.start))
    if is_cue and tag == "show" and chart.question.lower(nominal.end) == "of":
        following = chart.question.words[nominal.end + 1 : nominal.end + 4]
        features = (*features, f"show a function word:{any(w.is_plural for w in following)}")
    return Phrase(nominal.start, nominal.end, nominal.doing(job), tag, features)


def _asked(chart: Chart, cue: CueMention) -> Iterator[Nominal]:
    """What a question word may stand for."""
    span = (cue.start, cue.end)
    if cue.cue.scale is not None:
        yield from on_scale(chart, *span, cue.cue.scale)
    elif cue.text in ("when", "what time"):
        yield from implied(chart, *span, "when", is_temporal)
    elif cue.text == "where":
        yield from implied(
            chart, *span, "where", lambda c: c.kind is Kind.TEXT and is_about(c, PLACES)
        )
    elif cue.text in ("who", "whom"):
        yield from implied(
            chart, *span, "who", lambda c: c.kind is Kind.TEXT and is_about(c, AGENTS)
        )
        people = [
            name
            for name, table in chart.catalog.tables.items()
            if table.person and not table.is_aside
        ]
        doers = [
            m.ref.table for m in chart.mentions.names if m.start == cue.end and _is_doer(chart, m)
        ]
        yield from _things(chart, cue, [*doers, *people[:12]] or chart.tables_in_play)
    elif cue.text == "what" and chart.question.lower(cue.end) in ("did", "does", "do", "has"):
        named = [
            name
            for name, table in chart.catalog.tables.items()
            if table.titled and not table.is_aside
        ]
        yield from _things(chart, cue, [*chart.tables_in_play, *named[:4]])


def _is_doer(chart: Chart, name: NameMention) -> bool:
    """A supplier is one who supplies, though it may be no person."""
    is_agent_noun = chart.catalog.tables[name.ref.table].noun.endswith(("er", "or"))
    return is_agent_noun and name.tie is Tie.ROOT and name.ref.column is None


def _things(chart: Chart, cue: CueMention, tables: list[str]) -> Iterator[Nominal]:
    for name in dict.fromkeys(tables):
        table = chart.catalog.tables[name]
        if not table.is_link:
            support = (f"asked {f}" for f in chart.support(name, cue.start, cue.end))
            features: Features = (f"asked:{cue.text}:{table.person}:{table.named}", *support)
            if cue.text == "what":
                features += (f"asked:what:a title:{table.titled}",)
            elif _can_do_it(chart, name, chart.question.words[cue.end : cue.end + 3]):
                features += ("asked:one who does that",)
            yield Nominal(cue.start, cue.end, Ref(name), features)


def _can_do_it(chart: Chart, table: str, words: Sequence[Word]) -> bool:
    """Whether a table is linked to the records of a verb, as customers are to invoices by "buy"."""
    doings = {v.verb for v in chart.catalog.verbs if v.path[0].source == table}
    if any(word.verb in doings for word in words[:1]):
        return True
    tables = chart.catalog.tables
    near = {w for step in chart.catalog.steps(table) for w in tables[step.destination].noun.split()}
    own = set(tables[table].noun.split())
    return any(
        near & TABLES_OF_VERB[word.verb] and not own & NEVER_DONE_BY.get(word.verb, frozenset())
        for word in words
        if word.verb in TABLES_OF_VERB
    )
