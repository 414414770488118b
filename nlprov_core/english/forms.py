"""Word forms: plurals, tenses and articles."""

from __future__ import annotations

import re
from functools import lru_cache

import lemminflect

# Nouns whose dictionary entry is not the form that people use for tables and columns.
_PLURALS = {"person": "people", "staff": "staff members", "data": "data", "series": "series"}
_SINGULARS = {"people": "person", "data": "data", "media": "media", "series": "series"}
_PLURALS |= {noun: noun for noun in ("aircraft", "spacecraft", "software", "equipment")}
_AFTER_HEAD = re.compile(r"( (?:of|to be|in|for|per) (?!.*”))")
_SILENT_H = ("hour", "honest", "honor", "honour", "heir")
_CONSONANT_SOUND = re.compile(r"uni(?!n|m|d)|us[aeu]|ut[ei]|eu|one\b|url\b")


@lru_cache(maxsize=65536)
def lemmas(word: str) -> dict[str, tuple[str, ...]]:
    """A lower-case word's dictionary forms by part of speech; empty if it is not a known word.

    >>> lemmas("wrote")
    {'VERB': ('write',)}
    """
    return dict(lemminflect.getAllLemmas(word))


@lru_cache(maxsize=65536)
def singular(noun: str) -> str:
    """
    >>> singular("order details"), singular("status"), singular("categories")
    ('order detail', 'status', 'category')
    """
    head, space, last = noun.rpartition(" ")
    if last in _SINGULARS:
        last = _SINGULARS[last]
    elif known := lemmas(last).get("NOUN"):
        last = known[0]
    elif len(last) > 2 and last.endswith("s") and not last.endswith(("ss", "us", "is")):
        last = last[:-3] + "y" if last.endswith("ies") else last[:-1]
    return head + space + last


@lru_cache(maxsize=4096)
def plural(noun: str) -> str:
    """
    >>> plural("invoice line"), plural("city"), plural("date of birth")
    ('invoice lines', 'cities', 'dates of birth')
    """
    first, *rest = _AFTER_HEAD.split(noun, maxsplit=1)
    head, space, last = first.rpartition(" ")
    if last in _PLURALS:
        last = _PLURALS[last]
    elif last.isalpha() and singular(last) == last and not last.endswith("ics"):
        forms = [form for form in lemminflect.getInflection(last, "NNS") if form != last]
        last = forms[0] if forms else last
    return head + space + last + "".join(rest)


@lru_cache(maxsize=4096)
def conjugate(verb: str, tag: str) -> str:
    """A verb's form for a Penn tag: VBD (wrote), VBN (written), VBZ (writes) or VBG (writing)."""
    forms = lemminflect.getInflection(verb, tag)
    return str(forms[0]) if forms else verb


def with_article(noun: str) -> str:
    """
    >>> with_article("author"), with_article("university"), with_article("hour")
    ('an author', 'a university', 'an hour')
    """
    lower = noun.lower()
    vowel = lower[:1] in tuple("aeiou") and not _CONSONANT_SOUND.match(lower)
    return f"{'an' if vowel or lower.startswith(_SILENT_H) else 'a'} {noun}"
