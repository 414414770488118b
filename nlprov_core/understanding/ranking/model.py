"""The learned weights. scripts/training writes them; docs/understanding.md gives the method."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from nlprov_core.understanding.ranking.context import MARK, Head

WEIGHTS_FILE = Path(__file__).parent / "weights.tsv"


@dataclass(frozen=True)
class Model:
    weights: dict[str, float]
    head: Head

    @classmethod
    def read(cls, file: Path) -> Model:
        """Lines of a feature and its weight, or of "@role" and its row, with tabs between."""
        lines = file.read_text(encoding="utf-8").splitlines()
        rows = [line.split("\t") for line in lines if "\t" in line]
        head = {row[0][1:]: list(map(float, row[1:])) for row in rows if row[0][0] == MARK}
        return cls({row[0]: float(row[1]) for row in rows if row[0][0] != MARK}, Head(head))


@cache
def shipped_model() -> Model:
    return Model.read(WEIGHTS_FILE)
