"""Opens the databases that the settings name."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import NoReturn

from tqdm import tqdm

from bot.controls import without_controls
from bot.conversation.databases import Database, Databases
from bot.conversation.uploads import Uploads
from bot.errors import StartupError
from bot.settings import DatabaseSettings, Settings, flag_of
from nlprov_core.catalog import Indexing, Progress
from nlprov_core.engine import Engine
from nlprov_core.sources.files import Hints, Limits, Unclear

PROGRESS_AFTER_SECONDS = 1
MEGABYTE = 1_000_000
IMPORT_SECONDS = 180  # the largest file that Telegram hands over needs over 20 on an idle core


def open_databases(settings: Settings, uploads: Path | None = None) -> Databases:
    """All the configured ones. With `uploads`, people may also send files, which are kept there."""
    configured = [
        Database(name, entry.db, partial(open_engine, settings, entry), entry.users)
        for name, entry in settings.configured().items()
    ]
    if uploads is None or not settings.upload_megabytes:
        return Databases(configured)
    limits = Limits(storage_bytes=settings.upload_megabytes * MEGABYTE, seconds=IMPORT_SECONDS)
    return Databases(configured, Uploads(uploads, limits, partial(_open_upload, settings)))


def open_engine(
    settings: Settings, database: DatabaseSettings | None = None, refresh: bool = False
) -> Engine:
    """The default database, unless another is given. `refresh` builds its index anew."""
    database = database or settings.default_database
    with unclear_files_explained(), _progress_bar() as bar:
        index = settings.state_dir / "index"
        engine = _open(settings, database, index, refresh, partial(_advance, bar))
    for note in () if refresh else engine.notes:
        print(without_controls(note), file=sys.stderr)
    return engine


@contextmanager
def unclear_files_explained() -> Iterator[None]:
    """There are no buttons at start-up, so the question names the flag that answers it."""
    try:
        yield
    except Unclear as doubt:
        flag = flag_of(doubt.hint)
        answers = " or ".join(f"{flag} {getattr(hints, doubt.hint)}" for _, hints in doubt.choices)
        raise StartupError(f"{doubt} Add {answers}.") from None


def hints_of(settings: Settings) -> Hints:
    return Hints(settings.date_order, settings.decimal_mark, settings.encoding)


def _open_upload(settings: Settings, store: Path, refresh: bool) -> Engine:
    """Its index lies beside it, so that both are deleted together."""
    return _open(settings, DatabaseSettings(db=str(store)), store.parent, refresh, None)


def _open(
    settings: Settings,
    database: DatabaseSettings,
    index: Path,
    refresh: bool,
    progress: Progress | None,
) -> Engine:
    translator = None
    if settings.llm_url and settings.llm_model:
        from nlprov_core.understanding.translator import Translator

        key = settings.llm_api_key.get_secret_value() if settings.llm_api_key else None
        translator = Translator(settings.llm_url, settings.llm_model, key, settings.llm_timeout)
    return Engine.open(
        database.db,
        database.vocabulary,
        time_limit=settings.time_limit,
        spacy_model=settings.spacy_model,
        translator=translator,
        index=Indexing(index, refresh, progress),
        hints=hints_of(settings),
    )


def _progress_bar() -> tqdm[NoReturn]:
    is_watched = sys.stderr is not None and sys.stderr.isatty()
    return tqdm(
        unit="", unit_scale=True, delay=PROGRESS_AFTER_SECONDS, leave=False, disable=not is_watched
    )


def _advance(bar: tqdm[NoReturn], done: int, total: int, doing: str) -> None:
    bar.total, bar.n = total, done
    bar.set_description_str(without_controls(doing), refresh=False)
    bar.update(0)
