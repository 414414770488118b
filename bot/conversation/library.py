"""Keeps results by id, and gives each back only on the database that it was asked of."""

from __future__ import annotations

import hashlib
import threading
from dataclasses import replace
from functools import cached_property
from pathlib import Path

import sqlalchemy as sa
from cachetools import TTLCache

from bot.conversation import wording
from bot.conversation.replies import Speaker
from bot.conversation.state.memory import Memory, StoredResult
from bot.settings import BUILT_IN
from nlprov_core.engine import Engine, Result
from nlprov_core.errors import NLProvError
from nlprov_core.query.codec import dump_reading, load_reading
from nlprov_core.query.reading import Entity, Field, Reading
from nlprov_core.query.walk import find_all

# An open result remembers its count and its pages, so it is dropped before it grows stale.
OPEN_RESULTS = 64
OPEN_SECONDS = 300


class Expired(NLProvError):
    def __init__(self) -> None:
        super().__init__(wording.EXPIRED_RESULT)


class Database:
    def __init__(self, engine: Engine, location: str) -> None:
        self.engine = engine
        self.identity = hashlib.sha256(canonical(location).encode(errors="replace")).hexdigest()

    @cached_property
    def examples(self) -> list[str]:
        return self.engine.examples()

    def has_all_of(self, reading: Reading) -> bool:
        """An old button must not show a table or column that was dropped or hidden since."""
        entities = {entity.id: entity for entity in find_all(reading, Entity)}
        used = [(field.entity, field.column) for field in find_all(reading, Field)]
        for entity in entities.values():
            if link := entity.link:
                used += [(link.parent, above) for above, _ in link.pairs]
                used += [(entity.id, below) for _, below in link.pairs]
        tables = self.engine.catalog.tables
        return all(entity.table in tables for entity in entities.values()) and all(
            column in tables[entities[owner].table].columns for owner, column in used
        )


class Library:
    def __init__(self, database: Database, memory: Memory) -> None:
        self._database = database
        self._memory = memory
        self._open: TTLCache[str, Result] = TTLCache(OPEN_RESULTS, OPEN_SECONDS)
        self._lock = threading.Lock()

    def keep(
        self,
        speaker: Speaker,
        reading: Reading,
        result: Result | None = None,
        typed: str = "",
        previous_id: str | None = None,
    ) -> str:
        """`previous_id` is what "undo" goes back to: by default, the person's last result."""
        previous_id = previous_id or self._memory.context(speaker)
        text = dump_reading(reading)
        stored = StoredResult(self._database.identity, text, speaker.user, typed, previous_id)
        result_id = self._memory.add_result(speaker.chat, stored)
        if result is not None:
            with self._lock:
                self._open[result_id] = result
        return result_id

    def stored(self, speaker: Speaker, result_id: str) -> StoredResult:
        stored = self._memory.result(speaker.chat, result_id)
        if stored is None or stored.database != self._database.identity:
            raise Expired
        return stored

    def own(self, speaker: Speaker, result_id: str) -> str:
        """The id itself, or that of a copy if the result is someone else's in this group."""
        stored = self.stored(speaker, result_id)
        if stored.user == speaker.user:
            return result_id
        return self._memory.add_result(speaker.chat, replace(stored, user=speaker.user))

    def open(self, speaker: Speaker, result_id: str, afresh: bool = False) -> Result:
        stored = self.stored(speaker, result_id)
        with self._lock:
            result = None if afresh else self._open.get(result_id)
        if result is None:
            try:
                reading = load_reading(stored.reading)
            except (ValueError, NLProvError) as error:  # stored by a newer release
                raise Expired from error
            if not self._database.has_all_of(reading):
                raise Expired
            result = self._database.engine.run(reading)
            with self._lock:
                self._open[result_id] = result
        return result


def canonical(location: str) -> str:
    """One name for a database, whatever the working folder or the password.

    >>> canonical("postgresql://ann:secret@db/shop")
    'postgresql://ann:***@db/shop'
    """
    if location in BUILT_IN:
        return location
    if "://" in location:
        url = sa.make_url(location)
        if url.get_backend_name() != "sqlite":
            return url.render_as_string(hide_password=True)
        location = url.database or ""
    return str(Path(location).expanduser().resolve())
