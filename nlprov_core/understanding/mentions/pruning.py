"""Drops the meanings that a better one covers, so that each Reading has one derivation."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from nlprov_core.catalog import Catalog
from nlprov_core.catalog.model import Match
from nlprov_core.understanding.meaning import Features
from nlprov_core.understanding.mentions.names import NameMention
from nlprov_core.understanding.mentions.relatedness import Tie
from nlprov_core.understanding.mentions.values import ValueMention
from nlprov_core.understanding.mentions.words import Question

_CROWD = 30  # tables; the search keeps only a few meanings of each span


def best_names(
    names: Sequence[NameMention], question: Question, operators: set[int]
) -> Iterator[NameMention]:
    """`operators` holds cues and the verbs of links, which never mean something merely similar."""
    sure = [m for m in names if m.tie <= Tie.TYPO]
    exact = {i for m in sure if m.whole for i in range(m.start, m.end)}
    compounds = [m for m in sure if m.end - m.start > 1 and _is_tight(m, question)]
    for name in names:
        words = range(name.start, name.end)
        # "number" may still be a phone number, but not "line 1 number building".
        is_weak = name.tie > Tie.TYPO or any(":lacks:other:last" in f for f in name.features)
        if is_weak and operators.issuperset(words):
            continue
        is_outdone = name.tie > Tie.TYPO and exact.issuperset(words)
        if is_outdone and name.tie > Tie.SYNONYM:
            continue
        longer = [m for m in compounds if _is_inside(name, m)]
        if any(m.ref == name.ref for m in longer):
            continue
        extra: Features = ("outdone by an exact name",) * is_outdone
        lacks_a_word = any(":lacks:other:" in feature for feature in name.features)
        extra += ("part of a name, beside a whole one",) * (
            lacks_a_word and exact.issuperset(words)
        )
        if any(m.whole for m in longer):
            extra += (f"inside a name:{name.ref.column is not None}:{name.whole}",)
        yield name._replace(features=name.features + extra) if extra else name


def unless_stored(
    names: Sequence[NameMention], values: Sequence[ValueMention]
) -> Iterator[NameMention]:
    """Words that are a stored value do not also mean a table or column that they only resemble."""
    stored = [m for m in values if not m.guessed]
    covered = {index for m in stored for index in range(m.start, m.end)}
    phrases = {index for m in stored if m.end - m.start > 1 for index in range(m.start, m.end)}
    for name in names:
        words = range(name.start, name.end)
        if name.tie < Tie.AGREED or not (phrases if name.tie is Tie.AGREED else covered) >= {
            *words
        }:
            yield name


def near_the_subject(
    names: Sequence[NameMention], values: Sequence[ValueMention], catalog: Catalog
) -> list[NameMention]:
    """Of hundreds of columns called "price", keeps those near the tables and values mentioned."""
    tables: defaultdict[tuple[int, int], set[str]] = defaultdict(set)
    for name in names:
        if name.ref.column:
            tables[name.start, name.end].add(name.ref.table)
    crowded = {span: found for span, found in tables.items() if len(found) > _CROWD}
    if not crowded:
        return list(names)
    named = {m.ref.table for m in names if not m.ref.column and m.whole and m.is_sure}
    holders = {m.value.table for m in values}
    subjects = named | holders if len(holders) <= _CROWD else named
    near = subjects | {step.destination for table in subjects for step in catalog.steps(table)}
    far = {span: found - near for span, found in crowded.items() if found & near}
    return [m for m in names if not m.ref.column or m.ref.table not in far.get(m[:2], ())]


def best_values(values: Sequence[ValueMention]) -> Iterator[ValueMention]:
    """Marks "Smith" in "Smith Hall", and drops "Ann" where "Ann Lee" is one person's name."""
    exact = [m for m in values if m.value.match is Match.EXACT and m.end - m.start > 1]
    for value in values:
        longer = [m for m in exact if _is_inside(value, m)]
        if not any(_has_column_of(m, value) for m in longer):
            extra = ("value inside another",) * bool(longer)
            yield value._replace(features=value.features + extra)


def _has_column_of(whole: ValueMention, part: ValueMention) -> bool:
    columns = {column for column, _ in whole.value.parts}
    return whole.value.table == part.value.table and part.value.parts[0][0] in columns


def _is_inside(part: NameMention | ValueMention, whole: NameMention | ValueMention) -> bool:
    is_shorter = part.end - part.start < whole.end - whole.start
    return is_shorter and whole.start <= part.start and part.end <= whole.end


def _is_tight(name: NameMention, question: Question) -> bool:
    """Whether the words can only be one name, unlike "students age" or "name and id"."""
    loose = {"with table word", "inner:and", "inner:or", "inner:has", "inner:is", "inner:in"}
    is_reordered = any(feature.endswith(":reordered") for feature in name.features)
    opens_plural = question.words[name.start].is_plural and is_reordered
    return loose.isdisjoint(name.features) and not opens_plural
