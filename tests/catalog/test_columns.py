import pytest

from nlprov_core.catalog.model import Kind


@pytest.mark.parametrize(
    ("table", "column", "noun"),
    [
        ("sports", "hoursperweek", "hours per week"),
        ("students", "stuid", "student id"),
        ("students", "lname", "last name"),
        ("leagues", "lname", "name"),
        ("org", "oname", "name"),
        ("employee", "EMP_DOB", "date of birth"),
        ("employee", "EMP_HIREDATE", "hire date"),
        ("employee", "deptName", "department name"),
        ("stock", "qty_on_hand", "quantity on hand"),
        ("shop", "no_of_staff", "number of staff"),
        ("shop", "order_no", "order number"),
        ("shop", "HTTPStatus", "http status"),
        ("shop", "% sold", "percent sold"),
        ("taxi", "tax_amount", "tax amount"),
        ("plane", "price", "price"),
        ("chip", "RAM_MiB", "ram mib"),
        ("shop", "statuscd", "status code"),
        ("wine", "No", "number"),
        ("songs", "playlist", "playlist"),
        ("songs", "Größe", "größe"),
        ("songs", "???", "???"),
    ],
)
def test_nouns(catalog_of, table, column, noun):
    catalog = catalog_of(f'CREATE TABLE {table} ("{column}" TEXT)')
    assert catalog.column(table, column).noun == noun


def test_a_column_answers_to_its_short_noun_unless_another_has_it(catalog_of):
    columns = catalog_of("CREATE TABLE product (product_name, product_type, type)").tables
    assert "name" in columns["product"].columns["product_name"].synonyms
    assert "type" not in columns["product"].columns["product_type"].synonyms


def test_comments_name_cryptic_columns_and_give_units(catalog_of):
    catalog = catalog_of("""CREATE TABLE parcel (
        xq7 REAL, -- The gross weight, in kg
        cost INTEGER -- postage in cents
    )""")
    weight, cost = catalog.tables["parcel"].columns.values()
    assert (weight.noun, weight.unit) == ("gross weight", "kilogram")
    assert (cost.noun, cost.synonyms, cost.unit) == ("cost", ("postage",), "cent")


@pytest.mark.parametrize(
    ("column", "values", "expected"),
    [
        (
            "price TEXT",
            "'9.5'|'1,200'",
            {"kind": Kind.NUMBER, "stored_as_text": True, "high": 1200},
        ),
        ("price INT", "3|''|'N/A'", {"stored_as_text": True, "has_nulls": True, "low": 3}),
        ("price TEXT", "'3'|'cheap'", {"kind": Kind.TEXT, "has_nulls": False}),
        ("price REAL", "1|9e999", {"kind": Kind.NUMBER, "high": 1}),
        ("price INT", "1999|2005", {"kind": Kind.NUMBER}),
        ("zip TEXT", "'90210'|'10001'", {"kind": Kind.TEXT, "identifier": True}),
        ("agent TEXT", "'007'|'12'", {"kind": Kind.TEXT}),
        ("year TEXT", "'1999'|'2005'", {"kind": Kind.YEAR, "stored_as_text": True}),
        ("founded INT", "1850|2005", {"kind": Kind.YEAR, "low": 1850}),
        ("left_office TEXT", "'1998'|'2005'", {"kind": Kind.YEAR}),
        ("price TEXT", "'$5'|'$1,200.50'|'N/A'", {"unit": "dollar", "symbol": "$", "high": 1200.5}),
        ("share TEXT", "'5%'|'-2.5%'", {"unit": "percent", "low": -2.5}),
        ("size TEXT", "'3.7 MB'|'12 MB'", {"unit": "megabyte", "stored_as_text": True}),
        ("size TEXT", "'3.7 MB'|'1 GB'", {"kind": Kind.TEXT}),
        ("place TEXT", "'1st'|'21st'", {"kind": Kind.TEXT}),
        ("citation_num INT", "0|7|7", {"noun": "citation count"}),
        ("room_num INT", "101|101|102", {"noun": "room number"}),
        ("number_deaths INT", "0|7", {"noun": "number of deaths"}),
        ("years_working INT", "3|12", {"kind": Kind.NUMBER, "unit": "year"}),
        ("Milliseconds INT", "3000", {"unit": "millisecond"}),
        ("start_hour INT", "9", {"unit": None}),
        ("hired DATETIME", "'2002-08-14 00:00:00'", {"kind": Kind.DATE, "date_format": None}),
        ("hired TEXT", "'1/2/2003'|'25/2/2004'", {"date_format": "%d/%m/%Y", "high": 2004}),
        ("hired TEXT", "'May 3, 2001'|''", {"date_format": "%B %d, %Y", "has_nulls": True}),
        ("created_at INT", "1600000000", {"date_format": "%s", "low": 2020}),
        ("modified INT", "1600000000000", {"date_format": "%Q", "low": 2020}),
        ("month TEXT", "'2021-03'|'2022-11'", {"date_format": "%Y-%m", "high": 2022}),
        ("season TEXT", "'2007-08'|'2008-09'", {"kind": Kind.TEXT}),
        ("population INT", "1600000000", {"kind": Kind.NUMBER}),
        ("due DATE", "'soon'", {"kind": Kind.TEXT}),
        ("active INT", "1|1", {"kind": Kind.FLAG, "true_values": (1,)}),
        ("paid TEXT", "'Y'|'y'|'N'", {"kind": Kind.FLAG, "true_values": ("Y", "y")}),
        ("is_paid TEXT", "'No'", {"kind": Kind.FLAG, "true_values": ("Yes",)}),
        ("children INT", "0|1", {"kind": Kind.NUMBER}),
        ("sex TEXT", "'F'", {"kind": Kind.TEXT}),
        ("summary BLOB", "'A long story'", {"kind": Kind.TEXT}),
    ],
)
def test_kinds(catalog_of, column, values, expected):
    rows = ", ".join(f"({value})" for value in values.split("|"))
    catalog = catalog_of(f"CREATE TABLE t ({column}); INSERT INTO t VALUES {rows}")
    found = catalog.column("t", column.split()[0])
    assert {name: getattr(found, name) for name in expected} == expected


