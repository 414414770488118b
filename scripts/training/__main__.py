"""Learns the weights from the `*-fit` questions, and writes them into the package."""

from __future__ import annotations

import argparse
import os
import zlib
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from nlprov_core.understanding.meaning import Weights
from nlprov_core.understanding.ranking import syntax
from nlprov_core.understanding.ranking.model import WEIGHTS_FILE, read_weights
from scripts.training.calibrate import calibrate
from scripts.training.cases import load_cases
from scripts.training.fit import Vector, fit, outcomes
from scripts.training.pools import Pool, gather
from scripts.training.table import Table, tabulate

PRIORS = Path(__file__).parent / "priors.tsv"
FIXED = Path(__file__).parent / "fixed.tsv"
SEED = 20
FOLDS = 4
SMALLEST_WEIGHT = 0.02
CREDIT = """\
# Written by scripts/training.
# Learned from Spider (Yu et al., 2018; CC BY-SA 4.0) and Spider-Syn (Gan et al., 2021; MIT).
"""


def learn(pools: list[Pool], out: Path) -> None:
    """Fits once for each fold of databases, to measure and calibrate, and once on them all."""
    fixed = read_weights(FIXED)
    priors = {**read_weights(PRIORS), **fixed}
    table = tabulate(pools, priors)
    prior = np.array([priors.get(name, 0.0) for name in table.names])
    folds = np.array([zlib.crc32(db.encode()) % FOLDS for db, _ in table.cases])
    is_free = np.array([name not in fixed for name in table.names])
    is_syntax = np.array([name.startswith(syntax.PREFIX) for name in table.names])

    def fit_both(questions: NDArray[np.bool_]) -> Vector:
        """Syntax comes second, so that the other weights do not lean on it."""
        weights = fit(table, questions, prior, ~is_syntax & is_free)
        return fit(table, questions, weights, is_syntax) if is_syntax.any() else weights

    unseen, with_syntax = np.zeros((2, len(table.labels)))
    for fold in range(FOLDS):
        rows, weights = np.repeat(folds == fold, table.sizes), fit_both(folds != fold)
        unseen[rows] = (table.features @ (weights * ~is_syntax))[rows]
        with_syntax[rows] = (table.features @ weights)[rows]
    report(table, unseen, with_syntax)
    final = dict(zip(table.names, fit_both(folds >= 0), strict=True))
    write(out, final | calibrate(table, unseen))


def report(table: Table, scores: Vector, with_syntax: Vector) -> None:
    _, helped = outcomes(table, with_syntax)
    among, first = outcomes(table, scores)
    reachable = np.maximum.reduceat(table.labels, table.starts) > 0
    origins = np.array([case.origin for _, case in table.cases])
    print(f"{len(table.labels)} candidates, {len(table.names)} features; on unseen databases:")
    for name in sorted(set(origins)):
        own = origins == name
        print(
            f"  {name:14}{own.sum():6} questions  in the grammar {reachable[own].mean():.1%}"
            f"  among the candidates {among[own].mean():.1%}  first {first[own].mean():.1%}"
            f"  with spaCy {helped[own].mean():.1%}",
            flush=True,
        )


def write(file: Path, weights: Weights) -> None:
    lines = [
        f"{name}\t{weight:.2f}\n"
        for name, weight in weights.items()
        if abs(weight) >= SMALLEST_WEIGHT and name.isprintable()
    ]
    file.write_text(CREDIT + "".join(lines), encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", type=Path, help="the folder with score.py and data/")
    parser.add_argument("--rounds", type=int, default=1)
    parser.add_argument("--start", type=Path, default=WEIGHTS_FILE, help="guides the first round")
    parser.add_argument("--out", type=Path, default=WEIGHTS_FILE)
    parser.add_argument("--every", type=int, default=1, help="use only every Nth question")
    parser.add_argument("--workers", type=int, default=os.cpu_count())
    parser.add_argument("--spacy-model", help="a trained pipeline, to learn weights for its arcs")
    args = parser.parse_args()

    cases = load_cases(args.shared / "data" / "questions", SEED)
    pools = [Pool(db, found, args.every, SEED) for db, found in sorted(cases.items())]
    for number in range(args.rounds):
        weights = read_weights(args.out if number else args.start)
        job = partial(gather, shared=args.shared, weights=weights, spacy_model=args.spacy_model)
        with ProcessPoolExecutor(args.workers) as workers:
            pools = list(workers.map(job, pools))
        learn(pools, args.out)


if __name__ == "__main__":
    main()
