"""Learns how far to trust a first Reading, from databases that its ranker never saw."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy import optimize, special

from nlprov_core.understanding.decision.confidence import PREFIX, signals
from scripts.training.fit import Vector
from scripts.training.labels import Label
from scripts.training.table import Table

PULL = 4.0


def calibrate(table: Table, scores: Vector) -> dict[str, float]:
    """`scores` are cross-validated. Gives the weights of a logistic regression."""
    rows, is_right = zip(*_firsts(table, scores), strict=True)
    names = sorted({name for row in rows for name in row})
    matrix = np.array([[row.get(name, 0.0) for name in names] for row in rows])
    truth = np.array(is_right)

    def loss(weights: Vector) -> tuple[float, Vector]:
        logits = matrix @ weights
        value = np.logaddexp(0, np.where(truth, -logits, logits)).sum()
        slope = (special.expit(logits) - truth) @ matrix
        return value + PULL * weights @ weights / 2, slope + PULL * weights

    weights = optimize.minimize(loss, np.zeros(len(names)), jac=True, method="L-BFGS-B").x
    return {PREFIX + name: weight for name, weight in zip(names, weights, strict=True)}


def _firsts(table: Table, scores: Vector) -> Iterator[tuple[dict[str, float], bool]]:
    for start, size in zip(table.starts, table.sizes, strict=True):
        rows = start + np.flatnonzero(table.is_found[start : start + size])
        if len(rows):
            best = rows[np.argmax(scores[rows])]
            odds = np.exp(scores[rows] - scores[best])
            share = odds[table.readings[rows] == table.readings[best]].sum() / odds.sum()
            own = slice(*table.features.indptr[best : best + 2])
            columns = np.repeat(table.features.indices[own], table.features.data[own].astype(int))
            features = [table.names[column] for column in columns]
            yield signals(share, scores[best], features), table.labels[best] != Label.WRONG
