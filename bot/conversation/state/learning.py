"""What people have told the bot about its reading: taught words, and disputed questions."""

from __future__ import annotations

import json
from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa

from bot.conversation.state.database import StateDatabase
from bot.conversation.state.tables import disputes, lessons

EVERYONE = 0


@dataclass(frozen=True, slots=True)
class Lesson:
    user: int
    key: str
    word: str
    meaning: str


class Lessons:
    def __init__(self, state: StateDatabase) -> None:
        self._state = state

    def of(self, database: str, user: int) -> list[Lesson]:
        """Those that hold for a person. Their own come last, and win."""
        query = sa.select(*lessons.c["user_id", "key", "word", "meaning"]).filter_by(
            database=database
        )
        query = query.where(lessons.c.user_id.in_([EVERYONE, user]))
        rows = self._state.read(query.order_by(lessons.c.user_id, lessons.c.key))
        return [Lesson(*row) for row in rows]

    def add(self, database: str, lesson: Lesson) -> None:
        key = {"database": database, "user_id": lesson.user, "key": lesson.key}
        row = {**key, "word": lesson.word, "meaning": lesson.meaning}
        self._state.write(self._state.upsert(lessons, row))

    def remove(self, database: str, lesson: Lesson) -> None:
        self._state.write(
            lessons.delete().filter_by(database=database, user_id=lesson.user, key=lesson.key)
        )


class Disputes:
    def __init__(self, state: StateDatabase) -> None:
        self._state = state

    def put(self, database: str, result_id: str, case: dict[str, Any]) -> None:
        line = json.dumps(case, ensure_ascii=False)
        row = {"result_id": result_id, "database": database, "case": line}
        self._state.write(self._state.upsert(disputes, row))

    def lines(self, database: str) -> list[str]:
        query = sa.select(disputes.c.case).filter_by(database=database)
        return [row.case for row in self._state.read(query.order_by(disputes.c.created_at))]
