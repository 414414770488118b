"""Starts the bot, and stops it once the replies under way are sent."""

from __future__ import annotations

import asyncio
import logging
import os
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import AsyncExitStack, suppress
from typing import Any, TypeAlias

from telegram import Bot, Update
from telegram.error import Conflict, InvalidToken, TelegramError
from telegram.ext import Application, TypeHandler

from bot.conversation.databases import Databases
from bot.conversation.dialogue import Conversation
from bot.conversation.state.database import StateDatabase
from bot.conversation.state.memory import Memory
from bot.conversation.state.roster import Roster
from bot.errors import StartupError
from bot.opening import open_databases
from bot.settings import Settings
from bot.telegram import wording
from bot.telegram.access import Access
from bot.telegram.handlers import UPDATE_KINDS, Handlers
from bot.telegram.outbox import Outbox

App: TypeAlias = Application[Any, Any, Any, Any, Any, Any]

QUERY_THREADS = 16
UPDATES_UNDER_WAY = 4096  # most only wait for their chat's earlier turns
NETWORK_SECONDS = 20

log = logging.getLogger(__name__)


def serve(settings: Settings) -> None:
    if settings.telegram_bot_token is None:
        raise StartupError(wording.NO_TOKEN)
    os.environ["PTB_TIMEDELTA"] = "1"  # or the library warns at every 429
    token = settings.telegram_bot_token.get_secret_value()
    uploads = settings.state_dir / f"uploads-{token.partition(':')[0]}"
    with open_databases(settings, uploads) as databases:
        for database in databases.configured:
            _ = database.edition  # so that a bad database is an error now
        asyncio.run(_serve(_build(token, settings.telegram_url), databases, settings))


def _build(token: str, url: str) -> App:
    return (
        Application.builder()
        .token(token)
        .base_url(f"{url}/bot")
        .base_file_url(f"{url}/file/bot")
        .concurrent_updates(UPDATES_UNDER_WAY)
        .connect_timeout(NETWORK_SECONDS)
        .read_timeout(NETWORK_SECONDS)
        .pool_timeout(NETWORK_SECONDS)
        .build()
    )


async def _serve(app: App, databases: Databases, settings: Settings) -> None:
    assert app.updater is not None
    async with AsyncExitStack() as stack:
        stack.push_async_callback(app.bot.shutdown)
        await sign_in(app.bot, settings.telegram_url)
        await stack.enter_async_context(app)
        # A file for each bot, as their users and message ids are their own.
        state = stack.enter_context(StateDatabase(settings.state_dir / f"bot-{app.bot.id}.sqlite"))
        workers = stack.enter_context(ThreadPoolExecutor(QUERY_THREADS, "query"))
        access = Access(settings, Roster(state), app.bot.username)
        conversation = Conversation(databases, Memory(state), settings.page_size)
        outbox = Outbox(app.bot)
        handlers = Handlers(conversation, access, outbox, workers)
        app.add_handler(TypeHandler(Update, handlers.on_update))
        # Loads the parser before anyone waits for it.
        workers.submit(lambda: [database.edition.examples for database in databases.configured])

        stopped = _stop_signal()
        link = access.owner_link()
        for owner in (None, *access.owners()):
            await outbox.set_menu(owner)
        await app.start()
        stack.push_async_callback(app.stop)
        await app.updater.start_polling(
            allowed_updates=UPDATE_KINDS, bootstrap_retries=-1, error_callback=_on_polling_error
        )
        stack.push_async_callback(app.updater.stop)
        name = ", ".join(database.name for database in databases.configured)
        print(wording.RUNNING.format(username=app.bot.username, database=name), flush=True)
        if link:
            print(wording.CLAIM, link, sep="\n", flush=True)
        await stopped.wait()


async def sign_in(bot: Bot, url: str) -> None:
    # The library logs a traceback for an answer that is not JSON, and one line is enough.
    logging.disable(logging.CRITICAL)
    try:
        await bot.initialize()
    except InvalidToken:
        raise StartupError(wording.BAD_TOKEN) from None
    except (TelegramError, KeyError, TypeError) as error:
        is_telegram = isinstance(error, TelegramError)
        cause = " ".join(str(error).split())[:200] if is_telegram else "it is not a Bot API server"
        raise StartupError(wording.UNREACHABLE.format(url=url, cause=cause.rstrip("."))) from None
    finally:
        logging.disable(logging.NOTSET)


def _stop_signal() -> asyncio.Event:
    stopped = asyncio.Event()
    with suppress(NotImplementedError):  # on Windows, Ctrl-C cancels the task instead
        for number in (signal.SIGINT, signal.SIGTERM):
            asyncio.get_running_loop().add_signal_handler(number, stopped.set)
    return stopped


def _on_polling_error(error: TelegramError) -> None:
    if isinstance(error, Conflict):
        log.warning("Another program is using this bot's token. Stop one of the two.")
    else:
        log.warning("Cannot fetch updates, and will try again: %s", error.message)
