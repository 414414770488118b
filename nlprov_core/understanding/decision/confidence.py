"""How likely the first Reading is to be right."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Sequence

from nlprov_core.query.reading import Reading
from nlprov_core.understanding.meaning import Weights

PREFIX = "?"  # of these weights in the model's file
_TELLING = ("=left:", "tie:", "tag:", "skip:", "skip cue:", "skip name:", "skip value:", "value:")
_BLEMISHES = (":none", ":far", ":similar", ":said", ":echo", ":elliptic")
_TINY = 1e-3


def shares(readings: Sequence[Reading], scores: Sequence[float]) -> dict[Reading, float]:
    """The probability of each different Reading, in the order given."""
    odds: defaultdict[Reading, float] = defaultdict(float)
    for reading, score in zip(readings, scores, strict=True):
        odds[reading] += math.exp(score - scores[0])
    total = sum(odds.values())
    return {reading: part / total for reading, part in odds.items()}


def signals(share: float, score: float, features: Sequence[str]) -> dict[str, float]:
    """What a Reading's lead, score and features say about how far to trust it.

    The lead alone cannot tell when every candidate is wrong; words left over can.
    """
    share = min(max(share, _TINY), 1 - _TINY)
    counts = Counter(feature for feature in features if feature.startswith(_TELLING))
    phrases = sum(count for feature, count in counts.items() if feature.startswith("tag:"))
    is_clean = not any(
        feature.endswith(_BLEMISHES) or feature.startswith("tie:") for feature in counts
    )
    lead = math.log(share / (1 - share)) / 3
    return {
        "bias": 1.0,
        "clean": is_clean,
        "clean phrases": is_clean * phrases / 3,
        "clean log odds": is_clean * lead,
        "share": share,
        "log odds": lead,
        "score a phrase": score / max(phrases, 1) / 3,
        "phrases": phrases / 3,
        **counts,
    }


def confidence(found: dict[str, float], weights: Weights) -> float:
    total = sum(value * weights.get(PREFIX + name, 0.0) for name, value in found.items())
    return 1 / (1 + math.exp(-max(total, -50)))
