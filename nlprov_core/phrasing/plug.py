"""Plug values into the question's tree (the paper's algorithms 1 and 3).

The same walk serves one assignment, a factorization and a summary: each is a Product.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from nlprov_core.english.forms import plural
from nlprov_core.lazy import cached_property
from nlprov_core.phrasing.conditions import requirement
from nlprov_core.phrasing.relations import Joint, joint
from nlprov_core.phrasing.stencils import Fillers, cut, fillers_of
from nlprov_core.phrasing.synopses import things_noun, value_modifier
from nlprov_core.phrasing.tree import HAS, Modifier, Noun, Stencil, Style, plain, remark, say
from nlprov_core.phrasing.word_lists import PLACES
from nlprov_core.phrasing.words import Words
from nlprov_core.provenance.evaluate import Named
from nlprov_core.provenance.factorize import Product, Sum
from nlprov_core.provenance.outline import Outline, Variable
from nlprov_core.query.reading import Comparison, Form, Lookup, Operator
from nlprov_core.text import Role

Extras = Callable[[Variable, Noun], list[Modifier]]


@dataclass(eq=False)
class Plug:
    words: Words
    plan: Outline
    hidden: Collection[int] = ()  # variables that are said elsewhere
    counted: Collection[int] = ()  # variables to give as a number, even if it is 1
    extras: Extras | None = None  # gives conditions to state, where no value stands for them
    details: Mapping[Named, str] = field(default_factory=dict)  # tell namesakes apart
    by_key: Collection[int] = ()  # things whose name opens the sentence
    compares: bool = False  # whether a value is followed by what it was compared with
    _leaves: dict[tuple[int, Hashable], Modifier] = field(default_factory=dict)
    _lists: dict[int, tuple[Sum, tuple[Noun, ...]]] = field(default_factory=dict)  # by the id
    _stencils: dict[Hashable, Stencil | None] = field(default_factory=dict)
    _is_one_list: dict[tuple[int, ...], bool] = field(default_factory=dict)

    def alternatives(self, product: Product) -> Iterator[Product]:
        """Multiply out any sum that is not a list for one noun, since English cannot say it."""
        for each in product.sums:
            if not self._has_one_head(each.variables):
                others = tuple(other for other in product.sums if other is not each)
                for term in each.terms:
                    merged = Product(product.factors | term.factors, others + term.sums)
                    yield from self.alternatives(merged)
                return
        yield product

    def noun(self, product: Product, variable: Variable, listed: bool = False) -> Noun:
        """A thing's noun. It is `listed` under a heading that has said what kind it is."""
        index = variable.index
        if index in product.factors:
            noun = self._thing(variable, product.factors[index], listed)
        else:
            noun = self._list(variable, next(s for s in product.sums if index in s.variables))
        modifiers = []
        for child in self._children[index]:
            if modifier := self._modifier(product, child, noun):
                if self._goes_before(child, modifier.noun, noun):
                    noun.before = modifier.noun.name
                else:
                    modifiers.append(modifier)
        if self.extras and not listed:
            modifiers += self.extras(variable, noun)
        noun.modifiers = tuple(modifiers)
        if noun.before and plain(noun.determiner) in ("a", "an"):
            noun.determiner = say(noun.article)
        if noun.before and not noun.noun:
            noun.noun = plural(noun.kind) if noun.many else noun.kind
        if noun.options and not listed and self._needs_heading(variable, noun):
            noun.noun = plural(noun.kind)
        return noun

    def _has_one_head(self, variables: tuple[int, ...]) -> bool:
        if variables not in self._is_one_list:
            owners = self.plan.order.owner
            self._is_one_list[variables] = sum(owners[v] not in variables for v in variables) < 2
        return self._is_one_list[variables]

    @cached_property
    def _children(self) -> list[list[Variable]]:
        return [
            [child for child in children if not child.quiet and child.index not in self.hidden]
            for children in self.plan.children
        ]

    @cached_property
    def _joints(self) -> dict[int, Joint]:
        return {v.index: joint(v.tie, self.words) for v in self.plan.variables if v.tie}

    @cached_property
    def _roles(self) -> list[Role]:
        outputs = self.plan.reading.outputs
        named = {getattr(term, "entity", None) for term in outputs if self.plan.in_label(term)}
        return [
            Role.ANSWER
            if v.term in outputs or (v.is_thing and v.entity.id in named)
            else Role.VALUE
            for v in self.plan.variables
        ]

    def _thing(self, variable: Variable, cell: object, listed: bool) -> Noun:
        said = self._joints.get(variable.index)
        kind = said.noun if said else self.words.noun(variable.entity.id)
        if not isinstance(cell, Named) or (variable.index in self.counted and not listed):
            noun = things_noun(variable, cell, kind, self.words, self.plan, self.counted)
        else:
            noun = self.words.thing(variable.entity.id, cell, self._roles[variable.index])
            noun.kind, noun.noun = kind, noun.noun and kind
            if not listed and self._is_anonymous(variable):
                noun.determiner, noun.name = say(noun.article), ()
            elif variable.index in self.by_key:
                noun.noun, noun.name = kind, self.words.key(variable.entity.id, cell)
            elif detail := self.details.get(cell):
                noun.name = say(noun.name, f" ({detail})")
        says_kind = plain(noun.name).lower().startswith(f"{kind} ")  # "Captain Cook"
        if said and said.names_noun and not (listed or noun.noun or says_kind):
            noun.noun = kind
        noun.variable = variable.index
        return noun

    def _is_anonymous(self, variable: Variable) -> bool:
        """Whether "an order detail with product Chai" says more than "order detail #10700/1"."""
        known = self.plan.table(variable).named or self.words.has_own_key(variable.entity.id)
        described = variable.index > 0 and bool(self._children[variable.index])
        return described and not known and variable.term not in self.plan.reading.outputs

    def _list(self, variable: Variable, total: Sum) -> Noun:
        said = self._joints.get(variable.index)
        options = self._options(variable, total)
        kind = said.noun if said else self.words.noun(variable.entity.id)
        return Noun(kind=kind, many=True, person=self.plan.table(variable).person, options=options)

    def _options(self, variable: Variable, total: Sum) -> tuple[Noun, ...]:
        """The items of a list. A Sum gives the same tuple each time, by which `cut` knows it."""
        if known := self._lists.get(id(total)):
            return known[1]
        if variable.is_thing:
            options = [
                self._stenciled(product, variable) or self.noun(product, variable, listed=True)
                for term in total.terms
                for product in (self.alternatives(term) if term.sums else (term,))
            ]
        else:
            options = [self._leaf(variable, t.factors[variable.index]).noun for t in total.terms]
        return self._lists.setdefault(id(total), (total, tuple(options)))[1]

    def _stenciled(self, product: Product, variable: Variable) -> Noun | None:
        """A list item, unless it needs words of its own."""
        if self.extras or self.counted or variable.index in self.by_key:
            return None
        factors, said = product.factors, self._fillers
        fillers: list[Any] = [said[i][cell] for i, cell in factors.items() if i in said]
        if not all(fillers):
            return None
        shape: tuple[Hashable, ...] = (variable.index, *factors)
        own_list: tuple[Noun, ...] = ()
        for total in product.sums:
            head = self.plan.variables[total.variables[0]]
            if head.index not in said:
                return None
            fillers.append(options := self._options(head, total))
            own_list = options if head is variable else own_list
            shape += (total.variables, self._opening(head, total, options))
        try:
            stencil = self._stencils[shape]
        except KeyError:
            stencil = self._stencils[shape] = self._cut(product, variable, fillers)
        if stencil is None:
            return None
        noun = Noun()
        noun.stencil, noun.fillers, noun.options = stencil, tuple(fillers), own_list
        noun.stands_for = factors
        if not (stencil.relations or own_list):
            noun.name = (said[variable.index][factors[variable.index]],)  # type: ignore[assignment]
        return noun

    def _opening(self, head: Variable, total: Sum, options: tuple[Noun, ...]) -> Hashable:
        """All that the words before a list take from its items."""
        if head.is_thing:
            return any(o.options and self._misleads(head, o) for o in options)
        return self._leaf(head, total.terms[0].factors[head.index]).relation

    def _cut(self, product: Product, variable: Variable, fillers: list[Any]) -> Stencil | None:
        said = self._fillers
        cells = {i: said[i].stand_in for i in product.factors if i in said}
        model = self.noun(Product(product.factors | cells, product.sums), variable, listed=True)
        return cut(model, [*(said[i][cell] for i, cell in cells.items()), *fillers[len(cells) :]])

    @cached_property
    def _fillers(self) -> dict[int, Fillers]:
        """For each variable that is said."""
        found = {}
        for variable in (self.plan.subject, *chain.from_iterable(self._children)):
            said = self._joints.get(variable.index)
            kind = said.noun if said and said.names_noun else None
            fillers = fillers_of(variable, self.words, self._roles[variable.index], kind)
            fillers.update(dict.fromkeys(self.details))
            found[variable.index] = fillers
        return found

    def _needs_heading(self, variable: Variable, noun: Noun) -> bool:
        """ "published in VLDB 'X'" needs no noun, but "bought by AC/DC 'X'" would mislead."""
        said = self._joints.get(variable.index)
        return bool(said and said.names_noun) or self._misleads(variable, noun)

    def _misleads(self, variable: Variable, heading: Noun) -> bool:
        if relations := heading.relations:
            said = self._joints.get(variable.index)
            bare = said and said.relation.style is Style.VERB and not said.relation.words
            places = all(relation.words in PLACES for relation in relations)
            if not (bare and places and self.plan.table(variable).titled):
                return True
        return any(self._misleads(variable, o) for o in heading.options if o.options)

    def _goes_before(self, child: Variable, inner: Noun, owner: Noun) -> bool:
        compound = child.tie is not None and child.tie.form is Form.COMPOUND
        simple = inner.name and not (inner.modifiers or inner.determiner or owner.before)
        return bool(compound and simple and self.plan.table(child).named)

    def _modifier(self, product: Product, child: Variable, owner: Noun) -> Modifier | None:
        index = child.index
        if index in product.factors:
            cell = product.factors[index]
            if not child.is_thing:
                return self._value(child, cell, owner)
            if cell is None:
                kind = self._joints[index].noun
                none = say(f"no {kind if child.to_one else plural(kind)}")
                return Modifier(HAS, Noun(none, variable=index))
        else:
            total = next((s for s in product.sums if index in s.variables), None)
            if total is None or child.owner in total.variables:
                return None  # said further out, or further in
            if not child.is_thing:
                first = self._value(child, total.terms[0].factors[index], owner)
                return first and Modifier(first.relation, Noun(options=self._options(child, total)))
        said = self._joints[index]
        noun = self.noun(product, child)
        noun.after = said.after(owner) or noun.after
        return Modifier(said.relation, noun)

    def _value(self, variable: Variable, cell: Hashable, owner: Noun) -> Modifier | None:
        if self._in_label[variable.index] and (owner.name or owner.options):
            return None
        return self._leaf(variable, cell)

    def _leaf(self, variable: Variable, cell: Hashable) -> Modifier:
        if (modifier := self._leaves.get((variable.index, cell))) is None:
            role, counted = self._roles[variable.index], variable.index in self.counted
            modifier = value_modifier(variable, cell, self.words, self.plan, role, counted)
            modifier.noun.variable = variable.index
            modifier.noun.modifiers = self.evidence.get(variable.index, ())
            self._leaves[variable.index, cell] = modifier
        return modifier

    @cached_property
    def _in_label(self) -> list[bool]:
        return [self.plan.in_label(variable.term) for variable in self.plan.variables]

    @cached_property
    def evidence(self) -> dict[int, tuple[Modifier, ...]]:
        """What a value was compared with: "45.6, above the average of 28.87"."""
        found: dict[int, tuple[Modifier, ...]] = {}
        for test in self.plan.reading.conditions if self.compares else ():
            if not isinstance(test, Comparison) or not (variable := self.plan.find(test.term)):
                continue
            if any(isinstance(operand, Lookup) for operand in test.operands):
                same = test.operator is Operator.EQUALS and not test.negated
                words = self.words.without_values() if same else self.words
                said = remark(requirement(test, words))
                found[variable.index] = (*found.get(variable.index, ()), said)
        return found
