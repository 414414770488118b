"""Bare names of tables and columns, each with the evidence for it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from nlprov_core.catalog.model import Kind
from nlprov_core.understanding.grammar.chart import ByStart, Chart, Nominal
from nlprov_core.understanding.lexicon.cues import Signal
from nlprov_core.understanding.lexicon.verbs import TABLES_OF_VERB
from nlprov_core.understanding.meaning import Features, Ref
from nlprov_core.understanding.mentions.names import NameMention
from nlprov_core.understanding.mentions.relatedness import Tie
from nlprov_core.understanding.mentions.words import WordClass

MOST_MEANINGS = 7  # of one span
AS_VERB = "table as a verb"


def heads(chart: Chart) -> ByStart[Nominal]:
    """Bare names of tables and columns."""
    named = chart.best(_with_owners(chart, [*_named(chart), *_labels(chart)]), MOST_MEANINGS)
    return ByStart(chart.best([*named, *_by_name(chart, named)], MOST_MEANINGS))


def _with_owners(chart: Chart, nominals: list[Nominal]) -> list[Nominal]:
    """Marks each column by whether its table is the one that it is said to be of."""
    columns: defaultdict[tuple[int, int], list[Nominal]] = defaultdict(list)
    for nominal in nominals:
        if chart.column(nominal.ref) or "label word" in nominal.features:
            columns[nominal.start, nominal.end].append(nominal)
    for span, rivals in columns.items():
        owners = chart.owners(*span)
        owned = [n for n in rivals if n.ref and n.ref.table in owners]
        for nominal in rivals if any(not n.loose for n in owned) else ():
            is_owned = any(nominal is n for n in owned)
            nominal.features += (f"of its owner:{is_owned}",)
            if is_owned and nominal.ref and not nominal.ref.column:
                nominal.features += ("two-part name of its owner",)
    return nominals


def _by_name(chart: Chart, named: list[Nominal]) -> Iterator[Nominal]:
    """ "Names of directors" and "director name" may both be the column director."""
    for cue in chart.cues(Signal.NAME):
        starts = {index for index, _ in chart.after_glue(cue.end, "name")} - {cue.end}
        for nominal in named:
            column = chart.column(nominal.ref)
            if (
                column
                and column.kind is Kind.TEXT
                and not column.noun.endswith("name")
                and "label word" not in nominal.features
            ):
                if nominal.start in starts and chart.question.lower(cue.end) in ("of", "for"):
                    yield nominal.widened(cue.start, "name of a column")
                elif nominal.end == cue.start:
                    yield replace(nominal.widened(nominal.start, "a column's name"), end=cue.end)


def _named(chart: Chart) -> Iterator[Nominal]:
    for name in chart.mentions.names:
        span = (name.start, name.end)
        if _is_half_a_name(chart, name):
            continue
        support = chart.support(name.ref.table, *span)
        if not name.ref.column:
            support = tuple(f"own {feature}" for feature in support)
        features: Features = (*name.features, *support, f"is:{chart.shape(name.ref)}")
        loose = name.tie >= Tie.AGREED
        last = chart.question.words[name.end - 1]
        is_verb = last.kind is WordClass.VERB or (
            last.verb in TABLES_OF_VERB and name.tie is not Tie.AGREED and name.tie > Tie.TYPO
        )
        if not name.ref.column and name.tie > Tie.SAME and is_verb:
            if name.tie > Tie.SYNONYM:
                continue
            features += (AS_VERB,)
        yield Nominal(*span, name.ref, features, noun=name.noun, loose=loose, head=span)


def _is_half_a_name(chart: Chart, name: NameMention) -> bool:
    """A bare "name" is the whole of a two-part name."""
    label, words = chart.catalog.tables[name.ref.table].label, chart.question.words
    is_bare = name.end - name.start == 1 and words[name.start].stem == "name"
    is_split = any(word.lower in ("first", "last", "middle", "family", "given") for word in words)
    return is_bare and not is_split and len(label) > 1 and name.ref.column in label


def _labels(chart: Chart) -> Iterator[Nominal]:
    """ "Name" stands for whatever labels a thing."""
    for cue in chart.cues(Signal.NAME):
        for name in chart.tables_in_play:
            table = chart.catalog.tables[name]
            if table.named:
                ref = Ref(name, table.label[0] if len(table.label) == 1 else None)
                features = (
                    "label word",
                    f"label word:{cue.text.rstrip('s')}:{len(table.label)}",
                    *chart.support(name, cue.start, cue.end),
                )
                yield Nominal(cue.start, cue.end, ref, features, head=(cue.start, cue.end))
