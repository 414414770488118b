"""One person's turn, with the results that it may refer to."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

from bot.conversation.actions import ResultView, ShowPage
from bot.conversation.fitting import reply_of
from bot.conversation.library import Database, Expired, Library
from bot.conversation.replies import OFFERED, Reply, Speaker
from bot.conversation.screens import ResultScreens
from bot.conversation.state.memory import Memory
from nlprov_core.engine import Engine, Result
from nlprov_core.query.reading import Reading


@dataclass(frozen=True)
class Turn:
    speaker: Speaker
    database: Database
    memory: Memory
    library: Library
    page_size: int
    replying_to: int | None = None  # the id of a message

    @property
    def engine(self) -> Engine:
        return self.database.engine

    @property
    def replied_to(self) -> str | None:
        """The result of the older message that this one replies to."""
        message = self.replying_to
        return self.memory.result_of_message(self.speaker.chat, message) if message else None

    @property
    def subject(self) -> str | None:
        """The result that a follow-up is about."""
        return self.replied_to or self.memory.context(self.speaker)

    @property
    def _followed(self) -> str | None:
        offered = self.memory.shortcuts(self.speaker).get(OFFERED)
        button = self.memory.button(self.speaker.chat, offered) if offered else None
        return self.replied_to or (button and button.result_id) or self.subject

    def last_result(self) -> Result | None:
        """What a follow-up edits: also a Reading that was offered, and not yet picked."""
        with suppress(Expired):
            if result_id := self._followed:
                return self.open(result_id)
        return None

    def open(self, result_id: str) -> Result:
        return self.library.open(self.speaker, result_id)

    def keep(self, reading: Reading, result: Result | None = None, typed: str = "") -> str:
        return self.library.keep(self.speaker, reading, result, typed, self._followed)

    def show(self, result_id: str, view: ResultView) -> Reply:
        result_id = self.library.own(self.speaker, result_id)
        screens = ResultScreens(self.open(result_id), self.page_size, self.keep)
        return reply_of(screens.show(view), view, result_id)

    def answer_with(self, result_id: str) -> Reply:
        """The first page of a result, as a question that was asked."""
        reply = self.show(result_id, ShowPage())
        self.memory.add_to_history(self.speaker, reply.result_id or result_id)
        return reply
