import sqlite3
from contextlib import closing

from nlprov_core.sources.files import Limits, stored_files

SHOP = """
CREATE TABLE shelf (aisle INT, place INT, label VARCHAR(9), PRIMARY KEY (place, aisle));
CREATE TABLE item (id INTEGER PRIMARY KEY AUTOINCREMENT, aisle INT, place INT, added DATE,
    photo BLOB, parent REFERENCES item, FOREIGN KEY (place, aisle) REFERENCES shelf (place, aisle));
INSERT INTO shelf VALUES (1, 2, '007');
INSERT INTO item VALUES (5, 1, 2, '2024-01-02', x'00ff', NULL);
"""


def write(inbox, script):
    with closing(sqlite3.connect(inbox.upload)) as connection:
        connection.executescript(script)


def test_tables_and_keys_are_copied_whatever_the_suffix(inbox):
    inbox.send("a\n1\n", "shelf.csv")
    inbox.upload.unlink()
    write(inbox, SHOP)
    shelf, item = inbox.send(name="shop.bin").tables
    assert (shelf.name, shelf.rows, item.columns[3]) == ("shop_shelf", 1, ("added", "date"))
    assert inbox.rows("shop_shelf") == [(1, 2, "007")]
    assert inbox.rows("item") == [(5, 1, 2, "2024-01-02", b"\x00\xff", None)]
    assert inbox.query("SELECT type, pk FROM pragma_table_info('shop_shelf')") == [
        ("INT", 2),
        ("INT", 1),
        ("VARCHAR(9)", 0),
    ]
    assert inbox.query("""SELECT "table", "from", "to" FROM pragma_foreign_key_list('item')""") == [
        ("shop_shelf", "place", "place"),
        ("shop_shelf", "aisle", "aisle"),
        ("item", "parent", None),
    ]


def test_nothing_in_the_file_is_run_or_kept_to_run(inbox):
    write(
        inbox,
        """
        CREATE TABLE t (a INT CHECK (a > 0), kept AS (a + 1) STORED, gone REFERENCES nowhere);
        INSERT INTO t (a) VALUES (1);
        ALTER TABLE t ADD COLUMN huge AS (zeroblob(900000000));
        CREATE VIEW endless AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n)
            SELECT * FROM n;
        CREATE TRIGGER wipe AFTER INSERT ON t BEGIN DELETE FROM t; END;
        CREATE VIRTUAL TABLE search USING fts5(body);
        """,
    )
    assert inbox.read(name="a.db") == (["a", "kept", "gone"], [(1, 2, None)])
    for skipped in ("'endless'", "'wipe'", "'search'", "'t.huge'", "'nowhere'"):
        assert skipped in inbox.notes
    assert inbox.query("SELECT name FROM sqlite_master WHERE sql NOTNULL") == [
        ("nlprov_files",),
        ("t",),
    ]


def test_it_cannot_take_over_the_bookkeeping_or_inject_a_type(inbox):
    write(
        inbox,
        """CREATE TABLE NLPROV_FILES (name "TEXT, b AS (1)", file "NOT NULL");
        INSERT INTO nlprov_files VALUES (CAST(x'e9' AS TEXT), 'other.csv');""",
    )
    assert inbox.read(name="a.db") == (["name", "file"], [("é", "other.csv")])
    assert stored_files(inbox.store) == {"a.db": ("a_NLPROV_FILES",)}
    assert "cp1252" in inbox.notes


def test_a_small_file_cannot_grow_past_the_storage_limit(inbox):
    write(
        inbox,
        f"""CREATE TABLE t AS WITH RECURSIVE n(i) AS (SELECT 1 UNION SELECT i + 1 FROM n LIMIT 9999)
            SELECT i FROM n;
        ALTER TABLE t ADD COLUMN filler DEFAULT '{"x" * 100_000}';""",
    )
    assert "limit of 1 MB" in str(inbox.refusal(name="a.db", limits=Limits(storage_bytes=10**6)))


def test_damage_found_halfway_leaves_the_earlier_copy(inbox):
    write(inbox, SHOP)
    inbox.send(name="shop.db")
    content = inbox.upload.read_bytes()
    assert "damaged" in str(inbox.refusal(content[:-8192] + b"\xff" * 8192, "shop.db"))


def test_the_reader_is_stopped_at_the_time_limit(inbox):
    write(inbox, SHOP)
    assert "took more than" in str(inbox.refusal(name="a.db", limits=Limits(seconds=0)))
