"""Keeps each chat's turns in the order in which they came."""

from __future__ import annotations

import asyncio
from collections import Counter
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager


class ChatQueues:
    def __init__(self) -> None:
        self._locks: dict[int, asyncio.Lock] = {}
        self._lengths: Counter[int] = Counter()

    @asynccontextmanager
    async def turn(self, chat: int) -> AsyncIterator[None]:
        self._lengths[chat] += 1
        try:
            async with self._locks.setdefault(chat, asyncio.Lock()):
                yield
        finally:
            self._lengths[chat] -= 1
            if not self._lengths[chat]:
                del self._lengths[chat], self._locks[chat]

    def length(self, chat: int) -> int:
        """With the turn that is running."""
        return self._lengths[chat]
