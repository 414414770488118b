"""Turns what a user typed after `--db` into a Source."""

from __future__ import annotations

import os
import re
from pathlib import Path
from urllib.parse import unquote

from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from nlprov_core.errors import SetupError
from nlprov_core.sources import sqlite
from nlprov_core.sources.bundled import bundled
from nlprov_core.sources.files import Hints
from nlprov_core.sources.local import open_path
from nlprov_core.sources.server import ServerBackend
from nlprov_core.sources.source import Source
from nlprov_core.sources.spark import SparkBackend
from nlprov_core.sources.sqlite_backend import SqliteBackend

_BUILT_IN = ("paper", "demo")
_SPARK = "sc://"
_SECRET_OPTIONS = ("password", "passwd", "sslpassword", "token")
_CHOICES = "Give a file, a folder, a database URL, 'demo' or 'paper'."


def open_source(location: str | Path, time_limit: float = 30, hints: Hints | None = None) -> Source:
    """Opens it read-only, or raises SetupError. `hints` settle what is unclear in a file."""
    if not time_limit > 0:
        raise SetupError(f"The time limit is {time_limit}. Give a number of seconds above 0.")
    if isinstance(location, Path):
        return _open_path(location, time_limit, hints)
    if location in _BUILT_IN:
        return _open_built_in(location, time_limit)
    if not location.strip():
        raise SetupError(f"No database was given. {_CHOICES}")
    if "://" not in location:
        return _open_path(Path(location), time_limit, hints)
    name, place = display_name(location), display_name(location, with_options=True)
    if location.startswith(_SPARK):
        return Source(name, time_limit, SparkBackend(location, name), place)
    url = _parse(location)
    if url.get_backend_name() in ("sqlite", "duckdb"):
        return _open_path(_file_of(url), time_limit, hints)
    return Source(name, time_limit, ServerBackend(url, name), place)


def display_name(location: str, with_options: bool = False) -> str:
    """A URL without its password, which may also stand among its options.

    >>> display_name("postgresql://me:pw@db/shop?password=pw"), display_name("sc://spark/;token=t")
    ('postgresql://me:***@db/shop', 'sc://spark')
    """
    if location.startswith(_SPARK):
        return re.split(r"/?;", location)[0]
    url = _parse(location)
    url = url.difference_update_query(_SECRET_OPTIONS if with_options else list(url.query))
    return url.render_as_string(hide_password=True)


def _open_built_in(name: str, time_limit: float) -> Source:
    engine = sqlite.script_engine(bundled("data", f"{name}.sql").read_text(encoding="utf-8"))
    vocabulary = bundled("config", "vocabularies", f"{name}.toml")
    backend = SqliteBackend(engine)
    return Source(name, time_limit, backend, name, lambda: "", vocabulary, name == "demo")


def _open_path(path: Path, time_limit: float, hints: Hints | None) -> Source:
    # Unlike Path's methods, these do not raise on an unknown user or an overlong name.
    path = Path(os.path.expanduser(path))  # noqa: PTH111
    if not os.path.exists(path):  # noqa: PTH110
        raise SetupError(f"The database {path} does not exist. {_CHOICES}")
    try:
        return open_path(path, time_limit, hints or Hints())
    except OSError as error:
        raise SetupError(f"Cannot read {error.filename or path}: {error.strerror}.") from None


def _parse(location: str) -> URL:
    try:
        url = make_url(location)
    except (ArgumentError, ValueError):
        url = None
    # An @ in the host is the rest of a password. The text is not repeated, for the same reason.
    if url is None or "@" in (url.host or ""):
        raise SetupError(
            "The database URL is not valid. Write it as postgresql://user:password@host/name "
            "or sqlite:///file.db, with %40 for an @ in a password."
        )
    return url


def _file_of(url: URL) -> Path:
    name = url.database or ""
    if name in ("", ":memory:"):
        raise SetupError(f"That URL names no file. Write it as {url.drivername}:///file.db.")
    return Path(unquote(name.removeprefix("file:")) if url.query.get("uri") else name)
