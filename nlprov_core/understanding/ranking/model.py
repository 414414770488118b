"""The learned weights. scripts/training writes them; docs/understanding.md gives the method."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from nlprov_core.understanding.meaning import Weights

WEIGHTS_FILE = Path(__file__).parent / "weights.tsv"


@dataclass(frozen=True)
class Model:
    search: Weights  # guide the search, which sees one phrase or choice at a time
    rank: Weights  # order whole Readings

    @classmethod
    def read(cls, file: Path) -> Model:
        """Lines of a feature and its two weights, with tabs between. "#" starts a comment."""
        lines = file.read_text(encoding="utf-8").splitlines()
        rows = [line.split("\t") for line in lines if line and not line.startswith("#")]
        return cls(
            {row[0]: float(row[1]) for row in rows}, {row[0]: float(row[-1]) for row in rows}
        )


@cache
def shipped_model() -> Model:
    return Model.read(WEIGHTS_FILE)
