import logging
import os
import sqlite3
from contextlib import closing

import pytest

from bot.cli import main
from tests.bot.bot_api import BotApi
from tests.bot.running import is_setting

HOSTILE_NAMES = (
    "<b>bold</b> & <a href='x'>link",
    "</code></pre> &nbsp; &lt;",
    "/start @someone #tag $USD users.id https://example.com/?a=1&b=2 4111 1111 1111 1111",
    "\x1b[31mred\x07 two\nlines \u202eright-to-left\x00",
    "'\"&<>" * 2000,
    "word " * 3000,
    "😀" * 5000,
    "a.com " * 900,
    " ",
    "",
    None,
)


@pytest.fixture(autouse=True)
def no_settings(monkeypatch, tmp_path):
    """Neither the caller's environment nor their `.env` reaches a test."""
    for variable in filter(is_setting, list(os.environ)):
        monkeypatch.delenv(variable)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "home-state"))
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def api():
    with BotApi() as server:
        yield server


@pytest.fixture
def nlprov(capsys, monkeypatch):
    """Runs the command in this process. Gives its status, its output and its errors."""

    def call(*args):
        monkeypatch.setattr(logging.root, "handlers", [])
        status = main([str(arg) for arg in args])
        logging.captureWarnings(False)
        return status, *capsys.readouterr()

    return call


@pytest.fixture(scope="session")
def hostile_db(tmp_path_factory):
    """Shops with names that could break a screen. Shop 1 has hundreds of products."""
    path = tmp_path_factory.mktemp("hostile") / "shops.sqlite"
    products = [(name, shop, 5) for shop, name in enumerate(HOSTILE_NAMES, start=1)]
    products += [(f"item{n}.com <{n}> and a long tail", 1, n) for n in range(300)]
    with closing(sqlite3.connect(path)) as db, db:
        db.executescript(
            "CREATE TABLE shop (id INTEGER PRIMARY KEY, name TEXT, password TEXT);"
            "CREATE TABLE product (id INTEGER PRIMARY KEY, name TEXT,"
            " shop_id INTEGER REFERENCES shop, price INTEGER);"
        )
        db.executemany("INSERT INTO shop VALUES (NULL, ?, 'hunter2')", zip(HOSTILE_NAMES))
        db.executemany("INSERT INTO product VALUES (NULL, ?, ?, ?)", products)
    return path
