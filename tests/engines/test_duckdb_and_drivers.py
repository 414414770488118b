"""DuckDB's limits, folders of Parquet files, and drivers that are not installed."""

import re
import sys

import duckdb
import pytest
from sqlalchemy import text

from nlprov_core import Engine, QueryFailed, QueryTimeout, SetupError
from nlprov_core.sources import open_source
from tests.engines.test_servers import rows

PETS = """
    CREATE TYPE size AS ENUM ('small', 'large');
    CREATE TABLE pet (id UUID PRIMARY KEY, name TEXT, size size, price DECIMAL(6, 2),
        born TIMESTAMPTZ, tags TEXT[], papers JSON);
    INSERT INTO pet VALUES
        (uuid(), 'Rex', 'large', 1.10, '2020-06-01 12:00+02', ['loud'], '{}'),
        (uuid(), 'Tom', 'small', 2.20, '2024-06-01 12:00+02', [], NULL);
    CREATE SCHEMA archive; CREATE TABLE archive.pet AS SELECT 'Laika' AS name
"""


@pytest.fixture
def pets(tmp_path):
    with duckdb.connect(tmp_path / "pets.duckdb") as connection:
        connection.execute(PETS)
        connection.execute(f"COPY pet TO '{tmp_path / 'pet.parquet'}'")
    return tmp_path


@pytest.mark.parametrize("name", ["pets.duckdb", "pet.parquet", ""])
def test_its_types_are_compared_by_meaning(pets, name):
    with Engine.open(pets / name) as engine:
        assert rows(engine, "small pets") == [("Tom",)]
        assert rows(engine, "pets born before 2022") == [("Rex",)]
        assert rows(engine, "total price of pets") == [(3.3,)]
        assert rows(engine, "pets whose tags contain 'loud'") == [("Rex",)]


@pytest.mark.parametrize("name", ["pets.duckdb", "pet.parquet"])
def test_it_writes_nothing_reads_no_other_file_and_stops_in_time(pets, name):
    other, copy = pets / "other.csv", pets / "copy.csv"
    other.write_text("a\n1\n")
    with open_source(pets / name, time_limit=0.5) as source:
        for sql in ("CREATE TABLE t (a INT)", f"FROM '{other}'", f"COPY pet TO '{copy}'"):
            with pytest.raises(QueryFailed):
                source.fetch(text(sql))
        with pytest.raises(QueryTimeout):
            source.fetch(text("SELECT sum(sin(range)) FROM range(1000000000000)"))
    assert not copy.exists()


@pytest.mark.parametrize(
    ("module", "db", "extra"),
    [
        ("psycopg", "postgresql://ann:hunter2@127.0.0.1/shop", "postgres"),
        ("pymysql", "mysql://ann:hunter2@127.0.0.1/shop", "mysql"),
        ("duckdb", "{}/pets.duckdb", "duckdb"),
        ("duckdb", "{}/pet.parquet", "duckdb"),
        ("grpc", "sc://127.0.0.1:1/;token=hunter2", "spark"),
    ],
)
def test_a_missing_driver_gets_its_install_command(pets, monkeypatch, module, db, extra):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(SetupError, match=re.escape(f"pip install 'nlprov-bot[{extra}]'")) as error:
        open_source(db.format(pets))
    assert "hunter2" not in str(error.value)
