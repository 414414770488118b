"""One ground of an answer as a statement: its opening, and the conditions that it must state."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from operator import attrgetter, itemgetter

from nlprov_core.english.forms import plural
from nlprov_core.phrasing.conditions import attribute, pinned_names
from nlprov_core.phrasing.describe import Describer
from nlprov_core.phrasing.plug import Plug
from nlprov_core.phrasing.realize import relative_phrase
from nlprov_core.phrasing.schema_names import deed, is_plural
from nlprov_core.phrasing.synopses import is_spelled_out
from nlprov_core.phrasing.tree import (
    HAS,
    THAT_HAS,
    Modifier,
    Noun,
    Phrase,
    Relation,
    Style,
    listed,
    plain,
    remark,
    say,
)
from nlprov_core.phrasing.words import Words
from nlprov_core.provenance.absence import absence
from nlprov_core.provenance.anchor import anchored, is_plain
from nlprov_core.provenance.evaluate import Assignment, Named
from nlprov_core.provenance.factorize import Product, factorize
from nlprov_core.provenance.grounds import Ground
from nlprov_core.provenance.outline import Variable, is_pin, terms_of
from nlprov_core.provenance.summarize import Summary, Synopsis
from nlprov_core.query.reading import (
    Among,
    Comparison,
    Condition,
    Field,
    Lookup,
    Operator,
    Thing,
    leaves_of,
)
from nlprov_core.text import Role


@dataclass(slots=True)
class Statement:
    """A subject with all that is said of it. With a `lead`, it is only a noun phrase."""

    subject: Noun
    lead: Phrase = ()  # "There are"
    tail: Phrase = ()


@dataclass(eq=False)
class Speaker:
    """Says one Ground. `details` tell its namesakes apart."""

    words: Words
    ground: Ground
    details: Mapping[Named, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.plan = self.ground.outline
        self.words = self.words.within(self.plan.reading)
        self.describer = Describer(self.words, self.plan)
        self.leads = self._leads()

    def summary(
        self, summary: Summary, hidden: Collection[int] = (), counted: Collection[int] = ()
    ) -> Statement:
        stated = [c for c in self.describer.conditions if self._must_state(c, summary, counted)]
        kept = {v.index for term in self.plan.reading.identity if (v := self.plan.find(term))}
        unsaid = {v.index for c in stated for v in self._tested(c)} - kept - set(counted)
        plug = self._plug(stated, {*hidden, *unsaid}, counted, self.details)
        statement = self._open(plug, Product(dict(enumerate(summary.cells))))
        return replace(statement, tail=self._where(stated))

    def factorization(self, rows: Sequence[Assignment]) -> list[Statement]:
        said = [v.index for v in self.plan.variables if v.quiet or v in self.leads]
        if said:
            rows = [tuple(None if i in said else c for i, c in enumerate(row)) for row in rows]
        return self.product(factorize(rows, self.plan.order), rows)

    def product(self, product: Product, rows: Sequence[Assignment]) -> list[Statement]:
        stated = [c for c in self.describer.conditions if self._has_no_value(c)]
        details = {**namesakes_in(rows, self.plan.variables, self.words), **self.details}
        plug = self._plug(stated, (), (), details)
        plug.compares = not product.sums
        tail = self._where(stated) if not product.sums else ()
        return [replace(self._open(plug, p), tail=tail) for p in plug.alternatives(product)]

    def _leads(self) -> list[Variable]:
        """The values that open the sentence: "2007 is the year of …". None if a thing does."""
        plan, summary, reading = self.plan, self.ground.summary, self.plan.reading
        if plan.subject.term in reading.outputs or not summary.cells:
            return []
        own = [v for v in plan.children[0] if not v.is_thing and v.term in reading.identity]
        leads = [v for v in own if v.term in reading.outputs] or [
            v for v in own if v.term in reading.per
        ]
        if summary.varies(plan.subject):
            return leads
        label = {Field(plan.subject.entity.id, name) for name in plan.table(plan.subject).label}
        named = label <= {v.term for v in leads}
        lone = len(leads) == 1 and summary.cells[leads[0].index] is not None
        return leads if lone and not named else []

    def _plug(
        self,
        stated: Sequence[Condition],
        hidden: Collection[int],
        counted: Collection[int],
        details: Mapping[Named, str],
    ) -> Plug:
        homes = defaultdict(list)
        for condition in stated:
            if (home := self.describer.home(condition)) and not self._is_about_leads(condition):
                homes[home.index].append(condition)

        def extras(variable: Variable, noun: Noun) -> list[Modifier]:
            conditions = homes.get(variable.index, ())
            return [m for c in conditions for m in self.describer.modifiers(c, variable, noun)]

        hidden = {*hidden, *(variable.index for variable in self.leads)}
        table = self.plan.table(self.plan.subject)
        named = len(table.label) == 1 and any(self.plan.in_label(v.term) for v in self.leads)
        by_key = [0] if named and table.key != table.label else []
        stating = extras if homes else None
        return Plug(self.words, self.plan, hidden, counted, stating, details, by_key, compares=True)

    def _open(self, plug: Plug, product: Product) -> Statement:
        noun = plug.noun(product, self.plan.subject)
        if self.leads:
            subject = self._value_of(noun, plug)
        elif noun.name and self.plan.subject.index not in plug.counted:
            subject = self._with_kind(noun)
        else:
            noun.noun = noun.noun or plural(noun.kind)
            return Statement(noun, say("there are" if noun.many else "there is"))
        absent = [self._absence(among, subject) for among in self.ground.sides if among.negated]
        subject.modifiers += tuple(modifier for modifier in absent if modifier)
        return Statement(subject)

    def _with_kind(self, noun: Noun) -> Noun:
        """ "SIGMOD is a conference with a name starting with 'SIG'", where no value says more."""
        shown = any(m.noun.variable is not None or m.noun.is_nested for m in noun.modifiers)
        tests = self.describer.conditions
        if shown or noun.noun or not noun.modifiers or any(isinstance(c, Among) for c in tests):
            return noun
        one = replace(noun, name=(), noun=noun.kind, determiner=say(noun.article))
        return replace(noun, modifiers=(Modifier(Relation(Style.VERB, verb="be"), one),))

    def _value_of(self, noun: Noun, plug: Plug) -> Noun:
        cells = [self.ground.summary.cells[variable.index] for variable in self.leads]
        subject = Noun(stands_for=tuple(cells), many=len(cells) > 1)
        names = [self.words.term(variable.term) for variable in self.leads]
        said = [
            say(self.words.value(variable.term, cell, Role.ANSWER))
            for variable, cell in zip(self.leads, cells, strict=True)
        ]
        if len(cells) > 1:
            parts = [
                say(f"a missing {name}") if cell is None else attribute(v.term, value, self.words)
                for v, name, value, cell in zip(self.leads, names, said, cells, strict=True)
            ]
            subject.name, relation = listed(parts), Relation(Style.VERB, "to", "belong")
        elif cells[0] is None:
            subject.name = say(f"the {names[0]}")
            subject.many = is_plural(names[0])
            relation = Relation(Style.PARTICIPLE, "missing for")
        else:
            subject.name, relation = said[0], value_of(names[0])
            if plain(noun.name) == plain(said[0]):
                noun.noun = noun.kind
        if noun.name:
            said_of = (
                Modifier(THAT_HAS, m.noun) if m.relation == HAS else m for m in noun.modifiers
            )
            noun.modifiers = tuple(said_of)
        modifiers = [Modifier(relation, noun)]
        for condition in self.describer.conditions:
            unshown = condition not in self.ground.sides and self._is_about_leads(condition)
            if isinstance(condition, Among) and unshown:
                modifiers.append(self._listed_in(condition))
        for variable in self.leads:
            modifiers += plug.evidence.get(variable.index, ())
        subject.modifiers = tuple(modifiers)
        return subject

    def _listed_in(self, among: Among) -> Modifier:
        inner, (asked, *others) = among.reading, among.reading.outputs
        describer = self.describer.inside(among)
        subject = describer.plan.subject
        own = isinstance(asked, Field) and asked.entity == subject.entity.id
        if own and not others and is_plain(inner) and not describer.loose():
            noun = describer.noun(subject, many=False)
            noun.determiner = () if noun.name else say("any" if among.negated else noun.article)
            relation = value_of(describer.words.term(asked))
            return Modifier(replace(relation, negated=among.negated), noun)
        listing = say("the ", self.words.term_phrase(inner))
        return Modifier(Relation(Style.VERB, "among", "be", negated=among.negated), Noun(listing))

    def _is_about_leads(self, condition: Condition) -> bool:
        if not isinstance(condition, Among) or not self.leads:
            return False
        return set(condition.terms) == {variable.term for variable in self.leads}

    def _absence(self, among: Among, subject: Noun) -> Modifier | None:
        """ "bought 38 tracks, none of them Jazz", or else the condition itself."""
        test = anchored(among, self.plan.reading, self.plan.catalog)
        side = Speaker(self.words, self.ground.sides[among])
        found = absence(test.reading, self.plan.catalog)
        focus = found and side.plan.find(Thing(found.focus))
        if focus and focus.owner is not None:
            theirs = side.summary(side.ground.summary, counted={focus.index}).subject
            same = theirs.stands_for == subject.stands_for and len(theirs.modifiers) == 1
            if same and (counted := _noun_of(theirs, focus.index)):
                describer = self.describer.inside(test)
                lacking = describer.plan.find(focus.term)
                if lacking and not describer.loose():
                    wanted = describer.noun(lacking, counted.many)
                    counted.modifiers += (_none_of(wanted, counted.many),)
                    return theirs.modifiers[0]
        if self._is_about_leads(among):
            return self._listed_in(among)
        owner = subject if not self.leads else subject.modifiers[0].noun
        modifiers = self.describer.modifiers(among, self.plan.subject, owner)
        owner.modifiers += tuple(modifiers)
        return None

    def _tested(self, condition: Condition) -> list[Variable]:
        """The values that stand for a condition in a sentence."""
        leaves = (leaf for leaf in leaves_of((condition,)) if isinstance(leaf, Comparison))
        found = (self.plan.find(term) for leaf in leaves for term in terms_of(leaf))
        return [variable for variable in found if variable and not variable.is_thing]

    def _has_no_value(self, condition: Condition) -> bool:
        """Whether nothing in a sentence shows that a condition is met."""
        if isinstance(condition, Among):
            return condition not in self.ground.sides
        leaves = list(leaves_of((condition,)))
        if any(isinstance(leaf, Among) for leaf in leaves):
            return True
        on_subject = self.describer.home(condition) is self.plan.subject and not self.leads
        by_label = any(isinstance(t, Comparison) and self.plan.in_label(t.term) for t in leaves)
        return on_subject and by_label and not all(map(is_pin, leaves))

    def _must_state(self, condition: Condition, summary: Summary, counted: Collection[int]) -> bool:
        """Whether a summary says a condition itself, in place of the values that meet it."""
        if self._has_no_value(condition):
            return True
        tests = [leaf for leaf in leaves_of((condition,)) if isinstance(leaf, Comparison)]
        for test in tests:
            if isinstance(test.term, Field) and self.plan.in_label(test.term):
                thing = self.plan.home(test.term.entity)
                if thing and not self._shows_names(thing, condition, summary, counted):
                    return True
        varying = [v for v in self._tested(condition) if summary.varies(v)]
        if not varying or any(self.plan.in_label(v.term) for v in varying):
            return False
        if self.ground.measures or len({test.term for test in tests}) > 1:
            return True
        if any(test.negated or test.operator is Operator.MISSING for test in tests):
            return not any(isinstance(o, Lookup) for test in tests for o in test.operands)
        cells = ((v, summary.cells[v.index]) for v in varying)
        return not all(
            is_spelled_out(v, cell, self.words, self.plan)
            for v, cell in cells
            if isinstance(cell, Synopsis)
        )

    def _shows_names(
        self, thing: Variable, condition: Condition, summary: Summary, counted: Collection[int]
    ) -> bool:
        cell = summary.cells[thing.index]
        if thing.quiet or (
            thing.index == 0 and any(self.plan.in_label(v.term) for v in self.leads)
        ):
            return True
        if not isinstance(cell, Synopsis):
            return cell is not None
        if thing.index in counted or not self.plan.table(thing).named or cell.words:
            return False
        few = cell.low == cell.high or (cell.count == 2 and not cell.missing)
        return few and pinned_names(condition, self.words) is not None

    def _where(self, stated: Iterable[Condition]) -> Phrase:
        loose = [self.describer.clause(c) for c in stated if self.describer.home(c) is None]
        return say(", where ", listed(loose)) if loose else ()


def namesakes_in(
    rows: Sequence[Assignment], variables: Sequence[Variable], words: Words
) -> dict[Named, str]:
    """Things that would look the same in a list, each with its key."""
    details = {}
    for variable in variables:
        if variable.is_thing and words.table(variable.entity.id).named:
            cells = set(map(itemgetter(variable.index), rows))
            things = [cell for cell in cells if isinstance(cell, Named) and cell.label]
            counts = Counter(map(attrgetter("label"), things))
            if len(counts) == len(things):
                continue
            noun = words.noun(variable.entity.id)
            for cell in (cell for cell in things if counts[cell.label] > 1):
                details[cell] = f"{noun} {plain(words.key(variable.entity.id, cell))}"
    return details


def value_of(noun: str) -> Relation:
    """ "is the price of", for a column whose name can be said so."""
    if (done := deed(noun.strip("“”"))) and done[1] == "by":
        return Relation(Style.VERB, verb=done[0], past=True)
    if noun.startswith("“") or is_plural(noun):
        return Relation(Style.OF, "for", noun=f"value of “{noun.strip('“”')}”")
    return Relation(Style.OF, "of", noun=noun)


def _noun_of(noun: Noun, variable: int) -> Noun | None:
    if noun.variable == variable:
        return noun
    return next(filter(None, (_noun_of(m.noun, variable) for m in noun.modifiers)), None)


def _none_of(wanted: Noun, many: bool) -> Modifier:
    rest = relative_phrase(wanted, wanted.modifiers)
    rest = say(" ", rest) if rest else ()
    if wanted.name:
        return remark("none of them " if many else "but not ", wanted.name, rest)
    if not many:
        return remark(
            "but not ",
            say(wanted.article, " ", wanted.before, " ") * bool(wanted.before),
            "one",
            rest,
        )
    clauses = any(m.relation.is_clause(wanted) for m in wanted.modifiers)
    if clauses and not wanted.before:
        return remark("but none", rest)
    return remark("none of them", say(" ", wanted.before) if wanted.before else "", rest)
