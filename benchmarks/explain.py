"""Time the paper's questions 4 to 15, each stage beside the bare SQL query.

    python benchmarks/explain.py [--data ../shared/data] [--rounds 7] [--questions 6 10]

Times are CPU time, so that other work on the machine counts for little. Each round runs the bare
query and then every stage, and a ratio is the median of the rounds' own ratios.
"""

from __future__ import annotations

import argparse
import json
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from statistics import median
from time import process_time

from nlprov_core import Engine
from nlprov_core.sources import bundled

STAGES = ("bare SQL", "understand", "rank", "summarize", "first page", "open detail")
GOAL, GOAL_QUESTIONS = 1.5, (6, 10)
PAGE = 10

Times = dict[str, float]


@contextmanager
def timed(times: Times, stage: str) -> Iterator[None]:
    start = process_time()
    yield
    times[stage] = 1000 * (process_time() - start)


def one_round(engine: Engine, plain: sqlite3.Connection, case: dict[str, str]) -> tuple[int, Times]:
    times: Times = {}
    with timed(times, "bare SQL"):
        plain.execute(case["sql"]).fetchall()
    with timed(times, "first page"):
        with timed(times, "understand"):
            reading = engine._understand(case["question"])
        with timed(times, "rank"):
            result = engine.run(reading)
            answers = result.answers(limit=PAGE)
        with timed(times, "summarize"):
            texts = [result.heading, *result.notes]
            texts += (text for answer in answers for text in (answer.name, answer.summary()))
            "\n".join(map(str, texts))
    with timed(times, "open detail"):
        str(answers[0].detail().text)
    return result.total, times


def report(engine: Engine, plain: sqlite3.Connection, case: dict[str, str], rounds: int) -> float:
    total, _ = one_round(engine, plain, case)  # loads the language data and warms both page caches
    runs = [one_round(engine, plain, case)[1] for _ in range(rounds)]
    ratios = [times["first page"] / times["bare SQL"] for times in runs]
    cells = " | ".join(f"{median(times[stage] for times in runs):.1f}" for stage in STAGES)
    spread = f"{min(ratios):.2f}–{max(ratios):.2f}"
    print(
        f"| {case['number']} | {total:,} | {cells} | {median(ratios):.2f} ({spread}) |", flush=True
    )
    return median(ratios)


def main() -> int:
    parser = argparse.ArgumentParser(description="Time explanations beside the bare SQL query.")
    parser.add_argument("--data", type=Path, default=Path(__file__).parents[2] / "shared" / "data")
    parser.add_argument("--rounds", type=int, default=7)
    parser.add_argument("--questions", type=int, nargs="+", choices=range(1, 16), metavar="1-15")
    args = parser.parse_args()
    database = args.data / "databases" / "academic.sqlite"
    questions = args.data / "questions" / "bibliography.jsonl"
    if not (database.is_file() and questions.is_file()):
        parser.error(f"needs {database} and {questions}; name their folder with --data")
    if args.rounds < 1:
        parser.error("--rounds must be 1 or more")
    cases = [json.loads(line) for line in questions.read_text(encoding="utf-8").splitlines()]
    print(f"Milliseconds of CPU time, median of {args.rounds}. SQLite {sqlite3.sqlite_version}.\n")
    print(f"| Question | Answers | {' | '.join(STAGES)} | first page / bare SQL |")
    print("|---:" * (len(STAGES) + 3) + "|")
    with (
        Engine.open(database, bundled("config", "vocabularies", "academic.toml")) as engine,
        closing(sqlite3.connect(f"{database.resolve().as_uri()}?mode=ro", uri=True)) as plain,
    ):
        ratios = {
            number: report(engine, plain, {**cases[number - 1], "number": number}, args.rounds)
            for number in args.questions or range(4, 16)
        }
    missed = [number for number in GOAL_QUESTIONS if ratios.get(number, 0) > GOAL]
    for number in missed:
        print(f"\nQuestion {number} takes more than {GOAL} times its bare query.")
    return bool(missed)


if __name__ == "__main__":
    sys.exit(main())
