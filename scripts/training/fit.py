"""Fits weights so that the right candidates of each question get the most probability."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, sparse

from scripts.training.cases import Case
from scripts.training.labels import Label, labels
from scripts.training.pools import Pool

LEAST_DATABASES = 4  # a feature seen in fewer would learn one schema's habits
STEPS = 150
Vector = NDArray[np.float64]


@dataclass
class Table:
    """One row for each candidate; the rows of a question lie together."""

    names: list[str]
    features: sparse.csr_array
    labels: NDArray[np.int8]
    is_found: NDArray[np.bool_]
    starts: NDArray[np.int64]
    cases: list[tuple[str, Case]]

    @property
    def sizes(self) -> NDArray[np.int64]:
        return np.diff(self.starts, append=len(self.labels))


def tabulate(pools: Sequence[Pool], always: Mapping[str, float]) -> Table:
    spread = Counter(name for pool in pools for name in pool.names)
    names = sorted({n for n, dbs in spread.items() if dbs >= LEAST_DATABASES} | {*always})
    places = {name: at for at, name in enumerate(names)}
    rows, marks, found, starts, cases = [], [], [], [], []
    for pool in pools:
        moved = np.array([places.get(name, len(names)) for name in pool.names], dtype=np.int32)
        for number, entries in pool.entries.items():
            if entries:
                starts.append(len(rows))
                cases.append((pool.db, pool.cases[number]))
                rows += [moved[entry.features] for entry in entries.values()]
                marks += labels([(entry.is_right, entry.similarity) for entry in entries.values()])
                found += [entry.is_found for entry in entries.values()]
    columns = np.concatenate(rows)
    ends = np.cumsum([0, *map(len, rows)])
    shape = (len(rows), len(names) + 1)
    matrix = sparse.csr_array((np.ones(len(columns), dtype=np.float32), columns, ends), shape)
    matrix.sum_duplicates()
    return Table(
        names, matrix[:, :-1], np.array(marks, np.int8), np.array(found), np.array(starts), cases
    )


def fit(
    table: Table, learn: NDArray[np.bool_], usable: NDArray[np.bool_], prior: Vector, pull: float
) -> Vector:
    """`learn` picks questions and `usable` features. `pull` draws weights toward `prior`."""
    learn = learn & (np.maximum.reduceat(table.labels, table.starts) == Label.RIGHT)
    rows = np.flatnonzero(np.repeat(learn, table.sizes) & (table.labels != Label.LUCKY))
    owners = np.repeat(np.arange(len(table.starts)), table.sizes)[rows]
    starts = np.flatnonzero(np.diff(owners, prepend=-1))
    sizes = np.diff(starts, append=len(rows))
    matrix = table.features[rows][:, np.flatnonzero(usable)]
    # What a question's candidates share cannot change their order, and is most of the matrix.
    matrix = (matrix - matrix[np.repeat(starts, sizes)]).astype(np.float64)
    matrix.eliminate_zeros()
    transposed = matrix.T.tocsr()
    is_right = table.labels[rows] == Label.RIGHT
    centre = prior[usable]

    def loss(weights: Vector) -> tuple[float, Vector]:
        scores = matrix @ weights
        odds = np.exp(scores - np.repeat(np.maximum.reduceat(scores, starts), sizes)) + 1e-30
        total, right = np.add.reduceat(odds, starts), np.add.reduceat(odds * is_right, starts)
        slope = odds / np.repeat(total, sizes) - odds * is_right / np.repeat(right, sizes)
        away = weights - centre
        value = np.log(total / right).sum() + pull / 2 * away @ away
        return float(value), transposed @ slope + pull * away

    result = optimize.minimize(
        loss, centre, jac=True, method="L-BFGS-B", options={"maxiter": STEPS}
    )
    weights = np.zeros(len(prior))
    weights[usable] = result.x
    return weights


def outcomes(table: Table, scores: Vector) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """For each question: whether the search found a right candidate, and whether it is first."""
    right = table.is_found & (table.labels != Label.WRONG)
    scores = np.where(table.is_found, scores, -np.inf)
    best = np.maximum.reduceat(scores, table.starts)
    best_right = np.maximum.reduceat(np.where(right, scores, -np.inf), table.starts)
    among = np.maximum.reduceat(right, table.starts)
    return among, among & (best_right >= best)
