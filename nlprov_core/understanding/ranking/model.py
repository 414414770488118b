"""The learned weights. scripts/training writes them; docs/understanding.md gives the method."""

from __future__ import annotations

from functools import cache
from pathlib import Path

from nlprov_core.understanding.meaning import Weights

WEIGHTS_FILE = Path(__file__).parent / "weights.tsv"


def read_weights(file: Path) -> Weights:
    """Lines of a feature, a tab and its weight. A line with no tab is a comment."""
    rows = (line.partition("\t") for line in file.read_text(encoding="utf-8").splitlines())
    return {feature: float(weight) for feature, tab, weight in rows if tab}


@cache
def shipped_weights() -> Weights:
    return read_weights(WEIGHTS_FILE)
