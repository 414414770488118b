"""Notices when the data behind a result is no longer what a person was shown."""

from __future__ import annotations

import hashlib

from nlprov_core.engine import Answer, Result
from nlprov_core.query.reading import Aggregate
from nlprov_core.query.walk import find_all

TOTAL = "total"


class Watched(Result):
    """The same result, noting the answers that a screen takes from it.

    Those have their summaries in hand, so that comparing them costs no further query.
    """

    def __init__(self, result: Result) -> None:
        vars(self).update(vars(result))
        self._taken: list[Answer] = []

    def answers(self, offset: int = 0, limit: int = 10) -> list[Answer]:
        return self._note(super().answers(offset, limit))

    def find(self, name: str, limit: int = 8) -> list[Answer]:
        return self._note(super().find(name, limit))

    def answer(self, key: str) -> Answer | None:
        answer = super().answer(key)
        self._note([answer] if answer else [])
        return answer

    def digests(self, with_total: bool) -> dict[str, str]:
        """Of what is said of each answer, by a digest of its key. Neither holds a stored value."""
        said = {_digest(answer.key): _digest(str(answer.summary())) for answer in self._taken}
        return said | ({TOTAL: _digest(str(self.total))} if with_total else {})

    def _note(self, answers: list[Answer]) -> list[Answer]:
        self._taken += answers
        return answers


def hides_changes(result: Result) -> bool:
    """An open result keeps its totals and ranks, so only running it again can show them wrong."""
    return result.reading.limit is not None or any(find_all(result.reading, Aggregate))


def differ(before: dict[str, str], now: dict[str, str]) -> bool:
    return any(before.get(subject, digest) != digest for subject, digest in now.items())


def _digest(text: str) -> str:
    return hashlib.blake2b(text.encode(errors="replace"), digest_size=12).hexdigest()
