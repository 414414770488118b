"""The built-in databases, and real ones."""

import json

import pytest
from sqlalchemy import text

from nlprov_core.catalog import load_catalog, vocabulary_text
from nlprov_core.sources import bundled, open_source
from tests.instances import PAPER_VOCABULARY, instance_path

TABLES = ("org", "author", "pub", "writes", "conf", "domainConf", "domain")
AS_BIBLIOGRAPHY = """
    WITH organization (oid, name) AS (SELECT oid, oname FROM org),
    author (aid, name, oid) AS (SELECT aid, aname, oid FROM main.author),
    conference (cid, name, homepage) AS (SELECT cid, cname, homepage FROM conf),
    publication (pid, cid, title, year) AS (SELECT wid, cid, ptitle, pyear FROM pub),
    writes (aid, pid) AS (SELECT aid, wid FROM main.writes),
    domain (did, name) AS (SELECT did, dname FROM main.domain),
    domain_conference AS (SELECT * FROM domainConf)
"""


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("paper", [2, 3, 4, 6, 2, 2, 1]),
        ("union", [1, 1, 2, 2, 2, 2, 1]),
        ("faulty", [2, 3, 2, 4, 1, 1, 1]),
    ],
)
def test_the_papers_instances(tmp_path, name, rows):
    with open_source(instance_path(name, tmp_path)) as source:
        catalog = load_catalog(source, PAPER_VOCABULARY)
    assert [catalog.tables[table].row_count for table in TABLES] == rows
    assert [column.noun for column in catalog.tables["pub"].columns.values()] == [
        "paper id",
        "conference id",
        "title",
        "year",
    ]


def test_the_demo_is_marked_as_a_sample_and_holds_the_papers_rows():
    with open_source("paper") as paper, open_source("demo") as demo:
        assert load_catalog(demo).is_sample
        catalog = load_catalog(paper)
        assert not catalog.is_sample
        for table in catalog.tables.values():
            query = text(f"SELECT {', '.join(table.columns)} FROM {table.name}")
            assert set(paper.fetch(query)) < set(demo.fetch(query))


def test_the_bibliography(database_path):
    vocabulary = bundled("config", "vocabularies", "academic.toml")
    assert len(vocabulary.read_text().splitlines()) <= 20
    with open_source(database_path("academic")) as source:
        values = load_catalog(source, vocabulary).values
    meant = {
        "TAU": "Tel Aviv University",
        "huji": "Hebrew University of Jerusalem",
        "database": "Databases",
    }
    for typed, stored in meant.items():
        assert [value.parts for value in values.find(typed)] == [(("name", (stored,)),)]
    assert values.guess("Stanford")[0].parts == (("name", ("Stanford University",)),)


def test_sakila(database_path):
    with open_source(database_path("sakila")) as source:
        catalog = load_catalog(source)
    assert "description" in catalog.tables["film"].columns
    assert {"password", "picture"}.isdisjoint(catalog.tables["staff"].columns)
    assert catalog.tables["film_list"].is_aside
    best = catalog.paths("customer", "film")[0]
    assert [step.destination for step in best] == ["rental", "inventory", "film"]


def test_every_database_opens_and_its_written_vocabulary_loads_back(shared, tmp_path):
    paths = sorted((shared / "data" / "databases").rglob("*.sqlite"))
    vocabulary = tmp_path / "written.toml"
    changed = []
    for path in (path for path in paths if path.stem != "academic"):  # large, and opened above
        with open_source(path) as source:
            written = vocabulary_text(load_catalog(source))
            vocabulary.write_text(written, encoding="utf-8")
            if vocabulary_text(load_catalog(source, vocabulary)) != written:
                changed.append(path.name)
    assert paths
    assert changed == []


def test_the_demo_has_answers_to_the_papers_fifteen_questions(shared):
    lines = (shared / "data" / "questions" / "bibliography.jsonl").read_text().splitlines()
    totals = []
    with open_source("demo") as source:
        for line in lines[:15]:
            sql = json.loads(line)["sql"].replace("Tel Aviv University", "TAU")
            totals.append(len(source.fetch(text(AS_BIBLIOGRAPHY + sql))))
    assert len(totals) == 15
    assert min(totals) > 0
    assert max(totals) > 10  # a second page
