"""Learns the weights from the `*-fit` questions, and writes them into the package."""

from __future__ import annotations

import argparse
import os
import zlib
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np

from nlprov_core.understanding.ranking.model import WEIGHTS_FILE, Model
from scripts.training.cases import load_cases
from scripts.training.fit import Table, Vector, fit, outcomes, tabulate
from scripts.training.pools import Pool, gather

PRIORS = Path(__file__).parent / "priors.tsv"
SEED = 20
FOLDS = 4
SEARCH_PULL, RANK_PULL = 3.0, 3.0
SMALLEST_WEIGHT = 0.01
CREDIT = """\
# Written by scripts/training. Columns: feature, weight in the search, weight in the ranking.
# Learned from Spider (Yu et al., 2018; CC BY-SA 4.0) and Spider-Syn (Gan et al., 2021; MIT).
"""


def fold_of(db: str) -> int:
    return zlib.crc32(db.encode()) % FOLDS


def learn(table: Table, priors: Model, held_out: int | None) -> tuple[Vector, Vector]:
    questions = np.array([fold_of(db) != held_out for db, _ in table.cases])
    prior = np.array([priors.rank.get(name, 0.0) for name in table.names])
    is_local = np.array([not name.startswith("=") for name in table.names])
    search = fit(table, questions, is_local, prior, SEARCH_PULL)
    return search, fit(table, questions, np.ones_like(is_local), prior, RANK_PULL)


def report(table: Table, weights: Vector, held_out: int | None) -> None:
    among, first = outcomes(table, table.features @ weights)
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


def write(file: Path, names: list[str], search: Vector, rank: Vector) -> None:
    rows = zip(names, search, rank, strict=True)
    lines = [
        f"{name}\t{a:.2f}\t{b:.2f}\n"
        for name, a, b in rows
        if max(abs(a), abs(b)) >= SMALLEST_WEIGHT and name.isprintable()
    ]
    file.write_text(CREDIT + "".join(lines), encoding="utf-8")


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
        table = tabulate(pools, priors.rank)
        search, rank = learn(table, priors, args.hold_out)
        print(f"round {number}: {len(table.labels)} candidates, {len(table.names)} features")
        report(table, rank, args.hold_out)
        write(args.out, table.names, search, rank)
        model = Model.read(args.out)


if __name__ == "__main__":
    main()
