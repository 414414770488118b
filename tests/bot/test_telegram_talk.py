"""Follow-ups, files, lessons and groups, through the real bot process."""

import csv
import io
import json
import re
from itertools import count

import pytest

from tests.bot.bot_api import ME, BotApi
from tests.bot.people import Person
from tests.bot.running import BotProcess

OWNER = 1
QUESTION = "authors who published papers in VLDB after 2005"
MENTION = f"@{ME['username']}"
_ids = count(10)


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with BotApi() as api, BotProcess(api, tmp_path_factory.mktemp("bot"), "bot") as bot:
        Person(api, OWNER).say("/start " + bot.wait_for(r"\?start=(\S+)")[1])
        yield api


@pytest.fixture
def owner(server):
    yield Person(server, OWNER)
    assert server.refused == []


@pytest.fixture
def ann(owner, server):
    person = Person(server, next(_ids))
    owner.say(f"/allow {person.id}")
    return person


@pytest.fixture
def group(owner, server):
    chat = -next(_ids)
    assert "can now ask" in Person(server, OWNER, group=chat).say("/allow").text
    return chat


def test_follow_ups_continue_from_the_last_result_or_the_one_replied_to(ann):
    first = ann.say(QUESTION)
    assert "year after 2012" in ann.say("only after 2012").text
    counted = ann.say("how many?")
    assert "Now: number of authors who published papers in VLDB after 2012." in counted.text
    other = ann.say("what about SIGMOD?", replying_to=first.id)
    assert "Now: authors who published papers in SIGMOD after 2005." in other.text
    assert ann.press(other, "Undo").text == first.text
    assert ann.say("would Tova M. still be an answer without 2006?").text.startswith("Yes.")


def test_export_and_chart_arrive_as_files(ann):
    first = ann.say("number of papers per year")
    name, content = ann.press(first, "Export").file
    header, *rows = csv.reader(io.StringIO(content.decode("utf-8-sig")))
    assert name.endswith(".csv")
    assert header == ["year", "number of papers", "why it is an answer"]
    assert first.text.startswith(f"{len(rows)} years")
    assert ann.press(first, "Chart").file[1].startswith(b"\x89PNG")


def test_a_lesson_and_a_dispute_reach_the_owner_alone(ann, owner, server):
    assert "disputed" in server.commands[OWNER]
    assert "disputed" not in server.commands[None]
    choices = ann.press(ann.say("zorks from TAU"), "Teach me")
    taught = ann.press(choices, "authors")
    assert "for you" in taught.text
    assert "Tova M." in taught.text
    assert "noted" in ann.press(taught, "Not what I meant").text
    assert "Only the owner" in ann.say("/disputed").text
    assert json.loads(owner.say("/disputed").file[1])["question"] == "authors from TAU"


def test_a_group_hears_only_commands_mentions_and_replies(group, server):
    stranger = Person(server, next(_ids), group=group)
    chatter = stranger.send("authors from TAU")
    stranger.send("/ask@another_bot authors from TAU")
    stranger.send("/weather")
    stranger.send("only after 2012", replying_to=chatter)
    asked = stranger.send(f"/ask{MENTION} {QUESTION}")
    first = stranger.reply()
    assert (first.quoting, "VLDB" in first.text) == (asked, True)
    assert "year after 2012" in stranger.say("only after 2012", replying_to=first.id).text
    assert "Number of authors" in stranger.say(f"{MENTION.upper()} how many?").text
    assert "private chat" in stranger.say("/disputed").text
    assert "private" in Person(server, stranger.id).say(QUESTION).text


def test_two_people_in_a_group_do_not_mix(group, server):
    ann, bob = (Person(server, next(_ids), group=group) for _ in range(2))
    anns = ann.say(f"/ask {QUESTION}")
    bob.catch_up().say("/ask papers before 2005")
    assert "Number of authors" in ann.catch_up().say("/ask how many?").text
    bobs = bob.catch_up().press(anns, "Tova M.")
    assert not bobs.is_edit
    assert bob.press(bobs, "Back").is_edit


def test_each_topic_has_its_own_context(group, server):
    user = next(_ids)
    here, there = (Person(server, user, group=group, topic=topic) for topic in (901, 902))
    here.send("good morning")
    assert here.say(f"/ask {QUESTION}").topic == 901
    reply = there.catch_up().say("/export")
    assert (reply.topic, "Ask a question first" in reply.text) == (902, True)
    assert here.catch_up().say("/export").topic == 901


def test_only_the_owner_opens_and_closes_a_group(group, owner, server):
    member, boss = Person(server, next(_ids), group=group), Person(server, OWNER, group=group)
    first = member.say(f"/ask {QUESTION}")
    assert "Only the owner" in member.say("/remove").text
    assert re.search(rf"{group} \(group\)", owner.say("/users").text)
    assert "no longer" in boss.catch_up().say("/remove").text
    assert "no data" in member.tap(first.id, first.data("Tova"))
    member.send("/allow")
    assert "no data" in boss.say(f"/ask {QUESTION}").text
