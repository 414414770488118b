"""Fits weights so that the right candidates of each question get the most probability."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray
from scipy import optimize

from scripts.training.labels import Label
from scripts.training.table import Table

STEPS = 150
PULL = 3.0  # toward the priors
SEARCH_SHARE = 0.4  # the search sees no features of whole Readings, and must rank well too
Vector = NDArray[np.float64]


def fit(table: Table, learn: NDArray[np.bool_], prior: Vector, free: NDArray[np.bool_]) -> Vector:
    """`learn` picks the questions. Only the `free` weights leave their priors."""
    learn = learn & (np.maximum.reduceat(table.labels, table.starts) == Label.RIGHT)
    rows = np.flatnonzero(np.repeat(learn, table.sizes) & (table.labels != Label.LUCKY))
    owners = np.repeat(np.arange(len(table.starts)), table.sizes)[rows]
    starts = np.flatnonzero(np.diff(owners, prepend=-1))
    sizes = np.diff(starts, append=len(rows))
    is_right = table.labels[rows] == Label.RIGHT
    is_whole = np.array([name.startswith("=") for name in table.names])
    # What a question's candidates share cannot change their order, and is most of the matrix.
    features = table.features[rows] - table.features[rows[np.repeat(starts, sizes)]]
    features.eliminate_zeros()
    is_local, is_whole, fixed = free & ~is_whole, free & is_whole, features @ (prior * ~free)
    local, whole = features[:, is_local], features[:, is_whole]

    def surprise(scores: Vector) -> tuple[float, Vector]:
        odds = np.exp(scores - np.repeat(np.maximum.reduceat(scores, starts), sizes)) + 1e-30
        total, right = np.add.reduceat(odds, starts), np.add.reduceat(odds * is_right, starts)
        slope = odds / np.repeat(total, sizes) - odds * is_right / np.repeat(right, sizes)
        return float(np.log(total / right).sum()), slope

    def loss(weights: Vector) -> tuple[float, Vector]:
        in_search = fixed + local @ weights[is_local]
        early, early_slope = surprise(in_search)
        late, late_slope = surprise(in_search + whole @ weights[is_whole])
        away = weights - prior
        gradient = PULL * away
        gradient[is_local] += (late_slope + SEARCH_SHARE * early_slope) @ local
        gradient[is_whole] += late_slope @ whole
        return late + SEARCH_SHARE * early + PULL * away @ away / 2, gradient

    options = {"maxiter": STEPS}
    return np.array(optimize.minimize(loss, prior, jac=True, method="L-BFGS-B", options=options).x)


def outcomes(table: Table, scores: Vector) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """For each question: whether the search found a right candidate, and whether it is first."""
    right = table.is_found & (table.labels != Label.WRONG)
    scores = np.where(table.is_found, scores, -np.inf)
    best = np.maximum.reduceat(scores, table.starts)
    best_right = np.maximum.reduceat(np.where(right, scores, -np.inf), table.starts)
    among = np.maximum.reduceat(right, table.starts)
    return among, among & (best_right >= best)
