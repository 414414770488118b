"""The turns that are running or waiting, and the signal that stops each."""

from __future__ import annotations

import asyncio
import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy.exc import SQLAlchemyError

from bot.conversation.replies import Speaker
from bot.conversation.state.updates import Updates
from bot.telegram.arrivals import Arrival
from nlprov_core.sources import cancellable
from nlprov_core.sources.source import reason

LISTEN_SECONDS = 0.5

log = logging.getLogger(__name__)


class UnderWay:
    def __init__(self) -> None:
        self._turns: dict[int, tuple[Speaker, threading.Event]] = {}

    def __len__(self) -> int:
        return len(self._turns)

    def __contains__(self, update_id: object) -> bool:
        return update_id in self._turns

    @contextmanager
    def turn(self, arrival: Arrival) -> Iterator[threading.Event]:
        """The signal stops the queries of any thread that is given this context."""
        signal = threading.Event()
        self._turns[arrival.id] = (arrival.speaker, signal)
        try:
            with cancellable(signal):
                yield signal
        finally:
            self._turns.pop(arrival.id, None)

    def cancel(self, update_id: int, by: Speaker) -> bool:
        """Stops what that person sent to that chat before. False if there is nothing."""
        signals = [
            signal
            for earlier, (speaker, signal) in self._turns.items()
            if earlier < update_id and (speaker.chat, speaker.user) == (by.chat, by.user)
        ]
        for signal in signals:
            signal.set()
        return bool(signals)

    async def heed_other_workers(self, updates: Updates) -> None:
        """A /cancel may be delivered to any of them."""
        while True:
            await asyncio.sleep(LISTEN_SECONDS)
            if not self._turns:
                continue
            try:
                cancels = await asyncio.to_thread(updates.cancels_after, min(self._turns))
            except SQLAlchemyError as error:
                log.warning("Cannot look for a /cancel in the state: %s", reason(error))
                continue
            for update_id, speaker in cancels:
                self.cancel(update_id, speaker)
