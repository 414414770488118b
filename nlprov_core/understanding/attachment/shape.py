"""Gives a filled block its outputs, groups, order and limit."""

from __future__ import annotations

from dataclasses import replace

from nlprov_core.catalog.model import Kind
from nlprov_core.query.reading import (
    Aggregate,
    Among,
    Comparison,
    Field,
    Function,
    Lookup,
    Operator,
    Reading,
    Term,
    Thing,
    entities_in,
    is_measure,
)
from nlprov_core.query.walk import renumbered
from nlprov_core.understanding.attachment.block import Block
from nlprov_core.understanding.attachment.choices import DeadEnd
from nlprov_core.understanding.attachment.items import Item
from nlprov_core.understanding.attachment.measures import allow_zero, counted, grouped, node_of
from nlprov_core.understanding.attachment.order import Sorter
from nlprov_core.understanding.attachment.totals import is_unique, spread, unsaid_total
from nlprov_core.understanding.meaning import Features, Job


class Shaper:
    def __init__(self, block: Block, on_groups: list[Item]) -> None:
        self._block = block
        self._site = block.site
        self._chooser = block.site.chooser
        self._on_groups = on_groups
        self._shown: dict[Item, Term] = {}
        self._per: list[Term] = []

    def reading(self) -> Reading:
        block = self._block
        ranked, limits = self._site.doing(Job.BEST), self._site.doing(Job.LIMIT)
        if len(ranked) > 1 or len(limits) > 1:
            raise DeadEnd
        limit = limits[0].act.limit if limits else None
        outputs = self._outputs()
        kept: dict[Item, Term] = {}
        for item in (*self._on_groups, *ranked):
            term = self._measure(item, outputs, kept, limit or 1)
            if term is not None:
                kept[item] = term
        outputs = [self._tallied(term, outputs, kept) for term in outputs]
        top = limits[0] if limits and not ranked else None
        order = Sorter(block, self._shown).order(outputs, self._group(outputs), kept, top)
        plain = [term for term in outputs if not is_measure(term)]
        measured = any(map(is_measure, (*outputs, *kept.values(), *(s.term for s in order))))
        if measured and not plain and not self._per and (kept or order):
            raise DeadEnd
        present = {node.id for node in block.nodes}
        if any(not entities_in(term) <= present for term in (*outputs, *kept.values())):
            raise DeadEnd
        reading = block.reading(tuple(dict.fromkeys(outputs)), block.root)
        reading = grouped(block, replace(reading, per=tuple(self._per)), kept, limit or 1)
        if reading.order:
            return replace(reading, order=(*reading.order, *order[1:])) if order else reading
        if limits and not order and not ranked and limits[0].act.scale:
            self._site.doubts.append(
                f"I can't tell what “{self._site.span(limits[0]).text}” ranks by"
            )
        return replace(reading, order=order, limit=None if ranked else limit)

    def _outputs(self) -> list[Term]:
        block, previous = self._block, None
        for item in self._site.doing(Job.SHOW):
            if item.act.ref is None:
                self._shown[item] = Aggregate(Function.COUNT, span=self._site.span(item))
                continue
            term = block.term(item)
            if self._carries_over(previous, item, term):
                assert isinstance(previous, Aggregate)
                term = replace(previous, term=term)
            self._shown[item] = previous = term
        outputs = list(self._shown.values())
        for item in self._site.doing(Job.SHOW_ALL):
            later = (n for i, n in block.placed.items() if i.start >= item.end and not i.modifies)
            node = next(later, block.root)
            node = node if self._chooser.among("all of", ("next", "root")) == "next" else block.root
            outputs += [
                Field(node.id, name) for name in self._site.catalog.tables[node.table].columns
            ]
            self._per.append(Thing(node.id))
        for item in self._site.doing(Job.EACH):
            key = block.term(item)
            if len(outputs) == len(self._shown) == 1 and not self._site.doing(Job.BEST):
                (only,) = self._shown
                if only.act.ref and (total := unsaid_total(self._block, only, key)):
                    self._shown[only] = outputs[0] = total
            outputs = self._with_key(key, outputs)
        if not outputs:
            raise DeadEnd
        return self._as_things(outputs)

    def _carries_over(self, previous: Term | None, item: Item, term: Term) -> bool:
        """ "The average age and height" asks for two averages."""
        if not (isinstance(previous, Aggregate) and isinstance(term, Field) and item.connector):
            return False
        column = self._site.catalog.column(self._block.place(item).table, term.column)
        if previous.function is Function.COUNT or column.kind is not Kind.NUMBER:
            return False
        return self._chooser.among("function", ("again", "once"), len(item.gap)) == "again"

    def _with_key(self, key: Term, outputs: list[Term]) -> list[Term]:
        if key in outputs:
            self._chooser.note("each:shown already")
            return outputs
        plain = [term for term in outputs if not is_measure(term)]
        told = any(entities_in(term) == entities_in(key) for term in plain)
        context = f"{key.kind}:{told}:{bool(plain)}:{len(plain) < len(outputs)}"
        # A group that nothing names would be a row of bare numbers.
        ways = ("shown", "hidden") if plain else ("shown",)
        if self._chooser.among("each", ways, context) == "shown":
            return [key, *outputs]
        self._per.append(key)
        return outputs

    def _as_things(self, outputs: list[Term]) -> list[Term]:
        """Names stand for things, so that namesakes stay apart."""
        measures = [
            i
            for i in self._site.items
            if i.act.function or is_measure(self._shown.get(i, Thing(0)))
        ]
        measured = {self._block.placed.get(item) for item in measures}
        different = any(item.act.distinct and not item.act.function for item in self._shown)
        for node in self._block.nodes:
            table = self._site.catalog.tables[node.table]
            fields = [t for t in outputs if isinstance(t, Field) and t.entity == node.id]
            names = [field for field in fields if field.column in table.label]
            is_whole = table.named and {field.column for field in names} == set(table.label)
            if not fields or different or node in measured or Thing(node.id) in self._per:
                continue
            if (
                None in measured
                and len(self._block.nodes) == 1
                and not (is_whole and is_unique(self._block, names))
            ):
                continue
            if is_whole:
                thing = Thing(node.id, names[0].span)
                outputs = list(dict.fromkeys(thing if t in names else t for t in outputs))
            elif measures and Thing(node.id) not in outputs and not self._site.doing(Job.EACH):
                named = any(i.act.ref and not i.act.ref.column for i in node.items)
                contexts = (
                    f"unique:{is_unique(self._block, fields)}",
                    f"named:{named}:{len(fields) > 1}",
                )
                if self._chooser.among("group by", ("thing", "value"), *contexts) == "thing":
                    self._per.append(Thing(node.id))
        return outputs

    def _group(self, outputs: list[Term]) -> Term | None:
        return next((t for t in (*self._per, *outputs) if not is_measure(t)), None)

    def _tallied(self, term: Term, outputs: list[Term], kept: dict[Item, Term]) -> Term:
        """A count that is shown is the same as one that ranks, unless it says otherwise."""
        item = next((i for i, shown in self._shown.items() if shown is term), None)
        if item is None or item.act.function is not Function.COUNT:
            return term
        for other, measure in kept.items():
            if other.act.function is Function.COUNT and item.act.ref in (None, other.act.ref):
                return measure
        return counted(self._block, item, self._group(outputs))

    def _measure(
        self, item: Item, outputs: list[Term], kept: dict[Item, Term], top: int
    ) -> Term | None:
        """The term that tests or ranks the answers. None if it picks out something else."""
        block, group = self._block, self._group(outputs)
        if item.act.function is None:
            if (
                group
                and not self._site.doing(Job.EACH)
                and (total := unsaid_total(self._block, item, group))
            ):
                return total
            return self._ranked_value(item, outputs, top)
        options: list[tuple[Term | None, Features]] = []
        if group is not None:
            options.append((None, (f"measure of answers:{item.act.job}",)))
        if not kept:
            for how, other in self._subjects(item):
                if other not in (*outputs, *self._per):
                    context = f"{how}:{other.kind}:{group is not None}"
                    options.append((other, (f"measure of another:{context}",)))
        subject = self._chooser.pick(options)
        term = counted(block, item, subject or group)
        holder = node_of(block, subject or group or term)
        self._chooser.note(spread(self._block, subject or group, term))
        allow_zero(block, holder, item, term)
        if subject is None:
            return term
        branch = holder.branch(node_of(block, term))
        within = branch if isinstance(subject, Thing) else None
        inner = grouped(block, block.reading((subject,), holder, within), {item: term}, top)
        needed = {
            block.root,
            *(n for i, n in block.placed.items() if i is not item and not i.restricts),
        }
        needed.update(block.placed[i] for i in self._on_groups if i is not item and i.act.ref)
        if not branch & needed:
            block.remove(branch)
        self._require(subject, inner, item)
        return None

    def _subjects(self, item: Item) -> list[tuple[str, Term]]:
        """What the words around a measure say that it is a measure of."""
        items = self._site.items
        at = items.index(item)
        before = (i for i in reversed(items[:at]) if i.act.ref and i.act.job is not Job.TEST)
        near = [("before", next(before, None))]
        if item.act.ref is None:
            near.append(("after", next(iter(items[at + 1 :]), None)))
        found = []
        for how, other in near:
            if other and other.act.ref and other.act.job is not Job.TEST and not other.is_verb:
                term = self._block.term(other)
                found.append(
                    (how, term.term if isinstance(term, Aggregate) and term.term else term)
                )
        return found

    def _ranked_value(self, item: Item, outputs: list[Term], top: int) -> Term | None:
        block = self._block
        term, node = block.term(item), block.place(item)
        if keys := [block.term(each) for each in self._site.doing(Job.EACH)]:
            if top > 1 or any(map(is_measure, outputs)):
                raise DeadEnd
            self._best_of_each(item, term, keys)
            return None
        measured = any(map(is_measure, outputs)) or bool(self._on_groups)
        if not (measured or self._site.doing(Job.SORT) or (top > 1 and node.has_many(block.root))):
            return term
        self._chooser.note(f"best nested:{measured}:{node is block.root}")
        subject = Thing(node.id)
        self._require(
            subject, grouped(block, block.reading((subject,), node), {item: term}, top), item
        )
        return None

    def _require(self, subject: Term, reading: Reading, item: Item) -> None:
        inner = renumbered(reading, self._site.new_id)
        self._block.conditions.append(Among((subject,), inner, span=self._site.span(item)))

    def _best_of_each(self, item: Item, term: Term, keys: list[Term]) -> None:
        block, span = self._block, self._site.span(item)
        function = Function.MAXIMUM if item.act.descending else Function.MINIMUM
        inner = block.reading((Aggregate(function, term), *keys), block.root)
        inner = renumbered(inner, self._site.new_id)
        pairs = zip(inner.outputs[1:], keys, strict=True)
        same = tuple(Comparison(own, Operator.EQUALS, (outer,)) for own, outer in pairs)
        inner = replace(inner, outputs=inner.outputs[:1], conditions=inner.conditions + same)
        block.conditions.append(
            Comparison(term, Operator.EQUALS, (Lookup(inner, span),), span=span)
        )
        self._chooser.note("best of each")
