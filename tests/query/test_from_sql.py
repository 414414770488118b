import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nlprov_core.catalog import load_catalog
from nlprov_core.errors import NotUnderstood
from nlprov_core.query.codec import dump_reading, load_reading
from nlprov_core.query.from_sql import lift
from nlprov_core.query.reading import Aggregate, Constant, Field, Function, Operator, Thing
from nlprov_core.query.to_sql import answers_query, render
from tests.query.shop import HERE, read_cases

LIFTED = [sql for block in read_cases(HERE / "lifted.sql") for sql in block]
BOUGHT = "FROM customer c JOIN invoice i ON i.customer_id = c.id"
LINES = f"{BOUGHT} JOIN invoice_product l ON l.invoice_id = i.id"


def distinct(rows):
    return list(dict.fromkeys(rows))


@pytest.mark.parametrize("sql", LIFTED)
def test_meaning_is_kept(sql, source, catalog, rows, run_text):
    reading = lift(sql, catalog)
    found, expected = rows(reading), run_text(sql)
    assert set(found) == set(expected)
    assert len(found) <= len(expected)
    if reading.order:
        assert distinct(found) == distinct(expected)
    assert run_text(render(answers_query(reading, catalog), source.dialect)) == found
    assert load_reading(dump_reading(reading)) == reading


@pytest.mark.parametrize(("sql", "words"), read_cases(HERE / "refused.txt"))
def test_refused_by_name(sql, words, catalog):
    with pytest.raises(NotUnderstood) as refusal:
        lift(sql, catalog)
    assert words.lower() in str(refusal.value).lower()


@pytest.mark.parametrize(
    "sql",
    [
        "SELECT " + "(" * 3000 + "age" + ")" * 3000 + " FROM customer",
        "SELECT " + "1+" * 4000 + "1 FROM customer",
        "SELECT name FROM customer" + " " * 20_000,
        "WITH t0 AS (SELECT id FROM customer), "
        + ", ".join(f"t{n + 1} AS (SELECT a.id FROM t{n} a, t{n} b)" for n in range(40))
        + " SELECT id FROM t40",
        "WITH t0 AS (SELECT age AS x FROM customer), "
        + ", ".join(f"t{n + 1} AS (SELECT x + x AS x FROM t{n})" for n in range(40))
        + " SELECT x FROM t40",
    ],
    ids=["brackets", "chain", "length", "doubling tables", "doubling formulas"],
)
def test_huge_queries_are_refused(sql, catalog):
    with pytest.raises(NotUnderstood):
        lift(sql, catalog)


def test_hidden_columns_do_not_exist(source, tmp_path):
    vocabulary = tmp_path / "shop.toml"
    vocabulary.write_text("[tables.customer.columns.age]\nhidden = true\n")
    catalog = load_catalog(source, vocabulary)
    assert Field(0, "age") not in lift("SELECT * FROM customer", catalog).outputs
    for sql in ('SELECT "age" FROM customer', "SELECT name FROM customer ORDER BY age"):
        with pytest.raises(NotUnderstood, match="know a column “age”"):
            lift(sql, catalog)


def test_rooted_at_what_is_asked_about(catalog):
    reading = lift(f"SELECT p.name {LINES} JOIN product p ON p.id = l.product_id", catalog)
    assert [(e.table, e.bridge) for e in reading.entities] == [
        ("product", False),
        ("invoice_product", True),
        ("invoice", False),
        ("customer", False),
    ]
    assert (reading.outputs, reading.conditions, reading.per) == ((Thing(0),), (), ())


def test_namesakes_stay_apart_unless_distinct(catalog, rows):
    assert rows(lift(f"SELECT c.name {BOUGHT}", catalog)).count(("Ann Lee",)) == 2
    assert rows(lift(f"SELECT DISTINCT c.name {BOUGHT}", catalog)).count(("Ann Lee",)) == 1


def test_groups_and_counts_are_of_things(catalog):
    reading = lift(f"SELECT c.name, count(*) {BOUGHT} GROUP BY i.customer_id", catalog)
    assert reading.per == (Thing(0),)
    assert reading.outputs == (Thing(0), Aggregate(Function.COUNT, Thing(1)))


