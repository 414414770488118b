"""Keeps results by id, and gives each back only on the database that it was asked of."""

from __future__ import annotations

from dataclasses import dataclass, replace

from bot.conversation import wording
from bot.conversation.databases import Edition
from bot.conversation.replies import Speaker
from bot.conversation.state.memory import Memory, StoredResult
from nlprov_core.engine import Result
from nlprov_core.errors import NLProvError
from nlprov_core.query.codec import dump_reading, load_reading
from nlprov_core.query.reading import Reading


class Expired(NLProvError):
    def __init__(self) -> None:
        super().__init__(wording.EXPIRED_RESULT)


@dataclass(frozen=True)
class Library:
    """The results of one chat on one database."""

    speaker: Speaker
    database: str  # its identity
    edition: Edition
    memory: Memory

    def keep(
        self, reading: Reading, result: Result | None, typed: str, previous_id: str | None
    ) -> str:
        """`previous_id` is what "undo" goes back to."""
        text = dump_reading(reading)
        stored = StoredResult(self.database, text, self.speaker.user, typed, previous_id)
        result_id = self.memory.add_result(self.speaker.chat, stored)
        if result is not None:
            self.edition.keep_open(result_id, result)
        return result_id

    def stored(self, result_id: str) -> StoredResult:
        stored = self.memory.result(self.speaker.chat, result_id)
        if stored is None or stored.database != self.database:
            raise Expired
        return stored

    def own(self, result_id: str) -> str:
        """The id itself, or that of a copy if the result is someone else's in this group."""
        stored = self.stored(result_id)
        if stored.user == self.speaker.user:
            return result_id
        return self.memory.add_result(self.speaker.chat, replace(stored, user=self.speaker.user))

    def open(self, result_id: str, afresh: bool = False) -> Result:
        stored = self.stored(result_id)
        result = None if afresh else self.edition.open_result(result_id)
        if result is None:
            try:
                reading = load_reading(stored.reading)
            except (ValueError, NLProvError) as error:  # stored by a newer release
                raise Expired from error
            if not self.edition.has_all_of(reading):
                raise Expired
            result = self.edition.engine.run(reading)
            self.edition.keep_open(result_id, result)
        return result
