"""Doubts are staged here, so that these tests hold however sure the parser becomes."""

import json

import pytest

from bot.conversation import wording
from bot.conversation.prompts import MAX_LABEL, differences
from nlprov_core import Ambiguous, Engine
from tests.bot.chatting import ANN, buttons_of, conversation_on, press

READINGS = {
    "names of authors": "SELECT aname FROM author",
    "names of conferences": "SELECT cname FROM conf",
    "names of organizations": "SELECT oname FROM org",
    "names of domains": "SELECT dname FROM domain",
}


@pytest.fixture(autouse=True)
def doubts(monkeypatch):
    """The question "doubt N" has the first N of READINGS."""
    ask = Engine.ask

    def ask_in_doubt(engine, question, sql=None, **_):
        if not question.startswith("doubt"):
            return ask(engine, question, sql)
        choices = list(READINGS)[: int(question.split()[1])]
        readings = [ask(engine, "", READINGS[choice]).reading for choice in choices]
        raise Ambiguous("Which do you mean?", readings, choices)

    monkeypatch.setattr(Engine, "ask", ask_in_doubt)


def test_at_most_three_readings_get_a_button_that_outlives_a_restart(tmp_path):
    with conversation_on("paper", tmp_path / "state") as conversation:
        offer = conversation.say(ANN, "doubt 4")
    assert [button.label for button in buttons_of(offer)] == list(READINGS)[:3]
    with conversation_on("paper", tmp_path / "state") as conversation:
        assert "TAU" in str(conversation.say(ANN, "3").text)
        chosen = press(conversation, offer, "conferences")
        assert "SIGMOD" in str(chosen.text)
        assert not chosen.in_place  # the other readings stay on offer
        assert str(conversation.say(ANN, "why 2").text).startswith("VLDB")


def test_one_doubtful_reading_needs_a_yes():
    with conversation_on("paper") as conversation:
        assert str(conversation.say(ANN, "yes").text) == wording.NO_SUCH_CHOICE
        offer = conversation.say(ANN, "doubt 1")
        assert str(offer.text) == "Which do you mean?\nnames of authors"
        assert [button.label for button in buttons_of(offer)] == [wording.YES]
        assert str(conversation.say(ANN, "no").text) == wording.TRY_AGAIN
        assert "Tova M." in str(conversation.say(ANN, "Yes").text)
        conversation.edit(ANN, "yes")
        assert str(conversation.say(ANN, "yes").text) == wording.NO_SUCH_CHOICE


def test_long_choices_are_labelled_by_where_they_differ():
    start, end = (
        "names and homepages of the authors who",
        "papers in database conferences after 2005",
    )
    labels = differences([f"{start} {verb} {end}" for verb in ("wrote", "are cited by")])
    assert "wrote" in labels[0]
    assert "are cited by" in labels[1]
    assert max(map(len, labels)) <= MAX_LABEL


def test_the_command_lists_the_readings_and_takes_a_choice(nlprov):
    ask = ("ask", "--db", "paper", "doubt 2")
    status, out, _ = nlprov(*ask)
    assert status == 3
    assert "2. names of conferences\nRun it again with --choose" in out
    assert json.loads(nlprov(*ask, "--json")[1])["choices"] == list(READINGS)[:2]
    assert "SIGMOD" in nlprov(*ask, "--choose", "2")[1]
    assert nlprov(*ask, "--choose", "3")[0] == 3
