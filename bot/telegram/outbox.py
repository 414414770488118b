"""Sends replies at a pace that Telegram accepts, and tries again where that can help."""

from __future__ import annotations

import asyncio
import logging
import os
import shutil
import tempfile
import zipfile
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import ExitStack, asynccontextmanager, nullcontext, suppress
from datetime import timedelta
from functools import partial
from typing import TypeVar

import httpx
from aiolimiter import AsyncLimiter
from cachetools import LRUCache
from telegram import (
    Bot,
    BotCommandScopeChat,
    InputFile,
    LinkPreviewOptions,
    Message,
    ReplyParameters,
)
from telegram.constants import ChatAction, FileSizeLimit, FloodLimit, ParseMode
from telegram.error import (
    BadRequest,
    ChatMigrated,
    NetworkError,
    RetryAfter,
    TelegramError,
    TimedOut,
)

from bot.conversation.replies import Attachment, Reply, Speaker, notice
from bot.conversation.wording import COMMANDS
from bot.telegram import wording
from bot.telegram.markup import html_of, keyboard_of

T = TypeVar("T")

BURST = 3  # messages that go out at once, before the steady pace sets in
CHATS_PACED = 10_000
TRIES = 15  # which outlast five minutes without Telegram
LONGEST_WAIT_SECONDS = 30
UPLOAD_SECONDS = 120
TYPING_AFTER_SECONDS = 0.3
TYPING_EVERY_SECONDS = 4
MOST_TYPING = 16  # chats; in a rush, more would cost as many requests as the replies
NO_PREVIEW = LinkPreviewOptions(is_disabled=True)

log = logging.getLogger(__name__)


