import pytest

from nlprov_core.catalog import load_catalog
from nlprov_core.catalog.check_vocabulary import waypoints
from nlprov_core.errors import SetupError
from nlprov_core.sources import open_source


def links(catalog):
    return {f"{k.table}.{'+'.join(k.columns)} {k.target}": k for k in catalog.foreign_keys}


def verbs(catalog):
    return {
        (v.path[0].source, v.verb, v.preposition, v.path[-1].destination, v.passive)
        for v in catalog.verbs
    }


def stops(path):
    return [step.destination for step in path]


@pytest.mark.parametrize(
    ("definition", "noun", "label", "traits"),
    [
        (
            "tblCustomers (id, FirstName, LastName)",
            "customer",
            "FirstName LastName",
            "named person",
        ),
        ("employees (id, title, full_name)", "employee", "full_name", "named person"),
        ("Album (id, Title)", "album", "Title", "named titled"),
        ("jobs (job_id, job_title)", "job", "job_title", "named"),
        ("cities (city_id, city)", "city", "city", "named"),
        ("Regions (RegionID, RegionDescription)", "region", "RegionDescription", "named"),
        ("orders (order_id PRIMARY KEY, a, b, ship_name)", "order", "order_id", ""),
        ("station (id PRIMARY KEY, manager_name)", "station", "id", ""),
        ("invoiceline (amount INT)", "invoice line", "rowid", ""),
    ],
)
def test_nouns_and_labels(catalog_of, definition, noun, label, traits):
    (table,) = catalog_of(f"CREATE TABLE {definition}").tables.values()
    assert (table.noun, table.label) == (noun, tuple(label.split()))
    assert [t for t in ("named", "person", "titled") if getattr(table, t)] == traits.split()


def test_a_label_need_not_be_unique_but_a_key_must(catalog_of):
    catalog = catalog_of("""
        CREATE TABLE author (code TEXT PRIMARY KEY, name, rowid);
        INSERT INTO author VALUES (NULL, 'Wei', 1), (NULL, 'Wei', 1);
    """)
    author = catalog.tables["author"]
    assert (author.key, author.label) == (("_rowid_",), ("name",))


def test_declared_keys_of_every_shape(catalog_of):
    catalog = catalog_of("""
        CREATE TABLE airport (code TEXT PRIMARY KEY);
        CREATE TABLE flight (line, no, origin REFERENCES AIRPORT,
                             destination REFERENCES airport(CODE), PRIMARY KEY (line, no));
        CREATE TABLE seat (line, no, FOREIGN KEY (line, no) REFERENCES flight);
        CREATE TABLE staff (id PRIMARY KEY, ReportsTo REFERENCES staff);
    """)
    assert {name: (key.target_columns, key.role) for name, key in links(catalog).items()} == {
        "flight.origin airport": (("code",), "origin"),
        "flight.destination airport": (("code",), "destination"),
        "seat.line+no flight": (("line", "no"), None),
        "staff.ReportsTo staff": (("id",), "manager"),
    }
    assert verbs(catalog) == {("staff", "report", "to", "staff", False)}


def test_broken_keys_are_dropped(catalog_of):
    catalog = catalog_of("""
        CREATE TABLE p (x, y);
        CREATE TABLE t (a REFERENCES gone, b REFERENCES gone(id), c REFERENCES p(z), d REFERENCES p,
                        e REFERENCES p(x), FOREIGN KEY (e) REFERENCES p(x));
    """)
    assert [key.columns for key in catalog.foreign_keys] == [("e",)]


def test_links_are_inferred_from_names_and_values_together(catalog_of):
    catalog = catalog_of("""
        CREATE TABLE customers (id INTEGER PRIMARY KEY, name);
        CREATE TABLE rooms (id INTEGER PRIMARY KEY);
        CREATE TABLE shops (id INTEGER PRIMARY KEY, name);
        CREATE TABLE orders (id INTEGER PRIMARY KEY, cust_id, shop_id, rooms, parent_id, shop);
        INSERT INTO customers VALUES (1, 'Ann'), (2, 'Bo');
        INSERT INTO rooms VALUES (1), (2);
        INSERT INTO shops VALUES (1, 'North'), (2, 'South');
        INSERT INTO orders VALUES (1, 2, 70, 1, NULL, 'North'), (2, 1, 80, 2, 1, 'North');
    """)
    found = links(catalog)
    assert set(found) == {
        "orders.cust_id customers",
        "orders.parent_id orders",
        "orders.shop shops",
    }
    assert all(key.inferred for key in found.values())


