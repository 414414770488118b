"""Tells from its opening what a message does to the last question."""

from __future__ import annotations

import re
from dataclasses import dataclass

from nlprov_core.understanding.lexicon.follow_ups import LEAD_IN, OPENINGS
from nlprov_core.understanding.mentions.words import tidy

BARE = "bare"  # no opening: a fragment, or a whole new question
MOST_WORDS = 14
_SENTENCE_END = re.compile(r"(?:[?!]|[a-z]{3}\.) ")
_LEAD_INS = re.compile(rf"(?:{LEAD_IN},? )*", re.I)
_OPENINGS = {name: re.compile(pattern, re.I) for name, pattern in OPENINGS.items()}


@dataclass(frozen=True)
class Move:
    name: str
    rest: str = ""
    continues: bool = False  # opens with "and" or "but"
    end: str = ""  # of "top 5"
    size: str = ""


def move_of(message: str) -> Move:
    """
    >>> move_of("And what about Norway?")
    Move(name='swap', rest='Norway', continues=True, end='', size='')
    >>> move_of("how many customers are there").name
    'bare'
    """
    text = " ".join(tidy(message).split()).rstrip("?!. ")
    text = re.sub(r",? please$", "", text, flags=re.I)
    lead = _LEAD_INS.match(text)
    assert lead is not None  # it may be empty
    continues = bool(re.search(r"\b(?:and|but)\b", lead[0], re.I))
    text = text[lead.end() :]
    if len(text.split()) > MOST_WORDS or _SENTENCE_END.search(text):
        return Move(BARE)  # what its pronouns stand for is in the message itself
    for name, pattern in _OPENINGS.items():
        if found := pattern.fullmatch(text):
            parts = {key: value for key, value in found.groupdict().items() if value}
            end, size = parts.pop("end", "").lower(), parts.pop("size", "")
            return Move(name, next(iter(parts.values()), ""), continues, end, size)
    return Move(BARE, text, continues)
