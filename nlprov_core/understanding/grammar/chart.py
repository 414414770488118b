"""The parts that phrases are built from, indexed by the word they start at."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Generic, Protocol, TypeVar

from nlprov_core.catalog import Catalog
from nlprov_core.catalog.model import Column, Kind, Match
from nlprov_core.query.reading import Function
from nlprov_core.understanding.grammar.skips import skip_features
from nlprov_core.understanding.lexicon.cues import Signal
from nlprov_core.understanding.lexicon.function_words import GLUE
from nlprov_core.understanding.meaning import Act, Features, Job, Ref, Use, Weights, weigh
from nlprov_core.understanding.mentions.names import SHAKY, NameMention
from nlprov_core.understanding.mentions.pipeline import CueMention, Mentions
from nlprov_core.understanding.mentions.relatedness import Tie
from nlprov_core.understanding.mentions.words import Word, WordClass

MOST_GLUE = 4
NUMERIC = (Kind.NUMBER, Kind.YEAR)
TEMPORAL = (Kind.DATE, Kind.YEAR)


class Spanned(Protocol):
    @property
    def start(self) -> int: ...


Item = TypeVar("Item", bound=Spanned)


class ByStart(Generic[Item]):
    def __init__(self, items: Iterable[Item] = ()) -> None:
        self.items = list(items)
        self._at: defaultdict[int, list[Item]] = defaultdict(list)
        for item in self.items:
            self._at[item.start].append(item)

    def at(self, start: int) -> list[Item]:
        return self._at.get(start, [])

    def __iter__(self) -> Iterator[Item]:
        return iter(self.items)


@dataclass(slots=True)
class Nominal:
    """A table or column, or a measure of one, with whatever qualifies it."""

    start: int
    end: int
    ref: Ref | None
    features: Features
    function: Function | None = None
    distinct: bool = False
    noun: str | None = None
    loose: bool = False
    head: tuple[int, int] | None = None  # the words that name `ref`
    others: tuple[Use, ...] = ()
    passed: tuple[int, ...] = ()

    def widened(self, start: int, *features: str) -> Nominal:
        # Spelled out, because `dataclasses.replace` is several times slower.
        return Nominal(
            start,
            self.end,
            self.ref,
            self.features + features,
            self.function,
            self.distinct,
            self.noun,
            self.loose,
            self.head,
            self.others,
            self.passed,
        )

    def uses(self, act: Act) -> tuple[Use, ...]:
        act = act._replace(ref=self.ref, function=self.function, distinct=self.distinct)
        start, end = self.head or (self.start, self.end)
        use = Use(
            act,
            start,
            end,
            self.noun,
            loose=self.loose,
            passed=self.passed,
            is_fellow="fellow" in self.features,
            is_scaled="implied:scale" in self.features,
            shaky=SHAKY in self.features,
            head=self.head,
        )
        return (use, *self.others)

    def doing(self, job: Job) -> tuple[Use, ...]:
        return self.uses(Act(job))


class Chart:
    """The mentions of one question, and the evidence they give for each table."""

    def __init__(self, mentions: Mentions, catalog: Catalog, weights: Weights) -> None:
        self.mentions = mentions
        self.question = mentions.question
        self.catalog = catalog
        self.weights = weights
        self.skips = skip_features(mentions)
        self._cues = {s: ByStart(m for m in mentions.cues if m.cue.signal is s) for s in Signal}
        self._tables = sorted(
            (m for m in mentions.names if not m.ref.column and m.tie <= Tie.CLOSE),
            key=lambda m: (m.tie, not m.whole),
        )
        self._clues: defaultdict[str, set[tuple[int, str]]] = defaultdict(set)
        for name in mentions.names:
            if name.ref.column and name.whole and name.tie <= Tie.AGREED:
                self._clues[name.ref.table].add((name.end, "column"))
        for value in mentions.values:
            if value.value.match is not Match.CORRECTED:
                self._clues[value.value.table].add((value.end, "value"))
        self._support: dict[tuple[str, int, int], Features] = {}
        self.tables_in_play = self._tables_in_play()

    def cues(self, signal: Signal) -> ByStart[CueMention]:
        return self._cues[signal]

    def column(self, ref: Ref | None) -> Column | None:
        return self.catalog.column(ref.table, ref.column) if ref and ref.column else None

    def shape(self, ref: Ref | None) -> str:
        """What sort of thing a Ref is, in terms that hold on any schema."""
        if ref is None:
            return "implied"
        table, column = self.catalog.tables[ref.table], self.column(ref)
        if column is None:
            return "role" if ref.via else "link" if table.is_link else "table"
        if column.name in table.key:
            return "label key" if table.named and column.name in table.label else "key"
        if column.name in table.label:
            return "label"
        return "id" if column.identifier else str(column.kind)

    def after_glue(self, start: int, context: str) -> Iterator[tuple[int, Features]]:
        """Where the next part may start, with a feature for each word passed over."""
        passed: Features = ()
        for index in range(start, min(start + MOST_GLUE + 1, len(self.question.words))):
            yield index, passed
            word = self.question.lower(index)
            if word not in GLUE:
                return
            passed = (*passed, f"glue:{context}:{word}")

    def support(self, table: str, start: int, end: int) -> Features:
        """What the rest of the question says for a table that these words may belong to."""
        key = (table, start, end)
        if key not in self._support:
            self._support[key] = tuple(self._find_support(table, start, end))
        return self._support[key]

    def _find_support(self, table: str, start: int, end: int) -> Iterator[str]:
        others = [m for m in self._tables if m.end <= start or m.start >= end]
        own = [m for m in others if m.ref.table == table]
        if own:
            yield f"table named:{own[0].whole}:{own[0].is_sure}"
            later = [m.start for m in others if m.start >= end]
            earlier = [m.end for m in others if m.end <= start]
            if later and any(m.start == min(later) for m in own):
                yield "table named next"
                yield f"table named next:{self.question.lower(end) in ('of', 'for')}"
            if earlier and any(m.end == max(earlier) for m in own):
                yield "table named before"
                yield f"table named before:{min(start - max(earlier), 3)}"
        else:
            yield f"table unnamed:{bool(others)}"
        clues = {kind for position, kind in self._clues[table] if not start < position <= end}
        yield from (f"table has a {kind}" for kind in sorted(clues))
        if self.catalog.tables[table].row_count == 0:
            yield "table empty"

    def names_a_table(self) -> bool:
        return any(m.whole and m.tie <= Tie.AGREED and self._is_noun(m) for m in self._tables)

    def _is_noun(self, name: NameMention) -> bool:
        return self.question.words[name.end - 1].kind is not WordClass.VERB

    def is_idle(self, word: Word) -> bool:
        return word.kind in (WordClass.FUNCTION, WordClass.FILLER)

    def owners(self, start: int, end: int) -> set[str]:
        """The tables that own a column: "artists whose *name*", "*name* and age of the artist"."""
        if self.question.lower(start - 1) in ("whose", "'s"):
            return {m.ref.table for m in self._tables if m.end == start - 1 and m.whole}
        before = [self.question.lower(start - step) for step in (2, 1)]
        is_the_subjects = before[1] in ("by", "their", "its") or before == ["in", "the"]
        if is_the_subjects and self.question.lower(end) != "of":
            earlier = [m for m in self._tables if m.end < start and m.whole]
            return {m.ref.table for m in earlier if m.start == min(m.start for m in earlier)}
        after = (w.index for w in self.question.words[end:] if w.lower in ("of", "for"))
        position = next(after, None)
        starts = {index for index, _ in self.after_glue(position, "")} if position else set()
        later = [m for m in self._tables if m.start >= end and m.whole]
        named = [m for m in later if m.start in starts or m.start - 1 in starts]
        if not named or any(m.end <= (position or 0) and m.start > end + 1 for m in later):
            return set()
        best = max((m.end, -m.start) for m in named)
        return {m.ref.table for m in named if (m.end, -m.start) == best}

    def _tables_in_play(self) -> list[str]:
        """Tables that may supply a column that the question leaves unsaid."""
        tables = [m.ref.table for m in self._tables] + [t for t, c in self._clues.items() if c]
        others = (name for name, table in self.catalog.tables.items() if not table.is_aside)
        tables = list(dict.fromkeys(tables))[:8] or list(islice(others, 12))
        near = [step.destination for table in tables[:4] for step in self.catalog.steps(table)]
        far = [step.destination for table in near[:6] for step in self.catalog.steps(table)]
        return list(dict.fromkeys(tables + near + far))[:16]

    def columns_in_play(self) -> Iterator[tuple[Ref, Column]]:
        for table in self.tables_in_play:
            for column in self.catalog.tables[table].columns.values():
                yield Ref(table, column.name), column

    def best(self, nominals: Iterable[Nominal], most: int) -> list[Nominal]:
        """The best few for each span."""
        spans: defaultdict[tuple[int, int], list[Nominal]] = defaultdict(list)
        for nominal in nominals:
            spans[nominal.start, nominal.end].append(nominal)
        for found in spans.values():
            if len(found) > most:
                found.sort(key=lambda nominal: -weigh(nominal.features, self.weights))
        return [nominal for found in spans.values() for nominal in found[:most]]
