import sqlite3
from contextlib import closing

import pytest

from benchmarks.start_up import made_up_name, many_tables
from nlprov_core import Engine

TABLES, ROWS = 100, 20


@pytest.fixture(scope="module")
def engine(tmp_path_factory):
    path = tmp_path_factory.mktemp("many") / "tables.sqlite"
    with closing(sqlite3.connect(path)) as db, db:
        many_tables(db, TABLES, ROWS)
    with Engine.open(path) as opened:
        yield opened


@pytest.mark.parametrize(
    ("question", "rows"),
    [
        (f"price of {made_up_name(TABLES * ROWS - 1)}", [(19,)]),
        ("highest price of coastal vendors", [(19,)]),
        ("how many coastal vendors have a price over 16", [(3,)]),
    ],
)
def test_a_column_that_every_table_has_belongs_to_the_table_meant(engine, question, rows):
    assert list(engine.ask(question).rows()) == rows
