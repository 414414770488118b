"""Sentences about counts, totals and other measures: what each is made of and leaves out."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from nlprov_core.english.forms import plural
from nlprov_core.phrasing.conditions import attribute, requirement
from nlprov_core.phrasing.realize import noun_phrase
from nlprov_core.phrasing.schema_names import is_plural
from nlprov_core.phrasing.sentences import Speaker, Statement
from nlprov_core.phrasing.tree import Noun, Phrase, listed, say
from nlprov_core.phrasing.values import count_of, number
from nlprov_core.provenance.measures import contributor, measures_of
from nlprov_core.provenance.outline import Variable, aggregates
from nlprov_core.query.reading import (
    Aggregate,
    Comparison,
    Function,
    Lookup,
    Term,
    entities_in,
    parts_of,
)
from nlprov_core.text import Role, Run

_ADDS = (Function.SUM, Function.AVERAGE)


class Numbers:
    """Says a Ground that has measures."""

    def __init__(self, speaker: Speaker) -> None:
        self._speaker = speaker
        self._words, self._plan = speaker.words, speaker.plan
        self._summary, self._values = speaker.ground.summary, speaker.ground.measures
        terms = measures_of(self._plan.reading)
        self._samples = [
            t for t in terms if isinstance(t, Aggregate) and t.function is Function.ANY
        ]
        self._terms = [term for term in terms if term not in self._samples]
        # Counts that the sentence shows in passing: "has 21 albums".
        self.shown = {term: variable for term in self._terms if (variable := self._shown_by(term))}

    def statement(self) -> Statement:
        if not self._summary.cells:
            return self._nothing()
        measured = (self._plan.find(a.term) for a in aggregates(self._plan.reading))
        counted = {variable.index for variable in self.shown.values()}
        hidden = {
            v.index for v in measured if v and not v.is_thing and self._is_hidden(v)
        } - counted
        if not self._plan.reading.identity:
            return self._overall(hidden, counted)
        statement = self._speaker.summary(self._summary, hidden, counted)
        said = [self._is(term) for term in self._terms if self._needs_saying(term)]
        parts = [listed(said), *self._caveats()] if said else list(self._caveats())
        return replace(statement, tail=say(statement.tail, *(say("; ", p) for p in parts)))

    def ends_with(self, term: Term) -> bool:
        """Whether the statement's last words are this measure's value."""
        said = [t for t in self._terms if self._needs_saying(t)]
        plain_end = not any(self._caveats()) and not self._compared(term)
        return bool(self._plan.reading.identity) and said == [term] and plain_end

    def _is_hidden(self, variable: Variable) -> bool:
        sampled = any(sample.term == variable.term for sample in self._samples)
        asked = variable.term in self._plan.reading.identity
        tested = any(
            isinstance(test, Comparison) and test.term == variable.term
            for test in self._plan.reading.conditions
        )
        return not asked and (self._summary.varies(variable) or not (sampled or tested))

    def _shown_by(self, term: Term) -> Variable | None:
        if not (isinstance(term, Aggregate) and term.function is Function.COUNT):
            return None
        if not self._summary.cells:
            return None
        variable = self._plan.find(contributor(term, self._plan, self._summary))
        if variable is None or self._summary.count(variable) != self._values[term]:
            return None
        opens = variable.index == 0 and not self._speaker.leads and self._plan.reading.identity
        if opens or variable in self._speaker.leads:
            return None
        return variable if variable.is_thing or self._plan.reading.identity else None

    def _needs_saying(self, term: Term) -> bool:
        return term not in self.shown or bool(self._compared(term))

    def _overall(self, hidden: set[int], counted: set[int]) -> Statement:
        statement = self._speaker.summary(self._summary, hidden, counted | {0})
        unsaid = [term for term in self._terms if term not in self.shown]
        tail = say(statement.tail, *(say("; ", caveat) for caveat in self._caveats()))
        known = [term for term in unsaid if self._values[term] is not None]
        missing = [say(self._words.term(term)) for term in unsaid if term not in known]
        if missing:
            tail = say(tail, ", so there is no ", listed(missing, "or"))
        if not known:
            return replace(statement, tail=tail)
        first = known[0]
        if len(known) == 1 and isinstance(first, Aggregate) and first.function is Function.COUNT:
            count = int(self._values[first] or 0)
            counted_words = count_of(count, self._words.counted(first)).partition(" ")[2]
            counted_words = counted_words.removeprefix("different " * (count == 1))
            among = "among" if statement.subject.many else "for"
            verb = "there is " if count == 1 else "there are "
            lead = say(verb, self._value(first), f" {counted_words} {among}")
        else:
            own = self._plan.subject.entity.id
            parts = [say(self._value(t), f" is the {self._words.term(t, own)}") for t in known]
            simple = all(isinstance(t, Aggregate) and t.function in _ADDS for t in known)
            simple = simple and all(entities_in(term) == {own} for term in known)
            of = "of" if simple and " of " not in self._words.term(known[-1]) else "among"
            of = of if of == "of" or statement.subject.many else "for"
            lead = say(listed(parts), f" {of if statement.subject.many or simple else 'for'}")
        return Statement(statement.subject, lead, tail)

    def _nothing(self) -> Statement:
        describer = self._speaker.describer
        noun = describer.noun(self._plan.subject, by_name=False)
        lacking = [say(self._words.term(t)) for t in self._terms if self._values[t] is None]
        so = say(", so there is no ", listed(lacking, "or")) if lacking else ()
        return Statement(Noun(noun_phrase(noun)), say("there are no"), say(*describer.where(), so))

    def _value(self, term: Term) -> Run:
        role = Role.ANSWER if term in self._plan.reading.outputs else Role.NUMBER
        return self._words.value(term, self._values[term], role)

    def _is(self, term: Term) -> Phrase:
        """ "the average price of these products is 28.87"."""
        noun = self._words.term(term)
        if self._values[term] is None:
            return say(f"there is no {noun}")
        holders = {self._plan.home(entity) for entity in entities_in(term)}
        holder = holders.pop() if len(holders) == 1 else None
        things = [v for v in self._plan.variables if v.is_thing and self._summary.varies(v)]
        if holder and things == [holder] and " of " not in noun:
            opening = f"their {noun}"
        elif holder and holder in things and " of " not in noun:
            opening = f"the {noun} of these {plural(self._words.noun(holder.entity.id))}"
        else:
            opening = f"the {noun}"
        verb = " are " if is_plural(noun) else " is "
        return say(opening, verb, self._value(term), *self._compared(term))

    def _compared(self, term: Term) -> list[Phrase]:
        return [
            say(", ", requirement(test, self._words))
            for test in self._plan.reading.having
            if isinstance(test, Comparison) and test.term == term
            if any(isinstance(operand, Lookup) for operand in test.operands)
        ]

    def _caveats(self) -> Iterator[Phrase]:
        parts = (p for term in self._terms for p in parts_of(term) if isinstance(p, Aggregate))
        measured = {self._plan.find(part.term): part for part in parts}
        for variable, aggregate in measured.items():
            if variable and not variable.is_thing and variable.owner is not None:
                yield from self._left_out(variable, aggregate)
        samples = [
            attribute(sample, say(self._value(sample)), self._words)
            if self._values[sample] is not None
            else say(f"no {self._words.term(sample)}")
            for sample in self._samples
            if (variable := self._plan.find(sample.term)) and self._summary.varies(variable)
        ]
        if samples:
            yield say("one of them has ", listed(samples))

    def _left_out(self, variable: Variable, aggregate: Aggregate) -> Iterator[Phrase]:
        holder = self._plan.variables[variable.owner or 0]
        noun, kind = self._words.term(variable.term), self._words.noun(holder.entity.id)
        unfilled, count = self._summary.unfilled[variable.index], self._summary.count(holder)
        if unfilled and unfilled == count and not self._summary.count(variable):
            yield say(f"no {noun} {'are' if is_plural(noun) else 'is'} recorded")
        elif unfilled:
            verb = "has no {} and is" if unfilled == 1 else "have no {} and are"
            some = Run(number(unfilled), Role.NUMBER)
            yield say(some, f" of the {plural(kind)} {verb.format(noun)} left out")
        repeats = self._plan.reading.sql_semantics and self._summary.support > count > 0
        if repeats and aggregate.function in _ADDS and not aggregate.distinct:
            which = f"the {kind}" if count == 1 else f"some {plural(kind)}"
            yield say(f"the join counts {which} more than once")
