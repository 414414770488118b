import socket
import sqlite3
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from threading import Event

import pytest
from sqlalchemy import Boolean, DateTime, Numeric, column, select, table, text

from nlprov_core.errors import QueryFailed, QueryTimeout, SetupError
from nlprov_core.sources import open_source
from nlprov_core.sources.clock import Clock
from nlprov_core.sources.locate import display_name

NUMBERS = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) "
ENDLESS = text(NUMBERS + "SELECT count(*) FROM n")
ALL = text("SELECT * FROM t")


def build(path, script="CREATE TABLE t (a); INSERT INTO t VALUES (1);"):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)
    return path


@pytest.fixture
def path(tmp_path):
    return build(tmp_path / "a.db")


@pytest.mark.parametrize(
    "statement",
    [
        "INSERT INTO t VALUES (2)",
        "UPDATE t SET a = 2",
        "DELETE FROM t",
        "DROP TABLE t",
        "UPDATE sqlite_master SET sql = ''",
        "CREATE TEMP TABLE u (a)",
        "PRAGMA query_only = OFF",
        "PRAGMA journal_mode = WAL",
        "ATTACH '{folder}/new.db' AS new",
        "VACUUM INTO '{folder}/copy.db'",
        "SELECT 1; DELETE FROM t",
    ],
)
def test_nothing_is_written(path, statement):
    before = path.read_bytes()
    with open_source(path) as source:
        with pytest.raises(QueryFailed):
            source.fetch(text(statement.format(folder=path.parent)))
        assert source.fetch(ALL) == [(1,)]
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]


def test_a_built_in_database_is_read_only_too():
    with open_source("paper") as source, pytest.raises(QueryFailed):
        source.fetch(text("DELETE FROM pub"))


def test_an_endless_query_is_cancelled_and_the_source_still_works(path):
    with open_source(path, time_limit=0.05) as source:
        with pytest.raises(QueryTimeout, match=r"0\.05 s"):
            source.fetch(ENDLESS)
        with pytest.raises(QueryTimeout):
            list(source.stream(text(NUMBERS + "SELECT i FROM n WHERE i < 5000")))
        assert source.fetch(ALL) == [(1,)]


def test_the_callers_time_does_not_count(monkeypatch):
    now = [0]
    monkeypatch.setattr("time.monotonic", lambda: now[0])
    clock = Clock(10, Event())
    with clock.paused():
        now[0] = 100
    assert not clock.expired()
    now[0] = 110
    assert clock.expired()


def test_closing_stops_a_query(path):
    source = open_source(path, time_limit=600)
    rows = source.stream(text(NUMBERS + "SELECT i FROM n WHERE i < 5000"))
    assert next(rows) == (1,)
    source.close()
    with pytest.raises(QueryFailed, match="closed"):
        list(rows)


def test_an_abandoned_stream_does_not_lock_the_database(path):
    with open_source(path) as source:
        rows = source.stream(text(NUMBERS + "SELECT (SELECT a + i FROM t) FROM n"))
        next(rows)
        del rows
        build(path, "INSERT INTO t VALUES (2);")
        assert source.fetch(ALL) == [(1,), (2,)]


def test_a_timeout_in_one_thread_leaves_the_others_alone():
    def run(number):
        if number == 0:
            with pytest.raises(QueryTimeout):
                source.fetch(ENDLESS)
        return source.fetch(
            select(text("count(*) + :n").bindparams(n=number)).select_from(table("pub"))
        )

    with open_source("paper", time_limit=1) as source, ThreadPoolExecutor(8) as pool:
        assert list(pool.map(run, range(40))) == [[(4 + n,)] for n in range(40)]


def test_values_come_as_stored(tmp_path):
    script = (
        "CREATE TABLE t (a DATETIME, b NUMERIC, c BOOLEAN); INSERT INTO t VALUES ('soon', 1.5, 2)"
    )
    typed = table("t", column("a", DateTime), column("b", Numeric), column("c", Boolean))
    with open_source(build(tmp_path / "a.db", script)) as source:
        (row,) = source.fetch(select(typed))
    assert [(value, type(value)) for value in row] == [("soon", str), (1.5, float), (2, int)]


def test_text_that_is_not_utf_8_can_be_read_and_found_again(tmp_path):
    script = """CREATE TABLE t (id, "a?");
        INSERT INTO t VALUES (1, CAST(x'636166e981' AS TEXT)), (2, 'café')"""
    t = table("t", column("id"), column("a?"))
    with open_source(build(tmp_path / "a.db", script)) as source:
        for number, value in source.fetch(select(t)):
            assert value.startswith("café")
            found = select(t.c.id).where(t.c.id > 0, t.c["a?"].in_(["other", value]))
            assert source.fetch(found) == [(number,)]


@pytest.mark.parametrize("name", ["a b.db", "what?mode=rw", "50%25 #1.db", "דוח.sqlite", "demo"])
def test_odd_file_names(tmp_path, name):
    with open_source(str(build(tmp_path / name))) as source:
        assert (source.name, source.fetch(ALL)) == (name, [(1,)])


@pytest.mark.parametrize("url", ["sqlite:///{}", "sqlite:///file:{}?mode=rw&uri=true"])
def test_sqlite_urls_are_read_only(path, url):
    with open_source(url.format(path)) as source:
        assert source.fetch(ALL) == [(1,)]
        with pytest.raises(QueryFailed):
            source.fetch(text("DELETE FROM t"))


@pytest.mark.parametrize(
    ("location", "message"),
    [
        ("{folder}/missing.db", "does not exist"),
        ("sqlite:///{folder}/missing.db", "does not exist"),
        ("{folder}/" + "x" * 500, "does not exist"),
        ("{folder}", "has no CSV"),
        ("{folder}/notes.md", "not a database"),
        ("postgresql://me:a@hunter2@127.0.0.1/x", "%40"),
        ("", "No database"),
        ("sqlite://", "names no file"),
        ("nosuch://me:hunter2@/x", "Unknown kind of database 'nosuch'"),
        ("not a url://me:hunter2@", "not valid"),
    ],
)
def test_a_bad_location_gets_one_clear_line(tmp_path, location, message):
    (tmp_path / "notes.md").write_text("These are notes, and not a database. " * 10)
    with pytest.raises(SetupError, match=message) as raised:
        open_source(location.format(folder=tmp_path))
    assert "\n" not in str(raised.value) and "hunter2" not in str(raised.value)
    assert [file.name for file in tmp_path.iterdir()] == ["notes.md"]


@pytest.mark.parametrize("limit", [0, -1, float("nan")])
def test_a_bad_time_limit(limit):
    with pytest.raises(SetupError, match="above 0"):
        open_source("paper", limit)


@pytest.fixture
def closed_port():
    """A loopback port that this test holds, and on which nothing listens."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield held.getsockname()[1]


@pytest.mark.parametrize(
    ("scheme", "driver", "extra"),
    [("postgres", "psycopg", "postgres"), ("mysql", "pymysql", "mysql")],
)
def test_a_missing_driver_names_its_extra(monkeypatch, closed_port, scheme, driver, extra):
    monkeypatch.setitem(sys.modules, driver, None)
    with pytest.raises(SetupError, match=rf"pip install 'nlprov-bot\[{extra}\]'"):
        open_source(f"{scheme}://me:hunter2@127.0.0.1:{closed_port}/shop")


def test_a_name_holds_no_password():
    url = "postgresql://me:hunter2@db/shop?password=hunter2"
    assert display_name(url) == "postgresql://me:***@db/shop"
