"""Dialogues with the real bot process, over HTTP. Each test is a different allowed person."""

from itertools import count

import pytest

from tests.bot.bot_api import BotApi
from tests.bot.people import Person
from tests.bot.running import BotProcess
from tests.bot.telegram_rules import Refusal

QUESTION = (
    "return the organization of authors who published papers in database conferences after 2005"
)
AUTHORS = "/sql SELECT aname FROM author"
ALLOWED = range(100, 200)
_user_ids = count(ALLOWED.start)


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    users = ",".join(map(str, ALLOWED))
    folder = tmp_path_factory.mktemp("bot")
    # With a token and no command, it is the bot that starts.
    with BotApi() as api, BotProcess(api, folder, NLPROV_ALLOWED_USERS=users):
        yield api


@pytest.fixture
def ann(server):
    yield Person(server, next(_user_ids))
    refused, server.refused = server.refused, []
    assert refused == []


def forgive(server, reason):
    server.wait(lambda: server.refused)
    assert reason in server.refused.pop()


def test_a_question_is_summarized_and_its_buttons_edit_that_message(ann):
    first = ann.say(QUESTION)
    assert "after 2005" in first.text.splitlines()[0]
    assert ("b", "TAU") in first.parsed.entities
    assert first.labels[0] == "1 TAU: more detail"
    shown = detail = ann.press(first, "TAU")
    assert "\n  Tova M. who published\n" in detail.text
    for label in ("By author", "One example", "Source rows", "Back", "Back"):
        before, shown = shown, ann.press(shown, label)
        assert (shown.id, shown.is_edit) == (first.id, True)
        assert shown.text != before.text
    assert shown.text == first.text
    sql = ann.press(shown, "SQL")
    assert sql.parsed.entities == (("pre", sql.text),)
    assert sql.text.startswith("SELECT")


def test_why_finds_an_answer_on_another_page(ann):
    first = ann.say(AUTHORS)
    assert "Grace L." not in first.text
    assert ann.say("why is grace an answer?").text.startswith("Grace L.")
    assert "7. Grace L." in ann.press(first, "Next").text


def test_a_reply_to_an_older_message_is_about_its_result(ann):
    asked = ann.send(AUTHORS)
    older = ann.reply()
    ann.say("/sql SELECT cname FROM conf")
    assert ann.say("why 1").text.startswith("SIGMOD")
    assert ann.say("why 1", replying_to=older.id).text.startswith("Susan D.")
    ann.say("/sql SELECT cname FROM conf")
    assert ann.say("why 2", replying_to=asked).text.startswith("Tova M.")


def test_start_offers_examples_that_work(ann, server):
    welcome = ann.say("/start")
    assert {"ask", "help", "cancel", "schema", "history"} <= set(server.commands[None])
    assert set(welcome.parsed.links) == {"/sql", "/schema", "/history", "/cancel"}
    assert len(welcome.labels) == 3
    for label in welcome.labels:
        assert any("more detail" in each for each in ann.press(welcome, label).labels)


def test_bad_input_gets_a_short_useful_reply(ann):
    sticker = {"file_id": "a", "file_unique_id": "a", "width": 1, "height": 1, "type": "regular"}
    sticker |= {"is_animated": False, "is_video": False}
    assert "only read text" in ann.say(sticker=sticker).text
    assert "at most 1,000" in ann.say("a" * 1001).text
    assert "/help" in ann.say("/nonsense").text
    assert "Ask a question first" in ann.say("why TAU").text
    assert "only read" in ann.say("/sql DELETE FROM author").text


def test_an_edited_message_is_asked_only_on_request(ann):
    asked = ann.send(AUTHORS)
    ann.reply()
    offer = ann.say("/sql SELECT cname FROM conf", editing=asked)
    assert "edited" in offer.text
    assert "SIGMOD" in ann.press(offer, "Ask the edited").text


def test_a_forged_or_borrowed_button_has_expired(ann, server):
    mine = ann.say(AUTHORS)
    bob = Person(server, next(_user_ids))
    for data in ("0" * 24, "'; --", "é", mine.data("Susan")):
        bob.tap(mine.id, data)
        assert "expired" in bob.reply().text


def test_a_stale_button_changes_the_message_once(ann, server):
    first = ann.say(AUTHORS)
    ann.press(first, "Next")
    ann.say("thanks")
    ann.tap(first.id, first.data("Next"))
    forgive(server, "not modified")
    assert "/help" in ann.say("/nonsense").text


def test_a_message_that_cannot_be_edited_is_sent_anew(ann, server):
    first = ann.say(AUTHORS)
    ann.tap(first.id, first.data("Susan"), is_accessible=False)
    assert not ann.reply().is_edit
    server.deleted.add(first.id)
    assert ann.press(first, "Tova").id != first.id
    forgive(server, "not found")


@pytest.mark.parametrize(
    "fault", [Refusal(429, "Too Many Requests", retry_after=1), Refusal(502, "Bad Gateway")]
)
def test_a_reply_outlasts_a_passing_fault(ann, server, fault):
    server.faults["sendMessage"].append(fault)
    assert "Susan D." in ann.say(AUTHORS).text
    assert "/help" in ann.say("/nonsense").text


def test_being_blocked_harms_no_one_else(ann, server):
    bob = Person(server, next(_user_ids))
    server.blocked.add(bob.id)
    bob.send("/nonsense")
    forgive(server, "blocked")
    assert "Susan D." in ann.say(AUTHORS).text


def test_a_burst_is_answered_in_order_and_within_the_flood_limits(ann, server):
    crowd = [Person(server, next(_user_ids)) for _ in range(40)]
    for person in crowd:
        person.send("/nonsense")
    for number in range(1, 11):
        ann.send(f"/sql SELECT aname FROM author ORDER BY aid LIMIT {number}")
    assert [ann.reply().text.split()[0] for _ in range(10)] == [str(n) for n in range(1, 11)]
    assert all("/help" in person.reply().text for person in crowd)


def test_a_flood_from_a_stranger_is_mostly_ignored(ann, server):
    stranger = Person(server, 8)
    with server.changed:  # so that the bot gets them all at once
        for _ in range(50):
            stranger.send("hello")
    stranger.send("/start wrong-code")
    server.wait(lambda: any("expired" in shown.text for shown in stranger.received))
    assert len(stranger.received) < 10


def test_strangers_and_groups_get_no_data(ann, server):
    first = ann.say(AUTHORS)
    stranger = Person(server, 7)
    assert stranger.say(AUTHORS).text.endswith("your user id: 7")
    assert "private" in stranger.tap(first.id, first.data("Susan"))
    in_group = Person(server, ann.id, group=-5)
    in_group.send("good morning, everyone")
    assert "no data in this group" in in_group.say(AUTHORS).text
    assert "no data in this group" in in_group.tap(first.id, first.data("Susan"))
    assert "NLPROV_ALLOWED_USERS" in ann.say("/allow 7").text
    assert len(stranger.received) == len(in_group.received) == 1
