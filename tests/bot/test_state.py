"""Stored state opens in every later release, and never shows what it no longer should."""

import sqlite3
from contextlib import closing
from datetime import timedelta
from pathlib import Path

import pytest

from bot.conversation import wording
from bot.conversation.replies import Speaker
from bot.conversation.state.database import StateDatabase
from bot.conversation.state.roster import Roster, Standing
from tests.bot.chatting import ANN, buttons_of, conversation_on, press
from tests.bot.shop import execute

RELEASED = sorted(Path(__file__).with_name("released_state").glob("*.sql"))
PEOPLE = "/sql SELECT name, city FROM person"


@pytest.fixture
def people(tmp_path):
    path = tmp_path / "people.sqlite"
    execute(
        path,
        "CREATE TABLE person (id INTEGER PRIMARY KEY, name TEXT, city TEXT);"
        "INSERT INTO person VALUES (1, 'Ada', 'Paris'), (2, 'Bo', 'Oslo');",
    )
    return path


@pytest.mark.parametrize("dump", RELEASED, ids=lambda path: path.stem)
def test_the_state_of_a_release_still_works(dump, tmp_path):
    """Add a dump for each new format or kind of button, and never edit an old one."""
    path = tmp_path / "state.sqlite"
    execute(path, dump.read_text(encoding="utf-8"))
    with closing(sqlite3.connect(path)) as db:
        stored = [button_id for (button_id,) in db.execute("SELECT id FROM buttons")]
    with conversation_on("paper", path) as conversation:
        assert "Tova M." in str(conversation.say(ANN, "why 1").text)
        assert "VLDB" in str(conversation.say(ANN, "why vldb", replying_to=7).text)
        replies = [str(conversation.press(ANN, button_id).text) for button_id in stored]
    assert len(replies) >= 10
    assert [
        text for text in replies if any(w in text for w in ("expired", "it again", "wrong"))
    ] == []
    with StateDatabase(path) as state:
        assert Roster(state).standing(1) is Standing.OWNER


def test_a_button_outlives_a_new_column_but_not_a_hidden_one(people, tmp_path):
    state, vocabulary = tmp_path / "state.sqlite", tmp_path / "hide.toml"
    with conversation_on(people, state) as conversation:
        first = conversation.say(ANN, PEOPLE)
    execute(people, "ALTER TABLE person ADD age INTEGER")
    with conversation_on(people, state) as conversation:
        assert "Paris" in str(press(conversation, first, "Ada").text)
    vocabulary.write_text("[tables.person.columns.city]\nhidden = true\n")
    with conversation_on(people, state, vocabulary=vocabulary) as conversation:
        assert str(press(conversation, first, "Ada").text) == wording.EXPIRED_RESULT


def test_a_button_follows_its_answer_when_the_data_changes(people, tmp_path):
    state = tmp_path / "state.sqlite"
    with conversation_on(people, state) as conversation:
        first = conversation.say(ANN, PEOPLE)
    execute(people, "DELETE FROM person WHERE id = 1")
    with conversation_on(people, state) as conversation:
        assert str(press(conversation, first, "Ada").text) == wording.ANSWER_GONE
        assert "Oslo" in str(press(conversation, first, "Bo").text)


def test_a_button_from_a_newer_release_has_expired(people, tmp_path):
    state = tmp_path / "state.sqlite"
    with conversation_on(people, state) as conversation:
        first = conversation.say(ANN, PEOPLE)
        execute(state, """UPDATE buttons SET action = '{"kind": "not yet invented"}'""")
        assert str(press(conversation, first, "Ada").text) == wording.EXPIRED_BUTTON


def test_context_is_kept_apart_by_chat_topic_and_user(people):
    with conversation_on(people) as conversation:
        first = conversation.say(ANN, PEOPLE)
        for other in (Speaker(2, 1), Speaker(1, 2), Speaker(1, 1, topic=3)):
            assert str(conversation.say(other, "why 1").text) == wording.NOTHING_ASKED
        borrowed = conversation.press(Speaker(2, 1), buttons_of(first)[0].id)
        assert str(borrowed.text) == wording.EXPIRED_BUTTON


def test_an_invitation_works_once_and_not_after_its_time():
    with StateDatabase() as state:
        roster = Roster(state)
        fresh, late = (roster.invite(Standing.USER, timedelta(hours=h)) for h in (1, -1))
        assert roster.redeem(late, 1, "Ann") is None
        assert roster.redeem(fresh, 1, "Ann") is Standing.USER
        assert roster.redeem(fresh, 2, "Bob") is None
        assert [member.user_id for member in roster.members()] == [1]
