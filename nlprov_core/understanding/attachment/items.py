"""The acts of a parse in order, each with the words that were passed over to reach it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from nlprov_core.understanding.meaning import Act, Job, Phrase, Use
from nlprov_core.understanding.mentions.words import Question, Word, WordClass

_CONNECTORS = {"or": "or", "nor": "or", "but": "but", "and": "and", "&": "and", ",": ","}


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

    @property
    def act(self) -> Act:
        return self.use.act

    @property
    def restricts(self) -> bool:
        return self.use.act.job in (Job.NAME, Job.TEST)

    def follows(self, *words: str) -> bool:
        return any(word.lower in words for word in self.gap)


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
    """A value before a noun hangs from that noun, so the noun is joined first."""
    for index in range(len(items) - 1):
        first, second = items[index], items[index + 1]
        is_noun = second.tag in ("name", "show thing") and not second.is_verb
        if first.tag in ("value", "flag") and is_noun and first.end == second.start:
            _set_gap(second, first.gap)
            _set_gap(first, ())
            first.modifies = True
            items[index : index + 2] = second, first
