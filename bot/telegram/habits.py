"""What each person has just done: how fast they ask, and whether a tap repeats the last."""

from __future__ import annotations

import time
from collections.abc import Container
from dataclasses import dataclass, field

from aiolimiter import AsyncLimiter
from cachetools import LRUCache

from bot.conversation.replies import Speaker
from bot.telegram.arrivals import Arrival

PEOPLE_REMEMBERED = 10_000
DOUBLE_TAP_SECONDS = 2


class RateLimit:
    def __init__(self, per_minute: int) -> None:
        """0 means no limit."""
        self.per_minute = per_minute
        self._allowances: LRUCache[int, AsyncLimiter] = LRUCache(PEOPLE_REMEMBERED)

    async def admits(self, user: int) -> bool:
        """Never waits. A refusal uses up none of the allowance."""
        if not self.per_minute:
            return True
        allowance = self._allowances.setdefault(user, AsyncLimiter(self.per_minute, 60))
        if has_room := allowance.has_capacity():
            await allowance.acquire()
        return has_room


@dataclass(frozen=True, slots=True)
class _Tap:
    update_id: int
    button: tuple[int | None, str | None]
    at: float = field(default_factory=time.monotonic)


class Taps:
    def __init__(self) -> None:
        self._last: LRUCache[Speaker, _Tap] = LRUCache(PEOPLE_REMEMBERED)

    def repeats(self, arrival: Arrival, under_way: Container[int]) -> bool:
        """Whether it is the person's last tap again, a moment later or before its reply."""
        last, query = self._last.pop(arrival.speaker, None), arrival.query
        if query is None:
            return False
        tap = _Tap(arrival.id, (query.message.message_id if query.message else None, query.data))
        if last and last.button == tap.button:
            is_recent = tap.at - last.at < DOUBLE_TAP_SECONDS or last.update_id in under_way
            tap = last if is_recent else tap
        self._last[arrival.speaker] = tap
        return tap is last
