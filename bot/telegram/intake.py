"""Decides what becomes of each update: a turn in its chat's order, a refusal, or nothing."""

from __future__ import annotations

import asyncio
import logging
from collections.abc import AsyncIterator, Coroutine
from contextlib import asynccontextmanager, suppress

from sqlalchemy.exc import SQLAlchemyError
from telegram import Update
from telegram.error import Forbidden, TelegramError

from bot import audit
from bot.conversation.dialogue import apology
from bot.conversation.replies import Speaker, notice
from bot.conversation.state.updates import Updates
from bot.conversation.wording import NOTHING_RUNNING
from bot.telegram import wording
from bot.telegram.access import Access
from bot.telegram.arrivals import Arrival, arrival_of, move_in
from bot.telegram.cancelling import UnderWay
from bot.telegram.habits import RateLimit, Taps
from bot.telegram.handlers import Handlers
from bot.telegram.outbox import Outbox
from bot.telegram.queues import ChatQueues
from nlprov_core.errors import QueryCancelled
from nlprov_core.sources.source import reason

MOST_IN_A_CHAT = 10  # turns, running or waiting
MOST_TURNS = 1000
MOST_UPDATES = 4096  # with refusals and strangers; any more wait at Telegram
FLOOD = 3  # turns in one chat, past which a stranger gets no reply

log = logging.getLogger(__name__)


class Intake:
    def __init__(
        self, handlers: Handlers, access: Access, outbox: Outbox, updates: Updates, rate: RateLimit
    ) -> None:
        self.under_way = UnderWay()
        self._handlers = handlers
        self._access = access
        self._outbox = outbox
        self._updates = updates
        self._rate = rate
        self._taps = Taps()
        self._door = ChatQueues()  # held only while the state is asked about an update
        self._queues = ChatQueues()
        self._being_told: set[tuple[Speaker, str]] = set()
        self._room = asyncio.Semaphore(MOST_UPDATES)
        self._tasks: set[asyncio.Task[None]] = set()

    async def accept(self, update: Update, _context: object = None) -> None:
        """Returns once the update has its place in its chat's order."""
        if update.message and (move := move_in(update)):
            await self._start(self._move(update.message.chat_id, *move))
        elif arrival := arrival_of(update):
            await self._start(self._receive(arrival))

    async def finish(self) -> None:
        """Waits until all that was accepted is answered."""
        while self._tasks:
            await asyncio.wait(self._tasks)

    async def _start(self, work: Coroutine[None, None, None]) -> None:
        await self._room.acquire()
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        task.add_done_callback(lambda _: self._room.release())

    async def _move(self, told: int, old: int, new: int) -> None:
        async with self._door.turn(told):  # so that the next message finds the group open
            await self._outbox.follow(old, new)

    async def _receive(self, arrival: Arrival) -> None:
        speaker = arrival.speaker
        async with self._apologizing(speaker):
            async with self._door.turn(speaker.chat):
                is_new, is_allowed = await asyncio.to_thread(self._look_up, arrival)
            # From here to the chat's queue nothing may wait, or a later update could overtake.
            if not is_new:
                log.info("Update %d was delivered again, and is skipped", arrival.id)
            elif not is_allowed:
                await self._from_outside(arrival)
            elif arrival.is_cancel:
                await self._cancel(arrival)
            elif self._taps.repeats(arrival, self.under_way):
                await _acknowledge(arrival)
            elif self._is_full(speaker.chat):
                await self._refuse(arrival, "busy", wording.BUSY)
            elif not await self._rate.admits(speaker.user):
                too_fast = wording.TOO_FAST.format(most=self._rate.per_minute)
                await self._refuse(arrival, "too fast", too_fast)
            else:
                await self._take_turn(arrival)

    def _look_up(self, arrival: Arrival) -> tuple[bool, bool]:
        is_allowed = self._access.admits(arrival.speaker)
        try:
            return self._updates.claim(arrival.id, arrival.speaker, arrival.is_cancel), is_allowed
        except SQLAlchemyError as error:  # a second reply is better than none
            log.warning("Cannot note update %d in the state: %s", arrival.id, reason(error))
            return True, is_allowed

    def _is_full(self, chat: int) -> bool:
        return self._queues.length(chat) >= MOST_IN_A_CHAT or len(self.under_way) >= MOST_TURNS

    async def _take_turn(self, arrival: Arrival) -> None:
        # Telegram waits only seconds for this, so it does not queue behind earlier turns.
        receipt = asyncio.create_task(_acknowledge(arrival))
        with self.under_way.turn(arrival) as cancelled:
            async with self._queues.turn(arrival.speaker.chat), self._apologizing(arrival.speaker):
                await receipt
                if cancelled.is_set():
                    audit.record(arrival.speaker, "cancelled", said=arrival.text or None)
                else:
                    await self._handlers.handle(arrival)

    async def _from_outside(self, arrival: Arrival) -> None:
        """A message still takes a turn, as it may be an invitation or follow one."""
        speaker = arrival.speaker
        if arrival.query:
            audit.record(speaker, "not allowed")
            private = wording.REFUSED.format(user_id=speaker.user)
            is_private = speaker.chat == speaker.user
            await _acknowledge(arrival, private if is_private else wording.CLOSED_GROUP_ALERT)
            return
        async with self._queues.turn(speaker.chat):
            await self._handlers.handle(arrival, self._queues.length(speaker.chat) > FLOOD)

    async def _cancel(self, arrival: Arrival) -> None:
        was_running = self.under_way.cancel(arrival.id, arrival.speaker)
        elsewhere = wording.STOPPED_ANY if self._updates.is_shared else NOTHING_RUNNING
        await self._tell(arrival, wording.STOPPED if was_running else elsewhere)

    async def _refuse(self, arrival: Arrival, outcome: str, why: str) -> None:
        audit.record(arrival.speaker, outcome, said=arrival.text or None)
        await (_acknowledge(arrival, why) if arrival.query else self._tell(arrival, why))

    async def _tell(self, arrival: Arrival, text: str) -> None:
        """Out of turn. One that is still on its way speaks for a whole flood."""
        speaker = arrival.speaker
        if (speaker, text) in self._being_told:
            return
        self._being_told.add((speaker, text))
        try:
            await self._outbox.send(speaker, notice(text), quoting=int(arrival.content.id))
        finally:
            self._being_told.remove((speaker, text))

    @asynccontextmanager
    async def _apologizing(self, speaker: Speaker) -> AsyncIterator[None]:
        try:
            yield
        except QueryCancelled:
            log.debug("Stopped a turn in chat %d", speaker.chat)  # /cancel has the reply
        except Forbidden as refusal:  # they have blocked the bot
            log.info("Cannot write to chat %d: %s", speaker.chat, refusal.message)
        except Exception:
            reply = apology(speaker)
            with suppress(TelegramError):
                await self._outbox.send(speaker, reply)


async def _acknowledge(arrival: Arrival, alert: str | None = None) -> None:
    if arrival.query:
        with suppress(TelegramError):  # too old, as after a restart; the press still counts
            await arrival.query.answer(alert, show_alert=alert is not None)
