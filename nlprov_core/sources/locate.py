"""Turns what a user typed after `--db` into a Source."""

from __future__ import annotations

import os
from pathlib import Path
from urllib.parse import unquote

from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from nlprov_core.errors import SetupError
from nlprov_core.sources import server, sqlite
from nlprov_core.sources.bundled import bundled
from nlprov_core.sources.source import Source

_BUILT_IN = ("paper", "demo")
_CHOICES = "Give a SQLite file, a database URL, 'demo' or 'paper'."


def open_source(location: str | Path, time_limit: float = 30) -> Source:
    """Opens "paper", "demo", a SQLite file or a SQLAlchemy URL read-only, or raises SetupError."""
    if not time_limit > 0:
        raise SetupError(f"The time limit is {time_limit}. Give a number of seconds above 0.")
    if isinstance(location, Path):
        return _open_file(location, time_limit)
    if location in _BUILT_IN:
        return _open_built_in(location, time_limit)
    if not location.strip():
        raise SetupError(f"No database was given. {_CHOICES}")
    if "://" not in location:
        return _open_file(Path(location), time_limit)
    url = _parse(location)
    if url.get_backend_name() == "sqlite":
        return _open_file(_file_of(url), time_limit)
    engine = server.server_engine(url)
    return Source(server.display_name(url), time_limit, engine, server.limit_time)


def _open_built_in(name: str, time_limit: float) -> Source:
    engine = sqlite.script_engine(bundled("data", f"{name}.sql").read_text(encoding="utf-8"))
    vocabulary = bundled("config", "vocabularies", f"{name}.toml")
    return Source(name, time_limit, engine, sqlite.limit_time, vocabulary, name == "demo")


def _open_file(path: Path, time_limit: float) -> Source:
    # Unlike Path's methods, these do not raise on an unknown user or an overlong name.
    path = Path(os.path.expanduser(path))  # noqa: PTH111
    if not os.path.isfile(path):  # noqa: PTH113
        problem = "is a folder" if os.path.isdir(path) else "does not exist"  # noqa: PTH112
        raise SetupError(f"The database {path} {problem}. {_CHOICES}")
    return Source(path.name, time_limit, sqlite.file_engine(path), sqlite.limit_time)


def _parse(location: str) -> URL:
    try:
        return make_url(location)
    except (ArgumentError, ValueError):
        # The text is not repeated, because it may hold a password.
        raise SetupError(
            "The database URL is not valid. Write it as postgresql://user:password@host/name "
            "or sqlite:///file.db."
        ) from None


def _file_of(url: URL) -> Path:
    name = url.database or ""
    if name in ("", ":memory:"):
        raise SetupError("The SQLite URL names no file. Write it as sqlite:///file.db.")
    return Path(unquote(name.removeprefix("file:")) if url.query.get("uri") else name)
