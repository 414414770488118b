"""Values that are too many for memory, in a SQLite file. A look-up brings out a few as Shelves."""

from __future__ import annotations

import sqlite3
import threading
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path

from nlprov_core.catalog.cache import written
from nlprov_core.catalog.folding import fold
from nlprov_core.catalog.shelf import LONGEST_VALUE, Shelf, Spelling
from nlprov_core.sources import Row

_PARTS = "\x1f"
_MOST_WITH_WORDS = 300
_MOST_WITH_PREFIX = 3000
_MOST_WORDS = 6
_SCHEMA = """
    PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -32000;
    CREATE TABLE spellings (shelf INTEGER, key TEXT, spelling BLOB);
    CREATE VIRTUAL TABLE words USING fts5 (key, content = '', detail = none, columnsize = 0);
    CREATE TABLE facts (longest INTEGER, version TEXT);
"""


@dataclass(frozen=True)
class Stack:
    shelf: Shelf  # empty; it says whose values these are
    is_label: bool  # only names are also found by their words
    rows: Callable[[], Iterable[Row]]


def build_stacks(path: Path, stacks: Sequence[Stack], version: str | None) -> None:
    longest = 1

    def entries(number: int) -> Iterator[tuple[int, str, bytes]]:
        nonlocal longest
        for row in stacks[number].rows():
            if all(isinstance(part, str) for part in row):
                text = " ".join(row)
                if len(text) <= LONGEST_VALUE and (key := fold(text)):
                    longest = max(longest, key.count(" ") + 1)
                    yield number, key, _PARTS.join(row).encode(errors="surrogatepass")

    with written(path) as new, closing(sqlite3.connect(new)) as db:
        db.executescript(_SCHEMA)
        for number in range(len(stacks)):
            db.executemany("INSERT INTO spellings VALUES (?, ?, ?)", entries(number))
        labels = ", ".join(str(number) for number, stack in enumerate(stacks) if stack.is_label)
        names = f"SELECT rowid, key FROM spellings WHERE shelf IN ({labels})"
        db.execute(f"INSERT INTO words (rowid, key) {names}")
        db.execute("CREATE INDEX by_key ON spellings (key)")
        db.execute("INSERT INTO facts VALUES (?, ?)", (longest, version))
        db.commit()


class Stacks:
    def __init__(self, path: Path, shelves: Sequence[Shelf]) -> None:
        """Raises sqlite3.Error if the file is damaged."""
        uri = f"{path.resolve().as_uri()}?mode=ro"
        self._db = sqlite3.connect(uri, uri=True, check_same_thread=False)
        self._lock = threading.Lock()
        self._shelves = shelves
        self.longest: int
        self.version: str | None  # of the database, when these were read
        ((self.longest, self.version),) = self._db.execute("SELECT longest, version FROM facts")

    def holding(self, key: str) -> list[Shelf]:
        return self._shelved(self._read("spellings WHERE key = ?", key))

    def near(self, key: str) -> list[Shelf]:
        """Values that have all of a key's words, or all but one, or that start as it does."""
        words = [f'"{word}"' for word in key.split()]
        choices = [words] + [words[:at] + words[at + 1 :] for at in range(len(words))]
        rows = self._read(
            f"spellings WHERE key >= ?1 AND key < ?1 || char(1114111) LIMIT {_MOST_WITH_PREFIX}",
            key[: max(len(key) // 2, 3)],
        )
        for choice in filter(None, choices) if len(words) <= _MOST_WORDS else ():
            found = f"SELECT rowid FROM words WHERE words MATCH ? LIMIT {_MOST_WITH_WORDS}"
            rows += self._read(f"spellings WHERE rowid IN ({found})", " ".join(choice))
        return self._shelved(rows)

    def close(self) -> None:
        with self._lock:
            self._db.close()

    def _read(self, clauses: str, text: str) -> list[tuple[int, bytes]]:
        with self._lock:
            return self._db.execute(f"SELECT shelf, spelling FROM {clauses}", (text,)).fetchall()

    def _shelved(self, rows: Iterable[tuple[int, bytes]]) -> list[Shelf]:
        found: defaultdict[int, list[Spelling]] = defaultdict(list)
        for number, stored in dict.fromkeys(rows):
            text = stored.decode(errors="surrogatepass")
            size = len(self._shelves[number].columns)
            found[number].append(tuple(text.split(_PARTS, size - 1)) if size > 1 else text)
        return [replace(self._shelves[n], first={}, _more={}).fill(found[n]) for n in sorted(found)]
