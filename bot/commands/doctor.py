"""`nlprov doctor`: checks the set-up, and says how to fix what is wrong."""

from __future__ import annotations

import asyncio
import tempfile
from collections.abc import Iterator
from enum import StrEnum
from itertools import chain
from typing import NamedTuple

from telegram import Bot

from bot.console import show
from bot.errors import Exit, StartupError
from bot.logs import redact
from bot.opening import hints_of, open_engine, unclear_files_explained
from bot.settings import DatabaseSettings, Settings
from bot.telegram import wording
from bot.telegram.app import sign_in
from nlprov_core.errors import NLProvError
from nlprov_core.sources import Source, open_source
from nlprov_core.sources.rights import writable
from nlprov_core.text import Text, counted

MOST_NAMED = 3
_READER = {
    "postgresql": "CREATE USER reader PASSWORD '…'; GRANT pg_read_all_data TO reader;",
    "mysql": "CREATE USER reader IDENTIFIED BY '…'; GRANT SELECT ON your_database.* TO reader;",
}


class Verdict(StrEnum):
    OK = "ok"
    WARNING = "warning"
    FAILED = "failed"


class Finding(NamedTuple):
    verdict: Verdict
    subject: str
    said: str


def doctor(settings: Settings) -> Exit:
    databases = (_database(settings, *named) for named in settings.configured().items())
    own = (_token(settings), _state_folder(settings), _shared_state(settings))
    status = Exit.OK
    for verdict, subject, said in chain(*own, *databases):
        show(Text.of(redact(f"{verdict:<8}{subject}: {said}", settings.secrets())))
        status = Exit.SET_UP if verdict is Verdict.FAILED else status
    return status


def _token(settings: Settings) -> Iterator[Finding]:
    async def username(token: str) -> str:
        bot = Bot(token, base_url=f"{settings.telegram_url}/bot")
        try:
            await sign_in(bot, settings.telegram_url)
            return bot.username
        finally:
            await bot.shutdown()

    if settings.telegram_bot_token is None:
        yield Finding(Verdict.WARNING, "Token", wording.NO_TOKEN)
        return
    try:
        name = asyncio.run(username(settings.telegram_bot_token.get_secret_value()))
        yield Finding(Verdict.OK, "Token", f"It belongs to @{name}.")
    except StartupError as error:
        yield Finding(Verdict.FAILED, "Token", str(error))


def _state_folder(settings: Settings) -> Iterator[Finding]:
    folder = settings.state_dir
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        yield Finding(Verdict.OK, "State folder", f"{folder} can be written.")
    except OSError as error:
        said = f"Cannot write in {folder}: {error.strerror}. Set NLPROV_STATE_DIR to another."
        yield Finding(Verdict.FAILED, "State folder", said)


def _shared_state(settings: Settings) -> Iterator[Finding]:
    """Connects only: opening the state would migrate it under the workers that are running."""
    if settings.state_url:
        try:
            with open_source(settings.state_url.get_secret_value()) as server:
                yield Finding(Verdict.OK, "Shared state", f"{server.name} opens.")
        except NLProvError as error:
            yield Finding(Verdict.FAILED, "Shared state", str(error))


def _database(settings: Settings, name: str, database: DatabaseSettings) -> Iterator[Finding]:
    subject = f"Database {name}"
    try:
        with unclear_files_explained():
            source = open_source(database.db, settings.time_limit, hints_of(settings))
        with source:
            yield Finding(Verdict.OK, subject, f"{source.name} opens.")
            yield _rights(source, f"Rights on {name}")
        subject = f"{'Vocabulary' if database.vocabulary else 'Tables'} of {name}"
        with open_engine(settings, database) as engine:
            tables, links = len(engine.catalog.tables), len(engine.catalog.foreign_keys)
            found = f"{counted(tables, 'table')} and {counted(links, 'link')} can be asked about."
            yield Finding(Verdict.OK, subject, found)
    except (StartupError, NLProvError) as error:
        yield Finding(Verdict.FAILED, subject, str(error))


def _rights(source: Source, subject: str) -> Finding:
    places = writable(source)
    if places is None:
        said = "This engine has no read-only session. Connect with an account that may only read."
        return Finding(Verdict.WARNING, subject, said)
    if not places:
        return Finding(Verdict.OK, subject, "It can only read.")
    more = f" and {len(places) - MOST_NAMED} more" if places[MOST_NAMED:] else ""
    fix = _READER.get(source.dialect.name, _READER["mysql"])
    said = (
        f"This account may write to {', '.join(places[:MOST_NAMED])}{more}. The bot's sessions "
        f"are read-only, but an account that may only read is safer: {fix}"
    )
    return Finding(Verdict.WARNING, subject, said)
