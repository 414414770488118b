"""Real schemas, rights, time limits and faults on PostgreSQL and MariaDB."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager

import pytest
from sqlalchemy import text

from nlprov_core import Engine, NotUnderstood, QueryCancelled, QueryFailed, QueryTimeout, SetupError
from nlprov_core.sources import cancellable, open_source
from tests.engines.servers import HOST, mariadb_database, postgres_database
from tests.engines.test_conformance import ask, everything

SLEEP = {
    "postgres": "SELECT pg_sleep(60)",
    "mariadb": "SELECT 1 FROM seq_1_to_9999999999 WHERE seq < rand()",
}
RUNNING = {
    "postgres": "SELECT pid FROM pg_stat_activity WHERE datname = current_database()"
    " AND pid <> pg_backend_pid() AND query LIKE '{}%'",
    "mariadb": "SELECT id FROM information_schema.processlist WHERE db = database()"
    " AND id <> connection_id() AND coalesce(info, '') LIKE '{}%'",
}
KILL = {"postgres": "SELECT pg_terminate_backend({}, 5000)", "mariadb": "KILL {}"}
ODD = """
    CREATE TABLE "2024 order.items %" ("select" INTEGER PRIMARY KEY, "name" VARCHAR(20),
        "unit price (:€)" DECIMAL(8, 2), "城市" VARCHAR(20));
    INSERT INTO "2024 order.items %" VALUES (1, 'Lamp', 1.10, '北京'), (2, 'Desk', 2.20, '上海');
    CREATE TABLE payment (payer VARCHAR(20), amount DECIMAL(8, 2), due VARCHAR(20),
        fee VARCHAR(9));
    INSERT INTO payment VALUES ('Ann', 5, '31/12/2023', '$1,200'),
        ('Ann', 5, '31/12/2023', '$1,200'), ('Bob', NULL, '1/2/2024', '$3'), (NULL, 1, '', 'N/A');
    CREATE VIEW big_payer AS SELECT payer AS name, sum(amount) AS spent FROM payment GROUP BY payer;
    CREATE TABLE seat (room INTEGER, place INTEGER, name VARCHAR(20), PRIMARY KEY (room, place));
    CREATE TABLE booking (id INTEGER PRIMARY KEY, room INTEGER, place INTEGER,
        FOREIGN KEY (room, place) REFERENCES seat (room, place));
    INSERT INTO seat VALUES (1, 1, 'Aisle'), (1, 2, 'Window'), (2, 1, 'Corner');
    INSERT INTO booking VALUES (1, 1, 2), (2, 1, 2), (3, 2, 1)
"""
POSTGRES_TYPES = """
    CREATE TYPE mood AS ENUM ('sad', 'happy');
    CREATE TABLE member (id uuid PRIMARY KEY, name text, mood mood, is_active boolean,
        joined timestamptz, balance money, weight real, tags text[], profile jsonb, notes json);
    CREATE TABLE visit (id uuid PRIMARY KEY, member_id uuid REFERENCES member, stay interval);
    INSERT INTO member VALUES
        (md5('1')::uuid, 'Ann', 'happy', true, '2023-06-01 12:00+02', 10.5, 1.1, '{red,blue}',
         '{"city": "Oslo"}', '{}'),
        (md5('2')::uuid, 'Bob', 'sad', false, '2024-06-01 12:00+02', 2, 1.1, '{}', NULL, '[1]');
    INSERT INTO visit VALUES (md5('3')::uuid, md5('1')::uuid, '1 hour'),
        (md5('4')::uuid, md5('1')::uuid, '2 hours');
    CREATE MATERIALIZED VIEW regular AS SELECT name, weight FROM member WHERE is_active;
    CREATE SCHEMA archive;
    CREATE TABLE archive.member (id integer PRIMARY KEY, name text);
    CREATE TABLE archive.badge (id integer PRIMARY KEY, name text,
        member_id integer REFERENCES archive.member);
    INSERT INTO archive.member VALUES (1, 'Old Tom');
    INSERT INTO archive.badge VALUES (1, 'Gold', 1)
