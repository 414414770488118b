"""The features of leaving a word out of every phrase."""

from __future__ import annotations

from collections.abc import Iterator

from nlprov_core.understanding.lexicon.cues import OPERATORS
from nlprov_core.understanding.meaning import Features
from nlprov_core.understanding.mentions.pipeline import Mentions
from nlprov_core.understanding.mentions.relatedness import Tie
from nlprov_core.understanding.mentions.words import Word


def skip_features(mentions: Mentions) -> list[Features]:
    return [tuple(_of_word(word, mentions)) for word in mentions.question.words]


def _of_word(word: Word, mentions: Mentions) -> Iterator[str]:
    yield from (f"skip:{word.kind}", f"skip word:{word.lower}")
    if names := [m for m in mentions.names if m.start <= word.index < m.end]:
        best = min(names, key=lambda m: (m.tie, not m.whole, m.ref.column is not None))
        strength = "same" if best.is_sure else "like" if best.tie <= Tie.AGREED else "far"
        yield f"skip name:{word.kind}:{strength}:{best.whole}"
        if sum(other.stem == word.stem for other in mentions.question.words) > 1:
            yield f"skip repeated:{strength}"
    if matches := [m.value.match for m in mentions.values if m.start <= word.index < m.end]:
        yield f"skip value:{word.kind}:{matches[0]}"
    signals = {m.cue.signal for m in mentions.cues if m.start <= word.index < m.end}
    yield from (f"skip cue:{signal}:{word.kind}" for signal in sorted(signals & OPERATORS))
