import errno
import os
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest
from sqlalchemy import text

from nlprov_core.errors import SetupError
from nlprov_core.sources import open_source
from nlprov_core.sources.files import (
    ImportedTable,
    Limits,
    Report,
    forget,
    import_file,
    stored_files,
)

RELEASED = sorted(Path(__file__).with_name("released_stores").glob("*.sql"))


@pytest.mark.parametrize("dump", RELEASED, ids=lambda path: path.stem)
def test_the_store_of_a_release_still_works(inbox, dump):
    inbox.store.parent.mkdir()
    with closing(sqlite3.connect(inbox.store)) as connection:
        connection.executescript(dump.read_text())
    inbox.send("a,b\n1,2\n", "more.csv")
    assert stored_files(inbox.store) == {"My pets.csv": ("My_pets",), "more.csv": ("more",)}
    assert inbox.rows("My_pets") == [("Rex", 3, "2021-05-01", 1), ("Tom", 4.5, "2020-01-31", 0)]


def test_the_same_name_replaces_and_the_product_reads_it(inbox):
    columns = (("name", "text"), ("age", "number"))
    first = inbox.send("name,age\nAnn,3\n", "My pets.csv")
    assert first == Report((ImportedTable("My_pets", 1, columns, False),), ())
    second = inbox.send("name,age\nBob,4\nCy,5\n", "my pets.CSV")
    assert second.tables == (ImportedTable("my_pets", 2, columns, True),)
    assert stored_files(inbox.store) == {"my pets.CSV": ("my_pets",)}
    assert inbox.query("PRAGMA user_version") == [(1,)]
    with open_source(inbox.store) as source:
        assert source.fetch(text("SELECT sum(age) FROM my_pets")) == [(9,)]


@pytest.mark.parametrize(
    ("name", "table"),
    [
        ("../../up/x.csv", "x"),
        ('a"; DROP\n\x00\ud800.csv', "a_DROP"),
        ("sqlite_master.csv", "data_sqlite_master"),
        ("nlprov_files.csv", "nlprov_files_2"),
        ("销售.csv", "销售"),
        (".csv", "data"),
    ],
    ids=ascii,
)
def test_a_file_name_is_only_text(inbox, name, table):
    assert inbox.send("a\n1\n", name).tables[0].name == table
    assert forget(inbox.store, name) == (table,)


def test_another_file_never_replaces_a_table(inbox):
    inbox.send("a\n1\n", "x.csv")
    inbox.send("a\n2\n", "x.tsv")
    assert (inbox.rows("x"), inbox.rows("x_2")) == ([(1,)], [(2,)])
    forget(inbox.store, "x.csv")
    assert stored_files(inbox.store) == {"x.tsv": ("x_2",)}


def test_forgotten_data_is_gone(inbox):
    assert (stored_files(inbox.store), forget(inbox.store)) == ({}, ())
    for name in ("first", "second", "third"):
        inbox.send("word\n" + f"{name}-secret\n" * 500, f"{name}.csv")
    assert forget(inbox.store, "missing") == ()
    assert forget(inbox.store, "FIRST.csv") == ("first",)
    assert forget(inbox.store, "third") == ("third",)
    left = b"".join(path.read_bytes() for path in inbox.store.parent.iterdir())
    assert (b"first" in left, b"second" in left, b"third" in left) == (False, True, False)
    assert forget(inbox.store) == ("second",)
    assert not inbox.store.exists()


def test_an_open_reader_keeps_the_old_rows(inbox):
    inbox.send("a\n1\n2\n3\n")
    with closing(sqlite3.connect(inbox.store)) as reader:
        rows = reader.execute("SELECT a FROM data")
        assert rows.fetchone() == (1,)
        inbox.send("a\n9\n")
        assert rows.fetchall() == [(2,), (3,)]
    assert inbox.rows() == [(9,)]


def test_what_a_killed_import_left_is_cleared(inbox):
    inbox.send("a\n1\n")
    draft = inbox.store.with_name(f".{inbox.store.name}.new")
    draft.write_bytes(b"half written")
    forget(inbox.store, "missing")
    assert not draft.exists()


def test_a_full_disk_changes_nothing(inbox, monkeypatch):
    def fail(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    inbox.send("a\n1\n")
    monkeypatch.setattr(os, "fsync", fail)
    assert "No space left" in str(inbox.refusal("a\n2\n"))


def test_a_replaced_file_does_not_count_toward_storage(inbox):
    content, limits = "a\n" + f"{'x' * 99}\n" * 600, Limits(storage_bytes=100_000)
    inbox.send(content, limits=limits)
    inbox.send(content, limits=limits)
    assert "limit of 100 kB" in str(inbox.refusal(content, "more.csv", limits=limits))


def test_imports_at_the_same_time_all_arrive(inbox):
    inbox.upload.write_text("a\n1\n")
    names = [f"t{n}.csv" for n in range(4)]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda name: import_file(inbox.upload, name, inbox.store), names))
    assert sorted(stored_files(inbox.store)) == names


@pytest.mark.parametrize(
    ("change", "cause"),
    [("PRAGMA user_version = 2", "newer NLProv"), ("DROP TABLE nlprov_files", "as a store")],
)
def test_a_newer_or_foreign_store_is_left_alone(inbox, change, cause):
    inbox.send("a\n1\n")
    inbox.query(change)
    assert cause in str(inbox.refusal("a\n2\n"))
    with pytest.raises(SetupError, match=cause):
        forget(inbox.store)


def test_a_damaged_store_can_be_forgotten(inbox):
    inbox.send("a\n1\n")
    inbox.store.write_bytes(b"x" * 4096)
    assert "damaged" in str(inbox.refusal("a\n2\n"))
    assert forget(inbox.store) == ()
    assert not inbox.store.exists()
