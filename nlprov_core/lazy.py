"""A `cached_property` that keeps one slow query from holding up every other thread.

Before Python 3.12, all instances of a class share one lock while such a value is computed, and
a result's first page, which is a query, is such a value.
"""

import functools
import sys
from contextlib import nullcontext
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING or sys.version_info >= (3, 12):
    from functools import cached_property
else:

    class cached_property(functools.cached_property):
        def __init__(self, func: Any) -> None:
            super().__init__(func)
            self.lock = nullcontext()


__all__ = ["cached_property"]
