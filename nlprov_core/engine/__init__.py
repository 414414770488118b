"""The facade: Engine, Result and Answer."""

from nlprov_core.engine.answer import Answer
from nlprov_core.engine.cards import Card
from nlprov_core.engine.detail import Branch, Detail
from nlprov_core.engine.engine import Engine
from nlprov_core.engine.result import Result
from nlprov_core.engine.series import Point, Series
from nlprov_core.engine.why_empty import Emptiness

__all__ = ["Answer", "Branch", "Card", "Detail", "Emptiness", "Engine", "Point", "Result", "Series"]
