"""Ask a database in English and see why each answer is an answer."""

from importlib import import_module
from typing import TYPE_CHECKING

from nlprov_core.errors import (
    Ambiguous,
    NLProvError,
    NotUnderstood,
    QueryCancelled,
    QueryFailed,
    QueryTimeout,
    SetupError,
)
from nlprov_core.text import Text

if TYPE_CHECKING:
    from nlprov_core.engine import Answer, Engine, Result
    from nlprov_core.understanding.translator import Translator

__all__ = [
    "Ambiguous",
    "Answer",
    "Engine",
    "NLProvError",
    "NotUnderstood",
    "QueryCancelled",
    "QueryFailed",
    "QueryTimeout",
    "Result",
    "SetupError",
    "Text",
    "Translator",
]


def __getattr__(name: str) -> object:
    """Import the engine on first use, so that `nlprov --help` loads no database library."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = "understanding.translator" if name == "Translator" else "engine"
    return getattr(import_module(f"{__name__}.{module}"), name)
