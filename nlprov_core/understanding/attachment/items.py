"""The acts of a parse in order, each with the words that were passed over to reach it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from nlprov_core.understanding.lexicon.function_words import DO, HAVE, PREPOSITIONS
from nlprov_core.understanding.meaning import Act, Job, Phrase, Use
from nlprov_core.understanding.mentions.words import Question, Word, WordClass

_CONNECTORS = {"or": "or", "nor": "or", "but": "but", "and": "and", "&": "and", ",": ","}

_NOUNS = ("name", "show thing")
_QUALIFIERS = ("value", "flag")


@dataclass(slots=True, eq=False)
class Item:
    use: Use
    start: int  # of its whole phrase
    end: int
    tag: str
    gap: tuple[Word, ...] = ()
    connector: str | None = None
    negation: Word | None = None
    is_verb: bool = False  # a table named by a verb: "who *rented* it"
    modifies: bool = False  # stands before its noun: "*database* conferences"
    owns: bool = False  # "*Ann's* manager", which is the manager *of* Ann
    act: Act = field(init=False)

    def __post_init__(self) -> None:
        self.act = self.use.act

    @property
    def restricts(self) -> bool:
        return self.use.act.job in (Job.NAME, Job.TEST)

    def follows(self, *words: str) -> bool:
        return any(word.lower in words for word in self.gap) or (self.owns and "of" in words)


def items_of(phrases: Sequence[Phrase], question: Question) -> list[Item]:
    items: list[Item] = []
    position = 0
    for phrase in phrases:
        for use in phrase.uses:
            item = Item(use, phrase.start, phrase.end, phrase.tag, modifies=use.modifier)
            if use is phrase.uses[0]:
                _set_gap(item, question.words[position : phrase.start])
            if use.act.job is Job.NAME and use.end - use.start == 1:
                item.is_verb = question.words[use.start].kind is WordClass.VERB
            items.append(item)
        position = phrase.end
    _put_heads_first(items)
    _negate_subjects(items, question)
    for later, earlier in pairwise(reversed(items)):
        if earlier.connector == "," and earlier.restricts and later.restricts:
            earlier.connector = later.connector if later.connector in ("and", "or") else ","
    return items


def _set_gap(item: Item, gap: tuple[Word, ...]) -> None:
    item.gap = gap
    found = {_CONNECTORS[word.lower] for word in gap if word.lower in _CONNECTORS}
    item.connector = next((c for c in ("or", "but", "and", ",") if c in found), None)
    negations = [word for word in gap if word.kind is WordClass.NEGATION]
    item.negation = negations[-1] if negations else None


def _put_heads_first(items: list[Item]) -> None:
    """Values before a noun hang from that noun, so the noun is joined first."""
    for at, noun in enumerate(items):
        before = items[at - 1]
        if not at or noun.tag not in _NOUNS or noun.is_verb or before.tag not in _QUALIFIERS:
            continue
        is_owned = [word.lower for word in noun.gap] == ["'s"]
        if before.end != noun.start and not is_owned:
            continue
        first = at - 1
        while first and items[first].connector and _is_alike(items[first - 1], before):
            first -= 1
        _set_gap(noun, items[first].gap)
        _set_gap(items[first], ())
        for qualifier in items[first:at]:
            qualifier.modifies, qualifier.owns = True, is_owned
        items[first : at + 1] = [noun, *items[first:at]]


def _negate_subjects(items: list[Item], question: Question) -> None:
    """In "films that Ann has not rented", the negation covers Ann too."""
    for at, item in enumerate(items[1:], 1):
        if item.tag != "value" or item.modifies or item.negation or item.follows(*PREPOSITIONS):
            continue
        word = next((w for w in question.words[item.end :] if w.lower not in DO | HAVE), None)
        if word and word.lower in ("not", "n't", "never"):
            item.negation = word
            for later in items[at + 1 :]:
                later.negation = None if later.negation is word else later.negation


def _is_alike(one: Item, other: Item) -> bool:
    return one.tag == other.tag and one.act.ref == other.act.ref and not one.modifies
