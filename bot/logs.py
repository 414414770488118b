"""Logging in which no secret appears, whichever library wrote the line."""

from __future__ import annotations

import logging
from collections.abc import Iterable
from urllib.parse import quote, unquote

from bot.controls import without_controls

# A shorter secret is hidden only inside a URL: hiding every "a" would garble the line.
MIN_BARE_SECRET = 6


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


def configure_logging(level: str, secrets: Iterable[str]) -> None:
    """`level` is for this program's own lines. Libraries log only their warnings."""
    handler = logging.StreamHandler()
    handler.setFormatter(RedactingFormatter(secrets))
    handler.setLevel(level.upper())
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.captureWarnings(True)
    for name in ("bot", "nlprov_core"):
        logging.getLogger(name).setLevel(level.upper())
