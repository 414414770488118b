"""All the candidates as sparse matrices."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from nlprov_core.understanding.ranking.context import MARK
from scripts.training.cases import Case
from scripts.training.labels import labels
from scripts.training.pools import Pool

LEAST_DATABASES = 4  # a feature seen in fewer would learn one schema's habits
BLIND_EVERY = 12  # these questions get no vectors, so that the weights also work with no model


@dataclass
class Table:
    """One row for each candidate; the rows of a question lie together."""

    names: list[str]
    features: sparse.csr_array
    role_names: list[str]
    roles: sparse.csr_array  # a column for each word of each question, in each role
    vectors: NDArray[np.float32]  # a row for each of those words
    labels: NDArray[np.int8]
    is_found: NDArray[np.bool_]
    readings: NDArray[np.int64]  # equal for candidates that build one Reading
    starts: NDArray[np.int64]
    cases: list[tuple[str, Case]]

    @property
    def sizes(self) -> NDArray[np.int64]:
        return np.diff(self.starts, append=len(self.labels))


def tabulate(pools: Sequence[Pool], always: Mapping[str, float]) -> Table:
    names = sorted(_common({n for n in p.names if n[0] != MARK} for p in pools) | {*always})
    role_names = sorted(_common({_split(n)[1] for n in p.names if n[0] == MARK} for p in pools))
    places = {name: at for at, name in enumerate(names)}
    role_places = {name: at for at, name in enumerate(role_names)}
    features, roles, vectors, starts, cases, entries, marks = [], [], [], [], [], [], []
    words = 0
    for pool in pools:
        columns = np.array([places.get(name, -1) for name in pool.names], dtype=np.int32)
        cells = np.array([_cell(name, role_places) for name in pool.names], dtype=np.int32)
        for number, found in pool.entries.items():
            if not found:
                continue
            starts.append(len(entries))
            cases.append((pool.db, pool.cases[number]))
            for entry in found.values():
                own, played = columns[entry.features], cells[entry.features]
                features.append(own[own >= 0])
                roles.append(played[played >= 0] + words * len(role_names))
            entries += found.values()
            marks += labels([(entry.is_right, entry.similarity) for entry in found.values()])
            vectors.append(pool.vectors[number] * bool(len(cases) % BLIND_EVERY))
            words += len(vectors[-1])
    return Table(
        names,
        _matrix(features, len(names)),
        role_names,
        _matrix(roles, words * len(role_names)),
        np.concatenate(vectors).astype(np.float32),
        np.array(marks, np.int8),
        np.array([entry.is_found for entry in entries]),
        np.array([entry.reading for entry in entries]),
        np.array(starts),
        cases,
    )


def _common(by_database: Iterable[set[str]]) -> set[str]:
    spread = Counter(name for names in by_database for name in names)
    return {name for name, databases in spread.items() if databases >= LEAST_DATABASES}


def _split(name: str) -> tuple[int, str]:
    index, _, role = name[1:].partition(":")
    return int(index), role


def _cell(name: str, role_places: Mapping[str, int]) -> int:
    if name[0] != MARK or _split(name)[1] not in role_places:
        return -1
    index, role = _split(name)
    return index * len(role_places) + role_places[role]


def _matrix(rows: Sequence[NDArray[np.int32]], width: int) -> sparse.csr_array:
    columns, ends = np.concatenate(rows), np.cumsum([0, *map(len, rows)])
    ones = np.ones(len(columns), dtype=np.float32)
    matrix = sparse.csr_array((ones, columns, ends), (len(rows), width))
    matrix.sum_duplicates()
    return matrix
