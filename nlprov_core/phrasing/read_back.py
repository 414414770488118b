"""A Reading in one line, so that a person can see how the question was taken."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from nlprov_core.catalog import Catalog
from nlprov_core.english.forms import plural
from nlprov_core.phrasing.describe import Describer
from nlprov_core.phrasing.realize import noun_phrase
from nlprov_core.phrasing.schema_names import NUMBER_OF, is_noun
from nlprov_core.phrasing.tree import Noun, Phrase, Style, listed, plain, say
from nlprov_core.phrasing.values import count_of, number
from nlprov_core.phrasing.words import Words
from nlprov_core.provenance.outline import Outline, aggregates, grain, outline
from nlprov_core.query.branches import branches_of
from nlprov_core.query.dependencies import Dependencies
from nlprov_core.query.reading import (
    Aggregate,
    Comparison,
    Condition,
    Entity,
    Field,
    Formula,
    Function,
    Reading,
    Sort,
    Term,
    Thing,
    entities_in,
    is_measure,
)
from nlprov_core.query.walk import rewrite
from nlprov_core.text import Role, Run, Text


def read_back(words: Words, many: bool = False, worded: bool = True) -> Phrase:
    """With `many`, values are in the plural. Without `worded`, every join is named."""
    reading = words.reading
    if reading.order and reading.limit is not None and reading.identity and not reading.union:
        return _top(words, worded)
    branches = [_branch(words.within(branch), many, worded) for branch in branches_of(reading)]
    joined = say(*(say("; also " * bool(at), branch) for at, branch in enumerate(branches)))
    order = _order(words)
    return say(joined, f", {order}" if order else "")


def choices(readings: Sequence[Reading], catalog: Catalog) -> tuple[str, ...]:
    """Read-backs that all differ, as long as the Readings do."""
    labels = [plain(read_back(Words(reading, catalog))) for reading in readings]
    for attempt in (_in_schema_words, _with_joins):
        labels = [
            attempt(reading, catalog) if labels.count(label) > 1 else label
            for reading, label in zip(readings, labels, strict=True)
        ]
    return tuple(
        f"{label} (reading {at})" if labels.count(label) > 1 else label
        for at, label in enumerate(labels, 1)
    )


def heading(words: Words, total: int) -> Text:
    """ "2 organizations · domain is Databases · year after 2005"."""
    reading = words.reading
    plan = outline(reading, words.catalog)
    if reading.identity:
        counted = count_of(total, _answer_noun(words, plan)).partition(" ")[2]
        parts = [say(Run(number(total), Role.NUMBER), f" {counted}")]
    else:
        what = plain(listed([say(words.term(term)) for term in reading.outputs]))
        what += "" if " of " in what else f" of {plural(words.noun(plan.subject.entity.id))}"
        parts = [say(what[:1].upper() + what[1:])]
    tests = [_tests(words.within(branch)) for branch in branches_of(reading)]
    if len(tests) == 1:
        parts += tests[0]
    else:
        sides = [_branch(words.within(branch), True, True) for branch in branches_of(reading)]
        either = list(dict.fromkeys(map(listed, tests)))
        parts.append(listed(either if all(tests) and len(either) > 1 else sides, "or"))
    if order := _order(words):
        parts.append(say(order))
    return Text.of(*say(*(say(" · " * bool(at), part) for at, part in enumerate(parts))))


def _tests(words: Words) -> list[Phrase]:
    describer = Describer(words, outline(words.reading, words.catalog))
    tests = (*describer.conditions, *words.reading.having)
    return [describer.clause(test, brief=True) for test in tests if not _is_not_itself(test)]


def _is_not_itself(test: Condition) -> bool:
    """That nobody is their own co-author goes without saying."""
    return (
        isinstance(test, Comparison)
        and test.negated
        and isinstance(test.term, Thing)
        and all(isinstance(operand, Thing) for operand in test.operands)
    )


def _answer_noun(words: Words, plan: Outline) -> str:
    shown = [term for term in words.reading.identity if term not in _only_sorted(words.reading)]
    subject = plan.subject
    if all(entities_in(term) == {subject.entity.id} for term in shown):
        label = {Field(subject.entity.id, name) for name in plan.table(subject).label}
        asked = [term for term in words.reading.outputs if not is_measure(term)] or shown
        if subject.term in asked or (subject.term in shown and label <= set(asked)):
            return words.noun(subject.entity.id)
        if len(asked) == 1 and isinstance(asked[0], Field | Formula):
            noun = words.term(asked[0])
            is_plain = isinstance(asked[0], Field) or words.scale(asked[0]) == "time"
            is_plain = is_plain and is_noun(noun) and not noun.startswith(NUMBER_OF)
            return noun if is_plain and "“" not in noun and plural(noun) != noun else "answer"
        if subject.term in shown:
            return words.noun(subject.entity.id)
    fixed = Dependencies(words.reading, words.catalog).entities([subject.term])
    is_one_each = all(entities_in(term) <= fixed for term in words.reading.identity)
    is_asked = subject.term in words.reading.outputs
    return words.noun(subject.entity.id) if is_asked and is_one_each else "answer"


def _only_sorted(reading: Reading) -> set[Term]:
    return {sort.term for sort in reading.order} - {*reading.outputs, *reading.per}


def _branch(words: Words, many: bool, worded: bool) -> Phrase:
    reading = words.reading
    plan = outline(reading, words.catalog, worded=worded)
    describer, subject = Describer(words, plan), plan.subject
    own = subject.entity.id
    asked = [term for term in reading.outputs if term != subject.term]
    itself = len(asked) < len(reading.outputs)
    apart = [t for t in reading.per if t != subject.term and t not in reading.outputs]
    if any(map(is_measure, asked)) and subject.term not in reading.identity and not many:
        apart = [*(term for term in asked if not is_measure(term)), *apart]
        asked = list(filter(is_measure, asked))
    counts = _counts(asked, subject.term, words)
    each = subject.term in reading.per and not itself
    noun = describer.noun(subject, many=not each or many, by_name=not (itself or counts))
    if not noun.many and not noun.name:
        noun.determiner = say("each")
    things = noun_phrase(_without_measured(noun, plan) if itself else noun)
    names = [words.term(term, of=own) for term in asked]
    if many:
        names = [
            plural(name) if isinstance(term, Field | Thing) and "“" not in name else name
            for name, term in zip(names, asked, strict=True)
        ]
    values = listed([say(name) for name in names])
    if itself:
        body = say(things, say(", each with the ", values) if asked else "")
    elif counts:
        body = say("number of ", things)
    else:
        measured = any(map(is_measure, asked)) and " of " in names[-1]
        body = say(values, " for " if measured else " of ", things)
    per = listed([say(words.term(term, of=own)) for term in apart])
    return say(body, say(", for each ", per) if per else "", *describer.where())


def _top(words: Words, worded: bool) -> Phrase:
    """ "3 customers with the most invoices, among customers with country Germany"."""
    reading = words.reading
    plan = outline(reading, words.catalog, worded=worded)
    describer, subject = Describer(words, plan), plan.subject
    own, sorted_by = subject.entity.id, [sort.term for sort in reading.order]
    asked = [t for t in reading.outputs if t != subject.term]
    asked = [term for term in asked if not (is_measure(term) and term in sorted_by)]
    ranked = [subject.term] if subject.term in reading.identity else list(reading.identity)
    values = listed([say(words.term(term, of=own)) for term in asked if term not in ranked])
    nouns = [words.term(term, of=own) for term in ranked]
    what = listed([say(noun if reading.limit == 1 else plural(noun)) for noun in nouns])
    count = "" if reading.limit == 1 else f"{number(reading.limit or 0)} "
    extremes = ", then the ".join(_extreme(sort, words) for sort in reading.order)
    best = say(count, what, f" with the {extremes}")
    if values and any(term in reading.outputs for term in ranked):
        best = say(best, ", and their " if count else ", and its ", values)
    elif values:
        best = say(values, " of the ", best)
    noun = _without_measured(describer.noun(subject, by_name=False), plan)
    evident = subject.term in ranked or plural(noun.kind) in extremes
    where = tuple(describer.where())
    if evident and not (noun.modifiers or noun.before):
        return say(best, *where)
    return say(best, ", among ", noun_phrase(noun), *where)


def _without_measured(noun: Noun, plan: Outline) -> Noun:
    """Leave out "with albums" where "the most albums" or "the number of albums" follows."""
    ascending = any(not sort.descending for sort in plan.reading.order)
    measured = {entity for each in aggregates(plan.reading) for entity in entities_in(each)}
    measured.add(grain(plan.reading, plan.catalog) or 0)
    children = [child for child in plan.children[0] if child.tie]
    if ascending or len(children) != 1 or children[0].entity.id not in measured:
        return noun  # the lowest could be one that the join leaves out
    if not aggregates(plan.reading) or not noun.modifiers or noun.before:
        return noun
    relation, inner = noun.modifiers[-1]
    bare = not (inner.modifiers or inner.name or inner.before or inner.after or inner.determiner)
    bare = bare and relation.style is Style.HAVE
    return replace(noun, modifiers=noun.modifiers[:-1]) if bare else noun


def _counts(asked: Sequence[Term], subject: Term, words: Words) -> bool:
    """Whether all that is asked for is the number of the subject's things."""
    if len(asked) != 1 or not isinstance(count := asked[0], Aggregate):
        return False
    if count.function is not Function.COUNT or not isinstance(subject, Thing):
        return False
    return count.term in (subject, None) and words.counted(count) == words.noun(subject.entity)


