"""Turn an answer tree into lines of text.

A modifier always belongs to the nearest noun before it that can take it. Brackets keep that so
where a noun in the middle of a sentence has modifiers of its own.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from nlprov_core.phrasing.tree import (
    HAS,
    THAT_HAS,
    Modifier,
    Noun,
    Phrase,
    Relation,
    Stencil,
    Style,
    plain,
    say,
)
from nlprov_core.text import Line, Role, Run, Text

_ADVERBIAL = (Style.PARTICIPLE, Style.PREPOSITION, Style.TIME)
_WITH = (Style.ATTRIBUTE, Style.HAVE)
_PLAIN = Role.PLAIN  # looking up a member of an enum is slow
_GAPS = {text: Run(text) for text in (",", " and", "and ", ", ", " and ", ":")}
_NAMES_A_LINE = 4
_LINE_WIDTH = 60  # about two lines of a phone


class Writer:
    def __init__(self, depth: int = 0) -> None:
        self._lines: list[Line] = []
        self._runs: list[Run] = []
        self._pending = ""
        self._depth = depth
        self.last_variable: int | None = None  # of the noun that the text ends with

    def text(self) -> Text:
        return Text((*self._lines, Line(self.phrase(), self._depth)))

    def phrase(self) -> Phrase:
        """The line being written."""
        if pending := self._pending:
            return (*self._runs, _GAPS.get(pending) or Run(pending))
        return tuple(self._runs)

    def write(self, words: str | Phrase) -> None:
        self.last_variable = None if words else self.last_variable
        if isinstance(words, str):
            self._pending += words
            return
        for run in words:
            if run.role is _PLAIN:
                self._pending += run.text
                continue
            if self._pending:
                self._runs.append(_GAPS.get(self._pending) or Run(self._pending))
                self._pending = ""
            self._runs.append(run)

    def word(self, words: str | Phrase) -> None:
        """Write after a space, if one is due."""
        if words:
            pending = self._pending
            spaced = pending[-1] not in " (" if pending else bool(self._runs)
            if isinstance(words, str) and words[0] == ",":
                words = words if spaced and not pending.endswith(" and") else words[2:]
                spaced = spaced and words[0] != ","
            self._pending += " " * spaced
            self.write(words)

    def end(self, mark: str) -> None:
        """Close the sentence. A name that ends in a full stop needs no second one."""
        last = self._pending or (self._runs[-1].text if self._runs else "")
        if not last.endswith(mark):
            self.write(mark)

    def new_line(self, depth: int) -> None:
        self._lines.append(Line(self.phrase(), self._depth))
        self._runs, self._pending, self._depth = [], "", depth

    def clause(self, subject: Noun) -> None:
        """A subject, and its modifiers as what is said of it."""
        depth = self._depth
        modifiers = _in_order(subject.modifiers)
        adverbials = [m for m in modifiers if m.relation.style in (Style.PREPOSITION, Style.TIME)]
        predicates = [m for m in modifiers if not any(m is a for a in adverbials)]
        # "'X' is an EDBT paper" says its noun once.
        is_named = bool(subject.before) and any(map(str.isalpha, plain(subject.name)))
        self._head(replace(subject, before=(), noun="" if is_named else subject.noun))
        first = predicates[0] if predicates else None
        if first and first.relation.style is Style.PARTICIPLE and not first.noun.is_nested:
            if not subject.before:
                # A detail of the subject stays beside it: Ann in Calgary was not hired there.
                own = [m for m in adverbials if _may_follow_subject(m) and not m.noun.kind]
                self._modifiers(subject, own, closed=True)
                predicates[1:1], adverbials = [m for m in adverbials if m not in own], []
        elif predicates and not subject.before and all(map(_may_follow_subject, adverbials)):
            self._modifiers(subject, adverbials, closed=True)
            adverbials = []
        said = bool(adverbials or subject.before or not predicates)
        if said:
            self._what_it_is(subject, bare=not modifiers)
            if adverbials and adverbials[0].relation == Relation(Style.TIME, "in"):
                adverbials[0] = Modifier(Relation(Style.TIME, "from"), adverbials[0].noun)
            self._modifiers(replace(subject, name=()), adverbials, closed=bool(predicates))
        self._predicates(subject, predicates, depth, said)

    def noun(self, noun: Noun, closed: bool = False) -> None:
        """A noun phrase. It is `closed` if words follow that are not about it."""
        self._head(noun)
        modifiers: Sequence[Modifier] = noun.modifiers
        if modifiers:
            modifiers = _in_order(modifiers)
            if noun.name and modifiers[0].relation.style is Style.ATTRIBUTE:
                modifiers = self._attributes_in_brackets(modifiers)
            if closed and modifiers and not noun.is_nested:
                self.word("(")
                self._modifiers(noun, modifiers)
                self.write(")")
            else:
                self._modifiers(noun, modifiers, closed=bool(noun.options))
        if noun.options:
            self._options(noun)

    def _head(self, noun: Noun) -> None:
        if noun.noun:
            self.word(noun.determiner or ("the" if noun.name and noun.before else ""))
            self.word(noun.before)
            self.word(noun.noun)
        self.word(noun.name)
        if noun.after:
            self.word(noun.after)
        self.last_variable = noun.variable

    def _what_it_is(self, subject: Noun, bare: bool) -> None:
        if subject.noun and bare and not subject.before:
            self.word("is in the database")
            return
        self.word(f"is {subject.article}")
        self.word(subject.before)
        self.word(subject.kind)

    def _predicates(self, subject: Noun, modifiers: list[Modifier], depth: int, said: bool) -> None:
        previous: Modifier | None = None
        for at, modifier in enumerate(modifiers):
            relation = modifier.relation
            following = modifiers[at + 1] if at + 1 < len(modifiers) else None
            goes_on = following is not None and _continues(modifier, following)
            if relation.style is Style.REMARK:
                self.write(",")
            elif previous and _repeats(previous, modifier):
                self._comma_or_and(more=following is not None and _repeats(modifier, following))
            elif previous and _continues(previous, modifier):
                if relation.style in _WITH:
                    self._comma_or_and(more=goes_on)
                else:
                    self.word(relation.relative(subject))
            else:
                if previous and previous.noun.is_nested:
                    self.new_line(depth)
                elif previous and (previous.noun.modifiers or following or said or at > 1):
                    self.write(",")
                self.word("and" if previous or said else "")
                self.word(relation.predicate(subject.many))
            self.noun(modifier.noun, closed=goes_on)
            previous = modifier

    def _modifiers(self, owner: Noun, modifiers: Sequence[Modifier], closed: bool = False) -> None:
        depth = self._depth
        previous: Modifier | None = None
        modifiers = _in_parallel(modifiers, owner)
        for at, modifier in enumerate(modifiers, 1):
            relation = modifier.relation
            following = modifiers[at] if at < len(modifiers) else None
            if relation.style is Style.REMARK:
                self.write("" if self._pending.endswith("(") else ",")
            elif previous is None:
                self.word(relation.relative(owner))
            elif previous.noun.is_nested:
                self.new_line(depth)
                self.word("and")
                self._head(owner)
                self.word(relation.predicate(owner.many))
            elif _shares_pronoun(previous, modifier, owner):
                self.word("and")
                self.word(relation.predicate(owner.many))
            elif not _continues(previous, modifier):
                self.word("" if _cannot_attach(previous, modifier, owner) else "and")
                self.word(relation.relative(owner))
            elif relation.style in _WITH:
                self._comma_or_and(more=bool(following and _continues(modifier, following)))
            else:
                self.word("and" * (relation.style is previous.relation.style is Style.TIME))
                self.word(relation.relative(owner))
            self.noun(modifier.noun, closed or following is not None)
            previous = modifier

    def _comma_or_and(self, more: bool) -> None:
        self.write("," if more else " and")

    def _attributes_in_brackets(self, modifiers: Sequence[Modifier]) -> list[Modifier]:
        self.word("(")
        rest, first = [], True
        for modifier in modifiers:
            if modifier.relation.style is Style.ATTRIBUTE and not modifier.relation.negated:
                self.write("" if first else ", ")
                self.noun(modifier.noun)
                first = False
            else:
                rest.append(modifier)
        self.write(")")
        return rest

    def _options(self, noun: Noun) -> None:
        if noun.noun or any(m.relation.style in _WITH for m in noun.modifiers):
            self.write(":")
        self._list(noun.options)

    def _list(self, options: tuple[Noun, ...]) -> None:
        depth, last = self._depth + 1, len(options) - 1
        together = _fit_one_line(options)
        for at, option in enumerate(options):
            leads = at == last > 0 and (options[at - 1].is_nested or option.is_nested)
            if at and not leads:
                self._pending += "," if at < last else " and"
            if not (at and together):
                self.new_line(depth)
            if leads:
                self.write("and")
            if option.stencil:
                self._fill(option.stencil, option.fillers)
            else:
                self.noun(option)

    def _fill(self, stencil: Stencil, fillers: tuple[Any, ...]) -> None:
        start, pool = self._depth, fillers + stencil.fixed
        if (self._pending or self._runs) and stencil.stretches[0].pick:
            self._pending += " "
        for pick, inner_list, depth in stencil.stretches:
            if pick and (self._pending or self._runs):
                self.write(tuple(pick(pool)))
            elif pick:
                self._runs += pick(pool)
                if self._runs[-1].role is _PLAIN:
                    self._pending = self._runs.pop().text
            if inner_list is not None:
                self._list(pool[inner_list])
            elif depth is not None:
                self.new_line(start + depth)


def noun_phrase(noun: Noun) -> Phrase:
    """A noun with no options, on one line."""
    writer = Writer()
    writer.noun(noun)
    return writer.phrase()


def predicate_phrase(owner: Noun, modifiers: Sequence[Modifier]) -> Phrase:
    """What modifiers say of a noun, without the noun: "published no papers in SIGMOD"."""
    writer = Writer()
    writer._predicates(owner, _in_order(modifiers), depth=0, said=False)
    return writer.phrase()


def relative_phrase(owner: Noun, modifiers: Sequence[Modifier]) -> Phrase:
    """The same, to follow the noun: "with year after 2005"."""
    writer = Writer()
    writer._modifiers(owner, _in_order(modifiers))
    return writer.phrase()


def capitalized(text: Text) -> Text:
    """Start with a capital, unless a stored value comes first."""
    first, *rest = text.lines
    if not first.runs or first.runs[0].role is not Role.PLAIN:
        return text
    words = first.runs[0].text
    return Text((Line(say(words[:1].upper() + words[1:], first.runs[1:]), first.depth), *rest))


def _in_order(modifiers: Sequence[Modifier]) -> list[Modifier]:
    """Short modifiers first, so that the long one needs no brackets."""
    if len(modifiers) < 2:
        return list(modifiers)
    return sorted(modifiers, key=_weight)


def _weight(modifier: Modifier) -> tuple[bool, bool, bool, int]:
    style, noun = modifier.relation.style, modifier.noun
    if style is Style.ATTRIBUTE or not (noun.modifiers or noun.options):
        return False, style >= Style.OF, False, style
    inline = not noun.name or any(m.relation.style is not Style.ATTRIBUTE for m in noun.modifiers)
    return noun.is_nested, style >= Style.OF, inline, style


def _in_parallel(modifiers: Sequence[Modifier], owner: Noun) -> Sequence[Modifier]:
    """ "who has X and wrote Y", not "with X and who wrote Y"."""
    for at, (one, other) in enumerate(pairwise(modifiers)):
        joined = other.relation.is_clause(owner) and not _cannot_attach(one, other, owner)
        if (
            joined
            and one.relation == HAS
            and not (at and modifiers[at - 1].relation.style in _WITH)
        ):
            return [*modifiers[:at], Modifier(THAT_HAS, one.noun), *modifiers[at + 1 :]]
    return modifiers


def _shares_pronoun(previous: Modifier, modifier: Modifier, owner: Noun) -> bool:
    return all(m.relation.is_clause(owner) for m in (previous, modifier)) and not any(
        m.relation.is_clause(previous.noun) for m in previous.noun.modifiers
    )


def _continues(previous: Modifier, modifier: Modifier) -> bool:
    """Whether two modifiers share a verb: "has X and Y", "was published in 2005 by X"."""
    one, other = previous.relation, modifier.relation
    if previous.noun.is_nested or one.negated or other.negated:
        return False
    if one.style in _WITH:
        return other.style in _WITH
    return one.style in _ADVERBIAL and other.style in (Style.PREPOSITION, Style.TIME)


def _repeats(previous: Modifier, modifier: Modifier) -> bool:
    """Whether two names can follow one verb: "was written by Ann and Bob"."""
    relation, nouns = modifier.relation, (previous.noun, modifier.noun)
    is_verb = relation.style in (Style.VERB, Style.PARTICIPLE) and relation.verb != "be"
    are_names = all(noun.name and not (noun.modifiers or noun.options) for noun in nouns)
    return is_verb and are_names and relation == previous.relation and not relation.negated


def _cannot_attach(previous: Modifier, modifier: Modifier, owner: Noun) -> bool:
    """Whether no reader would take a modifier to be about the one before it."""
    if previous.relation.style in (Style.ATTRIBUTE, Style.TIME):
        return not previous.relation.negated
    return modifier.relation.is_clause(owner) and previous.noun.person != owner.person


def _may_follow_subject(modifier: Modifier) -> bool:
    return modifier.relation.style is Style.PREPOSITION and not modifier.noun.is_nested


def _fit_one_line(options: Sequence[Noun]) -> bool:
    if len(options) > _NAMES_A_LINE:
        return False
    for option in options:
        if option.options or option.relations:
            return False
    return sum(len(plain(option.name)) for option in options) <= _LINE_WIDTH
