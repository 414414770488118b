"""A beam search, left to right, for the best sequences of phrases."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from heapq import nlargest
from operator import itemgetter
from typing import NamedTuple, TypeAlias

from nlprov_core.catalog import Catalog
from nlprov_core.understanding.grammar.chart import ByStart, Chart
from nlprov_core.understanding.grammar.phrases import word_before
from nlprov_core.understanding.meaning import Features, Job, Phrase, Ref, weigh

BEAM = 20
MOST_PHRASES = 20
MARGIN = 10.0  # a sequence this far behind the best does not recover
FARTHEST = 4


class Parse(NamedTuple):
    phrases: tuple[Phrase, ...]
    features: Features
    score: float


@dataclass(frozen=True, slots=True, eq=False)
class _Context:
    """All that the next phrase's score depends on."""

    tag: str
    ref: Ref | None
    tables: frozenset[str]
    shown: bool


# Score, the acts so far (as numbers), context, the phrases so far, and as bits the Refs at work.
_State: TypeAlias = tuple[float, tuple[int, ...], _Context, tuple[Phrase, ...], int]


class Distances:
    """Joins between tables, not counting link tables."""

    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog
        self._known: dict[tuple[str, str], int] = {}

    def between(self, one: str, other: str) -> int:
        if (one, other) not in self._known:
            paths = () if one == other else self._catalog.paths(one, other)
            tables = self._catalog.tables
            lengths = [
                min(FARTHEST, 1 + sum(not tables[step.source].is_link for step in path[1:]))
                for path in paths
            ]
            self._known[one, other] = 0 if one == other else min(lengths, default=FARTHEST + 1)
        return self._known[one, other]


class Search:
    def __init__(self, chart: Chart, phrases: ByStart[Phrase], distances: Distances) -> None:
        self._chart = chart
        self._phrases = phrases
        self._distances = distances
        self._skips = chart.skips
        self._contexts: dict[tuple[object, ...], _Context] = {}
        self._moves: dict[tuple[_Context, Phrase], tuple[float, _Context, Features]] = {}
        self._refs: dict[Ref, int] = {}
        self._start = _Context("start", None, frozenset(), False)

    def best(self, width: int = BEAM) -> list[Parse]:
        size = len(self._chart.question.words)
        reached: list[dict[tuple[int, ...], _State]] = [{} for _ in range(size + 1)]
        reached[0][()] = (0.0, (), self._start, (), 0)
        numbers: dict[object, int] = {}
        for position in range(size):
            beam = _prune(reached[position], width)
            skip = weigh(self._skips[position], self._chart.weights)
            _offer(reached[position + 1], ((s[0] + skip, s[1], s[2], s[3], s[4]) for s in beam))
            for phrase in self._phrases.at(position):
                acts = tuple(numbers.setdefault(use.act, len(numbers)) for use in phrase.uses)
                _offer(reached[phrase.end], self._extended(beam, phrase, acts))
        return [self._parse(state) for state in _prune(reached[size], width) if state[3]]

    def _extended(
        self, beam: list[_State], phrase: Phrase, acts: tuple[int, ...]
    ) -> Iterator[_State]:
        moves = self._moves
        own, working = self._bits(phrase)
        again = weigh(_again(phrase), self._chart.weights)
        for score, before, context, phrases, refs in beam:
            if len(phrases) < MOST_PHRASES:
                move = moves.get((context, phrase)) or self._move(context, phrase)
                score += move[0] + again if refs & own else move[0]
                yield score, before + acts, move[1], (*phrases, phrase), refs | working

    def _bits(self, phrase: Phrase) -> tuple[int, int]:
        """The bit of what a phrase is about, and the same unless it is only an echo."""
        act = phrase.uses[0].act
        own = 1 << self._refs.setdefault(act.ref, len(self._refs)) if act.ref else 0
        return own, 0 if act.job is Job.ECHO else own

    def _move(self, context: _Context, phrase: Phrase) -> tuple[float, _Context, Features]:
        tag, before = phrase.tag, word_before(self._chart.question, phrase.start)
        features = [f"{context.tag}+{tag}", f"{context.tag}+{before}+{tag}"]
        features.append(f"{tag}:shown:{context.shown}")
        table, tables = context.ref.table if context.ref else None, context.tables
        if context.ref and context.ref == phrase.uses[0].act.ref:
            features += [f"same ref:{context.tag}+{tag}", f"same ref:{before}"]
        for use in phrase.uses:
            if use.act.ref is None:
                continue
            new = use.act.ref.table
            if tables:
                distance = min(self._distances.between(old, new) for old in tables)
                features += [f"distance:{distance}", f"{tag}:distance:{distance}"]
                if use is phrase.uses[0] and new == table:
                    features += [f"same table:{context.tag}+{tag}", f"same table:{before}+{tag}"]
            tables |= {new}
        first = phrase.uses[0].act
        key = (
            tag,
            first.ref or context.ref,
            tables,
            context.shown or first.job in (Job.SHOW, Job.SHOW_ALL),
        )
        after = self._contexts.get(key) or self._contexts.setdefault(key, _Context(*key))
        found = tuple(features)
        move = (phrase.score + weigh(found, self._chart.weights), after, found)
        self._moves[context, phrase] = move
        return move

    def _parse(self, state: _State) -> Parse:
        features: list[str] = []
        context, position, refs = self._start, 0, 0
        for phrase in state[3]:
            for skipped in self._skips[position : phrase.start]:
                features += skipped
            _, context, move = self._moves[context, phrase]
            features += phrase.features + move
            own, working = self._bits(phrase)
            features += _again(phrase) if refs & own else ()
            position, refs = phrase.end, refs | working
        for skipped in self._skips[position:]:
            features += skipped
        return Parse(state[3], tuple(features), state[0])


def _again(phrase: Phrase) -> Features:
    return (f"again:{phrase.tag}", f"again:{phrase.tag}:{phrase.uses[0].loose}")


def _offer(states: dict[tuple[int, ...], _State], offered: Iterator[_State]) -> None:
    for state in offered:
        rival = states.get(state[1])
        if rival is None or rival[0] < state[0]:
            states[state[1]] = state


def _prune(states: dict[tuple[int, ...], _State], width: int) -> list[_State]:
    best = nlargest(width, states.values(), key=itemgetter(0))
    return [state for state in best if state[0] >= best[0][0] - MARGIN]
