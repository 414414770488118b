import random

import pytest

from nlprov_core.engine.evaluation import Evaluation
from nlprov_core.query.reading import (
    Comparison,
    Constant,
    Entity,
    Field,
    Link,
    Operator,
    Reading,
    Sort,
    Thing,
)
from nlprov_core.query.to_sql import ranking
from nlprov_core.query.to_sql.late_join import joined_late

ENTITIES = (Entity(0, "author"), Entity(1, "book", Link(0, (("id", "author_id"),))))
RECENT = (Comparison(Field(1, "year"), Operator.GREATER, (Constant(2001),)),)
AGED = Comparison(Field(0, "age"), Operator.GREATER, (Constant(35),))
READINGS = [
    Reading(ENTITIES, (Thing(0),)),
    Reading(ENTITIES, (Thing(0),), RECENT),
    Reading(ENTITIES, (Field(0, "age"),), RECENT, per=(Thing(0),)),
    Reading(ENTITIES, (Thing(0),), RECENT, order=(Sort(Field(0, "age")),), limit=3),
]


def library(pointers, names=7):
    chance = random.Random(0)
    authors = (
        f"({n}, 'Name{n % names}', {chance.choice(['NULL', 30, 40])})" for n in range(1, 1001)
    )
    books = (f"({n}, {key}, {chance.randint(2000, 2005)})" for n, key in enumerate(pointers))
    return f"""
        CREATE TABLE author (id INTEGER PRIMARY KEY, name TEXT, age INT);
        CREATE TABLE book (id INTEGER PRIMARY KEY, author_id REFERENCES author, year INT);
        INSERT INTO author VALUES {", ".join(authors)};
        INSERT INTO book VALUES {", ".join(books)}
    """


@pytest.mark.parametrize("reading", READINGS)
def test_answers_are_the_same_though_some_keys_point_to_nothing(build, monkeypatch, reading):
    engine, _ = build(library(random.Random(1).choices([*range(970, 1010), "NULL"], k=200)))
    assert joined_late(reading, engine.catalog)

    def rows():
        result = engine.run(reading)
        found = [answer._row for answer in result.all_answers()]
        return found, result.answer(result.answers(len(found) - 1)[0].key)._row

    late = rows()
    monkeypatch.setattr(ranking, "joined_late", lambda *_: None)
    assert late == rows()


def test_a_key_that_is_also_stored_as_text_gives_one_answer(build):
    engine, _ = build(library([1, "'1'", 1, 2]))
    assert [answer._row.support for answer in engine.run(READINGS[0]).answers()] == [3, 1]


@pytest.mark.parametrize("names", [1, 100, 990])
@pytest.mark.parametrize("conditions", [RECENT, (*RECENT, AGED)])
def test_the_ranking_finds_the_namesakes_that_a_scan_would(build, monkeypatch, names, conditions):
    engine, _ = build(library(random.Random(2).choices(range(1, 1010), k=3000), names))

    def shown():
        result = engine.run(Reading(ENTITIES, (Thing(0),), conditions))
        return [answer.name for offset in (0, 15) for answer in result.answers(offset)]

    found = shown()
    monkeypatch.setattr(Evaluation, "possible_namesakes", lambda *_: None)
    assert found == shown()
