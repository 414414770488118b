"""Lessons hold for the right people on the right database, and disputes feed `nlprov eval`."""

from dataclasses import replace

from bot.conversation.replies import Speaker
from tests.bot.chatting import ANN, conversation_on, press

OWNER = Speaker(chat=9, user=9, is_owner=True)
BOB = Speaker(chat=2, user=2)
QUESTION = "how many zorks are there"


def heading(conversation, speaker, message=QUESTION):
    return str(conversation.say(speaker, message).text).splitlines()[0]


def test_an_owners_lesson_is_everyones_and_ones_own_wins():
    with conversation_on("paper") as conversation:
        conversation.say(ANN, "zorks means papers")
        assert "don't know" in heading(conversation, BOB)
        conversation.say(OWNER, "by zork I mean author")
        assert heading(conversation, BOB) == "Number of authors"
        assert heading(conversation, replace(ANN, chat=-5)) == "Number of papers"
        assert "The owner taught" in heading(conversation, BOB, "/unlearn zorks")
        conversation.say(ANN, "/unlearn zorks")
        assert heading(conversation, ANN) == "Number of authors"


def test_a_lesson_is_stored_for_its_database(tmp_path):
    state = tmp_path / "state.sqlite"
    with conversation_on("paper", state) as conversation:
        conversation.say(OWNER, "zorks means papers")
    with conversation_on("demo", state) as conversation:
        assert "don't know" in heading(conversation, BOB)
    with conversation_on("paper", state) as conversation:
        assert heading(conversation, BOB) == "Number of papers"


def test_verbs_and_values_can_be_taught_but_quotes_are_left_alone():
    with conversation_on("paper") as conversation:
        conversation.say(ANN, "scribbled means published")
        conversation.say(ANN, "the boss means Tova M.")
        conversation.say(ANN, "sample means authors")
        assert heading(conversation, ANN, "papers scribbled by the boss").startswith("4 papers")
        reply = conversation.say(ANN, "papers whose title contains 'sample'")
        assert "'A sample...'" in str(reply.text)


def test_disputes_are_exported_in_the_format_of_eval(nlprov, tmp_path):
    with conversation_on("paper") as conversation:
        conversation.say(ANN, "authors who published papers")
        offered = press(conversation, conversation.say(ANN, "only papers after 2010"), "Not what")
        assert "Undo" not in str(press(conversation, offered, "papers").buttons)
        with conversation.say(OWNER, "/disputed").attachment.content as file:
            (tmp_path / "cases.jsonl").write_bytes(file.read())
    status, report, _ = nlprov("eval", "--db", "paper", "cases.jsonl")
    assert status == 0
    assert "wrong: only papers after 2010" in report
    assert "read as: authors who published papers after 2010" in report
