"""Conditions in words: as a clause ("year after 2005"), and as a modifier of their entity."""

from __future__ import annotations

from dataclasses import replace

from nlprov_core.catalog import fold
from nlprov_core.catalog.model import Kind
from nlprov_core.english.forms import with_article
from nlprov_core.phrasing import values
from nlprov_core.phrasing.relations import value_relation
from nlprov_core.phrasing.schema_names import NUMBER_OF, flag_predicate, in_singular, is_plural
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
from nlprov_core.phrasing.word_lists import COMPARISONS, TEXT_TESTS
from nlprov_core.phrasing.words import Words
from nlprov_core.provenance.outline import is_pin
from nlprov_core.query.reading import (
    Aggregate,
    AllOf,
    AnyOf,
    Comparison,
    Condition,
    Constant,
    Field,
    Function,
    Lookup,
    Operator,
    Term,
    Thing,
    entities_in,
)
from nlprov_core.text import Role, Run

_SCALES = {"time": 1, "count": 2}
_RANGES = (*COMPARISONS, Operator.BETWEEN)


def clause(test: Comparison, words: Words, noun: str, brief: bool = False) -> Phrase:
    """`noun`, and what the test says of it. A `brief` one leaves out a needless "is"."""
    be = "are" if is_plural(noun) and not noun.startswith(NUMBER_OF) else "is"
    if test.operator is Operator.MISSING:
        return say(noun, f" {be} known" if test.negated else f" {be} missing")
    if test.operator in TEXT_TESTS:
        verb = TEXT_TESTS[test.operator][1 + test.negated]
        return say(f"{noun} {verb} ", operands(test, words))
    if brief and (stated := _flag_test(test, words)) and stated.relation.verb == "be":
        return say("not " * stated.relation.negated, stated.noun.name)
    if _is_period(test, words):
        return say(f"{noun} {'is ' * (not brief)}{'not ' * test.negated}in ", operands(test, words))
    if test.operator is Operator.EQUALS:
        return say(f"{noun} {be} {'not ' * test.negated}", operands(test, words))
    return say(noun, " " if brief else f" {be} ", requirement(test, words))


def requirement(test: Comparison, words: Words) -> Phrase:
    """What a test asks of its term: "after 2005", "other than Paris", "containing 'x'"."""
    operator, negation = test.operator, "not " * test.negated
    if operator is Operator.MISSING:
        return say("known" if test.negated else "missing")
    if operator is Operator.EQUALS:
        itself = all(isinstance(operand, Constant) for operand in test.operands)
        lead = "other than " if test.negated else "" if itself else "equal to "
        return say(lead, operands(test, words))
    if operator in TEXT_TESTS:
        return say(f"{negation}{TEXT_TESTS[operator][0]} ", operands(test, words))
    if operator is Operator.DURING:
        start, end = (str(getattr(operand, "value", "")) for operand in test.operands)
        return say(negation, Run(values.period(start, end), Role.VALUE))
    if operator is Operator.BETWEEN:
        low, high = (_operand(operand, test, words) for operand in test.operands)
        return say(f"{negation}between ", low, " and ", high)
    scale = "count" if words.tallied(test.term) else words.scale(test.term)
    word = COMPARISONS[operator][_SCALES.get(scale, 0)]
    return say(f"{negation}{word} ", operands(test, words))


def operands(test: Comparison, words: Words) -> Phrase:
    """ "VLDB or SIGMOD". Spellings of one value are said once, and a guess is called one."""
    said: dict[str, Phrase] = {}
    for operand in test.operands:
        phrase = _operand(operand, test, words)
        text = isinstance(operand, Constant) and isinstance(operand.value, str)
        said.setdefault((fold(plain(phrase)) if text else "") or plain(phrase), phrase)
    guess = f" (my guess for “{test.guessed_from}”)" if test.guessed_from else ""
    return say(listed(list(said.values()), "or"), guess)


def as_modifier(test: Comparison, words: Words, in_time: bool = False) -> Modifier:
    """A test as it follows its entity: "with age above 20", "hired before 2003"."""
    noun = words.term(test.term)
    if test.operator is Operator.MISSING:
        return Modifier(HAS_ATTRIBUTE, Noun(say(_a(noun) if test.negated else f"no {noun}")))
    if stated := _flag_test(test, words) or _tally_test(test, words):
        return stated
    relation = value_relation(test.term, test, words, in_time)
    asked = requirement(test, words)
    if relation is not HAS_ATTRIBUTE:
        if _is_period(test, words) and relation.words.endswith("on"):
            relation = replace(relation, words=relation.words.removesuffix("on") + "in")
        if test.operator is Operator.EQUALS:
            return Modifier(replace(relation, negated=test.negated), Noun(operands(test, words)))
        if words.scale(test.term) == "time":  # "after" takes the place of "in"
            kept = relation.words.rpartition(" ")[0]
            return Modifier(replace(relation, words=kept), Noun(asked))
    if _is_period(test, words) and not test.negated:
        return Modifier(HAS_ATTRIBUTE, Noun(say(_a(noun), " in ", asked)))
    if is_pin(test):
        return Modifier(HAS_ATTRIBUTE, Noun(attribute(test.term, asked, words)))
    of = " of " if plain(asked).startswith(("at most", "at least")) else " "
    return Modifier(HAS_ATTRIBUTE, Noun(say(_a(noun), of, asked)))


