"""A follow-up gives the answers of the whole question that it stands for."""

import sqlite3
from contextlib import closing, suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nlprov_core import Ambiguous, NotUnderstood
from nlprov_core.query.codec import dump_reading, load_reading

QUESTIONS = (
    "customers in Paris",
    "how many invoices are there",
    "total of invoices per customer",
    "the 2 oldest customers",
    "customers with no invoices",
    "customers with more than 1 invoice",
    "cities of customers",
    "SELECT name FROM customer WHERE age > 30 UNION SELECT name FROM product",
    "SELECT city, count(*) FROM customer GROUP BY city",
)
FOLLOW_UPS = (
    *("how many?", "list them", "top 2", "bottom 1", "top 2 by age", "reverse", "sort by age"),
    *("what about Oslo", "what about 40", "only in 2020", "only over 1", "older than 30"),
    *("without the city", "without Paris", "no limit", "by city", "per year", "the oldest"),
    *("and their ages", "their invoices", "their total", "which of them bought Lamp"),
    *("how many of them are active", "only those with more than 1 invoice", "what did they buy"),
)


def ask(engine, question, after=None):
    if question.startswith("SELECT"):
        return engine.ask("", sql=question)
    try:
        return engine.ask(question, after=after)
    except Ambiguous as doubt:
        return engine.run(doubt.readings[0])


@pytest.mark.parametrize(
    ("turns", "sql"),
    [
        (["customers in Paris", "what about Oslo?"], "name FROM customer WHERE city = 'Oslo'"),
        (["customers older than 30", "what about 40"], "name FROM customer WHERE age > 40"),
        (["customers older than 30", "without the age"], "name FROM customer"),
        (["customers older than 30", "how many?"], "count(*) FROM customer WHERE age > 30"),
        (["products", "and their prices"], "name, price FROM product"),
        (["invoices", "their total"], "sum(total) FROM invoice"),
        (["customers in Oslo", "products"], "name FROM product"),
        (
            ["products", "and their number of invoices"],
            "name, (SELECT count(*) FROM invoice_product WHERE product_id = id) FROM product",
        ),
        (
            ["the 3 oldest customers", "which of them is the youngest"],
            "name FROM customer WHERE age = 30",
        ),
    ],
    ids=lambda value: " / ".join(value) if isinstance(value, list) else "",
)
def test_the_answers_are_those_of_the_whole_question(shop, shop_path, turns, sql):
    result = None
    for turn in turns:
        result = shop.ask(turn, after=result)
    with closing(sqlite3.connect(shop_path)) as db:
        assert sorted(result.rows()) == sorted(db.execute(f"SELECT {sql}"))


@settings(max_examples=120, deadline=None, derandomize=True, database=None)
@given(st.sampled_from(QUESTIONS), st.lists(st.sampled_from(FOLLOW_UPS), min_size=1, max_size=4))
def test_any_chain_is_explained_and_read_back_or_refused(shop, question, follow_ups):
    result = ask(shop, question)
    for follow_up in follow_ups:
        with suppress(NotUnderstood):
            before, result = result, ask(shop, follow_up, result)
            assert load_reading(dump_reading(result.reading)) == result.reading
            assert result.total == len(list(result.rows()))
            assert all("has changed" not in str(a.detail().text) for a in result.answers(limit=2))
            assert str(result.notes[0]).startswith(f"Now: {result.read_back}")
            if follow_up.startswith("which of them") and before.reading.identity:
                assert result.total <= before.total
