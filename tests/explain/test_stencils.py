import random

import pytest

from nlprov_core.phrasing.plug import Plug

NAMES = ["Ann", "Ann", "Eve", "1999", "", None, "Shop One", "a, b and c", "from here", "Ed M."]
QUESTIONS = [
    "which cities have shops with sales of products with weight above 0",
    "which cities have shops with sales with number of units above 0",
    "which cities have shops with rating above 0 and sales of products",
    "list the ratings of shops with sales of products with weight above 0",
]


def shops(chance):
    """Names and numbers that a sentence treats specially, among ordinary ones."""

    def name(number):
        chosen = chance.choice(NAMES) if chance.random() < 0.3 else f"Name{number}"
        return "NULL" if chosen is None else f"'{chosen}'"

    def rows(count, *ranges, named=True):
        cells = ([n, *[name(n)] * named, *(chance.randint(1, r) for r in ranges)] for n in count)
        return ", ".join(f"({', '.join(map(str, row))})" for row in cells)

    return f"""
        CREATE TABLE city (id INTEGER PRIMARY KEY, name TEXT);
        CREATE TABLE shop (id INTEGER PRIMARY KEY, name TEXT, city_id REFERENCES city, rating INT);
        CREATE TABLE product (id INTEGER PRIMARY KEY, name TEXT, weight INT);
        CREATE TABLE sale (id INTEGER PRIMARY KEY, shop_id REFERENCES shop,
            product_id REFERENCES product, number_of_units INT);
        INSERT INTO city VALUES (1, 'Oslo'), (2, 'Rome');
        INSERT INTO shop VALUES {rows(range(1, 16), 2, 3)};
        INSERT INTO product VALUES {rows(range(1, 16), 4)};
        INSERT INTO sale VALUES {rows(range(1, 60), 15, 15, 3, named=False)}
    """


@pytest.mark.parametrize("seed", range(3))
def test_a_stencil_says_what_the_item_would_say_on_its_own(build, monkeypatch, seed):
    engine, _ = build(shops(random.Random(seed)))
    readings = [engine._parser().options(question)[0].reading for question in QUESTIONS]

    def texts():
        return [answer.factorized() for r in readings for answer in engine.run(r).answers()]

    stenciled = texts()
    monkeypatch.setattr(Plug, "_stenciled", lambda *_: None)
    assert stenciled == texts()
