"""Start-up time and memory for 500 tables, and for a column of 5 million different values.

Each start is a process of its own. The built-in `paper` database is the base of the ratios.
"""

import argparse
import json
import random
import resource
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from itertools import islice, product
from pathlib import Path

NOUNS = """account asset batch branch budget campaign carrier claim client contract course depot
    device event invoice lease machine parcel patient permit project route sensor store vendor"""
KINDS = """annual archived civic coastal digital eastern foreign legal local medical mobile
    naval northern private public retail rural southern urban western"""
SYLLABLES = [a + b for a in "bdfgklmnprstvz" for b in "aeiou"]


def made_up_name(number: int) -> str:
    """Different for each number below 70 ** 4."""
    parts = [SYLLABLES[number * 7919 // len(SYLLABLES) ** n % len(SYLLABLES)] for n in range(4)]
    return f"{parts[0]}{parts[1]}x {parts[2]}{parts[3]}q".title()


def many_tables(db: sqlite3.Connection, count: int, rows: int = 1000) -> str:
    """Each has a link to an earlier one, and every second link is undeclared."""
    chance = random.Random(1)
    names = ["_".join(pair) for pair in islice(product(KINDS.split(), NOUNS.split()), count)]
    for at, name in enumerate(names):
        parent = names[chance.randrange(at or 1)]
        declared = f"REFERENCES {parent}" if at % 2 else ""
        db.execute(
            f"CREATE TABLE {name} (id INTEGER PRIMARY KEY, name TEXT, status TEXT, price REAL,"
            f" created DATE, {parent}_id INTEGER {declared})"
        )
        values = (
            (made_up_name(at * rows + n), chance.choice(("open", "closed")), n, 1 + n % 28, n + 1)
            for n in range(rows)
        )
        day = "printf('2024-01-%02d', ?)"
        db.executemany(f"INSERT INTO {name} VALUES (NULL, ?, ?, ?, {day}, ?)", values)
    return f"price of {made_up_name(count * rows - 1)}"


def large_column(db: sqlite3.Connection, count: int) -> str:
    db.execute("CREATE TABLE product (id INTEGER PRIMARY KEY, name TEXT, price REAL)")
    values = ((made_up_name(n), n % 1000) for n in range(count))
    db.executemany("INSERT INTO product VALUES (NULL, ?, ?)", values)
    return f"price of {made_up_name(count - 1)}"


def start_here(db: str, index: str, question: str) -> None:
    from nlprov_core import Engine
    from nlprov_core.catalog import Indexing

    began = time.perf_counter()
    with Engine.open(db, index=Indexing(Path(index))) as engine:
        assert str(engine.ask(question).answers()[0].summary())
    seconds = time.perf_counter() - began
    print(json.dumps([seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024]))


def start(*arguments: object) -> list[float]:
    command = [sys.executable, __file__, "--start", *map(str, arguments)]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tables", type=int, default=500, choices=range(1, 501), metavar="N")
    parser.add_argument("--values", type=int, default=5_000_000)
    parser.add_argument("--start", nargs=3, help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.start:
        return start_here(*args.start)
    cases = (("tables", many_tables, args.tables), ("values", large_column, args.values))
    with tempfile.TemporaryDirectory() as folder:
        base = start("paper", folder, "authors from TAU")
        print("| Database | Start | To the first answer | Peak memory | Index on disk |")
        print("|---|---|---:|---:|---:|")
        print(f"| `paper` | | {base[0]:.1f} s | {base[1]:.0f} MB | |")
        for what, fill, count in cases:
            path, index = Path(folder, f"{what}.sqlite"), Path(folder, what)
            with closing(sqlite3.connect(path)) as db, db:
                question = fill(db, count)
            for turn in ("first", "second"):
                seconds, memory = start(path, index, question)
                size = sum(file.stat().st_size for file in index.rglob("*")) / 1e6
                print(
                    f"| {count:,} {what} | {turn} | {seconds:.1f} s ({seconds / base[0]:.1f}×) | "
                    f"{memory:.0f} MB ({memory / base[1]:.1f}×) | {size:.0f} MB |",
                    flush=True,
                )
    return None


if __name__ == "__main__":
    main()
