from dataclasses import replace
from datetime import datetime

import pytest
import sqlalchemy as sa
from sqlalchemy.dialects import mysql, postgresql

from nlprov_core.errors import NotUnderstood
from nlprov_core.query.codec import dump_reading, load_reading
from nlprov_core.query.reading import (
    Aggregate,
    Among,
    Comparison,
    Constant,
    Entity,
    Field,
    Form,
    Formula,
    Function,
    Link,
    Lookup,
    Operator,
    Reading,
    Sort,
    Span,
    Thing,
    Wording,
)
from nlprov_core.query.to_sql import Ranking, answers_query, render
from nlprov_core.query.to_sql.dates import as_iso

CUSTOMER = Entity(0, "customer")
INVOICE = Entity(1, "invoice", Link(0, (("id", "customer_id"),)))
LINE = Entity(2, "invoice_product", Link(1, (("id", "invoice_id"),)))
SPENT = Aggregate(Function.SUM, Field(1, "total"))


def is_(term, operator, *values, negated=False):
    return Comparison(term, operator, tuple(map(Constant, values)), negated)


@pytest.fixture
def ids(rows):
    """The ids of a table's rows whose column passes a test."""

    def fetch(table, column, operator, *values, negated=False):
        condition = is_(Field(0, column), operator, *values, negated=negated)
        return [
            row[0] for row in rows(Reading((Entity(0, table),), (Field(0, "id"),), (condition,)))
        ]

    return fetch


def test_measures_count_each_row_once(rows):
    measures = (
        Aggregate(Function.COUNT, Thing(0)),
        SPENT,
        Aggregate(Function.AVERAGE, Field(0, "age")),
        Aggregate(Function.COUNT, Thing(2)),
    )
    reading = Reading((CUSTOMER, INVOICE, LINE), measures)
    assert rows(reading) == [(3, 405, 40, 8)]
    assert rows(replace(reading, outputs=(SPENT,), sql_semantics=True)) == [(770,)]


def test_a_composite_key_counts_once_when_it_fans_out(rows):
    other_invoices = Entity(3, "invoice", Link(0, (("id", "customer_id"),)))
    lines = Aggregate(Function.COUNT, Thing(2))
    assert rows(Reading((CUSTOMER, INVOICE, LINE, other_invoices), (lines,))) == [(8,)]


def test_top_keeps_ties(rows):
    reading = Reading((CUSTOMER, INVOICE, LINE), (Thing(0),), order=(Sort(SPENT, True),), limit=1)
    assert rows(reading) == [("Ann Lee",), ("Bob Ray",)]


def test_no_value_sorts_last_and_never_wins(rows):
    by_price = Reading((Entity(0, "product"),), (Thing(0),), order=(Sort(Field(0, "price")),))
    assert rows(by_price)[-1] == ("Vase",)
    assert rows(replace(by_price, limit=1)) == [("Pen_Set",)]
    assert ("Vase",) not in rows(replace(by_price, limit=5))


def test_most_support_first_but_no_value_last(rows):
    found = rows(Reading((CUSTOMER,), (Field(0, "city"),)))
    assert found == [("Paris",), ("Oslo",), ("Rome",), (None,)]


def test_nulls_do_not_empty_a_negation(rows):
    referrers = Reading((Entity(1, "customer"),), (Field(1, "referrer_id"),))
    never = Among((Field(0, "id"),), referrers, negated=True)
    assert rows(Reading((CUSTOMER,), (Field(0, "id"),), (never,))) == [(3,), (4,), (5,), (6,)]


def test_null_differs_from_a_value_but_has_no_size(ids):
    assert ids("customer", "city", Operator.EQUALS, "Paris", negated=True) == [2, 3, 4, 6]
    assert ids("customer", "age", Operator.GREATER, 40, negated=True) == [1, 5, 6]


def test_text_is_matched_in_any_case_and_without_wildcards(ids):
    assert ids("product", "name", Operator.CONTAINS, "%") == [3]
    assert ids("product", "name", Operator.CONTAINS, "_s") == [4]
    assert ids("customer", "name", Operator.STARTS_WITH, "éMILE") == [4]
    assert ids("customer", "name", Operator.CONTAINS, "é*") == []
    assert ids("customer", "name", Operator.EQUALS, "x' OR 1=1 --") == []


def test_numbers_stored_as_text(ids, rows):
    assert ids("product", "weight", Operator.LESS, 1000) == [1, 3]
    lightest = Aggregate(Function.MINIMUM, Field(0, "weight"))
    assert rows(Reading((Entity(0, "product"),), (lightest,))) == [(85,)]


@pytest.mark.parametrize(
    ("operator", "values", "expected"),
    [
        (Operator.EQUALS, ["2020-05-05"], [1]),
        (Operator.EQUALS, [2021], [3, 4]),
        (Operator.EQUALS, ["2020-05-05T09:30"], [1]),
        (Operator.GREATER, ["2020-05-05"], [2, 3, 4, 5]),
        (Operator.AT_MOST, ["2020-05-05"], [1, 7]),
        (Operator.BETWEEN, ["2020-05-06", "2021-12-31"], [2, 3, 4]),
        (Operator.DURING, ["2020-05-05", "2020-05-06"], [1]),
    ],
)
def test_a_date_is_its_whole_day(operator, values, expected, ids):
    assert ids("invoice", "invoice_date", operator, *values) == expected


