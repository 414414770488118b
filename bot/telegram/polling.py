"""Fetches updates from Telegram, and knows whether the last try worked."""

from __future__ import annotations

import logging
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from http import HTTPStatus
from typing import Any

from telegram.error import Conflict, TelegramError
from telegram.ext import Updater
from telegram.request import HTTPXRequest

from bot.telegram.arrivals import UPDATE_KINDS

log = logging.getLogger(__name__)


class Polls(HTTPXRequest):
    """The library reports neither a time-out, a revoked token nor a recovery to its caller."""

    is_working = True

    async def do_request(self, *args: Any, **kwargs: Any) -> tuple[int, bytes]:
        try:
            status, content = await super().do_request(*args, **kwargs)
        except TelegramError:
            self.is_working = False
            raise
        self.is_working = status == HTTPStatus.OK
        return status, content


@asynccontextmanager
async def polling(updater: Updater) -> AsyncIterator[None]:
    await updater.start_polling(
        allowed_updates=UPDATE_KINDS, bootstrap_retries=-1, error_callback=_on_error
    )
    try:
        yield
    finally:
        await updater.stop()


def _on_error(error: TelegramError) -> None:
    if isinstance(error, Conflict):
        log.warning("Another program is using this bot's token. Stop one of the two.")
    else:
        log.warning("Cannot fetch updates, and will try again: %s", error.message)
