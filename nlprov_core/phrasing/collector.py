"""Keeps Python's cycle collector out of the way while a large answer tree is built."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """The tree has no cycles, but its size would set off scans of every object in the process.

    Only the caller that paused it resumes it, so threads that overlap cannot keep it off.
    """
    if not gc.isenabled():
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