def test_ways_to_say_absence_are_one(catalog):
    sold = "FROM invoice_product l"
    first, *others = (
        lift(f"SELECT p.name FROM product p {rest}", catalog)
        for rest in (
            f"WHERE p.id NOT IN (SELECT product_id {sold})",
            f"WHERE NOT EXISTS (SELECT 1 {sold} WHERE l.product_id = p.id)",
            "LEFT JOIN invoice_product l ON l.product_id = p.id WHERE l.product_id IS NULL",
            f"EXCEPT SELECT name {sold} JOIN product ON id = product_id",
        )
    )
    (absence,) = first.conditions
    assert (absence.terms, absence.negated) == ((Thing(0),), True)
    assert absence.reading.root.table == "product"
    assert others == [first] * 3


def test_conditions_take_their_plainest_form(catalog):
    sql = "SELECT id FROM customer WHERE (city = 'Rome' OR city = 'Oslo') AND name LIKE '%e%'"
    city, name = lift(sql, catalog).conditions
    assert city.operands == (Constant("Rome"), Constant("Oslo"))
    assert (name.operator, name.operands) == (Operator.CONTAINS, (Constant("e"),))


@pytest.mark.parametrize(
    ("sql", "note"),
    [
        (f"SELECT sum(i.total) {LINES}", "repeat the same invoice"),
        ("SELECT name, count(*) FROM customer GROUP BY city", "does not group by name"),
        ("SELECT c.name FROM customer c, invoice", "no join condition"),
        ("SELECT id FROM customer WHERE id NOT IN (SELECT customer_id FROM invoice)", "NOT IN"),
    ],
)
def test_pitfalls_are_noted(sql, note, catalog):
    (found,) = lift(sql, catalog).notes
    assert note in found


def test_a_sound_total_has_no_note(catalog):
    assert lift(f"SELECT c.name, sum(i.total) {BOUGHT} GROUP BY c.id", catalog).notes == ()


COLUMNS = st.sampled_from(["c.id", "c.name", "c.city", "c.age", "i.id", "i.customer_id", "i.total"])
JOINS = st.sampled_from([BOUGHT, LINES, BOUGHT.replace("JOIN", "LEFT JOIN")])
SIMPLE_TESTS = st.one_of(
    st.builds(
        "{} {} {}".format,
        COLUMNS,
        st.sampled_from(["=", "<>", "<", ">="]),
        COLUMNS | st.sampled_from(["1", "30", "170", "'Paris'", "'Ann Lee'"]),
    ),
    st.builds("{} IS NULL".format, COLUMNS),
)
TESTS = st.recursive(
    SIMPLE_TESTS,
    lambda inner: st.one_of(
        st.builds("({} {} {})".format, inner, st.sampled_from(["AND", "OR"]), inner),
        st.builds("NOT ({})".format, inner),
        st.builds("{} IN (SELECT {} {} WHERE {})".format, COLUMNS, COLUMNS, JOINS, inner),
        st.builds("EXISTS (SELECT 1 FROM customer x WHERE x.referrer_id = {})".format, COLUMNS),
    ),
    max_leaves=3,
)
MEASURES = st.just("count(*)") | st.builds(
    "{}{})".format, st.sampled_from(["count(", "count(DISTINCT ", "sum(", "max("]), COLUMNS
)
ROWS = st.builds("{} WHERE {}".format, JOINS, TESTS)
ONE_COLUMN = st.builds("SELECT {} {}".format, COLUMNS, ROWS) | st.builds(
    "SELECT {0} {1} GROUP BY {0} HAVING {2} > 1".format, COLUMNS, ROWS, MEASURES
)
QUERIES = st.one_of(
    st.builds("SELECT {}, {} {}".format, COLUMNS, COLUMNS, ROWS),
    st.builds("SELECT {}, {} {}".format, MEASURES, MEASURES, ROWS),
    st.builds("SELECT {0}, {1} {2} GROUP BY {0}".format, COLUMNS, MEASURES, ROWS),
    st.builds("SELECT {0} {1} GROUP BY {2}, {3}".format, MEASURES, ROWS, COLUMNS, COLUMNS),
    st.builds(
        "{} {} {}".format, ONE_COLUMN, st.sampled_from(["UNION", "INTERSECT", "EXCEPT"]), ONE_COLUMN
    ),
)


@settings(max_examples=200, derandomize=True, deadline=None, database=None)
@given(sql=QUERIES)
def test_generated_queries_keep_their_meaning(sql, catalog, rows, run_text):
    assert set(rows(lift(sql, catalog))) == set(run_text(sql))
