"""The bot's HTTP server: the health check, and the webhook if there is one."""

from __future__ import annotations

import asyncio
import hmac
import logging
import operator
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from dataclasses import dataclass
from http import HTTPStatus
from urllib.parse import urlsplit

from aiohttp import web
from telegram import Bot, Update
from telegram.error import RetryAfter, TelegramError

from bot.errors import StartupError
from bot.telegram import wording
from bot.telegram.arrivals import UPDATE_KINDS
from bot.telegram.intake import Intake
from bot.telegram.outbox import seconds_to_wait

SECRET_HEADER = "X-Telegram-Bot-Api-Secret-Token"
CHECK_SECONDS = 5

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Health:
    checks: dict[str, Callable[[], bool]]  # each may block
    intake: Intake

    def route(self) -> web.RouteDef:
        return web.get("/health", self._report)

    async def _report(self, _: web.Request) -> web.Response:
        passed = {name: await _passes(check) for name, check in self.checks.items()}
        is_well = all(passed.values())
        return web.json_response(
            {"ok": is_well, **passed, "turns": len(self.intake.under_way)},
            status=HTTPStatus.OK if is_well else HTTPStatus.SERVICE_UNAVAILABLE,
        )


@dataclass(frozen=True)
class Webhook:
    url: str
    secret: str
    bot: Bot
    intake: Intake

    def route(self) -> web.RouteDef:
        return web.post(urlsplit(self.url).path or "/", self._receive)

    async def register(self) -> None:
        """It stays registered after a stop, as other workers may be serving it."""
        while True:
            try:
                await self.bot.set_webhook(
                    self.url, allowed_updates=UPDATE_KINDS, secret_token=self.secret
                )
                return
            except RetryAfter as error:  # as when several workers start at once
                await asyncio.sleep(seconds_to_wait(error))
            except TelegramError as error:
                raise StartupError(wording.BAD_WEBHOOK.format(cause=error.message)) from None

    async def _receive(self, request: web.Request) -> web.Response:
        given = request.headers.get(SECRET_HEADER, "").encode(errors="replace")
        if not hmac.compare_digest(given, self.secret.encode()):
            raise web.HTTPForbidden(text=wording.WRONG_SECRET)
        try:
            update = Update.de_json(await request.json(), self.bot)
            operator.index(update.update_id)
        except (ValueError, TypeError, LookupError, AttributeError) as error:
            log.warning("The webhook was sent something that is no update: %r", error)
            raise web.HTTPBadRequest(text=wording.NO_UPDATE) from None
        await self.intake.accept(update)
        return web.Response()


@asynccontextmanager
async def listening(host: str, port: int, routes: list[web.RouteDef]) -> AsyncIterator[None]:
    app = web.Application()
    app.add_routes(routes)
    runner = web.AppRunner(app, access_log=None)
    await runner.setup()
    try:
        try:
            await web.TCPSite(runner, host, port).start()
        except OSError as error:
            problem = wording.CANNOT_LISTEN.format(host=host, port=port, cause=error.strerror)
            raise StartupError(problem) from None
        yield
    finally:
        await runner.cleanup()


async def _passes(check: Callable[[], bool]) -> bool:
    try:
        return await asyncio.wait_for(asyncio.to_thread(check), CHECK_SECONDS)
    except TimeoutError:
        return False
