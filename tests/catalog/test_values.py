import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nlprov_core.catalog import fold, profile

SHOP = """
    CREATE TABLE customer (first_name, last_name, city, country, sex, school);
    INSERT INTO customer VALUES
        ('Zoë', 'Williams', 'Paris', 'Germany', 'F', 'Tel Aviv University'),
        ('Frank', 'O''Hara', 'PARIS ', 'USA', 'M', 'Stanford University'),
        ('Frank', 'Harris', 'São  Paulo', 'United States', 'M', 'New England Tech');
    CREATE TABLE topic (name);
    INSERT INTO topic VALUES ('Databases'), ('Comedy'), ('C'), ('C++'), ('AC/DC'), ('Room 1012'),
        ('Cars'), ('The Rolling Stones');
"""


@pytest.fixture
def values(catalog_of):
    return catalog_of(SHOP).values


def shown(found):
    return "; ".join(
        f"{value.match}: " + " + ".join("|".join(spellings) for _, spellings in value.parts)
        for value in found
    )


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("paris", "exact: Paris|PARIS "),
        ("sao paulo", "exact: São  Paulo"),
        ("zoe williams", "exact: Zoë + Williams"),
        ("Frank O’Hara", "exact: Frank + O'Hara"),
        ("Harris, Frank", "inflected: Frank + Harris"),
        ("Frank Williams", ""),
        ("c++", "exact: C++"),
        ("c", "exact: C"),
        ("acdc", "exact: AC/DC"),
        ("database", "inflected: Databases"),
        ("comedies", "inflected: Comedy"),
        ("rolling stones", "inflected: The Rolling Stones"),
        ("william", ""),
        ("tau", "acronym: Tel Aviv University"),
        ("NET", "acronym: New England Tech"),
        ("net", ""),
        ("german", "alias: Germany"),
        ("US", "alias: United States|USA"),
        ("us", ""),
        ("usa", "exact: USA|United States"),
        ("U.S.A.", "exact: USA|United States"),
        ("women", "alias: F"),
        ("", ""),
        ("?!", ""),
    ],
)
def test_find(values, typed, expected):
    assert shown(values.find(typed)) == expected


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("stanford", "partial: Stanford University"),
        ("university", "partial: Stanford University; partial: Tel Aviv University"),
        ("Germnay", "corrected: Germany"),
        ("frank haris", "corrected: Frank + Harris"),
        ("cats", ""),
        ("room 1013", ""),
        ("paris", ""),
        ("the", ""),
        ("x" * 5000, ""),
    ],
)
def test_guess(values, typed, expected):
    assert shown(values.guess(typed)) == expected


def test_a_word_in_many_values_is_no_guess(catalog_of):
    rows = ", ".join(f"('{first} Wang')" for first in "ABCDEFG")
    assert not catalog_of(f"CREATE TABLE t (name); INSERT INTO t VALUES {rows}").values.guess(
        "wang"
    )


def test_examples_and_longest(values):
    assert values.examples("topic", "name", 2) == ("Databases", "Comedy")
    assert values.longest >= len(["Tel", "Aviv", "University"])


def test_a_column_too_large_to_index_is_searched(catalog_of, monkeypatch):
    monkeypatch.setattr(profile, "_MOST_VALUES", 100)
    catalog = catalog_of("""
        CREATE TABLE t (name);
        WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 3000)
        INSERT INTO t SELECT 'Item ' || i FROM n;
    """)
    assert shown(catalog.values.find("item 2999")) == "exact: Item 2999"
    assert shown(catalog.values.guess("itme 2999")) == "corrected: Item 2999"
    assert catalog.column("t", "name").distinct_count == 3000


@settings(derandomize=True, database=None, deadline=None)
@given(st.text() | st.text("aB1 -+#&'.é"))
def test_folding_ignores_spacing_and_is_the_same_for_any_script(text):
    folded = fold(text)
    assert folded == " ".join(folded.split()) == fold(f" {text}\N{NO-BREAK SPACE}")
    assert fold(folded) == folded


@pytest.mark.parametrize(
    ("a", "b"), [("A+", "A-"), ("C#", "C"), ("-5", "5"), ("1.5", "15"), ("<5", ">5")]
)
def test_folding_keeps_what_tells_values_apart(a, b):
    assert fold(a) != fold(b)


def test_the_people_of_a_country_mean_the_country(catalog_of):
    values = catalog_of("CREATE TABLE t (country); INSERT INTO t VALUES ('USA')").values
    assert [value.parts for value in values.find("Americans")] == [(("country", ("USA",)),)]
