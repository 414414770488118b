"""What-if agrees with really deleting the rows from a copy of the database."""

import shutil
import sqlite3
from contextlib import closing

import pytest

from nlprov_core import Engine, NotUnderstood
from tests.query.shop import build_shop

QUESTIONS = (
    "customers who bought products",
    "customers with no invoices",
    "customers with more than 1 invoice",
    "the most expensive product",
    "products that cost more than the average",
    "customers who bought both Lamp and Desk",
)
DELETIONS = {
    "Lamp": "DELETE FROM product WHERE name = 'Lamp'",
    "Desk": "DELETE FROM product WHERE name = 'Desk'",
    "invoice 1": "DELETE FROM invoice WHERE id = 1",
    "Oslo": "DELETE FROM customer WHERE city = 'Oslo'",
}


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return build_shop(tmp_path_factory.mktemp("shop"))


@pytest.mark.parametrize("gone", DELETIONS)
def test_yes_means_still_an_answer(path, tmp_path, gone):
    before, smaller = path.read_bytes(), shutil.copy(path, tmp_path / "smaller.sqlite")
    with closing(sqlite3.connect(smaller)) as db, db:
        db.execute(DELETIONS[gone])
    with Engine.open(path) as engine, Engine.open(smaller) as after:
        for question in QUESTIONS:
            result = engine.ask(question)
            left = {answer.key for answer in after.run(result.reading).answers()}
            for answer in result.answers():
                said = str(answer.what_if(gone))
                assert said.startswith("Yes." if answer.key in left else "No."), (question, said)
    assert path.read_bytes() == before


def test_an_unknown_name_is_refused(path):
    with Engine.open(path) as engine, pytest.raises(NotUnderstood, match="Qwxz"):
        engine.ask(QUESTIONS[0]).what_if("Qwxz")


def test_an_answer_depends_on_exactly_what_all_its_assignments_share():
    question = "organizations of authors who published papers in conferences"
    with Engine.open("demo") as engine:
        for answer in engine.ask(question).answers(limit=20):
            assignments = [{*each.values()} for each in answer.assignments()]
            shared = set.intersection(*assignments) - {*answer.values}
            needed = str(answer.depends_on()).splitlines()[0].partition(" depends on ")[2]
            assert {value for value in set.union(*assignments) if value in needed} == shared
