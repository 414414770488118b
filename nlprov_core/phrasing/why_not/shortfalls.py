"""How a value falls short of a condition: "in 1979, not after 2005"."""

from __future__ import annotations

from dataclasses import replace

from nlprov_core.catalog.model import Kind
from nlprov_core.english.forms import plural
from nlprov_core.phrasing.conditions import clause, pinned_names, requirement
from nlprov_core.phrasing.describe import Describer
from nlprov_core.phrasing.relations import joint
from nlprov_core.phrasing.tree import Phrase, listed, plain, say
from nlprov_core.phrasing.values import count_of
from nlprov_core.phrasing.word_lists import TEXT_TESTS
from nlprov_core.provenance.evaluate import Key
from nlprov_core.provenance.why_not.observe import Observation
from nlprov_core.query.reading import (
    AllOf,
    Among,
    AnyOf,
    Comparison,
    Condition,
    Field,
    Operator,
    Term,
    Thing,
)
from nlprov_core.text import Role, Run


def shortfall(seen: Observation, describer: Describer, verb: str = "") -> Phrase:
    """A clause to follow "but". `verb` takes the place of "is"."""
    condition, term, words = seen.condition, seen.term, describer.words
    if term is None or not seen.values:
        return _denied(condition, describer)
    noun, many = noun_of(term, describer), len(seen.values) > 1
    if seen.values == ((None,) * len(seen.values[0]),):
        return say(f"the {noun} {verb or 'is'} missing")
    if isinstance(condition, Comparison) and condition.operator in TEXT_TESTS:
        if many and not condition.negated:
            return clause(condition, words, f"none of the {plural(noun)}")
        if describer.plan.in_label(term) and not many:
            return clause(replace(condition, negated=not condition.negated), words, f"the {noun}")
    had = values_of(seen, describer)
    if isinstance(condition, Comparison) and condition.negated:
        ending = say(", which the question rules out")
        if condition.operator is not Operator.EQUALS:
            ending = say(", which is ", requirement(replace(condition, negated=False), words))
    else:
        ending = unmet(condition, describer)
    if isinstance(condition, Comparison) and condition.operator in TEXT_TESTS and not many:
        ending = clause(replace(condition, negated=not condition.negated), words, ", which")
    if _is_bare_year(term, describer) and not verb:
        within = isinstance(condition, Comparison) and condition.operator is Operator.EQUALS
        if within and not getattr(condition, "negated", False):
            ending = say(", not in ", wanted(condition, describer))
        return say("in ", had, ending)
    be = verb or ("are" if many else "is")
    return say(f"the {plural(noun) if many else noun} {be} ", had, ending)


def unmet(condition: Condition, describer: Describer) -> Phrase:
    """ ", not after 2005"; ", neither before 2005 nor after 2015"."""
    if isinstance(condition, AnyOf):
        options = [wanted(each, describer) for each in condition.conditions]
        return say(", neither ", listed(options, "nor"))
    return say(", not ", wanted(condition, describer))


def wanted(condition: Condition, describer: Describer) -> Phrase:
    """What a condition on one term asks of it: "before 2005 or after 2015"."""
    if names := pinned_names(condition, describer.words):
        return names
    if isinstance(condition, AllOf | AnyOf):
        parts = [wanted(each, describer) for each in condition.conditions]
        return listed(parts, "or" if isinstance(condition, AnyOf) else "and")
    assert isinstance(condition, Comparison)
    return requirement(condition, describer.words)


def values_of(seen: Observation, describer: Describer) -> Phrase:
    assert seen.term
    said = [_value(seen.term, value, describer) for value in seen.values]
    if not seen.nearest and seen.count > len(said):
        said.append(say(count_of(seen.count - len(said), "other")))
    return listed(said)


def noun_of(term: Term, describer: Describer) -> str:
    words, plan = describer.words, describer.plan
    if not isinstance(term, Thing):
        return words.term(term, of=plan.subject.entity.id if isinstance(term, Field) else None)
    variable = plan.find(term)
    if variable and variable.tie:
        return joint(variable.tie, words).noun
    return "name" if variable is plan.subject else words.noun(term.entity)


def _value(term: Term, value: Key, describer: Describer) -> Phrase:
    words = describer.words
    if value.count(None) == len(value):
        return say("missing")
    if not isinstance(term, Thing):
        return say(words.value(term, value[0]))
    label = " ".join(str(part) for part in value if part is not None)
    return say(Run(words.label(term.entity, label), Role.VALUE))


def _is_bare_year(term: Term, describer: Describer) -> bool:
    """Whether "but in 1979" can only be the year of the one work that the sentence names."""
    column = describer.words.column(term)
    if not isinstance(term, Field) or column is None or column.kind is not Kind.YEAR:
        return False
    works = [v for v in describer.plan.variables if v.is_thing and describer.plan.table(v).titled]
    alone = [variable.entity.id for variable in works] == [term.entity]
    return alone and column.noun == "year" and works[0] is not describer.plan.subject


def _denied(condition: Condition, describer: Describer) -> Phrase:
    if isinstance(condition, Among):
        condition = replace(condition, negated=not condition.negated)
        said = describer.clause(condition)
        return say("the " * (not plain(said).startswith(("the ", "there "))), said)
    return say("“", describer.clause(condition), "” does not hold")