def test_verbs_in_names(catalog_of):
    catalog = catalog_of("""
        CREATE TABLE dorm (id PRIMARY KEY, created_by REFERENCES student);
        CREATE TABLE student (id PRIMARY KEY);
        CREATE TABLE lives_in (d REFERENCES dorm, s REFERENCES student, room);
        CREATE TABLE AssignedTo (s REFERENCES student, d REFERENCES dorm);
        CREATE TABLE fault_log (id PRIMARY KEY, s REFERENCES student, d REFERENCES dorm, cost);
    """)
    assert verbs(catalog) == {
        ("student", "live", "in", "dorm", False),
        ("student", "assign", "to", "dorm", True),
        ("student", "create", None, "dorm", False),
    }
    assert {t.name for t in catalog.tables.values() if t.is_link} == {"lives_in", "AssignedTo"}


def test_a_link_table_beats_a_shared_parent(catalog_of):
    catalog = catalog_of("""
        CREATE TABLE city (id PRIMARY KEY);
        CREATE TABLE fan (id PRIMARY KEY, city_id REFERENCES city);
        CREATE TABLE club (id PRIMARY KEY, city_id REFERENCES city);
        CREATE TABLE club_fan (fan_id REFERENCES fan, club_id REFERENCES club);
        CREATE TABLE island (id PRIMARY KEY);
    """)
    assert list(map(stops, catalog.paths("fan", "club"))) == [
        ["club_fan", "club"],
        ["city", "club"],
    ]
    assert catalog.paths("fan", "island") == ()


def test_ways_back_to_the_same_table(catalog_of):
    with open_source("paper") as source:
        ways = list(map(stops, load_catalog(source).paths("author", "author")))
    assert sorted(ways) == [["org", "author"], ["writes", "pub", "writes", "author"]]
    staff = catalog_of("CREATE TABLE staff (id PRIMARY KEY, boss REFERENCES staff)")
    assert list(map(waypoints, staff.paths("staff", "staff"))) == [["staff.boss"], ["<staff.boss"]]


def test_paths_are_few_in_a_dense_schema(catalog_of):
    keys = ", ".join(f"k{n} REFERENCES t{n}" for n in range(14))
    catalog = catalog_of(";".join(f"CREATE TABLE t{n} (id PRIMARY KEY, {keys})" for n in range(14)))
    assert [len(path) for path in catalog.paths("t0", "t1")] == [1, 1, 2, 2, 2, 2]


VIEWS = """
    CREATE TABLE note (body); INSERT INTO note VALUES ('hello');
    CREATE VIEW recent AS SELECT * FROM note;
    CREATE VIEW broken AS SELECT * FROM gone;
    CREATE TABLE alembic_version (version_num);
    CREATE VIRTUAL TABLE search USING fts5(body); INSERT INTO search VALUES ('hello');
"""


def test_views_stand_aside_and_indexes_are_left_out_unless_asked_for(catalog_of):
    tables = catalog_of(VIEWS).tables
    assert {name: t.is_aside for name, t in tables.items()} == {"note": False, "recent": True}
    asked = catalog_of(VIEWS, "tables = { recent.hidden = false, search.hidden = false }")
    assert {value.table for value in asked.values.find("hello")} == {"note", "recent", "search"}
    assert not asked.tables["recent"].is_aside


def test_a_broken_view_that_is_asked_for_says_so(catalog_of):
    with pytest.raises(SetupError, match="'broken' is unreadable"):
        catalog_of(VIEWS, "tables.broken.hidden = false")


def test_views_serve_where_there_is_no_table(catalog_of):
    assert list(catalog_of("CREATE VIEW v AS SELECT 1 AS a").tables) == ["v"]


def test_a_database_without_tables_is_refused(catalog_of):
    with pytest.raises(SetupError, match="no tables"):
        catalog_of("")


def test_odd_identifiers(catalog_of):
    catalog = catalog_of("""
        CREATE TABLE "a ""b"" %s :c" ("select" PRIMARY KEY, "x.y", "keys", " ", "_", "?")
            WITHOUT ROWID;
        INSERT INTO "a ""b"" %s :c" VALUES (1, 'found', 3, 4, 5, 6);
    """)
    (value,) = catalog.values.find("found")
    assert (value.table, value.parts[0][0]) == ('a "b" %s :c', "x.y")
    assert len(catalog.tables[value.table].columns) == 6
