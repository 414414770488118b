"""The shop database, for tests of queries and of what is said about them."""

import sqlite3
from contextlib import closing
from pathlib import Path

HERE = Path(__file__).parent


def build_shop(folder):
    path = folder / "shop.sqlite"
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript((HERE / "shop.sql").read_text(encoding="utf-8"))
    return path


def read_cases(path):
    """The blocks of a text file, each as its lines. Lines that start with -- are comments."""
    blocks = (block.splitlines() for block in path.read_text(encoding="utf-8").split("\n\n"))
    cases = ([line for line in block if not line.startswith("--")] for block in blocks)
    return [case for case in cases if case]
