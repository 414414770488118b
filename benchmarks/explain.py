"""Time the paper's questions 4 to 15, each stage beside the bare SQL query.

    python benchmarks/explain.py [--data ../shared/data] [--questions 6 10] [--postgres]

Each round runs the bare query and then every stage, and a ratio or a difference is the median of
the rounds' own. On SQLite, times are CPU time, so that other work on the machine counts for
little. `--postgres` copies the tables to a scratch database on the server that the tests use. That
works in another process, so times are then by the wall clock.
"""

from __future__ import annotations

import argparse
import json
import sqlite3
import sys
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from time import perf_counter, process_time
from typing import Any

from measuring import Times, middle, positive, print_header, print_row, ratio, timed, verdict

from nlprov_core import Engine, NLProvError
from nlprov_core.engine.answer import Answer
from nlprov_core.engine.result import Result
from nlprov_core.sources import bundled

STAGES = ("bare SQL", "understand", "rank", "summarize", "first page", "open detail")
LARGE_QUESTIONS, MOST_RATIO = (6, 10), 1.0
MOST_MILLISECONDS_ABOVE = 40  # on the other questions
PAGE = 10
SHARED = Path(__file__).parents[2] / "shared" / "data"
VOCABULARY = bundled("config", "vocabularies", "academic.toml")

Case = dict[str, str]


@dataclass(frozen=True)
class Bench:
    engine: Engine
    plain: Any  # a connection of the driver, with its default settings
    clock: Callable[[], float] = process_time

    def measure(self, case: Case, rounds: int) -> tuple[int, list[Times]]:
        total, _ = self.one_round(case)  # loads the language data and warms both page caches
        return total, [self.one_round(case)[1] for _ in range(rounds)]

    def one_round(self, case: Case) -> tuple[int, Times]:
        times: Times = {}
        with timed(times, "bare SQL", self.clock), closing(self.plain.cursor()) as cursor:
            cursor.execute(case["sql"])
            cursor.fetchall()
        with timed(times, "first page", self.clock):
            result, answers = first_page(self.engine, case["question"], times, self.clock)
        with timed(times, "open detail", self.clock):
            str(answers[0].detail().text)
        return result.total, times


def first_page(
    engine: Engine, question: str, times: Times, clock: Callable[[], float] = process_time
) -> tuple[Result, list[Answer]]:
    with timed(times, "understand", clock):
        reading = engine._understand(question)
    with timed(times, "rank", clock):
        result = engine.run(reading)
        answers = result.answers(limit=PAGE)
    with timed(times, "summarize", clock):
        texts = [result.heading, *result.notes]
        texts += (text for answer in answers for text in (answer.name, answer.summary()))
        "\n".join(map(str, texts))
    return result, answers


@contextmanager
def on_file(database: Path) -> Iterator[Bench]:
    with (
        Engine.open(database, VOCABULARY, time_limit=600) as engine,
        closing(sqlite3.connect(f"{database.resolve().as_uri()}?mode=ro", uri=True)) as plain,
    ):
        yield Bench(engine, plain)


@contextmanager
def on_postgres(database: Path) -> Iterator[Bench]:
    sys.path.append(str(Path(__file__).parents[1]))  # the tests are no installed package
    from tests.engines import loading, servers

    with servers.postgres_database() as (url, plain):
        loading.load_postgres(plain, loading.read_tables(database))
        with Engine.open(url, VOCABULARY, time_limit=600) as engine:
            yield Bench(engine, plain, perf_counter)


def read_cases(parser: argparse.ArgumentParser, data: Path) -> dict[int, Case]:
    questions = data / "questions" / "bibliography.jsonl"
    if not (questions.is_file() and academic(data).is_file()):
        parser.error(f"needs {academic(data)} and {questions}; name their folder with --data")
    return dict(enumerate(map(json.loads, questions.read_text(encoding="utf-8").splitlines()), 1))


def academic(data: Path) -> Path:
    return data / "databases" / "academic.sqlite"


def report(bench: Bench, number: int, case: Case, rounds: int) -> Iterator[str]:
    """Prints a row, and yields the goal if it is missed."""
    total, runs = bench.measure(case, rounds)
    ratios = [times["first page"] / times["bare SQL"] for times in runs]
    above = median(times["first page"] - times["bare SQL"] for times in runs)
    spread = f"{ratio(runs, 'first page', 'bare SQL'):.2f} ({min(ratios):.2f}–{max(ratios):.2f})"
    print_row(number, total, *(middle(runs, stage) for stage in STAGES), above, spread)
    if number in LARGE_QUESTIONS and median(ratios) > MOST_RATIO:
        yield f"question {number} takes more than {MOST_RATIO} times its bare query"
    if number not in LARGE_QUESTIONS and above > MOST_MILLISECONDS_ABOVE:
        yield f"question {number} takes more than {MOST_MILLISECONDS_ABOVE} ms above its bare query"


def main() -> int:
    parser = argparse.ArgumentParser(description="Time explanations beside the bare SQL query.")
    parser.add_argument("--data", type=Path, default=SHARED)
    parser.add_argument("--postgres", action="store_true", help="on the tests' PostgreSQL")
    parser.add_argument("--rounds", type=positive, default=11)
    parser.add_argument("--questions", type=int, nargs="+", choices=range(1, 16), metavar="1-15")
    args = parser.parse_args()
    cases = read_cases(parser, args.data)
    misses: list[str] = []
    try:
        with (on_postgres if args.postgres else on_file)(academic(args.data)) as bench:
            clock = "by the wall clock" if args.postgres else "of CPU time"
            dialect = bench.engine._source.dialect
            version = ".".join(map(str, dialect.server_version_info or ()))
            print(f"Milliseconds {clock}, median of {args.rounds}, on {dialect.name} {version}.\n")
            print_header("Question", "Answers", *STAGES, "above bare SQL", "first page / bare SQL")
            for number in args.questions or range(4, 16):
                misses += report(bench, number, cases[number], args.rounds)
    except NLProvError as error:
        parser.error(str(error))
    return verdict(misses)


if __name__ == "__main__":
    sys.exit(main())
