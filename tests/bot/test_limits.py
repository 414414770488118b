"""Whatever is stored or typed, every reply is one that Telegram takes and shows as text."""

import json
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.conversation import wording
from bot.conversation.actions import ResultView, Sending, ShowMeanings, Teach
from bot.conversation.fitting import split_text
from bot.rendering import render
from bot.telegram.markup import html_of, keyboard_of
from bot.telegram.wording import ALL_COMMANDS
from nlprov_core.text import Line, Role, Run, Text
from tests.bot.chatting import ANN, buttons_of, conversation_on
from tests.bot.telegram_rules import parse_keyboard, parse_text

DEAD_ENDS = (
    wording.EXPIRED_BUTTON,
    wording.EXPIRED_RESULT,
    wording.ANSWER_GONE,
    wording.DATA_CHANGED,
    "went wrong",
)
DEPTH = 1
SCRAPS = st.sampled_from(
    ["<b>", "</code>", "&amp;", "a.com", "/go", "@someone", "#tag", " ", "\n", "\x1b[0m", "'"]
)
FOLLOW_UPS = (
    "only ",
    "what about ",
    "without ",
    "top ",
    "sort by ",
    "what if we remove ",
    "x means ",
    "tell me about ",
)
TYPED = st.lists(SCRAPS | st.text(max_size=8), max_size=8).map("".join)
RUNS = st.builds(
    lambda text, times, role: Run(text * times, role),
    TYPED,
    st.sampled_from([1, 1, 1, 150]),
    st.sampled_from(Role),
)
LINES = st.builds(Line, st.lists(RUNS, max_size=4).map(tuple), st.integers(0, 30))
TEXTS = st.lists(LINES, min_size=1, max_size=6).map(tuple).map(Text)
quick = settings(max_examples=60, derandomize=True, deadline=None, database=None)


def accepted(reply):
    parsed = parse_text(html_of(reply.text))
    if reply.attachment:
        with reply.attachment.content as content:
            assert content.read() and len(parsed.text) <= 1024
    keyboard = keyboard_of(reply)
    parse_keyboard(keyboard and json.dumps(keyboard.to_dict()))
    assert {link.removeprefix("/") for link in parsed.links} <= ALL_COMMANDS
    return parsed.text


def everything_reachable(conversation, message, depth=None):
    """Some buttons store a new result at each press, so `depth` bounds how many follow."""
    waiting, pressed, texts = [(conversation.say(ANN, message), 0)], set(), []
    while waiting:
        reply, results = waiting.pop()
        texts.append(accepted(reply))
        assert not any(dead_end in texts[-1] for dead_end in DEAD_ENDS), texts[-1]
        for button in buttons_of(reply):
            is_new = not isinstance(button.action, ResultView | Sending | ShowMeanings)
            if button.id not in pressed and not (is_new and results == depth):
                pressed.add(button.id)
                opened = conversation.press(ANN, button.id)
                if isinstance(button.action, Teach):  # each of many meanings opens a whole result
                    opened = replace(opened, buttons=())
                waiting.append((opened, results + is_new))
    return "\n".join(texts)


@pytest.mark.parametrize(
    "sql",
    [
        "SELECT s.name FROM shop s JOIN product p ON p.shop_id = s.id WHERE p.name IS NOT NULL",
        "SELECT s.name, sum(p.price) FROM shop s JOIN product p ON p.shop_id = s.id GROUP BY s.id",
    ],
)
def test_every_button_on_hostile_data_works_and_no_branch_is_out_of_reach(hostile_db, sql):
    with conversation_on(hostile_db) as conversation:
        everything = everything_reachable(conversation, f"/sql {sql}")
    assert all(f"item{number}.com" in everything for number in range(1, 300))
    assert "hunter2" not in everything
    assert "\x1b" not in everything


@pytest.mark.parametrize(
    ("db", "turns"),
    [
        ("chinook", ["number of customers per country", "top 3"]),
        ("chinook", ["Jane Peacock"]),
        ("northwind", ["hauliers named Speedy Express"]),
        ("sakila", ["films with rating PG longer than 184", "what if we remove Worst Banger"]),
        ("sakila", ["/schema", "/lessons", "categories named Atlantis"]),
    ],
)
def test_every_button_on_real_data_works(database_path, db, turns):
    with conversation_on(database_path(db)) as conversation:
        for earlier in turns[:-1]:
            assert len(accepted(conversation.say(ANN, earlier))) > 0
        assert everything_reachable(conversation, turns[-1], depth=DEPTH)


def test_sql_longer_than_a_message_comes_in_parts(hostile_db):
    values = ", ".join(f"'<{number}>.com'" for number in range(700))
    with conversation_on(hostile_db) as conversation:
        message = f"/sql SELECT name FROM shop WHERE id = 1 AND name NOT IN ({values})"
        everything = everything_reachable(conversation, message)
    assert "(part 2 of" in everything
    assert "'<699>.com'" in everything


def test_any_message_or_press_gets_a_proper_reply():
    with conversation_on("paper") as conversation:
        conversation.say(ANN, "/sql SELECT aname FROM author")

        @quick
        @given(
            st.sampled_from(["", "why ", "why not ", "/sql ", "/", "authors named ", *FOLLOW_UPS]),
            TYPED,
        )
        def check(opening, typed):
            assert "went wrong" not in accepted(conversation.say(ANN, opening + typed))
            assert accepted(conversation.press(ANN, typed)) == wording.EXPIRED_BUTTON

        check()


@quick
@given(TEXTS)
def test_any_text_is_cut_into_acceptable_messages_that_lose_nothing(text):
    def letters(*texts):
        runs = (run for each in texts for line in each.lines for run in line.runs)
        return "".join("".join(run.text for run in runs).split())

    parts = split_text(text)
    assert letters(*parts) in (letters(text), letters(text) or "…")
    for part in parts:
        assert parse_text(html_of(part)).links == ()


@quick
@given(TEXTS)
def test_no_text_steers_a_terminal(text):
    printed = render("terminal.txt.j2", lines=text.lines, buttons=[], colour=False)
    assert not any(letter < " " for letter in printed.replace("\n", ""))
    assert printed.count("\n") < len(text.lines)


def test_long_text_is_cut_where_a_branch_starts():
    branch = (Line((Run("author"),), 1), *[Line((Run("a paper"),), 2)] * 6)
    parts = split_text(Text(branch * 10), limit=200)
    assert len(parts) > 1
    assert all(part.lines[0] == branch[0] for part in parts)
