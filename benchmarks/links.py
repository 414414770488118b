"""Measure the catalog's links against known SQL, and what opening a database costs.

    python benchmarks/links.py ../shared/data/questions/spider-fit.jsonl
    python benchmarks/links.py --open ../shared/data/databases/academic.sqlite

The questions' databases lie in `databases/`, beside the folder of the question file.
"""

from __future__ import annotations

import argparse
import json
import sqlite3
import time
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias
from unittest.mock import patch

import sqlglot
from sqlglot import exp

from nlprov_core.catalog import load_catalog
from nlprov_core.catalog.model import ForeignKey
from nlprov_core.catalog.reflect import reflect
from nlprov_core.sources import Source, open_source

Join: TypeAlias = frozenset[tuple[str, str]]  # two of (table, column), in lower case


def joins_in(sql: str) -> Iterator[Join]:
    for query in sqlglot.parse_one(sql.lower(), read="sqlite").find_all(exp.Select):
        own = (table for table in query.find_all(exp.Table) if table.parent_select is query)
        tables = {table.alias_or_name: table.name for table in own}
        for equality in query.find_all(exp.EQ):
            sides = [side for side in equality.iter_expressions() if isinstance(side, exp.Column)]
            aliases = {side.table for side in sides} & tables.keys()
            if equality.parent_select is query and len(aliases) == 2:
                yield frozenset((tables[side.table], side.name) for side in sides)


def joins_of(keys: Iterable[ForeignKey]) -> set[Join]:
    return {
        frozenset({(key.table.lower(), here.lower()), (key.target.lower(), there.lower())})
        for key in keys
        for here, there in zip(key.columns, key.target_columns, strict=True)
    }


def inferred_without_keys(source: Source) -> set[Join]:
    schema = reflect(source)
    schema.tables = {name: replace(t, foreign_keys=()) for name, t in schema.tables.items()}
    with patch("nlprov_core.catalog.load.reflect", return_value=schema):
        return joins_of(load_catalog(source).foreign_keys)


def measure_links(questions: Path) -> Counter[str]:
    asked: dict[str, list[Join]] = defaultdict(list)
    for case in map(json.loads, questions.read_text(encoding="utf-8").splitlines()):
        asked[case["db"]] += joins_in(case["sql"])
    totals: Counter[str] = Counter()
    for name, joins in asked.items():
        with open_source(questions.parents[1] / "databases" / f"{name}.sqlite") as source:
            keys, guessed = load_catalog(source).foreign_keys, inferred_without_keys(source)
        known, declared = joins_of(keys), joins_of(key for key in keys if not key.inferred)
        attested = declared | set(joins)
        totals.update(
            {
                "joins in the SQL": len(joins),
                "  declared": sum(join in declared for join in joins),
                "  inferred": sum(join in known - declared for join in joins),
                "links inferred": len(known - declared),
                "  used by the SQL": len((known - declared) & attested),
                "column pairs in declared keys": len(declared),
                "  found again with all keys removed": len(guessed & declared),
                "pairs inferred with all keys removed": len(guessed),
                "  declared or used by the SQL": len(guessed & attested),
            }
        )
    return totals


def opening_ratio(path: Path) -> float:
    """Processor time to build the catalog, over that to fetch every row once."""
    with open_source("paper") as source:
        load_catalog(source)  # loads the dictionary
    start = time.process_time()
    with open_source(path) as source:
        tables = load_catalog(source).tables
    middle = time.process_time()
    with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)) as connection:
        for name in tables:
            quoted = exp.to_identifier(name, quoted=True).sql("sqlite")
            connection.execute(f"SELECT * FROM {quoted}").fetchall()
    print(f"opening: {middle - start:.2f} s")
    return (middle - start) / (time.process_time() - middle)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("file", type=Path, help="questions, or a SQLite file with --open")
    parser.add_argument("--open", action="store_true", help="time the opening of a database")
    arguments = parser.parse_args()
    if arguments.open:
        print(f"{opening_ratio(arguments.file):.1f} times as long as fetching every row")
    else:
        for name, count in measure_links(arguments.file).items():
            print(f"{name:40}{count:6}")


if __name__ == "__main__":
    main()
