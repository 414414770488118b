"""A Reading's things in general, with no values plugged in: "papers in SIGMOD after 2005"."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from nlprov_core.english.forms import plural, with_article
from nlprov_core.lazy import cached_property
from nlprov_core.phrasing.conditions import as_modifier, clause, pinned_names, requirement
from nlprov_core.phrasing.realize import noun_phrase, predicate_phrase, relative_phrase
from nlprov_core.phrasing.relations import joint, route
from nlprov_core.phrasing.tree import (
    HAS_ATTRIBUTE,
    Modifier,
    Noun,
    Phrase,
    Relation,
    Style,
    listed,
    plain,
    say,
)
from nlprov_core.phrasing.word_lists import TEXT_TESTS
from nlprov_core.phrasing.words import Words
from nlprov_core.provenance.anchor import anchored, is_plain
from nlprov_core.provenance.outline import Outline, Variable, grain, outline
from nlprov_core.query.dependencies import Dependencies
from nlprov_core.query.reading import (
    Aggregate,
    AllOf,
    Among,
    AnyOf,
    Comparison,
    Condition,
    Constant,
    Field,
    Form,
    Function,
    Thing,
    entities_in,
    leaves_of,
)
from nlprov_core.query.walk import free_terms

_SAID_IN_FULL = Relation(Style.VERB)  # "who", and then a predicate that is already worded
_OPENINGS = ("the ", "there ", "(")


class Describer:
    def __init__(self, words: Words, plan: Outline) -> None:
        self.words = words
        self.plan = plan
        links = (c for e in plan.reading.entities if e.link for c in e.link.conditions)
        self.conditions = (*plan.reading.conditions, *links)

    @cached_property
    def _counts(self) -> dict[Variable, Comparison]:
        """Tests of a group that can go before a noun: "with at least 2 albums"."""
        reading, plan = self.plan.reading, self.plan
        found: dict[Variable, Comparison] = {}
        if not reading.having or plan.subject.term not in reading.identity:
            return found
        decide = Dependencies(reading, plan.catalog).decide
        if not all(decide([plan.subject.term], term) for term in reading.identity):
            return found
        for test in reading.having:
            match test:
                case Comparison(Aggregate(Function.COUNT, term), _, (Constant(), *_), False):
                    rows = grain(reading, plan.catalog)
                    counted = plan.find(Thing(rows) if term is None and rows is not None else term)
                    if counted and counted.tie and counted.owner == 0 and not self._names(counted):
                        found.setdefault(counted, test)
        return found

    def _names(self, variable: Variable) -> bool:
        own = (c for c in self.conditions if entities_in(c) == {variable.entity.id})
        return any(pinned_names(condition, self.words) for condition in own)

    def home(self, condition: Condition) -> Variable | None:
        """The thing that a condition is about. None if it is about several."""
        tested = (
            entities_in(leaf.term if isinstance(leaf, Comparison) else leaf)
            for leaf in leaves_of((condition,))
        )
        homes = {self.plan.home(entity) for entities in tested for entity in entities or {-1}}
        return homes.pop() if len(homes) == 1 else None

    def loose(self) -> list[Condition]:
        return [condition for condition in self.conditions if self.home(condition) is None]

    def noun(self, variable: Variable, many: bool = True, by_name: bool = True) -> Noun:
        """A thing with all that the Reading asks of it."""
        entity, table = variable.entity.id, self.plan.table(variable)
        kind = self.words.noun(entity)
        noun = Noun(noun=plural(kind) if many else kind, kind=kind, many=many, person=table.person)
        conditions = [c for c in self.conditions if self.home(c) is variable]
        for condition in conditions if by_name else ():
            if entities_in(condition) == {entity} and (name := pinned_names(condition, self.words)):
                noun = replace(noun, name=name, noun="" if table.named else kind, many=False)
                conditions.remove(condition)
                break
        modifiers = [m for c in conditions for m in self.modifiers(c, variable, noun)]
        for child in self.plan.children[variable.index]:
            if child.tie:
                modifier = self._child(child, noun)
                inner = modifier.noun
                taken = noun.before or noun.name or inner.after or inner.modifiers
                if child.tie.form is Form.COMPOUND and inner.name and not taken:
                    noun.before = inner.name
                else:
                    modifiers.append(modifier)
        noun.modifiers = tuple(modifiers)
        return noun

    def modifiers(self, condition: Condition, variable: Variable, owner: Noun) -> list[Modifier]:
        """A condition as it follows `owner`, the noun of its home."""
        match condition:
            case Comparison():
                return [as_modifier(condition, self.words, self.plan.takes_time(variable))]
            case AllOf():
                return [m for c in condition.conditions for m in self.modifiers(c, variable, owner)]
            case AnyOf():
                return [self._either(condition, variable, owner)]
            case Among():
                return self._among(condition, owner)

    def clause(self, condition: Condition, brief: bool = False) -> Phrase:
        """A condition that can stand alone: "conference is VLDB or SIGMOD"."""
        if name := pinned_names(condition, self.words):
            return say(f"{self._role(min(entities_in(condition)))} is ", name)
        match condition:
            case Comparison():
                return clause(condition, self.words, self._subject_of(condition), brief)
            case AnyOf() if tests := _on_one_term(condition):
                first = clause(tests[0], self.words, self._subject_of(tests[0]), brief)
                return listed([first, *(requirement(t, self.words) for t in tests[1:])], "or")
            case AllOf() | AnyOf():
                parts = [self._bracketed(each, brief) for each in condition.conditions]
                return listed(parts, "or" if isinstance(condition, AnyOf) else "and")
            case Among():
                return self._among_clause(condition, brief)

    def _bracketed(self, condition: Condition, brief: bool) -> Phrase:
        phrase = self.clause(condition, brief)
        return say("(", phrase, ")") if isinstance(condition, AllOf | AnyOf) else phrase

    def _role(self, entity_id: int) -> str:
        variable = self.plan.home(entity_id)
        if variable and variable.tie and variable.entity.id == entity_id:
            return joint(variable.tie, self.words).noun
        return self.words.noun(entity_id)

    def _subject_of(self, test: Comparison) -> str:
        """A column's noun, with its entity's if another entity has such a column too."""
        noun = self.words.term(test.term)
        if not isinstance(test.term, Field):
            return noun
        column, own = self.words.column(test.term), test.term.entity
        others = (self.words.table(e.id) for e in self.plan.reading.entities if e.id != own)
        shared = column and any(c.noun == column.noun for t in others for c in t.columns.values())
        role = self._role(own)
        outside = self.plan.home(own) is None
        return f"{role} {noun}" if (shared or outside) and role not in noun else noun

    def _child(self, child: Variable, owner: Noun) -> Modifier:
        assert child.tie
        said = joint(child.tie, self.words)
        one_each = child.tie.to_one and (said.relation.style is Style.HAVE or not owner.many)
        noun = self.noun(child, many=not one_each)
        noun.kind, noun.after = said.noun, said.after(owner)
        if not noun.name:
            noun.noun = plural(said.noun) if noun.many else said.noun
            noun.determiner = () if noun.many else say(noun.article)
            if test := self._counts.get(child):
                noun.determiner = requirement(test, self.words)
                noun.many = test.operands != (Constant(1),)
                noun.noun = plural(said.noun) if noun.many else said.noun
        elif said.names_noun and child.tie.form is not Form.COMPOUND:
            noun.noun = said.noun
        remarks = [route(child.tie, self.words)]
        remarks += ["if any" for e in (*child.tie.between, child.entity) if _is_optional(e.link)]
        if asides := ", ".join(dict.fromkeys(filter(None, remarks))):
            noun.after = f"{noun.after} ({asides})".strip()
        return Modifier(said.relation, noun)

    def _either(self, condition: AnyOf, variable: Variable, owner: Noun) -> Modifier:
        options = [self.modifiers(each, variable, owner) for each in condition.conditions]
        relations = {modifier.relation for option in options for modifier in option}
        if len(relations) == 1 and not (relation := relations.pop()).negated:
            parts = [listed([noun_phrase(m.noun) for m in option]) for option in options]
            parts = [say("both " * (len(o) == 2), p) for o, p in zip(options, parts, strict=True)]
            either = "either " * (relation is HAS_ATTRIBUTE)
            return Modifier(relation, Noun(say(either, listed(parts, "or"))))
        predicates = [predicate_phrase(owner, option) for option in options]
        return Modifier(_SAID_IN_FULL, Noun(say("either ", listed(predicates, "or"))))

    def _among(self, among: Among, owner: Noun) -> list[Modifier]:
        test = anchored(among, self.plan.reading, self.plan.catalog)
        inner, negation = test.reading, "not " * test.negated
        if not (len(test.terms) == 1 and isinstance(test.terms[0], Thing)):
            return [Modifier(HAS_ATTRIBUTE, Noun(self._values_among(test)))]
        describer = self.inside(test)
        thing = describer.noun(describer.plan.subject, owner.many, by_name=False)
        simple = is_plain(replace(inner, having=())) and not any(describer.where())
        if not simple or not (thing.modifiers or thing.before):
            listing = say("the ", self.words.term_phrase(inner))
            return [Modifier(Relation(Style.PREPOSITION, f"{negation}among"), Noun(listing))]
        if not thing.before and not test.negated:
            return list(thing.modifiers)
        if not thing.before and len(thing.modifiers) == 1:
            return [_negated(thing.modifiers[0])]
        thing.determiner = () if thing.many else say(thing.article)
        return [Modifier(Relation(Style.VERB, verb="be", negated=test.negated), thing)]

    def inside(self, among: Among) -> Describer:
        return Describer(
            self.words.within(among.reading), outline(among.reading, self.plan.catalog)
        )

    def _values_among(self, among: Among) -> Phrase:
        nouns = " and ".join(self.words.term(term) for term in among.terms)
        verb = ("is" if len(among.terms) == 1 else "are") + " not" * among.negated
        listing = self.words.term_phrase(among.reading)
        return say(f"{with_article(nouns)} that {verb} among the ", listing)

    def _among_clause(self, among: Among, brief: bool) -> Phrase:
        home = self.home(among)
        test = anchored(among, self.plan.reading, self.plan.catalog)
        if not among.terms:
            inner = self.inside(among)
            found = noun_phrase(inner.noun(inner.plan.subject))
            return say(f"there are {'no ' * among.negated}", found, *inner.where())
        if home is None or not isinstance(test.terms[0], Thing) or free_terms(among.reading):
            nouns = " and ".join(self.words.term(term) for term in among.terms)
            verb = ("is" if len(among.terms) == 1 else "are") + " not" * among.negated
            return say(f"{nouns} {verb} among the ", self.words.term_phrase(among.reading))
        if brief and (another := self._another(test)):
            return another
        owner = Noun(kind=self.words.noun(home.entity.id), person=self.plan.table(home).person)
        if brief and home.owner is None:
            owner.many = True
            return relative_phrase(owner, self._among(among, owner))
        return say(f"the {owner.kind} ", predicate_phrase(owner, self._among(among, owner)))

    def _another(self, among: Among) -> Phrase | None:
        """The second name of a "both": "author is Ann · another author is Bob"."""
        inner = among.reading
        if among.negated or len(inner.conditions) != 1 or not is_plain(inner):
            return None
        describer, (test,) = self.inside(among), inner.conditions
        if not pinned_names(test, describer.words):
            return None
        named = (c for c in self.conditions if pinned_names(c, self.words))
        tables = [self.words.table(*entities_in(condition)) for condition in named]
        is_second = describer.words.table(*entities_in(test)) in tables
        return say("another ", describer.clause(test)) if is_second else None

    def where(self) -> Iterator[Phrase]:
        """The conditions that follow no one noun, to end a description."""
        having = [t for t in self.plan.reading.having if t not in self._counts.values()]
        if tests := (*self.loose(), *having):
            several = len(tests) > 1
            parts = [self._bracketed(t, False) if several else self.clause(t) for t in tests]
            parts = [
                part if plain(part).startswith(_OPENINGS) else say("the ", part) for part in parts
            ]
            yield say(", where ", listed(parts))


def _on_one_term(condition: AnyOf) -> list[Comparison]:
    """The tests, if they can share their subject: "year before 2005 or after 2015"."""
    tests = [c for c in condition.conditions if isinstance(c, Comparison) and not c.negated]
    alike = [
        test for test in tests if test.term == tests[0].term and test.operator not in TEXT_TESTS
    ]
    return alike if len(alike) == len(condition.conditions) else []


def _negated(modifier: Modifier) -> Modifier:
    """ "has albums" becomes "has no albums", and "bought tracks" "did not buy any tracks"."""
    relation, noun = modifier
    if noun.name or not noun.noun or plain(noun.determiner) not in ("", "a", "an"):
        return Modifier(replace(relation, negated=not relation.negated), noun)
    if relation.negated:
        return Modifier(replace(relation, negated=False), noun)
    if relation.style is Style.HAVE:
        return Modifier(relation, replace(noun, determiner=say("no")))
    return Modifier(replace(relation, negated=True), replace(noun, determiner=say("any")))


def _is_optional(link: object) -> bool:
    return bool(getattr(link, "optional", False))
