import pytest

from nlprov_core import Engine
from nlprov_core.query.from_sql import lift
from nlprov_core.query.reading import Among, Comparison, Form, Sort
from nlprov_core.query.walk import find_all
from nlprov_core.understanding.mapper import map_words

PAPERS = "FROM author JOIN writes USING (aid) JOIN pub USING (wid)"
RUNNING = (
    f"SELECT oname {PAPERS} JOIN org USING (oid) JOIN conf USING (cid) "
    "JOIN domainConf USING (cid) JOIN domain USING (did) WHERE dname = 'Databases' AND pyear > 2005"
)
QUESTION = (
    "return the organization of authors who published papers in database conferences after 2005"
)


@pytest.fixture(scope="module")
def paper():
    with Engine.open("paper") as engine:
        yield engine


def mapped(paper, question, sql, **options):
    return map_words(question, lift(sql, paper.catalog), paper.catalog, **options)


def words_of(reading):
    return {entity.table: entity.span.text for entity in reading.entities if entity.span}


def test_the_running_example_is_mapped_as_in_the_paper(paper):
    reading = mapped(paper, QUESTION, RUNNING)
    assert words_of(reading) == {
        "org": "organization",
        "author": "authors",
        "pub": "papers",
        "conf": "conferences",
    }
    assert [test.span.text for test in reading.conditions] == ["database", "after 2005"]
    forms = [entity.wording.form for entity in reading.entities if entity.wording]
    assert forms == [Form.OF, Form.ACTIVE, Form.PREPOSITION, Form.COMPOUND]
    assert str(paper.run(reading).answers()[0].summary()) == (
        "TAU is the organization of 2 authors who published 4 papers in 2 conferences in 2006–2014."
    )


@pytest.mark.parametrize("question", [QUESTION, "?", "why \ud800 \0", "papers " * 900, "'' \"\""])
def test_mapping_never_changes_what_is_asked(paper, question):
    assert mapped(paper, question, RUNNING) == lift(RUNNING, paper.catalog)


def test_grounded_words_are_reused(paper):
    result = paper.ask("researchers who wrote articles", sql=f"SELECT aname {PAPERS}")
    assert result.read_back == "researchers who wrote articles"


@pytest.mark.parametrize("question", ["authors who reviewed papers", "writers who rejected essays"])
def test_words_that_the_schema_does_not_back_are_not_reused(paper, question):
    said = paper.ask(question, sql=f"SELECT aname {PAPERS}").answers()[0].summary()
    assert str(said) == "Tova M. published 4 papers."


def test_a_higher_threshold_maps_less(paper):
    sql = f"SELECT aname {PAPERS}"
    assert words_of(mapped(paper, "writers of papers", sql)) == {
        "author": "writers",
        "pub": "papers",
    }
    assert words_of(mapped(paper, "writers of papers", sql, beta=0.95)) == {"pub": "papers"}


def test_one_word_stands_for_one_part(paper):
    sql = "SELECT ptitle FROM pub WHERE pyear >= 2007 AND pyear < 2014"
    reading = mapped(paper, "papers before 2014 and since 2007", sql)
    assert {test.span.text for test in reading.conditions} == {"before 2014", "since 2007"}


@pytest.mark.parametrize(
    ("question", "sql", "kind", "words"),
    [
        (
            "authors who didn't write papers in 2007",
            f"SELECT aname FROM author WHERE aid NOT IN (SELECT aid {PAPERS} WHERE pyear = 2007)",
            Among,
            "didn't write papers in 2007",
        ),
        (
            "authors with at least two papers",
            f"SELECT aname {PAPERS} GROUP BY aid HAVING count(*) >= 2",
            Comparison,
            "at least two papers",
        ),
        (
            "top 2 authors by papers",
            f"SELECT aname {PAPERS} GROUP BY aid ORDER BY count(*) DESC LIMIT 2",
            Sort,
            "top 2",
        ),
        (
            "papers whose title contains “OASSIS”",
            "SELECT ptitle FROM pub WHERE ptitle LIKE '%OASSIS%'",
            Comparison,
            "contains “OASSIS”",
        ),
    ],
)
def test_operators_are_marked_with_their_values(paper, question, sql, kind, words):
    assert find_all(mapped(paper, question, sql), kind)[0].span.text == words


def test_a_value_that_the_sql_drops_is_noted(paper):
    sql = "SELECT ptitle FROM pub WHERE pyear > 2005"
    assert mapped(paper, "papers in 'VLDB' after 2005 and before 2010", sql).notes == (
        "The question says “VLDB”, but the SQL does not use it.",
        "The question says “2010”, but the SQL does not use it.",
    )
    assert mapped(paper, "papers since 2006", sql).notes == ()
