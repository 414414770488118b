"""Reads "and", "or" and "not" between the items that restrict a block."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from nlprov_core.english.forms import plural
from nlprov_core.query.reading import (
    AllOf,
    Among,
    Condition,
    Field,
    Operator,
    Reading,
    Span,
    Term,
    Thing,
)
from nlprov_core.query.walk import renumbered
from nlprov_core.understanding.attachment.block import Block
from nlprov_core.understanding.attachment.choices import DeadEnd
from nlprov_core.understanding.attachment.clauses import (
    Clause,
    continues,
    excludes,
    is_repeated,
    parallel_size,
    take_alternatives,
)
from nlprov_core.understanding.attachment.comparisons import (
    between,
    condition_of,
    either,
    measured_by,
    negation_of,
)
from nlprov_core.understanding.attachment.graph import Node
from nlprov_core.understanding.attachment.items import Item
from nlprov_core.understanding.attachment.measures import counted, grouped, ways_to_many
from nlprov_core.understanding.meaning import Job, Overall


@dataclass
class Restrictor:
    """Fills a block. `shown` is the first column asked for, which "both" and "not" may be about."""

    block: Block
    shown: Item | None = None
    on_groups: list[Item] = field(default_factory=list)  # tests of counts and totals
    _tests: dict[tuple[Node, str | None], tuple[Item, int]] = field(default_factory=dict)
    _seconds: list[tuple[Term, Node, Node, int, Condition]] = field(default_factory=list)

    def read(self, clauses: Sequence[Clause]) -> None:
        rest = list(clauses)
        while rest:
            if rest[0][0].negation:
                self._negate(rest)
            elif not rest[0][0].restricts:
                self._mention(rest.pop(0)[0])
            elif size := parallel_size(rest):
                self._any_pair(rest[:size], rest[size : 2 * size])
                del rest[: 2 * size]
            elif len(alternatives := take_alternatives(rest)) > 1:
                self._any(alternatives)
            else:
                self._one(alternatives[0], rest)
        conditions = list(self.block.conditions)
        for second in self._seconds:
            self.block.conditions.append(self._also(conditions, *second))

    def _mention(self, item: Item) -> None:
        if item.act.ref and item.act.job is not Job.ECHO:
            self.block.place(item)

    def _one(self, clause: Clause, rest: list[Clause]) -> None:
        block, item = self.block, clause[-1]
        for part in clause:
            self._mention(part)
        if item.act.job is not Job.TEST:
            return
        if item.act.function:
            self.on_groups.append(item)
            return
        condition = condition_of(block, item, compared=self._compared(item, rest))
        assert item.act.ref is not None
        key = (block.place(item), item.act.ref.column)
        if key in self._tests:
            self._again(item, condition, *self._tests[key])
        else:
            self._tests[key] = (item, len(block.conditions))
            block.conditions.append(condition)

    def _compared(self, item: Item, rest: list[Clause]) -> Block | None:
        """In "above the average salary *in Biology*", what follows belongs to the average."""
        if not (item.act.operands and isinstance(item.act.operands[0], Overall)):
            return None
        if not rest or not continues(rest[0]) or rest[0][0].connector:
            return None
        site, first = self.block.site, rest[0][0]
        opening = first.gap[0].lower if first.gap else ""
        if site.chooser.among("scope of a measure", ("inside", "outside"), opening) == "outside":
            return None
        rows = Block(site, measured_by(item).table)
        inner = Restrictor(rows)
        inner.read(self._take_scope(rest, "measure"))
        if inner.on_groups:
            raise DeadEnd
        return rows

    def _again(self, item: Item, condition: Condition, earlier: Item, index: int) -> None:
        """A second test of one column: a range, a list of values, or two rows that must exist."""
        block, site, node = self.block, self.block.site, self.block.place(item)
        if condition == block.conditions[index]:
            site.chooser.note("test repeated")
            return
        if item.connector is None and item.follows("to") and item.tag == earlier.tag == "dated":
            raise DeadEnd  # a range, which is one phrase
        if not excludes(earlier, item):
            site.chooser.note(f"range:{item.connector}")
            block.conditions.append(condition)
            return
        contexts = (item.connector, f"both:{site.says('both')}", f"repeats:{is_repeated(item)}")
        anchors = [(None, "either"), *self._anchors(node)]
        many = f"many:{block.root.has_many(node)}"
        ranged = f"equal:{item.act.operator is Operator.EQUALS}"
        options = [
            (anchor, tuple(f"and:{how}:{c}" for c in ("", *contexts, many, ranged)))
            for anchor, how in anchors
        ]
        anchor = site.chooser.pick(options)
        if anchor is None:
            text = site.evidence.question.text
            block.conditions[index] = either((block.conditions[index], condition), text)
        else:
            self._seconds.append((*anchor, node, index, condition))

    def _anchors(self, node: Node) -> list[tuple[tuple[Term, Node] | None, str]]:
        """What may have two different rows of `node`."""
        block = self.block
        holders = [block.root, *(n for _, n in block.root.route(node))]
        found: list[tuple[tuple[Term, Node] | None, str]] = [
            ((Thing(holder.id), holder), f"thing:{holder is block.root}")
            for holder in holders
            if holder.named_by and holder.has_many(node)
        ]
        if value := self._shown_value():
            found.append(((value, block.root), f"value:{bool(found)}"))
        return found

    def _shown_value(self) -> Field | None:
        ref = self.shown.act.ref if self.shown else None
        if ref is None or ref.column is None or ref.table != self.block.root.table:
            return None
        is_unique = self.block.site.catalog.column(ref.table, ref.column).unique
        return None if is_unique else Field(self.block.root.id, ref.column)

    def _also(
        self,
        conditions: list[Condition],
        term: Term,
        anchor: Node,
        node: Node,
        index: int,
        condition: Condition,
    ) -> Condition:
        block, kept = self.block, self.block.conditions
        block.conditions = [condition if i == index else c for i, c in enumerate(conditions)]
        within = anchor.branch(node) if isinstance(term, Thing) else None
        reading = renumbered(block.reading((term,), anchor, within), block.site.new_id)
        block.conditions = kept
        return Among((term,), reading, span=condition.span)

    def _any(self, clauses: list[Clause]) -> None:
        block, site = self.block, self.block.site
        tests = [clause[-1] for clause in clauses]
        refs = {test.act.ref for test in tests}
        plain = all(test.act.job is Job.TEST and not test.act.function for test in tests)
        one_table = plain and len({ref.table for ref in refs if ref}) == 1
        site.chooser.note(f"or:{plain}:{one_table}:{len(refs) == 1}")
        conditions = []
        for clause in clauses:
            own = all(i.act.ref and i.act.ref.table == block.root.table for i in clause)
            if one_table or (
                own and clause[-1].act.job is Job.TEST and not clause[-1].act.function
            ):
                for item in clause:
                    block.place(item)
                conditions.append(condition_of(block, clause[-1]))
            else:
                conditions.append(self._exists(block.root, Thing(block.root.id), [clause]))
        block.conditions.append(either(conditions, site.evidence.question.text))

    def _any_pair(self, *sides: list[Clause]) -> None:
        block, text = self.block, self.block.site.evidence.question.text
        block.site.chooser.note("or:parallel")
        options = []
        for side in sides:
            for item in (item for clause in side for item in clause):
                block.place(item)
            tests = tuple(condition_of(block, clause[-1]) for clause in side)
            options.append(AllOf(tests, between(tests[0].span, tests[-1].span, text)))
        block.conditions.append(either(options, text))

    def _negate(self, rest: list[Clause]) -> None:
        block, site, first = self.block, self.block.site, rest[0][0]
        assert first.negation is not None
        word = site.evidence.question.span(first.negation.index, first.negation.index + 1)
        original, rest[0] = first, [replace(first, negation=None, connector=None), *rest[0][1:]]
        if not first.restricts and first.act.job is not Job.BEST:
            rest[0] = [original]
            self.deny_something(word)
            self._mention(rest.pop(0)[0])
            return
        if first.act.job is Job.BEST:
            site.items.remove(original)
        test = rest[0][-1]
        shape = f"{test.act.job}:{len(rest[0]) > 1}"
        how, anchor = site.chooser.pick(
            [
                ((how, node), (f"not:{how}:{kind}", f"not:{how}:{shape}", f"not:{how}:{word.text}"))
                for how, node, kind in self._ways_to_deny(rest[0])
            ]
        )
        if how == "plain":
            clauses = take_alternatives(rest)
            for clause in clauses:
                for item in clause:
                    self._mention(item)
            if any(c[-1].act.job is not Job.TEST or c[-1].act.function for c in clauses):
                raise DeadEnd
            found = [condition_of(block, clause[-1]) for clause in clauses]
            condition = either(found, site.evidence.question.text)
            if block.root.has_many(block.place(test)) and block.place(test) is not anchor:
                raise DeadEnd
        else:
            term = self._shown_value() if how == "value" else Thing(anchor.id)
            assert term is not None
            condition = self._exists(anchor, term, self._take_scope(rest, "not"))
        span = between(word, condition.span, site.evidence.question.text)
        block.conditions.append(negation_of(condition, block, span))

    def _ways_to_deny(self, clause: Clause) -> list[tuple[str, Node, str]]:
        block, act = self.block, clause[-1].act
        ways = []
        anchors = dict.fromkeys((block.last, block.root))
        own = act.ref is not None and any(node.table == act.ref.table for node in anchors)
        # In "bought Jazz but not Rock" it is not the Jazz that must not be Rock.
        is_pinned = act.ref is not None and (block.last, act.ref.column) in self._tests
        is_pinned = (
            is_pinned and act.operator is Operator.EQUALS and block.root.has_many(block.last)
        )
        if act.job is Job.TEST and not act.function and not is_pinned:
            ways.append(("plain", block.last, f"{own}"))
        for anchor in [block.root] if is_pinned else anchors:
            ways.append(("absence", anchor, f"{own}:{anchor is block.last}:{anchor is block.root}"))
        if self._shown_value():
            ways.append(("value", block.root, f"{own}"))
        return ways

    def deny_something(self, word: Span) -> None:
        """A negation of words that name no table may still be about the only link there is."""
        block, site = self.block, self.block.site
        ways = ways_to_many(site, block.root.table, "not:something")
        path = site.chooser.pick([*ways, ((), ("not:dropped",))])
        if not path:
            site.doubts.append(f"I could not tell what “{word.text}” applies to, so I left it out")
            return
        rows = Block(site, block.root.table)
        rows.join(rows.root, path)
        reading = rows.reading((Thing(rows.root.id),), rows.root)
        block.conditions.append(Among((Thing(block.root.id),), reading, True, word))
        if path not in site.evidence.ways_of_verbs(block.root.table):
            missing = plural(site.catalog.tables[path[-1].destination].noun)
            site.doubts.append(f"I took “{word.text} …” to mean having no {missing}")

    def _take_scope(self, rest: list[Clause], name: str) -> list[Clause]:
        scope = [rest.pop(0)]
        while rest and continues(rest[0]):
            first = rest[0][0]
            if first.connector in ("and", ",") or first.follows("who", "that", "which", "whose"):
                contexts = (first.connector, len(first.gap) > 1)
                if (
                    self.block.site.chooser.among(f"{name} scope", ("on", "ends"), *contexts)
                    == "ends"
                ):
                    break
            scope.append(rest.pop(0))
        return scope

    def _exists(self, anchor: Node, term: Term, clauses: list[Clause]) -> Among:
        """That `anchor` has rows as the clauses describe."""
        site = self.block.site
        rows = Block(site, anchor.table)
        rows.root.items += anchor.items[:1]
        inner = Restrictor(rows)
        inner.read(clauses)
        assert isinstance(term, Thing | Field)
        key = replace(term, entity=rows.root.id)
        ranked = [c[0] for c in clauses if c[0].act.job is Job.BEST]
        if not (inner.on_groups or ranked or rows.conditions or len(rows.nodes) > 1):
            raise DeadEnd
        measures = {i: counted(rows, i, key) for i in (*inner.on_groups, *ranked)}
        reading: Reading = grouped(rows, rows.reading((key,), rows.root), measures)
        span = between(
            site.span(clauses[0][0]), site.span(clauses[-1][-1]), site.evidence.question.text
        )
        return Among((term,), reading, span=span)
