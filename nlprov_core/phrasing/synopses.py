"""Words for a variable's values: one as itself, and several as a count or a range."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from nlprov_core.catalog.model import Kind
from nlprov_core.english.forms import plural
from nlprov_core.phrasing.conditions import attribute, flag, pinned_names
from nlprov_core.phrasing.relations import value_relation
from nlprov_core.phrasing.tree import HAS_ATTRIBUTE, Modifier, Noun, Phrase, listed, plain, say
from nlprov_core.phrasing.values import number
from nlprov_core.phrasing.words import Words
from nlprov_core.provenance.evaluate import Named
from nlprov_core.provenance.outline import Outline, Variable, is_pin
from nlprov_core.provenance.summarize import Synopsis
from nlprov_core.query.reading import (
    Aggregate,
    AnyOf,
    Comparison,
    Function,
    entities_in,
    leaves_of,
)
from nlprov_core.text import Role, Run


def things_noun(
    variable: Variable,
    cell: object,
    kind: str,
    words: Words,
    plan: Outline,
    counted: Collection[int],
) -> Noun:
    """ "4 papers", "VLDB or SIGMOD", "25 authors named Wei Wang", "1 album ('X')"."""
    entity, table = variable.entity.id, plan.table(variable)
    count = cell.count if isinstance(cell, Synopsis) else int(cell is not None)
    noun = Noun(kind=kind, many=count != 1, person=table.person)
    if isinstance(cell, Synopsis) and cell.words:
        return replace(noun, noun=cell.words)
    noun.noun = kind if count == 1 else plural(kind)
    noun.determiner = say(Run(number(count), Role.NUMBER)) if count else say("no")
    if isinstance(cell, Named):
        if table.named or words.has_own_key(entity):
            noun.after = f"({plain(words.thing(entity, cell).name)})"
    elif isinstance(cell, Synopsis) and variable.index not in counted and table.named:
        pinned = is_named_in_question(variable, words, plan)
        if pinned and cell.low == cell.high and cell.low is not None:
            noun.after = f"named {words.label(entity, cell.low)}"
        elif pinned and count == 2 and not cell.missing:
            names = [say(Run(words.label(entity, x), Role.VALUE)) for x in (cell.low, cell.high)]
            order = plain(pinned)
            names.sort(key=lambda name: order.find(plain(name)))
            return Noun(listed(names, "or"), kind=kind, person=table.person)
    return noun


def is_named_in_question(variable: Variable, words: Words, plan: Outline) -> Phrase | None:
    own = (c for c in plan.reading.conditions if entities_in(c) == {variable.entity.id})
    return next(filter(None, (pinned_names(condition, words) for condition in own)), None)


def value_modifier(
    variable: Variable, cell: object, words: Words, plan: Outline, role: Role, counted: bool
) -> Modifier:
    """ "in 2014", "in 2006–2014", "with age 18", "with 3 different cities", "with no fax"."""
    term, noun = variable.term, words.term(variable.term)
    if cell is None:
        return Modifier(HAS_ATTRIBUTE, Noun(say(f"no {noun}")))
    tests = [
        leaf
        for leaf in leaves_of(plan.reading.conditions)
        if isinstance(leaf, Comparison) and leaf.term == term
    ]
    test = next((test for test in tests if test.wording), None)
    owner = plan.variables[variable.owner or 0]
    relation = value_relation(term, test, words, plan.takes_time(owner))
    if not isinstance(cell, Synopsis):
        if not counted and term not in plan.reading.outputs and (said := flag(term, cell, words)):
            return said
        value = say(words.value(term, cell, role))
        if counted:
            return Modifier(
                HAS_ATTRIBUTE, Noun(say(_different(1, variable, words), " (", value, ")"))
            )
    elif cell.words:
        value = say(Run(cell.words, Role.NUMBER))
    elif counted or not is_spelled_out(variable, cell, words, plan):
        return Modifier(HAS_ATTRIBUTE, Noun(_different(cell.count, variable, words)))
    else:
        value = _span(variable, cell, words, plan)
        if plain(value).startswith("from ") and relation is not HAS_ATTRIBUTE:
            relation = replace(relation, words=relation.words.rpartition(" ")[0])
        if cell.missing:
            value = say(value, " (where it is known)")
    value = attribute(term, value, words) if relation is HAS_ATTRIBUTE else value
    return Modifier(relation, Noun(value))


def is_spelled_out(variable: Variable, cell: Synopsis, words: Words, plan: Outline) -> bool:
    """Whether a synopsis shows values, and not only how many there are."""
    if cell.low is None or cell.words:
        return bool(cell.words)
    column = words.column(variable.term)
    if column and (column.identifier or column.kind in (Kind.TEXT, Kind.FLAG)):
        return cell.count == 1 or (cell.count == 2 and _is_choice(variable, plan))
    return not isinstance(cell.high, str) or words.scale(variable.term) == "time"


def _is_choice(variable: Variable, plan: Outline) -> bool:
    """Whether the question offers a choice of values: "Paris or Rome", "before … or after …"."""
    for condition in plan.reading.conditions:
        tests = list(leaves_of((condition,)))
        if all(isinstance(test, Comparison) and test.term == variable.term for test in tests) and (
            isinstance(condition, AnyOf) or is_pin(condition)
        ):
            return True
    return False


def _span(variable: Variable, cell: Synopsis, words: Words, plan: Outline) -> Phrase:
    low, high = (words.value(variable.term, end, Role.NUMBER).text for end in (cell.low, cell.high))
    if low == high:
        text = low
    elif cell.count == 2 and _is_choice(variable, plan):
        text = f"{low} {'and' if words.scale(variable.term) == 'time' else 'or'} {high}"
    elif any(mark in low + high for mark in "- /"):
        text = f"from {low} to {high}"
    else:
        text = f"{low}–{high}"
    return say(Run(text, Role.NUMBER))


def _different(count: int, variable: Variable, words: Words) -> Phrase:
    noun = words.counted(Aggregate(Function.COUNT, variable.term, distinct=True))
    noun = noun.removeprefix("different ") if count == 1 else noun
    return say(Run(number(count), Role.NUMBER), f" {noun if count == 1 else plural(noun)}")
