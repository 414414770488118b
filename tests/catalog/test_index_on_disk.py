"""The index of a large table is built once, kept on disk, and never hides a newer value."""

import sqlite3
from contextlib import closing

import pytest

from nlprov_core import Engine, NotUnderstood
from nlprov_core.catalog import Indexing, index_values, profile

ROWS = 3000


@pytest.fixture
def shop(tmp_path, monkeypatch):
    monkeypatch.setattr(profile, "_MOST_VALUES", 100)
    path = tmp_path / "shop.sqlite"
    change(
        path,
        f"""CREATE TABLE product (id INTEGER PRIMARY KEY, name TEXT, price REAL, supplier TEXT);
        WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < {ROWS})
        INSERT INTO product SELECT i, 'Gadget X' || i, i, 'Hushed Firm ' || i FROM n""",
    )
    return path


def change(path, script):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)


def price_of(engine, name):
    return list(engine.ask(f"price of {name}").rows())


def kept(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_second_start_reuses_the_index(shop, tmp_path, monkeypatch):
    steps = []
    index = Indexing(tmp_path / "index", progress=lambda *step: steps.append(step))
    Engine.open(shop, index=index).close()
    assert steps
    assert all(0 <= done <= total for done, total, _ in steps)
    monkeypatch.setattr(index_values, "build_stacks", lambda *_: pytest.fail("built again"))
    with Engine.open(shop, index=index) as engine:
        assert price_of(engine, "gadget x2999") == [(2999,)]


def test_a_damaged_index_is_built_again(shop, tmp_path):
    index = Indexing(tmp_path / "index")
    Engine.open(shop, index=index).close()
    files = kept(index.folder)
    assert files
    for path in files:
        path.write_bytes(b"damaged")
    with Engine.open(shop, index=index) as engine:
        assert price_of(engine, "gadget x7") == [(7,)]


def test_a_folder_that_cannot_be_made_only_costs_time(shop, tmp_path):
    with Engine.open(shop, index=Indexing(shop / "index")) as engine:
        assert price_of(engine, "gadget x7") == [(7,)]


def test_a_value_added_while_running_or_between_starts_is_found(shop, tmp_path):
    index = Indexing(tmp_path / "index")
    with Engine.open(shop, index=index) as engine:
        with pytest.raises(NotUnderstood):
            price_of(engine, "zzyzx")
        change(shop, "UPDATE product SET name = 'Zzyzx' WHERE id = 5")
        assert price_of(engine, "zzyzx") == [(5,)]
    with Engine.open(shop, index=index) as engine:
        assert price_of(engine, "zzyzx") == [(5,)]


def test_a_column_that_gets_hidden_leaves_the_disk(shop, tmp_path):
    index, vocabulary = Indexing(tmp_path / "index"), tmp_path / "shop.toml"
    Engine.open(shop, index=index).close()
    assert any(b"Hushed" in content for content in kept(index.folder).values())
    vocabulary.write_text("tables.product.columns.supplier.hidden = true")
    Engine.open(shop, vocabulary, index=index).close()
    assert not any(b"Hushed" in content for content in kept(index.folder).values())
