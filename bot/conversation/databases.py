"""The databases that a conversation can be about, and who may see each."""

from __future__ import annotations

import hashlib
import threading
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Self

import sqlalchemy as sa
from cachetools import TTLCache

from bot.conversation.replies import Speaker
from bot.settings import BUILT_IN
from nlprov_core.engine import Engine, Result
from nlprov_core.lazy import cached_property
from nlprov_core.query.reading import Entity, Field, Reading
from nlprov_core.query.walk import find_all
from nlprov_core.sources.locate import display_name

if TYPE_CHECKING:
    from bot.conversation.uploads import Uploads

# An open result remembers its count and its pages, so it is dropped before it grows stale.
OPEN_RESULTS = 64
OPEN_SECONDS = 300
REFRESH_SECONDS = 10  # a second /refresh within this time is served by the first


class Edition:
    """A database as it was when it was last read."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self._results: TTLCache[str, Result] = TTLCache(OPEN_RESULTS, OPEN_SECONDS)
        self._lock = threading.Lock()

    @cached_property
    def examples(self) -> list[str]:
        return self.engine.examples()

    def open_result(self, result_id: str) -> Result | None:
        with self._lock:
            return self._results.get(result_id)

    def keep_open(self, result_id: str, result: Result) -> None:
        with self._lock:
            self._results[result_id] = result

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


class Database:
    def __init__(
        self,
        name: str,
        location: str,
        open_engine: Callable[[bool], Engine],
        users: frozenset[int] | None = None,
    ) -> None:
        """`open_engine` is told whether to build the index anew."""
        self.name = name
        self.identity = hashlib.sha256(canonical(location).encode(errors="replace")).hexdigest()
        self._open_engine = open_engine
        self._users = users
        self._edition: Edition | None = None
        self._refreshed_at: float | None = None
        self._opening = threading.Lock()

    @property
    def edition(self) -> Edition:
        if self._edition is None:
            with self._opening:
                self._edition = self._edition or Edition(self._open_engine(False))
        return self._edition

    def refresh(self) -> Edition:
        """Questions that are under way keep the old edition, which is then garbage."""
        with self._opening:
            last = self._refreshed_at
            if last is None or time.monotonic() - last > REFRESH_SECONDS:
                self._edition = Edition(self._open_engine(True))
                self._refreshed_at = time.monotonic()
        return self.edition

    def is_open_to(self, speaker: Speaker) -> bool:
        """In a group everyone sees the answers, so it is the group that must be listed."""
        return self._users is None or speaker.is_local or speaker.chat in self._users

    def close(self) -> None:
        if self._edition:
            self._edition.engine.close()


class Databases:
    def __init__(self, configured: Sequence[Database], uploads: Uploads | None = None) -> None:
        self.configured = tuple(configured)
        self.uploads = uploads

    def of(self, speaker: Speaker) -> list[Database]:
        """Those that a person may use in this chat, the default first."""
        own = self.uploads.database(speaker.chat) if self.uploads else None
        return [d for d in (*self.configured, own) if d and d.is_open_to(speaker)]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for database in self.configured:
            database.close()


def canonical(location: str) -> str:
    """One name for a database, whatever the working folder or the password.

    >>> canonical("postgresql://ann:secret@db/shop")
    'postgresql://ann:***@db/shop'
    """
    if location in BUILT_IN:
        return location
    if "://" in location:
        if not location.startswith("sqlite"):
            return display_name(location, with_options=True)
        location = sa.make_url(location).database or ""
    return str(Path(location).expanduser().resolve())
