"""The facade: Engine, Result and Answer."""

from nlprov_core.engine.answer import Answer
from nlprov_core.engine.detail import Branch, Detail
from nlprov_core.engine.engine import Engine
from nlprov_core.engine.result import Result
from nlprov_core.engine.why_empty import Emptiness

__all__ = ["Answer", "Branch", "Detail", "Emptiness", "Engine", "Result"]
