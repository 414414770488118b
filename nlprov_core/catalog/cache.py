"""What is kept on disk between starts: the profiles of large tables, and their values."""

from __future__ import annotations

import hashlib
import json
import logging
import os
import secrets
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeAlias

from nlprov_core.catalog.profile import Contents, Profile
from nlprov_core.sources import Source

FORMAT = 1  # part of every file's name, so a change only costs a rebuild
_ABANDONED_SECONDS = 3600
Progress: TypeAlias = Callable[[int, int, str], None]  # steps done, steps in all, what is under way

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Indexing:
    folder: Path | None = None  # None: nothing outlasts the Engine
    refresh: bool = False  # ignore what is there
    progress: Progress | None = None


class Cache:
    """A folder for one database. Each file is named for all that it was made from."""

    def __init__(self, source: Source, indexing: Indexing) -> None:
        self.progress: Progress = indexing.progress or (lambda *_: None)
        self._refresh = indexing.refresh
        self._wanted = indexing.folder and indexing.folder / f"{_digest(source.place)}.index"
        self._temporary: TemporaryDirectory[str] | None = None
        self._used: set[str] = set()

    def find(self, suffix: str, *made_from: object) -> Path | None:
        name = _digest(FORMAT, *made_from) + suffix
        self._used.add(name)
        path = self._wanted and self._wanted / name
        return path if path and not self._refresh and os.path.isfile(path) else None  # noqa: PTH113

    def place(self, suffix: str, *made_from: object) -> Path:
        """Where to keep a new file: a temporary folder, if the wanted one cannot be written."""
        name = _digest(FORMAT, *made_from) + suffix
        if self._wanted:
            try:
                self._wanted.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
                self._wanted.mkdir(mode=0o700, exist_ok=True)
                if os.access(self._wanted, os.W_OK):
                    return self._wanted / name
            except OSError as error:
                log.warning("Cannot keep the index in %s: %s", self._wanted, error.strerror)
            self._wanted = None
        self._temporary = self._temporary or TemporaryDirectory(ignore_cleanup_errors=True)
        return Path(self._temporary.name) / name

    def contents(self, read: Callable[[], Contents], *made_from: object) -> Contents:
        if path := self.find(".json", *made_from):
            with suppress(OSError, ValueError, TypeError, KeyError):
                stored = json.loads(path.read_text(encoding="utf-8"))
                columns = {name: Profile(**found) for name, found in stored["columns"].items()}
                return Contents(stored["row_count"], columns)
        contents = read()
        if self._wanted:
            plain = {name: vars(found) for name, found in contents.columns.items()}
            with suppress(OSError, TypeError), written(self.place(".json", *made_from)) as new:
                new.write_text(json.dumps({"row_count": contents.row_count, "columns": plain}))
        return contents

    def sweep(self) -> None:
        """Deletes what the database no longer has, or no longer shows."""
        with suppress(OSError):
            for path in self._wanted.iterdir() if self._wanted else ():
                if path.name not in self._used and not _is_being_written(path):
                    path.unlink()

    def close(self) -> None:
        if self._temporary:
            self._temporary.cleanup()


@contextmanager
def written(path: Path) -> Iterator[Path]:
    """Gives a file to write, which takes the place of `path` only once it is whole."""
    new = path.with_name(f"{path.name}.{secrets.token_hex(4)}.new")
    try:
        yield new
        new.replace(path)
    finally:
        new.unlink(missing_ok=True)


def _is_being_written(path: Path) -> bool:
    return path.suffix == ".new" and time.time() - path.stat().st_mtime < _ABANDONED_SECONDS


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode(errors="replace")).hexdigest()[:24]
