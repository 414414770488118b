"""Who asked what, and what came of it: a line of JSON each. It holds no answers."""

from __future__ import annotations

import logging
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from io import TextIOWrapper
from logging.handlers import WatchedFileHandler
from pathlib import Path

from bot.conversation.replies import Speaker
from bot.errors import StartupError
from bot.logs import RedactingJsonFormatter

_INVITATION = re.compile(r"^(\s*/start\S*)\s+\S+", re.I)  # its code may still be good

log = logging.getLogger(__name__)
_trail = logging.Logger("audit")  # outside the tree of loggers, so no question reaches the log


class _AuditFile(WatchedFileHandler):
    """Opened anew when logrotate moves it. A failure to write never costs a reply."""

    def _open(self) -> TextIOWrapper:
        Path(self.baseFilename).touch(mode=0o600)
        return super()._open()

    def emit(self, record: logging.LogRecord) -> None:
        try:
            super().emit(record)
        except OSError:
            self.handleError(record)

    def handleError(self, record: logging.LogRecord) -> None:
        log.error("Cannot write to the audit log %s: %s", self.baseFilename, sys.exception())

    def close(self) -> None:
        with suppress(OSError):  # reported when the line was written
            super().close()


@contextmanager
def kept_in(path: Path, secrets: Iterable[str]) -> Iterator[None]:
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        file = _AuditFile(path, encoding="utf-8")
    except OSError as error:
        raise StartupError(
            f"Cannot write the audit log {path}: {error.strerror}. "
            "Set NLPROV_AUDIT_LOG to another file."
        ) from None
    file.setFormatter(RedactingJsonFormatter(secrets, {"message": "outcome"}))
    with closing(file):
        _trail.addHandler(file)
        try:
            yield
        finally:
            _trail.removeHandler(file)


def is_kept() -> bool:
    return bool(_trail.handlers)


def record(speaker: Speaker, outcome: str, **details: str | None) -> None:
    if is_kept():
        given = {name: detail for name, detail in details.items() if detail is not None}
        if "said" in given:
            given["said"] = _INVITATION.sub(r"\1 ***", given["said"])
        _trail.info(outcome, extra={"user": speaker.user, "chat": speaker.chat, **given})