"""


def run(connection, script):
    with closing(connection.cursor()) as cursor:
        for statement in script.split(";"):
            cursor.execute(statement)
        return list(cursor.fetchall()) if cursor.description else []


@contextmanager
def database(kind, script, **options):
    with postgres_database() if kind == "postgres" else mariadb_database(**options) as made:
        run(made[1], script)
        yield made


@pytest.fixture(scope="module", params=["postgres", "mariadb"])
def server(request):
    with database(request.param, ODD) as (url, connection):
        yield request.param, url, connection


def rows(engine, question):
    """After checking that every explanation of it can be had."""
    result = ask(engine, question)
    assert "has changed" not in "\n".join(map(str, everything(result)))
    assert str(result.answers(limit=1)[0].source_rows().text)
    return sorted(result.rows(), key=str)


def test_odd_names_missing_keys_views_and_text_that_holds_numbers(server):
    with Engine.open(server[1]) as engine:
        assert rows(engine, "items in 北京") == [("Lamp",)]
        assert rows(engine, 'SELECT sum("unit price (:€)") FROM "2024 order.items %"') == [(3.3,)]
        assert rows(engine, "total amount of payments") == [(11,)]
        assert rows(engine, "how many payments are there") == [(4,)]
        assert rows(engine, "total fee of payments due in 2023") == [(2400,)]
        assert rows(engine, "big payers with spent over 5") == [("Ann",)]
        assert rows(engine, "which seat has the most bookings") == [("Window",)]
        assert rows(engine, "seats with no bookings") == [("Aisle",)]


def test_the_types_and_schemas_of_postgres():
    with database("postgres", POSTGRES_TYPES) as (url, _), Engine.open(url) as engine:
        assert rows(engine, "happy members") == [("Ann",)]
        assert rows(engine, "active members") == [("Ann",)]
        assert rows(engine, "members who joined after 2023") == [("Bob",)]
        assert rows(engine, "total balance of members") == [(12.5,)]
        assert rows(engine, "number of members per weight") == [(1.1, 2)]
        assert rows(engine, "members whose tags contain 'red'") == [("Ann",)]
        assert rows(engine, "members whose profile contains 'Oslo'") == [("Ann",)]
        assert rows(engine, "which member has the most visits") == [("Ann",)]
        assert len(rows(engine, "visits of Ann")) == 2
        assert rows(engine, "regulars") == [("Ann",)]
        assert rows(engine, "archive members with badges") == [("Old Tom",)]
        assert rows(engine, "SELECT name FROM archive.member") == [("Old Tom",)]
        assert len(rows(engine, "SELECT name FROM public.member")) == 2
        assert "2 visits" in str(engine.cards("Ann")[0].text)


@pytest.mark.parametrize("collation", ["utf8mb4_general_ci", "utf8mb4_bin"])
def test_every_spelling_is_found_and_counted_once_under_any_collation(collation):
    script = """CREATE TABLE shop (id INTEGER PRIMARY KEY, name TEXT, city TEXT,
        kind ENUM('a', 'b'), is_open BIT, facts JSON);
        INSERT INTO shop VALUES (1, 'A1', 'Paris', 'a', 1, '{}'),
        (2, 'B2', 'PARIS', 'b', 0, '[]'), (3, 'C3', 'Oslo', 'b', 1, NULL)"""
    with database("mariadb", script, collation=collation) as (url, _), Engine.open(url) as engine:
        assert rows(engine, "shops in paris") == [("A1",), ("B2",)]
        assert rows(engine, "open shops") == [("A1",), ("C3",)]
        counts = rows(engine, "number of shops per city")
        assert (len(counts), sum(n for _, n in counts)) == (2 if "ci" in collation else 3, 3)


def test_an_account_sees_only_its_tables_and_its_password_is_never_said(server):
    kind, url, connection = server
    name, password = url.rpartition("/")[2], "hunter2hunter2"
    account = name if kind == "postgres" else f"'{name}'@'{HOST}'"
    how = "LOGIN PASSWORD" if kind == "postgres" else "IDENTIFIED BY"
    run(connection, f"CREATE USER {account} {how} '{password}'; GRANT SELECT ON seat TO {account}")
    try:
        own = f"{url.partition('://')[0]}://{name}:{password}@{HOST}/"
        with Engine.open(own + name) as engine:
            assert list(engine.catalog.tables) == ["seat"]
            with pytest.raises(NotUnderstood) as refusal:
                engine.ask("", sql="SELECT * FROM bookings")
            assert "payment" not in str(refusal.value) + str(engine.overview())
        with pytest.raises(SetupError) as error:
            Engine.open(own + "no_such_database")
        assert password not in str(error.value)
    finally:
        run(connection, f"DROP OWNED BY {account};" * (kind == "postgres") + f"DROP USER {account}")


@pytest.mark.parametrize(
    "statement", ["DELETE FROM seat WHERE room = 1 AND place = 1", "DROP TABLE booking"]
)
def test_the_server_refuses_to_write(server, statement):
    with open_source(server[1]) as source:
        with pytest.raises(QueryFailed, match=r"(?i)read.only"):
            source.fetch(text(statement))
        assert source.fetch(text("SELECT count(*) FROM seat, booking")) == [(9,)]


def test_the_server_itself_keeps_the_time_limit(server, monkeypatch):
    monkeypatch.setattr("nlprov_core.sources.server.ServerBackend._interrupt", lambda *_: None)
    with open_source(server[1], time_limit=0.2) as source, pytest.raises(QueryTimeout):
        source.fetch(text(SLEEP[server[0]]))


def wait_for_query(kind, connection):
    pause = threading.Event()
    for _ in range(600):
        if found := run(connection, RUNNING[kind].format(SLEEP[kind][:15])):
            return found[0][0]
        pause.wait(0.05)
    pytest.fail("the query never started")


def test_a_query_is_cancelled_in_the_server(server):
    kind, url, connection = server
    signal = threading.Event()

    def sleep():
        with cancellable(signal):
            source.fetch(text(SLEEP[kind]))

    with open_source(url, time_limit=600) as source, ThreadPoolExecutor(1) as pool:
        sleeping = pool.submit(sleep)
        wait_for_query(kind, connection)
        signal.set()
        assert isinstance(sleeping.exception(timeout=30), QueryCancelled)
        assert run(connection, RUNNING[kind].format(SLEEP[kind][:15])) == []


def test_a_dropped_connection_recovers_at_the_next_question(server):
    kind, url, connection = server
    count = text("SELECT count(*) FROM seat")
    with open_source(url) as source, ThreadPoolExecutor(1) as pool:
        sleeping = pool.submit(source.fetch, text(SLEEP[kind]))
        run(connection, KILL[kind].format(wait_for_query(kind, connection)))
        assert "cannot reach the database" in str(sleeping.exception(timeout=30))
        assert source.fetch(count) == [(3,)]
        for (idle,) in run(connection, RUNNING[kind].format("")):
            run(connection, KILL[kind].format(idle))
        assert source.fetch(count) == [(3,)]


def test_many_rows_are_streamed_and_can_be_abandoned(server):
    many = {
        "postgres": "SELECT generate_series(1, 1e10::bigint)",
        "mariadb": "SELECT seq FROM seq_1_to_9999999999",
    }
    with open_source(server[1]) as source:
        with closing(source.stream(text(many[server[0]]))) as stream:
            assert next(stream) == (1,)
        assert source.fetch(text("SELECT count(*) FROM seat")) == [(3,)]


def test_a_value_added_since_the_start_is_found(server):
    with Engine.open(server[1]) as engine:
        run(
            server[2],
            "INSERT INTO seat VALUES (9, 9, 'Windows Row'); INSERT INTO booking VALUES (9, 9, 9)",
        )
        try:
            result = engine.ask("how many bookings does windows row have")
            assert (list(result.rows()), result.notes) == ([(1,)], ())
        finally:
            run(server[2], "DELETE FROM booking WHERE id = 9; DELETE FROM seat WHERE room = 9")
