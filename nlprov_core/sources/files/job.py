"""One import in progress: its file, its limits and what it has to tell."""

from __future__ import annotations

import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from nlprov_core.errors import SetupError
from nlprov_core.sources.files.model import Hints, Limits

MOST_TABLES = 1000
_LONGEST_EXAMPLE = 40
_MOST_LISTED = 5


@dataclass
class Job:
    path: Path
    name: str  # fit to show
    scratch: Path  # the folder for temporary files
    limits: Limits
    hints: Hints
    notes: list[str] = field(default_factory=list)
    _start: float = field(default_factory=lambda: time.monotonic())

    def note(self, sentence: str) -> None:
        self.notes.append(sentence)

    def refusal(self, cause_and_fix: str) -> SetupError:
        return SetupError(f"{self.name} {cause_and_fix}")

    def seconds_left(self) -> float:
        return self.limits.seconds - (time.monotonic() - self._start)

    def check_time(self) -> None:
        if self.seconds_left() <= 0:
            raise self.refusal(
                f"took more than {self.limits.seconds:g} s to read. Split it into smaller files."
            )

    def check_columns(self, count: int) -> None:
        if count > self.limits.columns:
            raise self.refusal(
                f"has a table of {count:,} columns, and the limit is {self.limits.columns:,}. "
                "Remove the columns you do not need."
            )

    def check_unpacked(self, count: int) -> None:
        if count > self.limits.unpacked_bytes:
            raise self.refusal(
                f"unpacks to more than the limit of {size(self.limits.unpacked_bytes)}. "
                "Remove sheets or rows, or split it."
            )


def size(count: int) -> str:
    """
    >>> size(20_000_000), size(1500), size(12)
    ('20 MB', '1.5 kB', '12 bytes')
    """
    for unit, factor in (("GB", 10**9), ("MB", 10**6), ("kB", 10**3)):
        if count >= factor:
            return f"{round(count / factor, 1):g} {unit}"
    return f"{count} bytes"


def shown(value: object) -> str:
    """Untrusted text in quotes, short and on one line."""
    text = "".join(c if c.isprintable() else " " for c in str(value)[: _LONGEST_EXAMPLE + 1])
    return f"'{text[:_LONGEST_EXAMPLE]}…'" if len(text) > _LONGEST_EXAMPLE else f"'{text}'"


def listed(values: Sequence[object]) -> str:
    more = len(values) - _MOST_LISTED
    return ", ".join(map(shown, values[:_MOST_LISTED])) + (f" and {more} more" if more > 0 else "")
