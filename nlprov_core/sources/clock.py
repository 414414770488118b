"""A query's time limit, and the means to stop it early."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar

_WATCH_SECONDS = 0.05
_cancellation: ContextVar[threading.Event | None] = ContextVar("cancellation", default=None)


@contextmanager
def cancellable(signal: threading.Event) -> Iterator[None]:
    """Setting `signal`, from any thread, stops the queries that are started inside this block."""
    token = _cancellation.set(signal)
    try:
        yield
    finally:
        _cancellation.reset(token)


class Clock:
    """It stands still while the caller holds a batch of rows."""

    def __init__(self, seconds: float, closed: threading.Event) -> None:
        self.seconds = seconds
        self._closed = closed
        self._signal = _cancellation.get()
        self._deadline = time.monotonic() + seconds

    @property
    def is_cancelled(self) -> bool:
        return self._signal is not None and self._signal.is_set()

    def expired(self) -> bool:
        return time.monotonic() >= self._deadline or self._closed.is_set() or self.is_cancelled

    @contextmanager
    def paused(self) -> Iterator[None]:
        left, self._deadline = self._deadline - time.monotonic(), float("inf")
        yield
        self._deadline = time.monotonic() + left

    @contextmanager
    def enforced_by(self, interrupt: Callable[[], object]) -> Iterator[None]:
        """Calls `interrupt` from another thread if the clock expires inside this block."""
        done = threading.Event()

        def watch() -> None:
            while not done.wait(_WATCH_SECONDS):
                if self.expired():
                    with suppress(Exception):  # the query may have ended, or its server gone
                        interrupt()
                    done.wait(1)  # and again, in case the query had not yet begun

        watcher = threading.Thread(target=watch, name="query clock", daemon=True)
        watcher.start()
        try:
            yield
        except KeyboardInterrupt:
            with suppress(Exception):
                interrupt()
            raise
        finally:
            done.set()
            watcher.join()  # or a late interrupt could hit the connection's next query
