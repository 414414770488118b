"""Gives columns the nouns that a person would use: `pub.ptitle` is a title."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass

from nlprov_core.catalog.find_units import unit_in
from nlprov_core.catalog.reflect import DeclaredTable
from nlprov_core.catalog.split_names import (
    Words,
    abbreviates,
    expand,
    is_word,
    split_name,
    split_run,
    tokens_of,
)
from nlprov_core.catalog.words.abbreviations import (
    ABBREVIATIONS,
    BESIDE,
    COLUMN_SYNONYMS,
    NAME_PARTS,
)
from nlprov_core.catalog.words.hints import (
    COUNT_ENDINGS,
    FUNCTION_WORDS,
    KEY_WORDS,
)
from nlprov_core.english.forms import lemmas, plural, singular

_GLUED_KEY = re.compile(r"([a-z]{1,5}?)(id|no|num|number|code|key|name|ssn)")
_MOST_COMMENT_WORDS = 4


@dataclass(frozen=True)
class Name:
    words: Words
    others: tuple[str, ...] = ()  # more ways to say it

    @property
    def noun(self) -> str:
        return " ".join(self.words)

    def renamed(self, noun: str | None, synonyms: Iterable[str] = ()) -> Name:
        """Under another noun, if one is given. The old one stays as a synonym."""
        noun = noun or self.noun
        others = dict.fromkeys((*synonyms, self.noun, *self.others))
        return Name(tuple(noun.split()), tuple(o for o in others if o != noun and _is_sayable(o)))


def _is_sayable(noun: str) -> bool:
    """An initial and "id" is no synonym: "a id"."""
    first, _, rest = noun.partition(" ")
    return len(first) > 1 or (bool(rest) and rest not in KEY_WORDS)


def name_key(name: Name, written: str, target: Name) -> Name:
    """A key named by a few letters takes the noun of the table that it identifies: `aid`."""
    stem = without_key_word(name.words)
    if len(stem) == 2 and len(stem[0]) == 1:  # essn, cname
        stem = stem[:1]
    if len(written) == len("xid") and written.lower().endswith("id"):
        key_word = "id"
    elif stem and name.words[:-1] == stem and _is_short_for(stem, target):
        key_word = name.words[-1]
    else:
        return name
    noun = " ".join((*target.words, key_word))
    return Name((noun,) if is_word(name.noun) else name.words, name.others).renamed(noun)


def _is_short_for(stem: Words, target: Name) -> bool:
    initials = "".join(word[0] for word in target.words)
    return stem == (initials,) or (
        len(stem) == 1
        and not {stem[0], f"{stem[0]}s"} & set(target.words)
        and any(abbreviates(stem[0], word) for word in target.words)
    )


def name_columns(table: DeclaredTable, own: Name, tables: Collection[Name]) -> dict[str, Name]:
    """`own` is the name of this table, and `tables` are the names of all."""
    own_words = (*own.words, *map(singular, split_name(table.name)))
    table_words = {word for name in tables for word in name.words}
    tokens = {name: tokens_of(name) for name in table.columns}
    has_name_parts = sum("".join(t) in NAME_PARTS for t in tokens.values()) > 1
    names = {}
    for column in table.columns.values():
        written = tokens[column.name] or (column.name.lower().strip() or "value",)
        if "".join(written) in NAME_PARTS and has_name_parts:
            name = Name(expand(("".join(written),)))
        elif meant := _meant_beside(written, tokens.values()):
            name = Name((meant,))
        else:
            name = _name_column(written, own, own_words, table_words)
        names[column.name] = with_comment(_with_synonyms(name, written), column.comment)
    return _told_apart(names)


def _meant_beside(written: Words, neighbours: Collection[Words]) -> str | None:
    fitting = (w for short, w, other in BESIDE if written == (short,) and (other,) in neighbours)
    return next(fitting, None)


def name_count(name: Name, written: str) -> Name:
    """A number that counts things goes by all the usual ways to say so.

    >>> name_count(Name(("dock", "count")), "dock_count").others
    ('number of docks', 'docks')
    """
    first, *rest = words = name.words
    if first == "number" and rest and rest[0] != "of" and singular(rest[-1]) != rest[-1]:
        return name.renamed(" ".join(("number of", *rest)))
    if rest and tokens_of(written)[-1] in COUNT_ENDINGS and "NOUN" in lemmas(words[-2]):
        things = " ".join(words[:-1])
        return name.renamed(f"{things} count", [f"number of {plural(things)}", plural(things)])
    return name


def without_prefix(words: Words, table_words: Collection[str]) -> Words:
    """
    >>> without_prefix(("product", "name"), ["product"])
    ('name',)
    """
    while len(words) > 1 and singular(words[0]) in table_words and words[1] not in FUNCTION_WORDS:
        words = words[1:]
    return words


def without_key_word(words: Words) -> Words:
    """("artist", "id") gives ("artist",), and ("club", "id", "2") gives ("club", "2")."""
    if len(words) > 2 and words[-1].isdigit():
        return (*without_key_word(words[:-1]), words[-1])
    if len(words) > 1 and words[0] in ("id", "fk"):
        return without_key_word(words[1:])
    return words[:-1] if words and words[-1] in KEY_WORDS else words


def _name_column(written: Words, own: Name, own_words: Words, table_words: set[str]) -> Name:
    first, *rest = _unglued(written, own_words, table_words)
    # In dept_store_name the prefix is only a part of the table's name, and it stays.
    has_own_word = rest and rest[0].isalpha() and (len(first) == 1 or rest[0] not in own_words)
    if has_own_word and _is_own_prefix(first, own_words):
        words = expand(tuple(rest))
        whole = (*own.words, *words)
        if len(words) == 1 and words[0] in KEY_WORDS | {"no"}:
            word = next(w for w in own_words if abbreviates(first, w) or w == expand((first,))[0])
            return Name(expand((word, *words)))
        return Name(words, (" ".join(whole),))
    if rest and len(first) > 2 and not split_run(first):
        meant = [word for word in table_words if abbreviates(first, word)]
        first = meant[0] if len(meant) == 1 else first
    words = expand((first, *rest))
    return Name(words, (" ".join(without_prefix(words, own_words)),))


def _unglued(written: Words, own_words: Words, table_words: set[str]) -> Words:
    """Cuts a table's first letters from the word that they are glued to: ptitle, facid."""
    first, rest = written[0], written[1:]
    if is_word(first) and not (len(first) == 3 and first.endswith("id") and not rest):
        return written
    if first in ABBREVIATIONS and first not in NAME_PARTS:
        return written
    initials = {word[0] for word in own_words}
    if len(first) > 3 and first[0] in initials and len(split_run(first[1:])) == 1:
        return (first[0], first[1:], *rest)
    glued = _GLUED_KEY.fullmatch(first)
    is_new = glued and first not in NAME_PARTS
    if glued and is_new and any(abbreviates(glued[1], word) for word in table_words):
        return (*glued.groups(), *rest)
    return written


