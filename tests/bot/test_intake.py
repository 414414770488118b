"""The bounds that are too large to reach through a real bot, with smaller numbers."""

import asyncio
from unittest.mock import create_autospec

import pytest
from telegram import Update

from bot.conversation.state.database import StateDatabase
from bot.conversation.state.roster import Roster
from bot.conversation.state.updates import Updates
from bot.settings import Settings
from bot.telegram import intake, wording
from bot.telegram.access import Access
from bot.telegram.habits import RateLimit
from bot.telegram.handlers import Handlers
from bot.telegram.outbox import Outbox


class Held:
    """An intake whose turns and notices all wait for `release`."""

    def __init__(self, state, per_minute):
        self.release, self.started = asyncio.Event(), asyncio.Queue()
        handlers, outbox = (create_autospec(kind, instance=True) for kind in (Handlers, Outbox))
        handlers.handle.side_effect, outbox.send.side_effect = self._handle, self._send
        access = Access(Settings(allowed_users="1,2,3"), Roster(state), "bot")
        self.intake = intake.Intake(handlers, access, outbox, Updates(state), RateLimit(per_minute))

    async def _handle(self, arrival):
        self.started.put_nowait(arrival.text)
        await self.release.wait()

    async def _send(self, _to, reply, quoting):
        self.started.put_nowait(str(reply.text))
        await self.release.wait()

    async def accept(self, number, user, text=None):
        text = text or f"question {number}"
        chat, sender = {"id": user, "type": "private"}, {"id": user, "is_bot": False}
        message = {"message_id": number, "date": 1, "chat": chat, "text": text}
        message["from"] = sender | {"first_name": "Ann"}
        await self.intake.accept(Update.de_json({"update_id": number, "message": message}))

    async def outcome(self, number, user, text=None):
        await self.accept(number, user, text)
        return await asyncio.wait_for(self.started.get(), 60)

    async def finish(self):
        self.release.set()
        await self.intake.finish()


@pytest.fixture
def state():
    with StateDatabase() as opened:
        yield opened


async def test_with_too_many_turns_in_all_a_new_chat_hears_that_it_is_busy(state, monkeypatch):
    monkeypatch.setattr(intake, "MOST_TURNS", 2)
    held = Held(state, per_minute=0)
    outcomes = [await held.outcome(number, user=number) for number in (1, 2, 3)]
    assert outcomes == ["question 1", "question 2", wording.BUSY]
    await held.finish()
    assert await held.outcome(4, user=3) == "question 4"
    await held.finish()


async def test_a_flood_past_the_rate_gets_one_notice_at_a_time(state):
    held = Held(state, per_minute=1)
    assert await held.outcome(1, user=1) == "question 1"
    assert await held.outcome(2, user=1) == wording.TOO_FAST.format(most=1)
    for number in range(3, 20):
        await held.accept(number, user=1)
    assert await held.outcome(20, user=1, text="/cancel") == wording.STOPPED
    await held.finish()
    assert held.started.empty()


async def test_with_too_many_updates_in_hand_the_next_is_not_taken(state, monkeypatch):
    monkeypatch.setattr(intake, "MOST_UPDATES", 1)
    held = Held(state, per_minute=0)
    await held.outcome(1, user=1)
    second = asyncio.create_task(held.accept(2, user=2))
    await asyncio.sleep(0)
    assert not second.done()
    await held.finish()
    await second
    await held.finish()
    assert held.started.get_nowait() == "question 2"