def test_dates_in_another_form(ids):
    assert ids("product", "launch_date", Operator.DURING, "2019-01-01", "2020-01-01") == [1, 4]


@pytest.mark.parametrize(
    "date_format",
    [
        "%m/%d/%Y",
        "%d.%m.%y",
        "%Y%m%d",
        "%d-%b-%Y",
        "%B %d, %Y",
        "%m/%d/%Y %I:%M %p",
        "%Y/%m/%d %H:%M:%S",
    ],
)
def test_stored_dates_are_read_as_strptime_reads_them(date_format, source):
    stored = datetime(1998, 9, 3, 17, 5, 9).strftime(date_format)
    ((iso,),) = source.fetch(sa.select(as_iso(sa.literal(stored), date_format)))
    assert datetime.fromisoformat(iso) == datetime.strptime(stored, date_format)


def test_flags(ids):
    assert ids("product", "is_active", Operator.EQUALS, 1) == [1, 2, 4]
    assert ids("product", "is_active", Operator.EQUALS, 0) == [3, 5]


def test_division_is_not_rounded(rows):
    half = Formula("/", (Field(0, "age"), Constant(2)))
    assert rows(Reading((CUSTOMER,), (half,), (is_(Field(0, "id"), Operator.EQUALS, 2),))) == [
        (22.5,)
    ]


def test_comparison_with_a_lookup(rows):
    mean = Reading((Entity(1, "customer"),), (Aggregate(Function.AVERAGE, Field(1, "age")),))
    older = Comparison(Field(0, "age"), Operator.GREATER, (Lookup(mean),))
    assert rows(Reading((CUSTOMER,), (Field(0, "id"),), (older,))) == [(2,), (3,)]


def test_a_union_merges_answers_and_their_support(source, catalog):
    in_paris = Reading(
        (Entity(5, "customer"),), (Thing(5),), (is_(Field(5, "city"), Operator.EQUALS, "Paris"),)
    )
    ranking = Ranking(Reading((CUSTOMER, INVOICE), (Thing(0),), union=(in_paris,)), catalog)
    page = ranking.read(source.fetch(ranking.page(0, 2)))
    assert [(row.identity, row.support, row.total) for row in page] == [
        (((1,),), 3, 5),
        (((2,),), 2, 5),
    ]


def test_a_union_of_different_things_is_refused(catalog):
    products = Reading((Entity(5, "product"),), (Thing(5),))
    with pytest.raises(NotUnderstood, match="different things"):
        answers_query(Reading((CUSTOMER,), (Thing(0),), union=(products,)), catalog)


def test_pages_and_single_answers_agree_with_the_whole(source, catalog):
    ranking = Ranking(Reading((CUSTOMER,), (Thing(0),), order=(Sort(Field(0, "age")),)), catalog)
    whole = ranking.read(source.fetch(ranking.page()))
    assert [row.rank for row in whole] == [1, 2, 2, 4, 4, 6]
    assert ranking.read(source.fetch(ranking.page(2, 3))) == whole[2:5]
    for row in whole:
        assert ranking.read(source.fetch(ranking.one(row.identity))) == [row]


def test_plain_questions_give_plain_sql(source, catalog):
    in_paris = is_(Field(0, "city"), Operator.EQUALS, "Paris")
    query = answers_query(Reading((CUSTOMER, INVOICE), (SPENT,), (in_paris,)), catalog)
    assert render(query, source.dialect) == (
        "SELECT sum(invoice.total) AS sum\n"
        "FROM customer\n"
        "JOIN invoice ON customer.id = invoice.customer_id\n"
        "WHERE customer.city = 'Paris'"
    )
    assert "Paris" not in str(query)


@pytest.mark.parametrize("dialect", [postgresql.dialect(), mysql.dialect()])
def test_other_databases_get_no_bare_column(dialect, catalog):
    named = is_(Field(0, "name"), Operator.CONTAINS, "é")
    sql = render(
        answers_query(Reading((CUSTOMER, INVOICE), (Thing(0),), (named,)), catalog), dialect
    )
    assert sql.startswith("SELECT min(customer.name)")
    assert "'%é%'" in sql


def test_a_stored_reading_keeps_its_words():
    wording = Wording(Form.ACTIVE, "pay", True, span=Span(0, 4, "paid"))
    reading = Reading((CUSTOMER, replace(INVOICE, wording=wording)), (SPENT,), question="paid?")
    assert repr(load_reading(dump_reading(reading))) == repr(reading)


@pytest.mark.parametrize(
    ("stored", "words"),
    [("{", "damaged"), ('{"version":1,"reading":{}}', "damaged"), ('{"version":99}', "newer")],
)
def test_an_unreadable_stored_reading(stored, words):
    with pytest.raises(NotUnderstood, match=words):
        load_reading(stored)
