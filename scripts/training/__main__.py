"""Learns the weights from the `*-fit` questions, and writes them into the package."""

from __future__ import annotations

import argparse
import os
import zlib
from collections.abc import Mapping
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np

from nlprov_core.understanding.ranking.context import MARK
from nlprov_core.understanding.ranking.model import WEIGHTS_FILE, Model
from scripts.training.cases import load_cases
from scripts.training.fit import Fitted, fit, outcomes
from scripts.training.pools import Pool, gather
from scripts.training.table import Table, tabulate

PRIORS = Path(__file__).parent / "priors.tsv"
SEED = 20
FOLDS = 4
SMALLEST_WEIGHT = 0.01
CREDIT = """\
# Written by scripts/training. The format is in model.py.
# Learned from Spider (Yu et al., 2018; CC BY-SA 4.0) and Spider-Syn (Gan et al., 2021; MIT).
"""


def fold_of(db: str) -> int:
    return zlib.crc32(db.encode()) % FOLDS


def learn(table: Table, priors: Model, model: Model, held_out: int | None) -> Fitted:
    """Starts from `model`, which only saves steps."""
    questions = np.array([fold_of(db) != held_out for db, _ in table.cases])
    prior, weights = (
        np.array([m.weights.get(n, 0.0) for n in table.names]) for m in (priors, model)
    )
    rows = dict(zip(model.head.roles, model.head.matrix, strict=True))
    blank = np.zeros(table.vectors.shape[1], np.float32)
    head = np.array([rows.get(role, blank) for role in table.role_names]).T
    return fit(table, questions, prior, Fitted(weights, head))


def report(table: Table, fitted: Fitted, held_out: int | None) -> None:
    among, first = outcomes(table, fitted.scores(table))
    reachable = np.maximum.reduceat(table.labels, table.starts) > 0
    groups = np.array(
        [f"{c.origin}{', held out' * (fold_of(db) == held_out)}" for db, c in table.cases]
    )
    for name in sorted(set(groups)):
        own = groups == name
        print(
            f"  {name:24}{own.sum():6} questions  in the grammar {reachable[own].mean():.1%}"
            f"  among the candidates {among[own].mean():.1%}  first {first[own].mean():.1%}",
            flush=True,
        )


def write(file: Path, table: Table, fitted: Fitted, trust: Mapping[str, float]) -> None:
    weights = {**dict(zip(table.names, fitted.weights, strict=True)), **trust}
    lines = [
        f"{name}\t{weight:.2f}"
        for name, weight in weights.items()
        if abs(weight) >= SMALLEST_WEIGHT and name.isprintable()
    ]
    for role, row in zip(table.role_names, fitted.head.T, strict=True):
        lines.append("\t".join((MARK + role, *(f"{weight:.2f}" for weight in row))))
    file.write_text(CREDIT + "\n".join(lines) + "\n", encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", type=Path, help="the folder with score.py and data/")
    parser.add_argument("--rounds", type=int, default=4)
    parser.add_argument("--start", type=Path, default=PRIORS, help="weights for the first round")
    parser.add_argument("--out", type=Path, default=WEIGHTS_FILE)
    parser.add_argument("--hold-out", type=int, choices=range(FOLDS), help="a fold to measure on")
    parser.add_argument("--every", type=int, default=1, help="use only every Nth question")
    parser.add_argument("--workers", type=int, default=os.cpu_count())
    args = parser.parse_args()

    cases = load_cases(args.shared / "data" / "questions", SEED)
    pools = [Pool(db, found[:: args.every]) for db, found in sorted(cases.items())]
    priors, model = Model.read(PRIORS), Model.read(args.start)
    for number in range(1, args.rounds + 1):
        with ProcessPoolExecutor(args.workers) as workers:
            pools = list(workers.map(partial(gather, shared=args.shared, model=model), pools))
        table = tabulate(pools, priors.weights)
        fitted = learn(table, priors, model, args.hold_out)
        print(f"round {number}: {len(table.labels)} candidates, {len(table.names)} features")
        report(table, fitted, args.hold_out)
        write(args.out, table, fitted, {})
        model = Model.read(args.out)


if __name__ == "__main__":
    main()
