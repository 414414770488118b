"""Starts the bot, and stops it once the replies under way are sent."""

from __future__ import annotations

import asyncio
import logging
import os
import signal
from collections.abc import AsyncIterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AsyncExitStack, ExitStack, asynccontextmanager, suppress
from functools import partial
from typing import Any, TypeAlias

from sqlalchemy.exc import SQLAlchemyError
from telegram import Bot, Update
from telegram.error import InvalidToken, TelegramError
from telegram.ext import Application, TypeHandler

from bot import audit
from bot.conversation.databases import Databases
from bot.conversation.dialogue import Conversation
from bot.conversation.state.connections import Server
from bot.conversation.state.database import StateDatabase
from bot.conversation.state.memory import Memory
from bot.conversation.state.retention import forget_old
from bot.conversation.state.roster import Roster
from bot.conversation.state.updates import Updates
from bot.errors import StartupError
from bot.opening import open_databases
from bot.settings import WEBHOOK_PORT, Settings
from bot.telegram import wording
from bot.telegram.access import Access
from bot.telegram.groups import move_group
from bot.telegram.habits import RateLimit
from bot.telegram.handlers import Handlers
from bot.telegram.intake import Intake
from bot.telegram.outbox import Outbox
from bot.telegram.polling import Polls, polling
from bot.telegram.web import Health, Webhook, listening
from nlprov_core.sources.source import reason

App: TypeAlias = Application[Any, Any, Any, Any, Any, Any]

QUERY_THREADS = 16
UPDATES_FETCHED = 100  # ahead of the intake
TIDY_SECONDS = 3600
NETWORK_SECONDS = 20

log = logging.getLogger(__name__)


def serve(settings: Settings) -> None:
    if settings.telegram_bot_token is None:
        raise StartupError(wording.NO_TOKEN)
    os.environ["PTB_TIMEDELTA"] = "1"  # or the library warns at every 429
    token = settings.telegram_bot_token.get_secret_value()
    uploads = settings.state_dir / f"uploads-{token.partition(':')[0]}"
    with ExitStack() as stack:
        if settings.audit_log:
            stack.enter_context(audit.kept_in(settings.audit_log, settings.secrets()))
        databases = stack.enter_context(open_databases(settings, uploads))
        for database in databases.configured:
            _ = database.edition  # so that a bad database is an error now
        asyncio.run(_serve(token, databases, settings))


def _build(token: str, url: str, polls: Polls) -> App:
    return (
        Application.builder()
        .token(token)
        .base_url(f"{url}/bot")
        .base_file_url(f"{url}/file/bot")
        .update_queue(asyncio.Queue(UPDATES_FETCHED))
        .get_updates_request(polls)
        .connect_timeout(NETWORK_SECONDS)
        .read_timeout(NETWORK_SECONDS)
        .pool_timeout(NETWORK_SECONDS)
        .build()
    )


async def _serve(token: str, databases: Databases, settings: Settings) -> None:
    polls = Polls(connection_pool_size=1)
    app = _build(token, settings.telegram_url, polls)
    async with AsyncExitStack() as stack:
        stack.push_async_callback(app.bot.shutdown)
        await sign_in(app.bot, settings.telegram_url)
        await stack.enter_async_context(app)
        state = stack.enter_context(open_state(settings, app.bot.id))
        workers = stack.enter_context(ThreadPoolExecutor(QUERY_THREADS, "query"))
        access = Access(settings, Roster(state), app.bot.username)
        conversation = Conversation(databases, Memory(state), settings.page_size)
        outbox = Outbox(app.bot, partial(move_group, state, databases.uploads))
        handlers = Handlers(conversation, access, outbox, workers)
        updates = Updates(state)
        intake = Intake(handlers, access, outbox, updates, RateLimit(settings.questions_per_minute))
        # Loads the parser before anyone waits for it.
        workers.submit(lambda: [database.edition.examples for database in databases.configured])

        stopped = _stop_signal()
        link = access.owner_link()
        for owner in (None, *access.owners()):
            await outbox.set_menu(owner)
        stack.callback(asyncio.create_task(_keep_tidy(state, settings.retention_days)).cancel)
        if state.is_shared:
            stack.callback(asyncio.create_task(intake.under_way.heed_other_workers(updates)).cancel)
        stack.push_async_callback(intake.finish)
        health = Health({"state": state.is_reachable, "updates": lambda: polls.is_working}, intake)
        await stack.enter_async_context(_receiving(app, intake, health, settings))
        name = ", ".join(database.name for database in databases.configured)
        print(wording.RUNNING.format(username=app.bot.username, database=name), flush=True)
        if link:
            print(wording.CLAIM, link, sep="\n", flush=True)
        await stopped.wait()
        log.info("Stopping, once %d turns are answered", len(intake.under_way))


def open_state(settings: Settings, bot_id: int) -> StateDatabase:
    """Each bot has its own, as their users and message ids are their own."""
    if settings.state_url:
        return StateDatabase(Server(settings.state_url.get_secret_value(), f"nlprov_bot_{bot_id}"))
    return StateDatabase(settings.state_dir / f"bot-{bot_id}.sqlite")


@asynccontextmanager
async def _receiving(
    app: App, intake: Intake, health: Health, settings: Settings
) -> AsyncIterator[None]:
    """Updates reach `intake` inside this block, by the webhook or else by polling."""
    host, port = settings.listen_host, settings.listen_port
    async with AsyncExitStack() as stack:
        if settings.webhook_url and settings.webhook_secret:
            secret = settings.webhook_secret.get_secret_value()
            webhook = Webhook(settings.webhook_url, secret, app.bot, intake)
            routes = [health.route(), webhook.route()]
            await stack.enter_async_context(listening(host, port or WEBHOOK_PORT, routes))
            await webhook.register()
        else:
            assert app.updater is not None
            if port:
                await stack.enter_async_context(listening(host, port, [health.route()]))
            app.add_handler(TypeHandler(Update, intake.accept))
            await app.start()
            stack.push_async_callback(app.stop)
            await stack.enter_async_context(polling(app.updater))
        yield


async def _keep_tidy(state: StateDatabase, days: int) -> None:
    while True:
        try:
            await asyncio.to_thread(forget_old, state, days)
        except SQLAlchemyError as error:
            log.warning("Cannot delete old state, and will try again: %s", reason(error))
        await asyncio.sleep(TIDY_SECONDS)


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
