"""Carries out one message or press, once it is its turn, and sends the reply."""

from __future__ import annotations

import asyncio
import logging
from collections.abc import Callable
from concurrent.futures import Executor
from contextvars import copy_context
from dataclasses import replace
from functools import partial

from cachetools import LRUCache
from sqlalchemy.exc import SQLAlchemyError
from telegram import CallbackQuery, Chat, Document, Message
from telegram.error import TelegramError

from bot import audit
from bot.conversation.dialogue import Conversation
from bot.conversation.intents import command_in
from bot.conversation.replies import BLANK, Reply, Speaker, lines_of, notice
from bot.conversation.state.roster import Standing
from bot.telegram import wording
from bot.telegram.access import Access
from bot.telegram.arrivals import Arrival
from bot.telegram.groups import replied_to
from bot.telegram.outbox import Outbox
from nlprov_core.sources.source import reason

ALBUMS_REMEMBERED = 1000

log = logging.getLogger(__name__)


class Handlers:
    def __init__(
        self, conversation: Conversation, access: Access, outbox: Outbox, workers: Executor
    ) -> None:
        """`workers` run the queries. State has other threads, so that it never waits for them."""
        self._conversation = conversation
        self._access = access
        self._outbox = outbox
        self._workers = workers
        self._albums: LRUCache[str, int] = LRUCache(ALBUMS_REMEMBERED)

    async def handle(self, arrival: Arrival, is_flood: bool = False) -> None:
        """In a flood, those who are not allowed get no reply: they could queue up hours of them."""
        is_owner = await asyncio.to_thread(self._access.is_owner, arrival.user.id)
        speaker, content = replace(arrival.speaker, is_owner=is_owner), arrival.content
        if isinstance(content, CallbackQuery):
            await self._on_press(speaker, content)
        elif content.chat.type != Chat.PRIVATE:
            await self._in_group(speaker, content, arrival.text, is_flood)
        elif await self._allows(speaker.user):
            await self._on_message(speaker, content, arrival.is_edit)
        else:
            await self._on_stranger(speaker, arrival, is_flood)

    async def _on_message(self, speaker: Speaker, message: Message, is_edit: bool) -> None:
        command = None if is_edit else command_in(message.text or "")
        if command and command.name in wording.OWNER_COMMANDS:
            _audit_command(speaker, message.text)
            for reply in await asyncio.to_thread(self._access.manage, speaker.user, command):
                await self._outbox.send(speaker, reply)
        elif message.text and is_edit:
            reply = await self._work(
                speaker, partial(self._conversation.edit, speaker, message.text)
            )
            await self._outbox.send(speaker, reply, quoting=message.message_id)
        elif message.text:
            await self._answer(speaker, message, message.text)
        elif message.document and self._conversation.databases.uploads and not is_edit:
            await self._outbox.send(speaker, await self._on_document(speaker, message.document))
        elif message.effective_attachment and not is_edit and self._is_first_file(message):
            await self._outbox.send(speaker, notice(wording.ONLY_TEXT))

    async def _on_document(self, speaker: Speaker, document: Document) -> Reply:
        uploads = self._conversation.databases.uploads
        assert uploads is not None
        if (document.file_size or 0) > uploads.limits.file_bytes:
            return notice(wording.FILE_TOO_LARGE.format(most=uploads.limits.file_bytes // 10**6))
        place = await asyncio.to_thread(uploads.new_place, speaker.chat)
        try:
            async with self._outbox.typing(speaker):
                await (await document.get_file()).download_to_drive(place)
        except (TelegramError, OSError) as error:
            place.unlink(missing_ok=True)
            log.warning("Cannot fetch a file of chat %d: %s", speaker.chat, error)
            return notice(wording.NOT_FETCHED)
        receive = partial(self._conversation.receive, speaker, place, document.file_name or "file")
        return await self._work(speaker, receive)

    async def _on_stranger(self, speaker: Speaker, arrival: Arrival, is_flood: bool) -> None:
        user, command = arrival.user, None if arrival.is_edit else command_in(arrival.text)
        refusal = wording.REFUSED.format(user_id=user.id)
        if command and command.name == "start" and command.argument:
            redeem = partial(self._access.redeem, command.argument, user.id, user.full_name)
            if standing := await asyncio.to_thread(redeem):
                audit.record(speaker, "let in")
                await self._welcome(speaker, standing)
                return
            refusal = f"{wording.BAD_LINK} {refusal}"
        if not is_flood:
            audit.record(speaker, "not allowed")
            log.info("Refused user %d", user.id)
            await self._outbox.send(speaker, notice(refusal))

    async def _welcome(self, speaker: Speaker, standing: Standing) -> None:
        reply = await self._work(speaker, partial(self._conversation.say, speaker, "/start"))
        if standing is Standing.OWNER:
            reply = replace(reply, text=lines_of(wording.NOW_OWNER) + BLANK + reply.text)
            await self._outbox.set_menu(owner=speaker.user)
        await self._outbox.send(speaker, reply)

    async def _in_group(
        self, speaker: Speaker, message: Message, text: str, is_flood: bool
    ) -> None:
        command = command_in(text)
        is_open = await asyncio.to_thread(self._access.allows_group, speaker.chat)
        is_known = is_open or await self._allows(speaker.user)
        if not is_known or (not is_open and is_flood):
            return
        if command and command.name in wording.OWNER_COMMANDS:
            _audit_command(speaker, text)
            manage, title = self._access.manage_group, message.chat.title or ""
            reply = await asyncio.to_thread(manage, speaker.user, command, speaker.chat, title)
        elif not is_open:
            audit.record(speaker, "not allowed")
            reply = notice(wording.CLOSED_GROUP.format(chat_id=speaker.chat))
        elif command and command.name in wording.DISPUTED:  # it holds others' private questions
            reply = notice(wording.ONLY_PRIVATE)
        else:
            await self._answer(speaker, message, text, quoting=message.message_id)
            return
        await self._outbox.send(speaker, reply, quoting=message.message_id)

    async def _answer(
        self, speaker: Speaker, message: Message, text: str, quoting: int | None = None
    ) -> None:
        older = replied_to(message)
        turn = partial(self._conversation.say, speaker, text, older.message_id if older else None)
        reply = await self._work(speaker, turn)
        await self._tie(speaker, message.message_id, reply)
        await self._tie(speaker, await self._outbox.send(speaker, reply, quoting), reply)

    async def _on_press(self, speaker: Speaker, query: CallbackQuery) -> None:
        if not await asyncio.to_thread(self._access.admits, speaker):  # shut out while it waited
            return
        turn = partial(self._conversation.press, speaker, query.data or "")
        reply = await self._work(speaker, turn)
        if reply.in_place and query.message and query.message.is_accessible:
            shown = await self._outbox.replace(speaker, query.message.message_id, reply)
        else:
            shown = await self._outbox.send(speaker, reply)
        await self._tie(speaker, shown, reply)

    def _is_first_file(self, message: Message) -> bool:
        """An album arrives as a message for each file, and needs only one reply."""
        album = message.media_group_id
        return not album or self._albums.setdefault(album, message.id) == message.id

    async def _allows(self, user_id: int) -> bool:
        return await asyncio.to_thread(self._access.allows, user_id)

    async def _work(self, speaker: Speaker, turn: Callable[[], Reply]) -> Reply:
        async with self._outbox.typing(speaker):
            run = partial(copy_context().run, turn)  # which holds the signal of /cancel
            return await asyncio.get_running_loop().run_in_executor(self._workers, run)

    async def _tie(self, speaker: Speaker, message_id: int, reply: Reply) -> None:
        """A later reply to that message is about the same result."""
        if reply.result_id:
            tie = self._conversation.memory.tie_message
            try:
                await asyncio.to_thread(tie, speaker.chat, message_id, reply.result_id)
            except SQLAlchemyError as error:  # the answer is worth more than this
                log.warning("Cannot note a message of chat %d: %s", speaker.chat, reason(error))


def _audit_command(speaker: Speaker, text: str | None) -> None:
    audit.record(speaker, "managed" if speaker.is_owner else "not allowed", said=text)
