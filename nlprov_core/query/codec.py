"""Readings as versioned JSON, so that a stored question still runs after a restart."""

from __future__ import annotations

import json
from dataclasses import asdict
from functools import cache

from pydantic import TypeAdapter

from nlprov_core.errors import NotUnderstood
from nlprov_core.query.reading import Reading

VERSION = 1


def dump_reading(reading: Reading) -> str:
    return json.dumps({"version": VERSION, "reading": asdict(reading)}, separators=(",", ":"))


def load_reading(text: str) -> Reading:
    """The inverse of `dump_reading`, words and spans included."""
    try:
        stored = json.loads(text)
        if stored["version"] != VERSION:
            raise NotUnderstood(
                "That question was saved by a newer release. Upgrade, or ask it again."
            )
        return _adapter().validate_python(stored["reading"])
    except (ValueError, KeyError, TypeError) as error:
        raise NotUnderstood("That saved question is damaged. Please ask it again.") from error


@cache
def _adapter() -> TypeAdapter[Reading]:
    return TypeAdapter(Reading)