class Outbox:
    """Paces each chat by itself. The library's limiter would halt them all for one's 429."""

    def __init__(self, bot: Bot, move: Callable[[int, int], None]) -> None:
        """`move` gives the state of a group to its new id."""
        self._bot = bot
        self._move = move
        self._overall = asyncio.Semaphore(FloodLimit.MESSAGES_PER_SECOND)
        self._typists = asyncio.Semaphore(MOST_TYPING)
        self._paces: LRUCache[int, AsyncLimiter] = LRUCache(CHATS_PACED)

    async def send(self, to: Speaker, reply: Reply, quoting: int | None = None) -> int:
        """Gives the new message's id."""
        with reply.attachment.content if reply.attachment else nullcontext():
            try:
                return await self._send(to, reply, quoting)
            except ChatMigrated as news:
                await self.follow(to.chat, news.new_chat_id)
                return await self._send(Speaker(news.new_chat_id, to.user), reply, None)

    async def follow(self, old: int, new: int) -> None:
        """A group has become a supergroup, which has another id."""
        await asyncio.to_thread(self._move, old, new)

    async def _send(self, to: Speaker, reply: Reply, quoting: int | None) -> int:
        quote = ReplyParameters(quoting, allow_sending_without_reply=True) if quoting else None
        if reply.attachment:
            return await self._send_file(to, reply, reply.attachment, quote)
        request = partial(
            self._bot.send_message,
            to.chat,
            html_of(reply.text),
            parse_mode=ParseMode.HTML,
            reply_markup=keyboard_of(reply),
            link_preview_options=NO_PREVIEW,
            message_thread_id=to.topic or None,
            reply_parameters=quote,
        )
        message: Message = await self._deliver(to.chat, request, can_repeat=False)
        return message.message_id

    async def replace(self, to: Speaker, message_id: int, reply: Reply) -> int:
        """Edits a message, or sends a new one if it is gone. Gives the id of whichever shows."""
        request = partial(
            self._bot.edit_message_text,
            html_of(reply.text),
            to.chat,
            message_id,
            parse_mode=ParseMode.HTML,
            reply_markup=keyboard_of(reply),
            link_preview_options=NO_PREVIEW,
        )
        try:
            await self._deliver(to.chat, request, can_repeat=True)
        except (BadRequest, ChatMigrated) as refusal:
            if "not modified" not in refusal.message.lower():  # as after a double tap
                log.info("Cannot edit a message in chat %d: %s", to.chat, refusal.message)
                return await self.send(to, reply)
        return message_id

    async def set_menu(self, owner: int | None = None) -> None:
        """Everyone's command menu, or an owner's longer one."""
        commands = COMMANDS | (wording.OWNER_COMMANDS | wording.DISPUTED if owner else {})
        scope = BotCommandScopeChat(owner) if owner else None
        with suppress(TelegramError):  # it works without a menu
            await self._bot.set_my_commands(list(commands.items()), scope)

    async def _send_file(
        self, to: Speaker, reply: Reply, file: Attachment, quote: ReplyParameters | None
    ) -> int:
        with ExitStack() as stack:
            if _size(file) > FileSizeLimit.FILESIZE_UPLOAD:
                file = await asyncio.to_thread(_zipped, file)
                stack.enter_context(file.content)
            content = file.content
            if _size(file) > FileSizeLimit.FILESIZE_UPLOAD:
                return await self.send(to, notice(wording.TOO_LARGE))
            send = self._bot.send_photo if file.is_picture else self._bot.send_document

            def request() -> Awaitable[Message]:
                content.seek(0)
                return send(
                    to.chat,
                    InputFile(content, file.name, read_file_handle=False),
                    caption=html_of(reply.text),
                    parse_mode=ParseMode.HTML,
                    message_thread_id=to.topic or None,
                    reply_parameters=quote,
                    write_timeout=UPLOAD_SECONDS,
                    read_timeout=UPLOAD_SECONDS,
                )

            return (await self._deliver(to.chat, request, can_repeat=False)).message_id

    @asynccontextmanager
    async def typing(self, to: Speaker) -> AsyncIterator[None]:
        """Shows "typing…" if the work takes long enough to be noticed."""
        task = asyncio.create_task(self._keep_typing(to))
        try:
            yield
        finally:
            task.cancel()

    async def _keep_typing(self, to: Speaker) -> None:
        await asyncio.sleep(TYPING_AFTER_SECONDS)
        async with self._typists:
            while True:
                with suppress(TelegramError):
                    await self._bot.send_chat_action(to.chat, ChatAction.TYPING, to.topic or None)
                await asyncio.sleep(TYPING_EVERY_SECONDS)

    async def _deliver(self, chat: int, request: Callable[[], Awaitable[T]], can_repeat: bool) -> T:
        attempt = 0
        while True:
            attempt += 1
            try:
                async with self._pace_of(chat), self._slot():
                    return await request()
            except (RetryAfter, NetworkError) as error:
                is_final = isinstance(error, BadRequest) or (
                    _may_have_arrived(error) and not can_repeat
                )
                if is_final or attempt == TRIES:
                    raise
                log.info("Trying again in chat %d: %s", chat, error.message)
                await asyncio.sleep(seconds_to_wait(error, attempt))

    @asynccontextmanager
    async def _slot(self) -> AsyncIterator[None]:
        """Held until a second after the response, so that network delays cannot bunch requests."""
        await self._overall.acquire()
        try:
            yield
        finally:
            asyncio.get_running_loop().call_later(1, self._overall.release)

    def _pace_of(self, chat: int) -> AsyncLimiter:
        if chat not in self._paces:
            in_groups = (FloodLimit.MESSAGES_PER_MINUTE_PER_GROUP - BURST) / 60
            per_second = in_groups if chat < 0 else FloodLimit.MESSAGES_PER_SECOND_PER_CHAT
            self._paces[chat] = AsyncLimiter(BURST, BURST / per_second)
        return self._paces[chat]


def _size(file: Attachment) -> int:
    return file.content.seek(0, os.SEEK_END)


def _zipped(file: Attachment) -> Attachment:
    packed = tempfile.TemporaryFile()  # noqa: SIM115  (closed once it is sent)
    file.content.seek(0)
    with (
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive,
        archive.open(file.name, "w", force_zip64=True) as entry,
    ):
        shutil.copyfileobj(file.content, entry)
    return Attachment(f"{file.name}.zip", packed)


def _may_have_arrived(error: TelegramError) -> bool:
    was_not_sent = isinstance(error.__cause__, httpx.ConnectTimeout | httpx.PoolTimeout)
    return isinstance(error, TimedOut) and not was_not_sent


def seconds_to_wait(error: TelegramError, attempt: int = 1) -> float:
    if not isinstance(error, RetryAfter):
        return min(2.0 ** (attempt - 1), LONGEST_WAIT_SECONDS)
    wait = error.retry_after
    return wait.total_seconds() if isinstance(wait, timedelta) else wait
