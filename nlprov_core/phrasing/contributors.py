"""A number opened into its contributors, largest first. Each is listed once, so they add up."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from nlprov_core.phrasing.plug import Plug
from nlprov_core.phrasing.realize import Writer
from nlprov_core.phrasing.sentences import namesakes_in, value_of
from nlprov_core.phrasing.tree import Modifier, Noun, Phrase, say
from nlprov_core.phrasing.values import count_of, number
from nlprov_core.phrasing.words import Words
from nlprov_core.provenance.evaluate import Assignment, key_of
from nlprov_core.provenance.factorize import Product, factorize
from nlprov_core.provenance.grounds import Ground
from nlprov_core.provenance.measures import Contribution, contributions, contributor
from nlprov_core.provenance.outline import Variable, aggregates, outline
from nlprov_core.query.reading import Aggregate, Function, Value, entities_in
from nlprov_core.text import Line, Role, Run


class Contributors:
    """The ground of a measure, seen from the things that it counts or adds."""

    def __init__(self, words: Words, ground: Ground, aggregate: Aggregate) -> None:
        reading, catalog = ground.outline.reading, ground.outline.catalog
        self.ground, self.aggregate = ground, aggregate
        self._words = words.within(reading)
        term = contributor(aggregate, ground.outline, ground.summary)
        self.plan = outline(reading, catalog, subject=min(entities_in(term)))
        self.provenance = replace(ground.provenance, outline=self.plan)
        self.variable = self.plan.find(term) or self.plan.subject
        self._hidden = {v.index for v in self.plan.variables[1:] if self._is_in_headline(v)}

    def page(self, offset: int = 0, limit: int | None = None) -> list[Contribution]:
        return contributions(self.provenance, self.aggregate, self.variable.term, offset, limit)

    def in_full(self) -> list[Line]:
        rows = defaultdict(list)
        for row in self.provenance.assignments():
            rows[key_of(row[self.variable.index], self.variable, self.plan)].append(row)
        plug = self.plug([row for group in rows.values() for row in group])
        shares = self.page()
        lines = [
            line
            for share in shares
            if share.key in rows
            for line in self.lines(share, self._factorized(rows[share.key]), plug)
        ]
        return lines + self.closing(shares, 0, len(shares))

    def plug(self, rows: Sequence[Assignment]) -> Plug:
        hidden = self._hidden | ({self.variable.index} - {0})
        details = namesakes_in(rows, self.plan.variables, self._words)
        return Plug(self._words, self.plan, hidden, details=details)

    def lines(self, share: Contribution, product: Product, plug: Plug) -> list[Line]:
        if share.key.count(None) == len(share.key):
            return []  # a left join found nothing, or a NULL that is left out
        lines: list[Line] = []
        for at, alternative in enumerate(plug.alternatives(product)):
            noun = plug.noun(alternative, self.plan.subject)
            writer = Writer(depth=1)
            if self.variable.is_thing:
                remark = "as above" if at else self._times(share)
                if remark and noun.is_nested:
                    noun.after = f"({remark})"
                writer.noun(noun)
                writer.write(f", {remark}" if remark and not noun.is_nested else "")
            else:
                value = say(self._words.value(self.variable.term, share.key[0]))
                relation = value_of(self._words.term(self.variable.term))
                writer.clause(Noun(value, modifiers=(Modifier(relation, noun),)))
            lines += writer.text().lines
        return lines

    def closing(self, shares: Sequence[Contribution], start: int, stop: int) -> list[Line]:
        """What the lines from `start` to `stop` leave out. `shares` reach at least to `stop`."""
        known = self.ground.outline.find(self.variable.term)
        count = self.ground.summary.count(known) if known else stop
        total = self.ground.measures.get(self.aggregate)
        notes: list[Phrase] = []
        before, shown = _sum(shares[:start]), _sum(shares[:stop])
        times = sum(share.times for share in shares)
        if start:
            notes.append(say(f"plus the {number(start)} before these", self._adding(before, start)))
        if count > stop:
            rest = _number(total) - shown
            notes.append(say(f"plus {number(count - stop)} more", self._adding(rest, count - stop)))
        elif self.aggregate.function is Function.AVERAGE and total is not None and times > 1:
            parts = (Run(number(part), Role.NUMBER) for part in (shown, times))
            notes.append(say("in all ", next(parts), ", divided by ", next(parts), self._which()))
        return [Line(note, 1) for note in notes]

    def _adding(self, amount: float, count: int) -> Phrase:
        counts = self.aggregate.function is Function.COUNT and amount != count
        if self.aggregate.function is not Function.SUM and not counts:
            return ()
        return say(", adding ", Run(number(round(amount, 6)), Role.NUMBER), self._which())

    def _which(self) -> str:
        """The measure that a closing line is about, where the headline has several like it."""
        alike = [a for a in aggregates(self.plan.reading) if a.function is self.aggregate.function]
        return f" (for the {self._words.term(self.aggregate)})" if len(alike) > 1 else ""

    def _times(self, share: Contribution) -> str:
        if share.times <= 1:
            return ""
        said = f"counted {count_of(share.times, 'time')}"
        if self.aggregate.function is Function.COUNT:
            return said
        return f"{said}, adding {number(_number(share.amount))}"

    def _factorized(self, rows: Sequence[Assignment]) -> Product:
        unsaid = self._hidden | {v.index for v in self.plan.variables if v.quiet}
        rows = [tuple(None if i in unsaid else cell for i, cell in enumerate(row)) for row in rows]
        return factorize(rows, self.plan.order)

    def _is_in_headline(self, variable: Variable) -> bool:
        """Whether a variable, and all that is said of it, is the same for every contributor."""
        measured = {aggregate.term for aggregate in aggregates(self.plan.reading)}
        for part in (variable, *self.plan.below(variable)):
            known = self.ground.outline.find(part.term)
            if known is None or self.ground.summary.varies(known):
                return False
            if part.term in measured and not part.is_thing:
                return False
        return True


def _sum(shares: Sequence[Contribution]) -> float:
    amounts = [_number(share.amount) for share in shares]
    return sum(amounts) if all(isinstance(a, int) for a in amounts) else math.fsum(amounts)


def _number(value: Value) -> float:
    if value is None or isinstance(value, str | bytes):
        return 0
    return value if isinstance(value, int) else float(value)
