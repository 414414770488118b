"""Each chat's own files, kept in a folder that no other chat reads."""

from __future__ import annotations

import secrets
import shutil
import threading
from collections.abc import Callable
from functools import partial
from pathlib import Path

from cachetools import LRUCache

from bot.conversation.databases import Database
from nlprov_core.engine import Engine
from nlprov_core.sources import files

NAME = "uploads"
MOST_OPEN = 16
MOST_WAITING = 5  # files of one chat that wait for an answer about their dates or numbers


class Uploads:
    def __init__(
        self, folder: Path, limits: files.Limits, open_engine: Callable[[Path, bool], Engine]
    ) -> None:
        self.limits = limits
        self._folder = folder
        self._open_engine = open_engine
        self._open: LRUCache[int, tuple[object, Database]] = LRUCache(MOST_OPEN)
        self._lock = threading.Lock()

    def store(self, chat: int) -> Path:
        return self._folder / str(chat) / "tables.sqlite"

    def database(self, chat: int) -> Database | None:
        """Opened anew whenever its file was replaced, by this process or by another."""
        store = self.store(chat)
        try:
            found = store.stat()
        except FileNotFoundError:
            return None
        version = (found.st_ino, found.st_mtime_ns)
        with self._lock:
            known = self._open.get(chat)
            if known is None or known[0] != version:
                database = Database(NAME, str(store), partial(self._open_engine, store))
                known = self._open[chat] = (version, database)
        return known[1]

    def new_place(self, chat: int) -> Path:
        """Where to save a file that is about to arrive. Its name is the token of `waiting`."""
        folder = self._waiting_room(chat)
        self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        folder.mkdir(parents=True, exist_ok=True)
        by_age = sorted(folder.iterdir(), key=lambda path: path.stat().st_mtime_ns, reverse=True)
        for old in by_age[MOST_WAITING - 1 :]:
            old.unlink(missing_ok=True)
        return folder / secrets.token_hex(12)

    def waiting(self, chat: int, token: str) -> Path | None:
        path = self._waiting_room(chat) / token
        return path if token.isalnum() and path.is_file() else None

    def forget(self, chat: int, name: str | None) -> tuple[str, ...]:
        """The tables that were removed. Their index goes too, and is built again when needed."""
        store = self.store(chat)
        removed = files.forget(store, name)
        if name is None or (removed and not files.stored_files(store)):
            shutil.rmtree(store.parent, ignore_errors=True)
        for index in store.parent.glob("*.index") if removed else ():
            shutil.rmtree(index, ignore_errors=True)
        with self._lock:
            self._open.pop(chat, None)
        return removed

    def move(self, old: int, new: int) -> bool:
        """Gives a chat's files to its new id. False if it has none, or that has its own."""
        try:
            self.store(old).parent.rename(self.store(new).parent)
        except OSError:
            return False
        with self._lock:
            self._open.pop(old, None)
        return True

    def _waiting_room(self, chat: int) -> Path:
        return self.store(chat).parent / "waiting"
