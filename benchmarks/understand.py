"""Time the reading of questions, with no query run.

    python benchmarks/understand.py ../shared/data/questions/spider-check.jsonl

Each question is read once, so words that are new to the process are timed too. One question on
each database goes first and is not counted: it builds the word tables of that schema.
"""

from __future__ import annotations

import argparse
import json
from collections import defaultdict
from contextlib import suppress
from pathlib import Path
from statistics import median, quantiles
from time import process_time

from nlprov_core import Ambiguous, Engine, NotUnderstood
from nlprov_core.understanding.interpreter import Interpreter

SHARED = Path(__file__).parents[2] / "shared" / "data"


def milliseconds(interpreter: Interpreter, question: str) -> float:
    start = process_time()
    with suppress(Ambiguous, NotUnderstood):
        interpreter.interpret(question, lambda *_: False)
    return 1000 * (process_time() - start)


def main() -> None:
    parser = argparse.ArgumentParser(description="Time the reading of questions.")
    default = SHARED / "questions" / "spider-check.jsonl"
    parser.add_argument("file", type=Path, nargs="?", default=default)
    parser.add_argument("--databases", type=Path, default=SHARED / "databases")
    args = parser.parse_args()
    if not args.file.is_file():
        parser.error(f"needs the question file {args.file}")
    questions = defaultdict(list)
    for case in map(json.loads, args.file.read_text(encoding="utf-8").splitlines()):
        questions[case["db"]].append(case["question"])
    times = []
    for name, asked in questions.items():
        with Engine.open(args.databases / f"{name}.sqlite") as engine:
            interpreter = Interpreter(engine.catalog)
            milliseconds(interpreter, "how many things are there?")
            times += [milliseconds(interpreter, question) for question in asked]
    middle, slow = median(times), quantiles(times, n=100)[-1]
    print(
        f"{len(times)} questions, in ms of CPU time: median {middle:.1f}, "
        f"99th percentile {slow:.0f} ({slow / middle:.1f} times that), longest {max(times):.0f}"
    )


if __name__ == "__main__":
    main()