def _is_own_prefix(token: str, own_words: Words) -> bool:
    if token in ABBREVIATIONS:
        return ABBREVIATIONS[token] in own_words
    if token in own_words or (len(token) > 1 and is_word(token)):
        return False
    return any(abbreviates(token, word) for word in own_words)


def _with_synonyms(name: Name, written: Words) -> Name:
    others = list(name.others)
    as_written = " ".join(written)
    if len(written) > 1 or not is_word(as_written):  # "did" must not come to mean a domain's id
        others.append(as_written)
    words = name.words
    if len(words) > 1 and unit_in(words[-1:]) and words[0] != "number":
        measure = words[:-2] if words[-2] == "in" else words[:-1]
        if measure and measure[-1] not in FUNCTION_WORDS:
            others.append(" ".join(measure))
    for group in COLUMN_SYNONYMS:
        if any(noun in group for noun in (name.noun, *name.others)):
            others.extend(group)
    return Name(words, tuple(others)).renamed(None)


def with_comment(name: Name, comment: str | None, tidy: Callable[[Words], Words] = tuple) -> Name:
    """A comment that is a short phrase is a synonym, and replaces a name that is not words."""
    words = tokens_of(re.split(r"[.,;:(]| in ", comment or "")[0])
    words = words[1:] if words[:1] in (("the",), ("a",), ("an",)) else words
    if not 0 < len(words) <= _MOST_COMMENT_WORDS or words[0] in FUNCTION_WORDS:
        return name
    if "NOUN" not in lemmas(words[-1]) and is_word(words[-1]):
        return name
    phrase = " ".join(tidy(words))
    is_cryptic = not all(map(is_word, name.words))
    return name.renamed(phrase) if is_cryptic else name.renamed(None, [phrase])


def _told_apart(names: dict[str, Name]) -> dict[str, Name]:
    """A synonym gives way to another column's noun, and equal nouns go back to their names."""
    nouns = [name.noun for name in names.values()]
    return {
        column: Name(
            name.words if nouns.count(name.noun) == 1 else tokens_of(column) or name.words,
            tuple(other for other in name.others if other not in nouns),
        )
        for column, name in names.items()
    }