def _order(words: Words) -> str:
    reading = words.reading
    limit = reading.limit
    if not reading.order:
        return "" if limit is None else f"only the first {number(limit)}"
    if limit is None:
        return ", then ".join(_direction(sort, words) for sort in reading.order)
    extremes = ", then the ".join(_extreme(sort, words) for sort in reading.order)
    return f"with the {extremes}" if limit == 1 else f"the {number(limit)} with the {extremes}"


def _direction(sort: Sort, words: Words) -> str:
    if words.scale(sort.term) != "text":
        return f"{_extreme(sort, words)} first"
    return f"by {words.term(sort.term)} from {'Z to A' if sort.descending else 'A to Z'}"


def _extreme(sort: Sort, words: Words) -> str:
    subject = outline(words.reading, words.catalog).subject.entity.id
    return words.superlative(sort.term, sort.descending, of=subject)


def _in_schema_words(reading: Reading, catalog: Catalog) -> str:
    def unworded(part: object) -> object:
        if isinstance(part, Entity):
            return replace(part, noun=None, wording=None)
        if isinstance(part, Field):
            return replace(part, noun=None)
        return replace(part, wording=None) if hasattr(part, "wording") else part  # type: ignore[type-var]

    return plain(read_back(Words(rewrite(reading, unworded), catalog), worded=False))


def _with_joins(reading: Reading, catalog: Catalog) -> str:
    joins = [
        f"{reading.entity(entity.link.parent).table}.{above} = {entity.table}.{below}"
        for entity in reading.entities
        if entity.link
        for above, below in entity.link.pairs
    ]
    asked = [
        f"{reading.entity(term.entity).table}.{term.column}"
        for term in reading.outputs
        if isinstance(term, Field)
    ]
    used = ", ".join(asked + joins) or reading.root.table
    return f"{_in_schema_words(reading, catalog)} (using {used})"
