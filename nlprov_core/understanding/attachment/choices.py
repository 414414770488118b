"""The open choices in building a Reading, and a best-first walk over them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TypeAlias, TypeVar

from nlprov_core.understanding.meaning import Features, Weights, weigh

T = TypeVar("T")
Script: TypeAlias = tuple[int, ...]  # the rank taken at each choice; the best after its end
MOST_OPTIONS = 4


class DeadEnd(Exception):
    """These phrases, with these choices, make no Reading."""


class Chooser:
    """Follows a script, and remembers the turnings that it passed."""

    def __init__(self, weights: Weights, script: Script = ()) -> None:
        self.features: list[str] = []
        self.weights = weights
        self._script = script
        self._losses: list[list[float]] = []

    def note(self, *features: str) -> None:
        self.features += features

    def pick(self, options: Sequence[tuple[T, Features]]) -> T:
        if not options:
            raise DeadEnd
        index = 0
        if len(options) > 1:
            scores = [weigh(features, self.weights) for _, features in options]
            ranking = sorted(range(len(options)), key=lambda i: -scores[i])[:MOST_OPTIONS]
            turn = len(self._losses)
            index = ranking[self._script[turn] if turn < len(self._script) else 0]
            self._losses.append([scores[ranking[0]] - scores[i] for i in ranking])
        self.features += options[index][1]
        return options[index][0]

    def among(self, name: str, labels: Sequence[str], *contexts: object) -> str:
        """Pick one of a few fixed ways, each weighed in every one of `contexts`."""
        options = [
            (label, (f"{name}:{label}", *(f"{name}:{label}:{context}" for context in contexts)))
            for label in labels
        ]
        return self.pick(options)

    def turnings(self) -> Iterator[tuple[float, Script]]:
        """Scripts that differ in one later choice, and what each is expected to lose."""
        for turn in range(len(self._script), len(self._losses)):
            taken = self._script + (0,) * (turn - len(self._script))
            for rank, loss in enumerate(self._losses[turn][1:], 1):
                yield loss, (*taken, rank)
