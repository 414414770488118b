"""What the catalog finds in a column is what queries compare."""

import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from nlprov_core import Engine


@pytest.mark.parametrize(
    ("column", "smaller", "larger", "limit"),
    [
        ("price TEXT", "'$9.50'", "'$1,200'", "100"),
        ("share TEXT", "'9%'", "'10%'", "9.5"),
        ("size TEXT", "'9 MB'", "'10 MB'", "9.5"),
        ("hired DATETIME", "'2002-08-14 00:00:00'", "'2004-01-02 00:00:00'", "'2003'"),
        ("hired TEXT", "'25/12/2002'", "'1/2/2004'", "'2003'"),
        ("month TEXT", "'2002-12'", "'2004-02'", "'2003'"),
        ("updated_at INT", "1600000000000", "1700000000000", "'2022'"),
    ],
)
def test_a_column_is_compared_by_its_real_type(tmp_path, column, smaller, larger, limit):
    with closing(sqlite3.connect(tmp_path / "t.db")) as connection:
        connection.executescript(f"""
            CREATE TABLE item (name TEXT, {column});
            INSERT INTO item VALUES ('smaller', {smaller}), ('larger', {larger});
        """)
    with Engine.open(tmp_path / "t.db") as engine:
        lifted = engine.ask("", sql=f"SELECT name FROM item WHERE {column.split()[0]} < {limit}")
        # Given SQL keeps SQL's meaning, and a question does not.
        as_asked = engine.run(replace(lifted.reading, sql_semantics=False))
        assert list(as_asked.rows()) == [("smaller",)]
