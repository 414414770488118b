"""Related words, from WordNet 3.0 (Princeton University; see wordnet/LICENSE).

Words are lower-case dictionary forms, with spaces in phrases. A weight, from 0 to 1, says how
common the sense that links two words is for both of them. The best come first.

scripts/build_thesaurus.py writes the data: sorted lines of a word and its links, with tabs
between. A link is a Relation's letter, a two-digit weight and the other word: "n99movie".
"""

from __future__ import annotations

import gzip
from bisect import bisect_left
from collections.abc import Mapping
from enum import StrEnum
from functools import cache, lru_cache
from pathlib import Path
from types import MappingProxyType

from nlprov_core.english.forms import lemmas

DATA_FILE = Path(__file__).parent / "wordnet" / "thesaurus.tsv.gz"


class Relation(StrEnum):
    NOUN_SYNONYM = "n"
    VERB_SYNONYM = "v"
    ADJ_SYNONYM = "a"
    NOUN_BROADER = "N"
    VERB_BROADER = "V"
    DERIVED = "d"
    ATTRIBUTE = "t"
    PERTAINS_TO = "p"


_SYNONYMS = {
    "NOUN": Relation.NOUN_SYNONYM,
    "VERB": Relation.VERB_SYNONYM,
    "ADJ": Relation.ADJ_SYNONYM,
}
_BROADER = {"NOUN": Relation.NOUN_BROADER, "VERB": Relation.VERB_BROADER}


def synonyms(lemma: str, pos: str) -> Mapping[str, float]:
    """Words that share a sense, as a "NOUN", "VERB" or "ADJ".

    >>> synonyms("film", "NOUN")["movie"]
    1.0
    """
    return _related(lemma, _SYNONYMS.get(pos))


def broader(lemma: str, pos: str) -> Mapping[str, float]:
    """What a noun or verb is directly a kind of: a singer is a musician."""
    return _related(lemma, _BROADER.get(pos))


def derived(lemma: str) -> Mapping[str, float]:
    """Words of the same root, in both directions: publish and publication."""
    return _related(lemma, Relation.DERIVED)


def attributes(adjective: str) -> tuple[str, ...]:
    """What an adjective measures: old gives age."""
    return tuple(_related(adjective, Relation.ATTRIBUTE))


def pertains_to(adjective: str) -> tuple[str, ...]:
    """Every name of what an adjective is about: german gives germany and deutschland."""
    return tuple(_related(adjective, Relation.PERTAINS_TO))


@lru_cache(maxsize=65536)
def is_word(word: str) -> bool:
    """Whether English has the word, in any inflection. Well-known names count."""
    word = word.lower()
    return _links(word) is not None or bool(lemmas(word))


@lru_cache(maxsize=65536)
def _related(word: str, relation: Relation | None) -> Mapping[str, float]:
    links = (_links(word.lower()) or "").split("\t")
    return MappingProxyType(
        {link[3:]: round(int(link[1:3]) / 99, 2) for link in links if link[:1] == relation}
    )


def _links(word: str) -> str | None:
    lines, key = _lines(), f"{word}\t"
    at = bisect_left(lines, key)
    return lines[at][len(key) :] if at < len(lines) and lines[at].startswith(key) else None


@cache
def _lines() -> list[str]:
    return gzip.decompress(DATA_FILE.read_bytes()).decode().split("\n")
