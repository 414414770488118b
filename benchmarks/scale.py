"""Ask the paper's questions of a bibliography many times as large as `academic.sqlite`.

    python benchmarks/scale.py [--data ../shared/data] [--times 10 40] [--questions 6 10]

Authors, papers and authorships are copied under new keys and numbered names. Organizations and
venues stay, so each has that many times more of them. Time grows no faster than the bare query's
if their ratio is no higher than on the original.

Each size has a process of its own. Its peak memory is read before any bare query runs there.
"""

from __future__ import annotations

import argparse
import resource
import shutil
import sqlite3
import sys
from collections.abc import Mapping
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from explain import SHARED, Case, academic, first_page, on_file, read_cases
from measuring import Times, middle, positive, print_header, print_row, ratio, verdict

QUESTIONS = (4, 6, 7, 10, 13)
MOST_MEGABYTES = 500
COPIES = (
    """INSERT INTO author SELECT aid + :authors * :copy, name || ' ' || :copy, oid, homepage
       FROM author WHERE aid < :authors""",
    """INSERT INTO publication
       SELECT pid + :papers * :copy, title || ' ' || :copy, year, cid, jid, citation_num, doi
       FROM publication WHERE pid < :papers""",
    """INSERT INTO writes SELECT aid + :authors * :copy, pid + :papers * :copy
       FROM writes WHERE aid < :authors""",
)


class Measured(NamedTuple):
    megabytes: int
    runs: dict[int, list[Times]]  # by question


def generate(original: Path, path: Path, times: int) -> int:
    """Gives the number of authorships."""
    shutil.copyfile(original, path)
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.execute("PRAGMA journal_mode = OFF")
        (authors,) = connection.execute("SELECT max(aid) + 1 FROM author").fetchone()
        (papers,) = connection.execute("SELECT max(pid) + 1 FROM publication").fetchone()
        for copy in range(1, times):
            for statement in COPIES:
                connection.execute(statement, {"authors": authors, "papers": papers, "copy": copy})
        connection.execute("ANALYZE")
        return connection.execute("SELECT count(*) FROM writes").fetchone()[0]


def measure(path: Path, cases: Mapping[int, Case], rounds: int) -> Measured:
    with on_file(path) as bench:
        for case in cases.values():
            first_page(bench.engine, case["question"], {})
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        megabytes = peak // (2**20 if sys.platform == "darwin" else 2**10)
        return Measured(megabytes, {n: bench.measure(case, rounds)[1] for n, case in cases.items()})


def main() -> int:
    parser = argparse.ArgumentParser(description="Time explanations on larger bibliographies.")
    parser.add_argument("--data", type=Path, default=SHARED)
    parser.add_argument("--times", type=positive, nargs="+", default=(10, 40))
    parser.add_argument("--rounds", type=positive, default=3)
    parser.add_argument(
        "--questions", type=int, nargs="+", choices=range(1, 16), metavar="1-15", default=QUESTIONS
    )
    args = parser.parse_args()
    cases = {n: case for n, case in read_cases(parser, args.data).items() if n in args.questions}
    print(f"Milliseconds of CPU time, median of {args.rounds}.\n")
    print_header("Times", "Authorships", "Peak MB", "Question", "bare SQL", "first page", "Ratio")
    original: dict[int, float] = {}
    misses = []
    for times in sorted({1, *args.times}):
        with TemporaryDirectory() as folder, ProcessPoolExecutor(1, get_context("spawn")) as child:
            path = Path(folder, "academic.sqlite")
            authorships = generate(academic(args.data), path, times)
            found = child.submit(measure, path, cases, args.rounds).result()
        for number, runs in found.runs.items():
            cost = ratio(runs, "first page", "bare SQL")
            stages = (middle(runs, stage) for stage in ("bare SQL", "first page"))
            print_row(times, authorships, found.megabytes, number, *stages, f"{cost:.2f}")
            if cost > original.setdefault(number, cost):
                misses.append(f"at {times} times, question {number} outgrows its bare query")
        if found.megabytes > MOST_MEGABYTES:
            misses.append(f"at {times} times, the process takes over {MOST_MEGABYTES} MB")
    return verdict(misses)


if __name__ == "__main__":
    sys.exit(main())
