"""A small database with quick questions, one whose answer names its asker, and an endless one."""

import sqlite3
from contextlib import closing

SCHEMA = (
    "CREATE TABLE shop (id INTEGER PRIMARY KEY, name TEXT);"
    "CREATE TABLE product (id INTEGER PRIMARY KEY, name TEXT,"
    " shop_id INTEGER REFERENCES shop, price INTEGER);"
    "INSERT INTO shop VALUES (1, 'Acme'), (2, 'Bolt');"
    "INSERT INTO product VALUES "
    + ", ".join(f"({n}, 'item {n}', {1 + n % 2}, {n})" for n in range(1, 1001))
)
SHOPS = "/sql SELECT name FROM shop"
ENDLESS = (
    "/sql SELECT sum(a.price % 7 + b.price % 5 + c.price % 3 + d.price % 2) "
    "FROM product a, product b, product c, product d"
)


def priced(price):
    """Its only answer is "item PRICE"."""
    return f"/sql SELECT name FROM product WHERE price = {price}"


def execute(path, script):
    with closing(sqlite3.connect(path)) as db:
        db.executescript(script)


def shop_in(folder):
    execute(folder / "shop.sqlite", SCHEMA)
    return folder / "shop.sqlite"
