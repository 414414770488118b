"""The answer tree: nouns, and the relations that hang other nouns on them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, NamedTuple

from nlprov_core.english.forms import conjugate, plural, with_article
from nlprov_core.text import Run

Phrase = tuple[Run, ...]


class Style(IntEnum):
    """How a relation is said. A noun's modifiers come in this order."""

    ATTRIBUTE = 1  # with age 18
    PARTICIPLE = 2  # published by
    PREPOSITION = 3  # from, in
    TIME = 4  # in 2014
    HAVE = 5  # with 3 albums
    OF = 6  # the organization of
    VERB = 7  # who published
    REMARK = 8  # , above the average


@dataclass(frozen=True, slots=True)
class Relation:
    style: Style
    words: str = ""  # a preposition; for a PARTICIPLE, all its words
    verb: str = ""  # a lemma
    past: bool = False
    noun: str = ""  # of OF: what the owner is to the other
    article: str = "the"
    own: bool = False  # `noun` is the owner's own, and need not be said twice
    negated: bool = False

    def predicate(self, many: bool) -> str:
        """The words after a subject: "has", "was published by", "is the organization of"."""
        be = ("were" if many else "was") if self.past else ("are" if many else "is")
        be += " not" * self.negated
        match self.style:
            case Style.ATTRIBUTE | Style.HAVE:
                return _finite("have", False, many, self.negated)
            case Style.VERB if not self.verb:
                return ""
            case Style.VERB:
                return f"{_finite(self.verb, self.past, many, self.negated)} {self.words}".strip()
            case Style.OF if many:
                return f"{be} {'the ' * (self.article == 'the')}{plural(self.noun)} {self.words}"
            case Style.OF:
                return f"{be} {self.article} {self.noun} {self.words}"
            case _:
                return f"{be} {self.words}".strip()

    def relative(self, owner: Noun) -> str:
        """The words after any other noun: "with", "published by", "who published"."""
        if self.style in (Style.ATTRIBUTE, Style.HAVE):
            return "without" if self.negated else "with"
        if self.is_clause(owner):
            pronoun = "who" if owner.person else ", which" if owner.name else "that"
            return f"{pronoun} {self.predicate(owner.many)}".strip()
        return "not " * self.negated + self.words

    def is_clause(self, owner: Noun) -> bool:
        brief = self.own and not owner.name and not self.negated
        return self.style is Style.VERB or (self.style is Style.OF and not brief)


class Modifier(NamedTuple):
    relation: Relation
    noun: Noun


class Stretch(NamedTuple):
    """Some runs, and then an inner list, a new line or nothing."""

    pick: Callable[[Sequence[Any]], Sequence[Run]] | None  # from the fillers and the fixed runs
    inner_list: int | None  # its place among the fillers
    depth: int | None  # of the new line, from that of the first


@dataclass(frozen=True, slots=True)
class Stencil:
    """The wording of all the list items of one shape."""

    stretches: tuple[Stretch, ...] = field(compare=False)
    fixed: tuple[Run, ...]
    relations: tuple[Relation, ...]  # of the item's modifiers
    is_nested: bool


@dataclass(slots=True)
class Noun:
    """`[determiner] [before] [noun] [name] [after]`: 152 VLDB papers; the VLDB paper 'X'."""

    name: Phrase = ()
    noun: str = ""  # as it is said; empty where the name is enough
    determiner: Phrase = ()
    before: Phrase = ()
    after: str = ""
    kind: str = ""  # the singular noun, said or not
    many: bool = False
    person: bool = False
    modifiers: tuple[Modifier, ...] = ()
    options: tuple[Noun, ...] = ()  # a sum of the factorization: the things that it stands for
    stands_for: object = None  # the same in two Nouns if they are the same thing
    variable: int | None = None
    stencil: Stencil | None = None  # says it in place of all the above
    fillers: tuple[Any, ...] = ()  # for the stencil: a Run for each value, then each inner list

    @property
    def article(self) -> str:
        return with_article(plain(self.before) or self.kind).partition(" ")[0]

    @property
    def relations(self) -> Sequence[Relation]:
        return self.stencil.relations if self.stencil else [m.relation for m in self.modifiers]

    @property
    def is_nested(self) -> bool:
        if self.stencil:
            return self.stencil.is_nested
        return bool(self.options) or any(m.noun.is_nested for m in self.modifiers)


HAS_ATTRIBUTE = Relation(Style.ATTRIBUTE)
HAS = Relation(Style.HAVE)
REMARK = Relation(Style.REMARK)
THAT_HAS = Relation(Style.VERB, verb="have")


def say(*parts: str | Run | Phrase) -> Phrase:
    """Words and phrases, one after the other."""
    runs: list[Run] = []
    for part in parts:
        if isinstance(part, tuple):
            runs += part
        elif part != "":
            runs.append(Run(part) if isinstance(part, str) else part)
    return tuple(runs)


def listed(items: list[Phrase], conjunction: str = "and") -> Phrase:
    """
    >>> plain(listed([say("a"), say("b"), say("c")], "or"))
    'a, b or c'
    """
    gaps = [""] + [", "] * (len(items) - 2) + [f" {conjunction} "]
    return tuple(run for gap, item in zip(gaps, items, strict=False) for run in say(gap, item))


def plain(phrase: Phrase) -> str:
    return "".join(run.text for run in phrase)


def remark(*parts: str | Run | Phrase) -> Modifier:
    return Modifier(REMARK, Noun(say(*parts)))


def _finite(verb: str, past: bool, many: bool, negated: bool) -> str:
    if verb == "be":
        return ("are" if many else "is") + " not" * negated
    if negated:
        return f"{'did' if past else 'do' if many else 'does'} not {verb}"
    return conjugate(verb, "VBD") if past else verb if many else conjugate(verb, "VBZ")
