"""Logging in which no secret appears, whichever library wrote the line."""

from __future__ import annotations

import logging
from collections.abc import Iterable
from datetime import datetime
from typing import Any
from urllib.parse import quote, unquote

from pythonjsonlogger.json import JsonFormatter

from bot.controls import without_controls

# A shorter secret is hidden only inside a URL: hiding every "a" would garble the line.
MIN_BARE_SECRET = 6
_JSON_FIELDS = {"levelname": "level", "name": "logger", "message": "message"}
_PLAIN = (int, float, datetime, type(None))


def redact(text: str, secrets: Iterable[str]) -> str:
    """
    >>> redact("GET /bot12%3Aabcdef/getMe with 12:abcdef", ["12:abcdef"])
    'GET /bot***/getMe with ***'
    """
    for secret in secrets:
        for spelling in (secret, quote(secret, safe=""), unquote(secret)):
            if len(secret) >= MIN_BARE_SECRET:
                text = text.replace(spelling, "***")
            text = text.replace(f":{spelling}@", ":***@").replace(f"/bot{spelling}/", "/bot***/")
    return text


class RedactingFormatter(logging.Formatter):
    def __init__(self, secrets: Iterable[str]) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s")
        self._secrets = tuple(secrets)

    def format(self, record: logging.LogRecord) -> str:
        lines = redact(super().format(record), self._secrets).split("\n")
        return "\n".join(map(without_controls, lines))


class RedactingJsonFormatter(JsonFormatter):
    def __init__(self, secrets: Iterable[str], fields: dict[str, str]) -> None:
        """`fields` are the attributes of a record to write, each with its name in the JSON."""
        super().__init__(list(fields), rename_fields=fields, timestamp="time")
        self._secrets = tuple(secrets)

    def process_log_record(self, log_data: dict[str, Any]) -> dict[str, Any]:
        """Before it is encoded, as escapes would hide a secret from the search."""
        return {
            name: value if isinstance(value, _PLAIN) else redact(str(value), self._secrets)
            for name, value in log_data.items()
        }


def configure_logging(level: str, secrets: Iterable[str], log_format: str = "text") -> None:
    """`level` is for this program's own lines. Libraries log only their warnings."""
    handler = logging.StreamHandler()
    if log_format == "json":
        handler.setFormatter(RedactingJsonFormatter(secrets, _JSON_FIELDS))
    else:
        handler.setFormatter(RedactingFormatter(secrets))
    handler.setLevel(level.upper())
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.captureWarnings(True)
    for name in ("bot", "nlprov_core"):
        logging.getLogger(name).setLevel(level.upper())
