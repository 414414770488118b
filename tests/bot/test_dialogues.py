"""Each file in dialogues/ is a terminal session.

Its first line names the database. A line that starts with "> " is typed, and what follows is the
reply, in which "..." stands for any text. Lines that start with "#" are comments.
"""

import doctest
import re
from pathlib import Path

import pytest

from bot.settings import BUILT_IN
from bot.terminal import Terminal
from tests.bot.chatting import conversation_on

DIALOGUES = sorted(Path(__file__).with_name("dialogues").glob("*.txt"))
MOST_LINES = 15  # what a phone shows


def _is_a_first_reply(text):
    return "] SQL" in text


@pytest.mark.parametrize("path", DIALOGUES, ids=lambda path: path.stem)
def test_dialogue(path, request, capsys):
    heading, _, script = path.read_text(encoding="utf-8").partition("\n")
    name = heading.removeprefix("database: ")
    db = name if name in BUILT_IN else request.getfixturevalue("database_path")(name)
    turns = re.split(r"^> ", re.sub(r"^#.*\n", "", script, flags=re.M), flags=re.M)[1:]
    assert turns
    with conversation_on(db) as conversation:
        terminal = Terminal(conversation)
        for turn in turns:
            typed, _, expected = turn.partition("\n")
            terminal.enter(typed)
            got = capsys.readouterr().out.strip()
            words = [line for line in got.splitlines() if not re.match(r"  \[\d+] ", line)]
            assert len(words) <= MOST_LINES or not _is_a_first_reply(got), got
            if not doctest.OutputChecker().check_output(expected.strip(), got, doctest.ELLIPSIS):
                assert f"> {typed}\n{got}" == f"> {typed}\n{expected.strip()}"
