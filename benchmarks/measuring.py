"""What the speed benchmarks share: a stopwatch, Markdown tables and the verdict."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from statistics import median
from time import process_time

Times = dict[str, float]  # milliseconds, by stage


@contextmanager
def timed(times: Times, stage: str, clock: Callable[[], float] = process_time) -> Iterator[None]:
    start = clock()
    yield
    times[stage] = 1000 * (clock() - start)


def middle(rounds: Iterable[Times], stage: str) -> float:
    return median(times[stage] for times in rounds)


def ratio(rounds: Iterable[Times], stage: str, base: str) -> float:
    """The median of the rounds' own ratios, which a change of load between rounds leaves alone."""
    return median(times[stage] / times[base] for times in rounds)


def print_header(*names: str) -> None:
    print_row(*names)
    print("|---:" * len(names) + "|")


def print_row(*cells: object) -> None:
    print(f"| {' | '.join(map(_shown, cells))} |", flush=True)


def verdict(misses: Sequence[str]) -> int:
    """Prints the goals that were missed, and gives the exit status."""
    print("", *(f"Missed: {miss}." for miss in misses), sep="\n")
    return int(bool(misses))


def positive(text: str) -> int:
    if not text.isdigit() or int(text) < 1:
        raise argparse.ArgumentTypeError("must be a whole number, 1 or more")
    return int(text)


def _shown(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:,.1f}"
    return f"{cell:,}" if isinstance(cell, int) else str(cell)
