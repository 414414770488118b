"""The grammar of a table's or a column's name: a noun, a participle, a tally or a flag."""

from __future__ import annotations

from functools import lru_cache
from itertools import takewhile

from nlprov_core.english.forms import conjugate, lemmas, singular
from nlprov_core.phrasing.word_lists import AMOUNTS, AUXILIARIES, MEASURE_WORDS, PREPOSITIONS

NUMBER_OF = "number of "


@lru_cache(maxsize=4096)
def is_noun(name: str) -> bool:
    """Whether a name can stand where a noun does. Unknown words can.

    >>> [is_noun(name) for name in ("hire date", "date formed", "founded", "lives in", "is male")]
    [True, True, False, False, False]
    """
    words = name.split()
    if not words or words[0] in AUXILIARIES or words[-1] in PREPOSITIONS:
        return False
    return any(not (known := lemmas(word)) or "NOUN" in known for word in words)


def participle(name: str) -> str | None:
    """A column's name, if it is a past participle such as "founded"."""
    verbs = lemmas(name).get("VERB", ()) if not is_noun(name) else ()
    return name if any(conjugate(verb, "VBN") == name for verb in verbs) else None


def deed(name: str) -> tuple[str, str] | None:
    """The verb and the preposition of a name such as "directed by".

    >>> deed("directed by"), deed("date from")
    (('direct', 'by'), None)
    """
    done, _, preposition = name.partition(" ")
    if preposition not in PREPOSITIONS or not participle(done):
        return None
    return lemmas(done)["VERB"][0], preposition


def is_plural(name: str) -> bool:
    """
    >>> [is_plural(name) for name in ("sales", "units in stock", "sales tax", "date of sales")]
    [True, True, False, False]
    """
    return bool(name) and singular(head := name.split()[_head(name)]) != head


def in_singular(name: str) -> str:
    """
    >>> in_singular("units in stock")
    'unit in stock'
    """
    words, at = name.split(), _head(name)
    return " ".join((*words[:at], singular(words[at]), *words[at + 1 :]))


def tallied(name: str) -> str | None:
    """What a column of numbers counts, if its name says so.

    >>> [tallied(name) for name in ("bikes available", "number deaths", "sales", "page number")]
    ['bikes available', 'deaths', None, None]
    """
    things = name.removeprefix(NUMBER_OF).removeprefix("number ")
    if not is_plural(things) or not is_noun(things):
        return None
    words = set(things.split())
    return things if things != name or words.isdisjoint(AMOUNTS | MEASURE_WORDS) else None


def flag_predicate(name: str) -> tuple[str, str] | None:
    """The verb and the words that a flag asserts when it is set.

    >>> [flag_predicate(name) for name in ("discontinued", "is male", "has pool", "wifi")]
    [('be', 'discontinued'), ('be', 'male'), ('have', 'pool'), None]
    """
    first, _, rest = name.partition(" ")
    if first == "has" and rest and is_noun(rest):
        return "have", rest
    said = rest if first == "is" else name
    quality = "ADJ" in lemmas(said) or participle(said)
    return ("be", said) if quality else None


def _head(name: str) -> int:
    """Where the main noun is: before a preposition, an adjective or a participle that follows."""
    first, *rest = name.split()
    words = [first, *takewhile(lambda word: word not in PREPOSITIONS, rest)]
    follows = len(words) > 1 and (not is_noun(words[-1]) or words[-1].endswith("ing"))
    return len(words) - 1 - follows
