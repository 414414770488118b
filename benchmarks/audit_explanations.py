"""Print a seeded sample of explanations to read beside their SQL, or look for crashes in all.

    python benchmarks/audit_explanations.py ../shared/data/questions/spider-fit.jsonl --seed 1
    python benchmarks/audit_explanations.py ../shared/data/questions/spider-fit.jsonl --crashes

The sample has equally many of four kinds: plain, aggregate, top N and nested.
"""

from __future__ import annotations

import argparse
import json
import random
import traceback
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

import sqlglot
from sqlglot import exp

from nlprov_core import Engine, NotUnderstood, Result
from nlprov_core.phrasing.explanation import CHANGED

Case = dict[str, str]
DETAIL_BUDGET = 420
MOST_LINES = 5


def kind_of(sql: str) -> str:
    tree = sqlglot.parse_one(sql, read="sqlite")
    if tree.find(exp.Except, exp.Intersect, exp.Union, exp.Subquery):
        return "nested"
    if tree.find(exp.Limit):
        return "top"
    return "aggregate" if tree.find(exp.AggFunc, exp.Group) else "plain"


def sample(cases: list[Case], size: int, seed: int) -> list[Case]:
    random.Random(seed).shuffle(cases)
    kinds: dict[str, dict[str, Case]] = defaultdict(dict)
    for case in cases:
        kinds[kind_of(case["sql"])].setdefault(case["sql"], case)
    return [case for kind in kinds.values() for case in list(kind.values())[: size // len(kinds)]]


def explained(cases: list[Case], databases: Path) -> Iterator[tuple[Case, Engine]]:
    by_database = defaultdict(list)
    for case in cases:
        by_database[case["db"]].append(case)
    for name, group in sorted(by_database.items()):
        with Engine.open(databases / f"{name}.sqlite") as engine:
            yield from ((case, engine) for case in group)


def forms(result: Result) -> dict[str, str]:
    found = {"read": result.read_back, "head": str(result.heading)}
    for answer in result.answers(limit=1):
        found["row"] = repr(answer.values)
        found["sum"] = str(answer.summary())
        found["one"] = str(answer.single())
        found["all"] = str(answer.detail(budget=DETAIL_BUDGET).text)
    return found


def show(cases: list[Case], databases: Path, only: list[str]) -> None:
    for number, (case, engine) in enumerate(explained(cases, databases), 1):
        print(f"\n{number}. {case['question']}\n   {' '.join(case['sql'].split())}")
        try:
            found = forms(engine.ask(case["question"], sql=case["sql"]))
        except NotUnderstood as refusal:
            found = {"refused": str(refusal)}
        said = set()
        for name, text in found.items():
            if text not in said and (not only or name in only):
                lines = text.splitlines()
                if len(lines) > MOST_LINES:
                    lines[MOST_LINES - 2 : -1] = ["…"]
                print(f"   {name}: " + "\n      ".join(lines))
            said.add(text)


def open_everything(result: Result) -> Iterator[str]:
    yield from forms(result).values()
    yield from map(str, result.notes)
    for answer in result.answers(limit=2):
        yield answer.name
        yield str(answer.summary(len(answer.levels)))
        next(answer.assignments(), None)
        detail = answer.detail(budget=DETAIL_BUDGET)
        if detail.next_offset is not None:
            yield str(answer.detail(offset=detail.next_offset).text)
        while detail.branches:
            detail = answer.detail(detail.branches[0].path, budget=DETAIL_BUDGET)
            yield str(detail.text)


def find_crashes(cases: list[Case], databases: Path) -> None:
    outcomes: Counter[str] = Counter()
    for case, engine in explained(cases, databases):
        try:
            texts = list(open_everything(engine.ask(case["question"], sql=case["sql"])))
            outcome = "unexplained" if CHANGED in texts else "explained"
        except NotUnderstood:
            outcome = "refused"
        except Exception:
            outcome = "crashed"
            print(traceback.format_exc(limit=-2))
        if outcome in ("crashed", "unexplained"):
            print(outcome, case["db"], case["sql"])
        outcomes[outcome] += 1
    print(dict(outcomes))


def main() -> None:
    parser = argparse.ArgumentParser(description="Sample explanations, or look for crashes.")
    parser.add_argument("file", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--size", type=int, help="100 to read, or all with --crashes")
    parser.add_argument("--only", nargs="+", default=[], help="of: read head row sum one all")
    parser.add_argument("--crashes", action="store_true")
    args = parser.parse_args()
    lines = args.file.read_text(encoding="utf-8").splitlines()
    cases = [case for case in map(json.loads, lines) if case["sql"]]
    databases = args.file.parent.parent / "databases"
    if args.crashes:
        find_crashes(sample(cases, args.size, args.seed) if args.size else cases, databases)
    else:
        show(sample(cases, args.size or 100, args.seed), databases, args.only)


if __name__ == "__main__":
    main()