def test_an_empty_table_stays_and_goes_by_its_declared_types(catalog_of):
    table = catalog_of("CREATE TABLE t (name TEXT, a INT, b DATE, c BOOLEAN, d)").tables["t"]
    assert [c.kind for c in table.columns.values()] == ["text", "number", "date", "flag", "text"]
    assert (table.row_count, table.label) == (0, ("name",))


def test_secrets_and_files_are_hidden_everywhere(catalog_of):
    catalog = catalog_of("""
        CREATE TABLE users (name, passwordHash, api_key, reset_token, salt, photo BLOB, icon TEXT,
                            token_count);
        INSERT INTO users VALUES ('Ann', 'hunter', 'hunter', 'hunter', 'hunter', x'ff', x'ff', 3);
        CREATE TABLE recipe (salt);
    """)
    assert list(catalog.tables["users"].columns) == ["name", "token_count"]
    assert list(catalog.tables["recipe"].columns) == ["salt"]
    assert catalog.values.find("hunter") == catalog.values.guess("huntr") == ()


def test_a_secret_is_also_told_by_its_table_or_its_values(catalog_of):
    catalog = catalog_of("""
        CREATE TABLE api_keys (id, key); CREATE TABLE settings (key, value);
        CREATE TABLE login (name, h); INSERT INTO login VALUES ('$2', '$2b$12$abcdefghijklmnopqrs');
    """)
    assert set(catalog.left_out) == {("api_keys", "key"), ("login", "h")}


def test_a_secret_primary_key_is_neither_key_nor_label(catalog_of):
    table = catalog_of("CREATE TABLE session (token TEXT PRIMARY KEY, age INT)").tables["session"]
    assert table.key == table.label == ("rowid",)


def test_a_large_table_is_judged_by_all_its_rows(catalog_of):
    catalog = catalog_of("""
        CREATE TABLE t (a, b, c);
        WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 3000)
        INSERT INTO t SELECT i, i, 'Paris' FROM n;
        INSERT INTO t VALUES (1, NULL, ' PARIS ');
    """)
    a, b, _ = catalog.tables["t"].columns.values()
    assert (a.unique, a.has_nulls, a.high) == (False, False, 3000)
    assert (b.unique, b.has_nulls, b.distinct_count) == (True, True, 3000)
    assert catalog.values.find("paris")[0].parts == (("c", ("Paris", " PARIS ")),)
