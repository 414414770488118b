"""One person's turn, with the results that it may refer to."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace

from bot.conversation import wording
from bot.conversation.actions import ResultView, ShowPage
from bot.conversation.changes import Watched, differ, hides_changes
from bot.conversation.databases import Database, Databases, Edition
from bot.conversation.fitting import reply_of
from bot.conversation.library import Expired, Library
from bot.conversation.replies import OFFERED, Reply, Speaker, lines_of
from bot.conversation.screens import ResultScreens
from bot.conversation.state.memory import Memory
from nlprov_core.engine import Engine, Result
from nlprov_core.errors import NLProvError
from nlprov_core.lazy import cached_property
from nlprov_core.query.reading import Reading


@dataclass(frozen=True)
class Turn:
    speaker: Speaker
    databases: Databases
    memory: Memory
    page_size: int
    replying_to: int | None = None  # the id of a message
    on: str | None = None  # the identity of the database of a pressed button

    @cached_property
    def open_to_speaker(self) -> list[Database]:
        return self.databases.of(self.speaker)

    @cached_property
    def chosen(self) -> Database | None:
        """The database that the person is using."""
        choice = self.memory.chosen_database(self.speaker)
        databases = self.open_to_speaker
        return next((d for d in databases if d.identity == choice), next(iter(databases), None))

    @cached_property
    def database(self) -> Database:
        """That of the button or the message that this turn is about, or else the chosen one."""
        older = self.replied_to and self.memory.result(self.speaker.chat, self.replied_to)
        if wanted := self.on or (older and older.database):
            for database in self.open_to_speaker:
                if database.identity == wanted:
                    return database
            raise Expired
        if self.chosen is None:
            raise NLProvError(wording.NO_DATABASE)
        return self.chosen

    @cached_property
    def edition(self) -> Edition:
        return self.database.edition

    @property
    def engine(self) -> Engine:
        return self.edition.engine

    @property
    def library(self) -> Library:
        return Library(self.speaker, self.database.identity, self.edition, self.memory)

    @property
    def used(self) -> Database | None:
        """The database, if this turn has needed one."""
        return self.__dict__.get("database")

    @property
    def replied_to(self) -> str | None:
        """The result of the older message that this one replies to."""
        message = self.replying_to
        return self.memory.result_of_message(self.speaker.chat, message) if message else None

    @property
    def subject(self) -> str | None:
        """The result that a follow-up is about."""
        return self.replied_to or self.memory.context(self.speaker)

    @cached_property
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
        return self.library.open(result_id)

    def keep(self, reading: Reading, result: Result | None = None, typed: str = "") -> str:
        return self.library.keep(reading, result, typed, self._followed)

    def show(self, result_id: str, view: ResultView) -> Reply:
        """If the data is not what was last shown, it says so and shows only the new."""
        before = self.memory.sightings(result_id)
        result_id = self.library.own(result_id)
        afresh = bool(before) and hides_changes(self.open(result_id))
        reply, digests = self._shown(result_id, view, afresh)
        if not afresh and differ(before, digests):  # it has mixed old rows with new detail
            reply, digests = self._shown(result_id, view, afresh=True)
        if differ(before, digests):
            reply = replace(reply, text=lines_of(wording.DATA_CHANGED) + reply.text)
        if digests.items() - before.items():
            self.memory.add_sightings(result_id, digests)
        return reply

    def _shown(
        self, result_id: str, view: ResultView, afresh: bool
    ) -> tuple[Reply, dict[str, str]]:
        result = Watched(self.library.open(result_id, afresh))
        screen = ResultScreens(result, self.page_size, self.keep).show(view)
        return reply_of(screen, view, result_id), result.digests(isinstance(view, ShowPage))

    def answer_with(self, result_id: str) -> Reply:
        """The first page of a result, as a question that was asked."""
        reply = self.show(result_id, ShowPage())
        self.memory.add_to_history(self.speaker, reply.result_id or result_id)
        return reply
