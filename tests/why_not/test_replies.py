"""Replies on the paper's faulty instance, and the cases in replies.txt."""

from pathlib import Path

import pytest

from nlprov_core import Engine
from nlprov_core.query.codec import dump_reading, load_reading
from nlprov_core.text import Role
from tests.instances import PAPER_VOCABULARY, instance_path
from tests.query.shop import read_cases

QUESTION = (
    "return the organization of authors who published papers in database conferences after 2005"
)
SQL = (
    "SELECT oname FROM org JOIN author USING (oid) JOIN writes USING (aid) JOIN pub USING (wid) "
    "JOIN conf USING (cid) JOIN domainConf USING (cid) JOIN domain USING (did) "
    "WHERE dname = 'Databases' AND pyear > 2005"
)


@pytest.fixture(scope="module")
def faulty(tmp_path_factory):
    path = instance_path("faulty", tmp_path_factory.mktemp("faulty"))
    with Engine.open(path, PAPER_VOCABULARY) as engine:
        yield engine


def marked(text):
    return [run.text for line in text.lines for run in line.runs if run.role is Role.MARKED]


def test_the_faulty_instance_blames_after_2005_for_tau(faulty):
    text = faulty.ask(QUESTION, sql=SQL).why_not("TAU")
    assert marked(text) == ["after 2005"]
    assert str(text).endswith(
        "TAU is the organization of 2 authors who published 2 papers in SIGMOD, "
        "but in 2004, not after 2005."
    )


def test_why_about_a_missing_answer_says_why_not(faulty):
    result = faulty.ask(QUESTION, sql=SQL)
    assert result.why("tau") == result.why_not("TAU")


def test_the_words_are_still_marked_after_a_restart(faulty):
    stored = dump_reading(faulty.ask(QUESTION, sql=SQL).reading)
    assert marked(faulty.run(load_reading(stored)).why_not("UPENN")) == ["after 2005"]


def test_an_empty_result_offers_the_nearest_year(faulty):
    emptiness = faulty.ask(QUESTION, sql=SQL).why_empty()
    assert marked(emptiness.text) == ["after 2005"]
    assert "2004" in emptiness.closest_label
    assert set(faulty.run(emptiness.closest).rows()) == {("TAU",), ("UPENN",)}


def test_namesakes_are_judged_one_by_one(shop):
    text = str(shop.ask("", sql="SELECT name FROM customer WHERE age > 40").why_not("Ann Lee"))
    assert text.startswith("“Ann Lee” fits 2 customers, of which one is an answer.")
    assert text.endswith("but the age is 30, not above 40.")


@pytest.mark.parametrize(
    "name", ["'; DROP TABLE org; --", "%", "\0", "\ud800", "9" * 40, "x" * 5000]
)
def test_any_name_is_only_a_name(faulty, name):
    text = str(faulty.ask(QUESTION, sql=SQL).why_not(name))
    assert text.startswith(("The database has no organization", "Name what"))
    assert len(text) < 200


@pytest.mark.parametrize(
    "case", read_cases(Path(__file__).with_name("replies.txt")), ids=lambda case: case[2]
)
def test_reply(shop, case):
    question, sql, asked, *reply = case
    result = shop.ask(question.removeprefix("?").strip(), sql=sql)
    if asked == "> empty":
        emptiness = result.why_empty()
        said = f"{emptiness.text}\nclosest: {list(shop.run(emptiness.closest).rows())}"
    else:
        said = str(result.why_not(asked.removeprefix("> ")))
    assert said.splitlines() == reply
