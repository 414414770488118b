"""All the candidates as one sparse matrix."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from scripts.training.cases import Case
from scripts.training.labels import labels
from scripts.training.pools import Pool

LEAST_DATABASES = 4  # a feature seen in fewer would learn one schema's habits


@dataclass
class Table:
    """One row for each candidate; the rows of a question lie together."""

    names: list[str]
    features: sparse.csr_array
    labels: NDArray[np.int8]
    is_found: NDArray[np.bool_]
    readings: NDArray[np.int64]  # equal for candidates that build one Reading
    starts: NDArray[np.int64]
    cases: list[tuple[str, Case]]

    @property
    def sizes(self) -> NDArray[np.int64]:
        return np.diff(self.starts, append=len(self.labels))


def tabulate(pools: Sequence[Pool], always: Iterable[str]) -> Table:
    spread = Counter(name for pool in pools for name in pool.names)
    names = sorted({n for n, dbs in spread.items() if dbs >= LEAST_DATABASES} | {*always})
    places = {name: at for at, name in enumerate(names)}
    rows, starts, cases, entries, marks = [], [], [], [], []
    for pool in pools:
        moved = np.array([places.get(name, len(names)) for name in pool.names], dtype=np.int32)
        for number, found in pool.entries.items():
            if found:
                starts.append(len(rows))
                cases.append((pool.db, pool.cases[number]))
                rows += [moved[entry.features] for entry in found.values()]
                entries += found.values()
                marks += labels([entry.verdict for entry in found.values()])
    columns, ends = np.concatenate(rows), np.cumsum([0, *map(len, rows)])
    matrix = sparse.csr_array((np.ones(len(columns)), columns, ends), (len(rows), len(names) + 1))
    matrix.sum_duplicates()
    return Table(
        names,
        matrix[:, :-1],
        np.array(marks, np.int8),
        np.array([entry.is_found for entry in entries]),
        np.array([entry.reading for entry in entries]),
        np.array(starts),
        cases,
    )
