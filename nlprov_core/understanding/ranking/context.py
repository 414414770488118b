"""Weights that depend on a word's context: a linear head over the sentence model's vectors.

The feature "@3:sort" says that word 3 plays the role "sort". Its weight is that word's vector
times the role's row in the head, so it differs from question to question.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

MARK = "@"


def at(index: int, role: str) -> str:
    return f"{MARK}{index}:{role}"


class Head:
    def __init__(self, rows: Mapping[str, Sequence[float]]) -> None:
        self.roles = tuple(rows)
        self.matrix = np.array(list(rows.values()), dtype=np.float32)

    def weights(self, vectors: NDArray[np.float32] | None) -> dict[str, float]:
        if vectors is None or not self.roles:
            return {}
        scores: list[list[float]] = (vectors @ self.matrix.T).tolist()
        return {
            at(index, role): score
            for index, row in enumerate(scores)
            for role, score in zip(self.roles, row, strict=True)
        }