def attribute(term: Term, value: Phrase, words: Words) -> Phrase:
    """A term with its value: "age 18"."""
    noun, column = words.term(term), words.column(term)
    if column and column.kind is Kind.FLAG:
        return say(f"“{noun.strip('“”')}” set to ", value)
    numeric = column is not None and column.kind is Kind.NUMBER and not column.identifier
    if numeric and noun.startswith(NUMBER_OF):
        things = noun.removeprefix(NUMBER_OF)
        return say(value, " ", in_singular(things) if plain(value) == "1" else things)
    if numeric and is_plural(noun):
        return say(noun, " " if plain(value).startswith("from ") else " of ", value)
    return say(noun, " " if isinstance(term, Field | Aggregate) else " equal to ", value)


def flag(term: Term, value: object, words: Words) -> Modifier | None:
    """What a flag's value asserts, where its name allows it: "is not discontinued"."""
    column = words.column(term) if isinstance(term, Field) else None
    if column is None or column.kind is not Kind.FLAG or value is None:
        return None
    if not (predicate := flag_predicate(column.noun)):
        return None
    verb, said = predicate
    is_set = value is True or str(value).lower() in {str(v).lower() for v in column.true_values}
    relation = Relation(Style.VERB, verb=verb, negated=not is_set)
    return Modifier(relation, Noun(say(_a(said) if verb == "have" else said)))


def pinned_names(condition: Condition, words: Words) -> Phrase | None:
    """The names, if all that a condition does is name things of one entity."""
    entities = entities_in(condition)
    if len(entities) != 1:
        return None
    table = words.table(*entities)
    if isinstance(condition, AnyOf):
        names = [pinned_names(each, words) for each in condition.conditions]
        return None if None in names else listed([name for name in names if name], "or")
    tests = condition.conditions if isinstance(condition, AllOf) else (condition,)
    parts = {
        test.term.column: test
        for test in tests
        if isinstance(test, Comparison) and is_pin(test) and isinstance(test.term, Field)
    }
    if len(parts) != len(tests) or set(parts) != set(table.label):
        return None
    if len(parts) > 1 and not table.named:
        return None
    ordered = [parts[column] for column in table.label]
    said = [operands(replace(test, guessed_from=None), words) for test in ordered[:-1]]
    guess = next((test.guessed_from for test in ordered if test.guessed_from), None)
    said.append(operands(replace(ordered[-1], guessed_from=guess), words))
    return say(*(say(" " * bool(at), part) for at, part in enumerate(said)))


def _is_period(test: Comparison, words: Words) -> bool:
    """Whether a date is compared with a whole year or month."""
    column = words.column(test.term)
    is_date = column is not None and column.kind is Kind.DATE and not words.reading.sql_semantics
    bounds = (getattr(operand, "value", None) for operand in test.operands)
    is_coarse = all(isinstance(value, str) and len(value) <= len("YYYY-MM") for value in bounds)
    return is_date and is_coarse and test.operator is Operator.EQUALS


def _flag_test(test: Comparison, words: Words) -> Modifier | None:
    asked = [getattr(each, "value", None) for each in test.operands]
    if not words.reading.sql_semantics:  # 1 is yes, however the column spells it
        asked = [True if value == 1 else value for value in asked]
    stated = [flag(test.term, value, words) for value in asked]
    if (
        test.operator is not Operator.EQUALS
        or not stated[0]
        or stated.count(stated[0]) < len(stated)
    ):
        return None
    relation, said = stated[0]
    return Modifier(replace(relation, negated=relation.negated != test.negated), said)


def _tally_test(test: Comparison, words: Words) -> Modifier | None:
    """ "with more than 20 units in stock"."""
    things = words.tallied(test.term)
    if not things or test.operator not in _RANGES or test.negated:
        return None
    bound = operands(test, words)
    if all(isinstance(operand, Constant) for operand in test.operands):
        said = say(
            requirement(test, words), " ", in_singular(things) if plain(bound) == "1" else things
        )
    elif test.operator in (Operator.LESS, Operator.GREATER):
        said = say(
            "more" if test.operator is Operator.GREATER else "fewer", f" {things} than ", bound
        )
    else:
        return None
    return Modifier(HAS_ATTRIBUTE, Noun(said))


def _operand(operand: Term, test: Comparison, words: Words) -> Phrase:
    if isinstance(operand, Constant):
        if test.operator in TEXT_TESTS:
            return say(Run(values.stored(str(operand.value), quoted=True), Role.VALUE))
        if isinstance(test.term, Thing) or operand.value is None:
            return say(Run(values.stored(operand.value), Role.VALUE))
        exact = test.term.term if isinstance(test.term, Aggregate) else test.term
        counted = words.scale(test.term) == "count"
        return say(words.value(operand if counted or not exact else exact, operand.value))
    if not isinstance(operand, Lookup):
        own = entities_in(test.term)
        return say(f"the {words.term(operand, of=min(own) if own else None)}")
    value = words.look_up(operand)
    if value is None:
        return say(f"the {words.term(operand)}")
    shown = words.value(operand, value, Role.NUMBER)
    if _is_own_average(operand, test, words):
        return say("the average of ", shown)
    described = words.term(operand)
    if described.endswith(")") or " with " in described:
        return say(shown, f" (the {described})")
    return say(f"the {described} (", shown, ")")


def _is_own_average(lookup: Lookup, test: Comparison, words: Words) -> bool:
    inner, measure = lookup.reading, lookup.reading.outputs[0]
    whole = len(inner.entities) == 1 and not (inner.conditions or inner.per or inner.union)
    average = isinstance(measure, Aggregate) and measure.function is Function.AVERAGE
    same = isinstance(test.term, Field) and words.column(measure) is words.column(test.term)
    return whole and average and same and not getattr(measure, "distinct", False)


def _a(noun: str) -> str:
    if noun.startswith("“"):
        return f"a value of {noun}"
    return noun if is_plural(noun) else with_article(noun)
