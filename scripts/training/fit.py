"""Fits weights so that the right candidates of each question get the most probability."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, sparse

from scripts.training.labels import Label
from scripts.training.table import Table

STEPS = 120
PULL, HEAD_PULL = 3.0, 1.5  # toward the priors, and toward zero
SEARCH_SHARE = 0.4  # the search sees no features of whole Readings, and must rank well too
Vector = NDArray[np.float64]


class Fitted(NamedTuple):
    weights: Vector
    head: NDArray[np.float32]  # a column for each role

    def scores(self, table: Table) -> Vector:
        return table.features @ self.weights + table.roles @ (table.vectors @ self.head).ravel()


def fit(table: Table, learn: NDArray[np.bool_], prior: Vector, start: Fitted) -> Fitted:
    """`learn` picks the questions."""
    learn = learn & (np.maximum.reduceat(table.labels, table.starts) == Label.RIGHT)
    rows = np.flatnonzero(np.repeat(learn, table.sizes) & (table.labels != Label.LUCKY))
    owners = np.repeat(np.arange(len(table.starts)), table.sizes)[rows]
    starts = np.flatnonzero(np.diff(owners, prepend=-1))
    sizes = np.diff(starts, append=len(rows))
    is_right = table.labels[rows] == Label.RIGHT
    is_whole = np.array([name.startswith("=") for name in table.names])

    def differences(matrix: sparse.csr_array) -> sparse.csr_array:
        # What a question's candidates share cannot change their order, and is most of the matrix.
        found = matrix[rows] - matrix[rows[np.repeat(starts, sizes)]]
        found.eliminate_zeros()
        return found

    features, roles = differences(table.features), differences(table.roles)
    local, whole = features[:, ~is_whole], features[:, is_whole]
    shape = (table.vectors.shape[1], len(table.role_names))

    def surprise(scores: Vector) -> tuple[float, NDArray[np.float32]]:
        odds = np.exp(scores - np.repeat(np.maximum.reduceat(scores, starts), sizes)) + 1e-30
        total, right = np.add.reduceat(odds, starts), np.add.reduceat(odds * is_right, starts)
        slope = odds / np.repeat(total, sizes) - odds * is_right / np.repeat(right, sizes)
        return float(np.log(total / right).sum()), slope.astype(np.float32)

    def loss(point: Vector) -> tuple[float, Vector]:
        weights, head = np.split(point.astype(np.float32), [len(prior)])
        in_search = local @ weights[~is_whole]
        in_search += roles @ (table.vectors @ head.reshape(shape)).ravel()
        early, early_slope = surprise(in_search.astype(np.float64))
        late, late_slope = surprise((in_search + whole @ weights[is_whole]).astype(np.float64))
        slope = late_slope + np.float32(SEARCH_SHARE) * early_slope
        away = point[: len(prior)] - prior
        by_weight = PULL * away
        by_weight[~is_whole] += slope @ local
        by_weight[is_whole] += late_slope @ whole
        by_head = (table.vectors.T @ (slope @ roles).reshape(-1, shape[1])).ravel()
        penalty = (PULL * away @ away + HEAD_PULL * float(head @ head)) / 2
        gradient = np.concatenate([by_weight, by_head + HEAD_PULL * head])
        return late + SEARCH_SHARE * early + penalty, gradient

    origin = np.concatenate([start.weights, start.head.ravel()])
    options = {"maxiter": STEPS}
    found = optimize.minimize(loss, origin, jac=True, method="L-BFGS-B", options=options).x
    return Fitted(found[: len(prior)], found[len(prior) :].reshape(shape).astype(np.float32))


def outcomes(table: Table, scores: Vector) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """For each question: whether the search found a right candidate, and whether it is first."""
    right = table.is_found & (table.labels != Label.WRONG)
    scores = np.where(table.is_found, scores, -np.inf)
    best = np.maximum.reduceat(scores, table.starts)
    best_right = np.maximum.reduceat(np.where(right, scores, -np.inf), table.starts)
    among = np.maximum.reduceat(right, table.starts)
    return among, among & (best_right >= best)
