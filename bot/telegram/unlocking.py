"""Keeps one slow query from holding up every chat on Python 3.11."""

import sys
from contextlib import nullcontext
from functools import cached_property


def unlock_cached_properties() -> None:
    """Makes `cached_property` behave as it does from Python 3.12 on.

    Before that, all instances of a class share one lock while a value is computed, and a
    result's first page, which is a query, is such a value.
    """
    if sys.version_info < (3, 12):
        no_lock = property(lambda _: nullcontext(), lambda _, lock: None)
        cached_property.lock = no_lock  # type: ignore[attr-defined]
