"""What the conversation remembers. Every look-up is confined to one chat."""

from __future__ import annotations

import hashlib
import secrets
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa
from pydantic import ValidationError

from bot.conversation.actions import Action, dump_action, load_action
from bot.conversation.replies import Button, Speaker
from bot.conversation.state.database import StateDatabase
from bot.conversation.state.learning import Disputes, Lessons
from bot.conversation.state.tables import (
    buttons,
    choices,
    contexts,
    disputes,
    history,
    lessons,
    messages,
    results,
    shortcuts,
    sightings,
)

ID_BYTES = 12


@dataclass(frozen=True, slots=True)
class StoredResult:
    database: str
    reading: str
    user: int
    typed: str = ""
    previous_id: str | None = None


@dataclass(frozen=True, slots=True)
class StoredButton:
    action: Action
    result_id: str | None
    database: str | None


class Memory:
    def __init__(self, state: StateDatabase) -> None:
        self._state = state
        self.lessons = Lessons(state)
        self.disputes = Disputes(state)

    def add_result(self, chat: int, result: StoredResult) -> str:
        result_id = secrets.token_hex(ID_BYTES)
        insert = results.insert().values(
            id=result_id,
            database=result.database,
            chat_id=chat,
            user_id=result.user,
            reading=result.reading,
            typed=result.typed,
            previous_id=result.previous_id,
        )
        self._state.write(insert)
        return result_id

    def result(self, chat: int, result_id: str) -> StoredResult | None:
        query = sa.select(*results.c["database", "reading", "user_id", "typed", "previous_id"])
        row = self._first(query.filter_by(id=result_id, chat_id=chat))
        return StoredResult(*row) if row else None

    def add_buttons(self, chat: int, shown: Iterable[Button]) -> None:
        rows = [
            {
                "id": button.id,
                "chat_id": chat,
                "result_id": button.result_id,
                "action": dump_action(button.action),
                "database": button.database,
                "created_at": datetime.now(UTC),  # so that one which is shown again is kept
            }
            for button in shown
        ]
        self._state.put(buttons, rows)

    def button(self, chat: int, pressed: str) -> StoredButton | None:
        if not (pressed.isascii() and pressed.isalnum()):
            return None
        query = sa.select(*buttons.c["action", "result_id", "database"])
        row = self._first(query.filter_by(id=pressed, chat_id=chat))
        try:
            return StoredButton(load_action(row.action), *row[1:]) if row else None
        except ValidationError:  # made by a newer release
            return None

    def set_shortcuts(self, speaker: Speaker, button_ids: Mapping[str, str]) -> None:
        key = _key_of(speaker)
        rows = ({**key, "word": word, "button_id": target} for word, target in button_ids.items())
        additions = (self._state.upsert(shortcuts, row) for row in rows)
        self._state.write(shortcuts.delete().filter_by(**key), *additions)

    def shortcuts(self, speaker: Speaker) -> dict[str, str]:
        query = sa.select(*shortcuts.c["word", "button_id"]).filter_by(**_key_of(speaker))
        return {row.word: row.button_id for row in self._state.read(query)}

    def set_context(self, speaker: Speaker, result_id: str) -> None:
        self._state.write(
            self._state.upsert(contexts, {**_key_of(speaker), "result_id": result_id})
        )

    def context(self, speaker: Speaker) -> str | None:
        row = self._first(sa.select(contexts.c.result_id).filter_by(**_key_of(speaker)))
        return row.result_id if row else None

    def choose_database(self, speaker: Speaker, database: str) -> None:
        """What the person last asked was about another database, so it is no longer followed."""
        person = _key_of(speaker)
        self._state.write(
            self._state.upsert(choices, {**person, "database": database}),
            contexts.delete().filter_by(**person),
            shortcuts.delete().filter_by(**person),
        )

    def chosen_database(self, speaker: Speaker) -> str | None:
        row = self._first(sa.select(choices.c.database).filter_by(**_key_of(speaker)))
        return row.database if row else None

    def forget_database(self, database: str, keep_lessons: bool = False) -> None:
        """All that was asked of it, as questions and buttons hold its values."""
        tables = (buttons, results, disputes, *(() if keep_lessons else (choices, lessons)))
        self._state.write(*(table.delete().filter_by(database=database) for table in tables))

    def tie_message(self, chat: int, message_id: int, result_id: str) -> None:
        row = {"chat_id": chat, "message_id": message_id, "result_id": result_id}
        self._state.write(self._state.upsert(messages, row))

    def result_of_message(self, chat: int, message_id: int) -> str | None:
        query = sa.select(messages.c.result_id).filter_by(chat_id=chat, message_id=message_id)
        row = self._first(query)
        return row.result_id if row else None

    def add_to_history(self, speaker: Speaker, result_id: str) -> None:
        row = {"chat_id": speaker.chat, "user_id": speaker.user, "result_id": result_id}
        self._state.write(history.insert().values(row))

    def history(self, speaker: Speaker, database: str, most: int) -> list[str]:
        """The ids of the results that a person was last shown in this chat, the latest first."""
        query = sa.select(history.c.result_id).filter_by(chat_id=speaker.chat, user_id=speaker.user)
        query = query.join(results).where(results.c.database == database)
        rows = self._state.read(query.order_by(history.c.id.desc()).limit(most))
        return [row.result_id for row in rows]

    def sightings(self, result_id: str) -> dict[str, str]:
        query = sa.select(*sightings.c["subject", "digest"]).filter_by(result_id=result_id)
        return {row.subject: row.digest for row in self._state.read(query)}

    def add_sightings(self, result_id: str, digests: Mapping[str, str]) -> None:
        rows = [{"result_id": result_id, "subject": s, "digest": d} for s, d in digests.items()]
        self._state.put(sightings, rows)

    def _first(self, query: sa.Executable) -> sa.Row[*tuple[Any, ...]] | None:
        return next(iter(self._state.read(query)), None)


def button_id(chat: int, button: Button) -> str:
    """The same button always gets the same id, so going back and forth stores nothing new."""
    content = f"{chat} {button.database} {button.result_id} {dump_action(button.action)}"
    return hashlib.blake2b(content.encode(), digest_size=ID_BYTES).hexdigest()


def _key_of(speaker: Speaker) -> dict[str, int]:
    return {"chat_id": speaker.chat, "topic_id": speaker.topic, "user_id": speaker.user}
