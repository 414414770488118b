"""What can go wrong. Each message names the cause and the fix, and is fit to show as it is."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any


class NLProvError(Exception):
    pass


class SetupError(NLProvError):
    """A database or vocabulary is missing or invalid."""


class QueryTimeout(NLProvError):
    """A query ran past its time limit and was cancelled."""


class QueryCancelled(NLProvError):
    """A query was stopped on request."""


class QueryFailed(NLProvError):
    """The database refused a query."""


class NotUnderstood(NLProvError):
    """The question, or the SQL given with it, cannot be read."""

    def __init__(self, message: str, unknown: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.unknown = tuple(unknown)


class FollowUpRefused(NotUnderstood):
    """A follow-up cannot be applied to the last question, which still stands."""


class Ambiguous(NLProvError):
    """The question needs a choice or a confirmation. `Engine.run` takes any of `readings`."""

    def __init__(
        self,
        message: str,
        readings: Sequence[Any],
        choices: Sequence[str] = (),
        unknown: Sequence[str] = (),
    ) -> None:
        super().__init__(message)
        self.unknown = tuple(unknown)  # words that no Reading has a place for
        self.readings = tuple(readings)  # best first
        self.choices = tuple(choices)  # each reading in plain words
