"""The limits on load, /cancel, and many chats at once, through the real bot process."""

from itertools import count

import pytest

from bot.conversation.wording import NOTHING_RUNNING
from bot.telegram import wording
from bot.telegram.intake import MOST_IN_A_CHAT
from tests.bot.bot_api import BotApi
from tests.bot.crowd import crowd_settings, rush
from tests.bot.people import Person
from tests.bot.running import BotProcess
from tests.bot.shop import ENDLESS, SHOPS, priced, shop_in

RATE = 12
GROUP = -7
_user_ids = count(1)


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bot")
    flags = ("--db", shop_in(folder), "--questions-per-minute", RATE, f"--allowed-groups={GROUP}")
    with BotApi() as api, BotProcess(api, folder, "bot", *flags, **crowd_settings(50)):
        yield api


@pytest.fixture
def ann(server):
    yield Person(server, next(_user_ids))
    assert server.refused == []


def start_endless(person):
    person.send(ENDLESS)
    person.api.wait(lambda: person.id in person.api.typing)


def test_cancel_stops_the_running_question_and_those_behind_it(ann):
    assert ann.say("/cancel").text == NOTHING_RUNNING
    start_endless(ann)
    ann.send(priced(1))
    assert ann.say("/cancel").text == wording.STOPPED
    assert "item 2" in ann.say(priced(2)).text.lower()


def test_in_a_group_one_cancels_only_ones_own(ann, server):
    asker, other = (Person(server, next(_user_ids), group=GROUP) for _ in range(2))
    asker.send(ENDLESS)
    server.wait(lambda: GROUP in server.typing)
    assert other.say("/cancel").text == NOTHING_RUNNING
    assert asker.catch_up().say("/cancel").text == wording.STOPPED


def test_a_full_queue_refuses_politely_and_still_takes_cancel(ann):
    first = ann.say(SHOPS)
    start_endless(ann)
    for _ in range(MOST_IN_A_CHAT - 1):
        ann.send(SHOPS)
    skipped = ann.send(SHOPS)
    busy = ann.reply()
    assert (busy.text, busy.quoting) == (wording.BUSY, skipped)
    assert ann.tap(first.id, first.data("Acme")) == wording.BUSY
    assert ann.say("/cancel").text == wording.STOPPED


def test_the_rate_limit_holds_for_each_person_alone(ann, server):
    too_fast = wording.TOO_FAST.format(most=RATE)
    first = ann.say(SHOPS)
    # The allowance comes back as time passes, so a slow machine gets a few more.
    alerts = []
    while too_fast not in alerts and len(alerts) < 3 * RATE:
        alerts.append(ann.tap(first.id, f"forged{len(alerts)}"))
        if alerts[-1] is None:
            ann.reply()
    assert alerts[: RATE - 1] == [None] * (RATE - 1)
    assert alerts[-1] == too_fast
    assert "Acme" in Person(server, next(_user_ids)).say(SHOPS).text


def test_a_button_that_is_tapped_twice_sends_one_file(ann, server):
    first = ann.say(SHOPS)
    with server.changed:
        taps = [ann.touch(first.id, first.data("Export")) for _ in range(2)]
    assert [ann.alert(tap) for tap in taps] == [None, None]
    assert ann.reply().file
    assert "whenever you like" in ann.say("thanks").text
    assert ann.press(first, "Export").file


def test_200_chats_each_get_their_own_replies_once_and_in_order(api, tmp_path):
    with BotProcess(api, tmp_path, "bot", "--db", shop_in(tmp_path), **crowd_settings(200)) as bot:
        outcome = rush(api, bot, chats=200, questions=2)
    assert outcome.answered == outcome.asked
    assert outcome.slow_chat == [wording.STOPPED]
    assert api.refused == []
