"""Seeded arbitrary stored values, messages and presses: no crash, no write, no broken markup."""

import json
import logging
import sqlite3
from contextlib import closing

from hypothesis import example, given, settings
from hypothesis import strategies as st

from bot.logs import RedactingJsonFormatter
from tests.bot.chatting import ANN, buttons_of, conversation_on
from tests.bot.shop import SHOPS, shop_in
from tests.bot.test_limits import TYPED, accepted

VALUES = st.none() | TYPED | st.integers(-(2**63), 2**63 - 1) | st.floats()
WRITES = st.sampled_from(
    [
        "DELETE FROM shop",
        "DROP TABLE product",
        "SELECT 1; UPDATE shop SET name = 'x'",
        "WITH x AS (SELECT 1) DELETE FROM shop",
        "SELECT name INTO copy FROM shop",
        "PRAGMA user_version = 7",
        "SELECT name FROM shop WHERE name = '",
    ]
)


def seeded(examples):
    return settings(max_examples=examples, derandomize=True, deadline=None, database=None)


@seeded(10)
@given(st.lists(st.tuples(VALUES, VALUES), min_size=1, max_size=3))
def test_any_stored_value_can_be_shown_opened_and_exported(tmp_path_factory, rows):
    path = tmp_path_factory.mktemp("values") / "things.sqlite"
    with closing(sqlite3.connect(path)) as db, db:
        db.execute("CREATE TABLE thing (id INTEGER PRIMARY KEY, name TEXT, size NUMERIC)")
        db.executemany("INSERT INTO thing VALUES (NULL, ?, ?)", rows)
    stored = path.read_bytes()
    with conversation_on(path) as conversation:
        first = conversation.say(ANN, "/sql SELECT name, size FROM thing")
        buttons = [button for button in buttons_of(first) if button.label != "Chart"]
        texts = [accepted(first), *(accepted(conversation.press(ANN, b.id)) for b in buttons)]
    assert len(texts) > 3
    assert [text for text in texts if "went wrong" in text or "has changed" in text] == []
    assert path.read_bytes() == stored


def test_no_message_or_press_writes_to_the_database(tmp_path):
    path = shop_in(tmp_path)
    stored = path.read_bytes()
    with conversation_on(path) as conversation:
        real = buttons_of(conversation.say(ANN, SHOPS))[0].id

        @seeded(60)
        @given(st.sampled_from(["/sql ", "", "shops named "]), WRITES, TYPED, st.integers(0, 24))
        @example("/sql ", "SELECT name FROM shop WHERE name = '", "\0'", 23)
        def check(opening, sql, typed, kept):
            assert "went wrong" not in accepted(conversation.say(ANN, opening + sql + typed))
            assert "went wrong" not in accepted(conversation.press(ANN, real[:kept] + typed))

        check()
    assert path.read_bytes() == stored


@seeded(60)
@given(st.text())
def test_a_json_log_line_is_one_line_with_no_secret(text):
    secret = 'pa"ss\\wörd'
    error = ValueError(text + secret)
    fields = {"msg": text + secret, "exc_info": (ValueError, error, None), "more": secret}
    line = RedactingJsonFormatter([secret], {"message": "message"}).format(
        logging.makeLogRecord(fields)
    )
    assert line.isascii() and line.isprintable()
    assert json.loads(line)["message"] == f"{text}***"
    assert "w\\u00f6rd" not in line
