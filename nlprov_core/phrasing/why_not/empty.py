"""What the database has, where a question found nothing."""

from __future__ import annotations

from dataclasses import replace

from nlprov_core.english.forms import plural, with_article
from nlprov_core.phrasing.conditions import clause
from nlprov_core.phrasing.describe import Describer
from nlprov_core.phrasing.tree import say
from nlprov_core.phrasing.why_not.misses import sentence
from nlprov_core.phrasing.why_not.shortfalls import noun_of, unmet, values_of
from nlprov_core.phrasing.word_lists import TEXT_TESTS
from nlprov_core.phrasing.words import Words
from nlprov_core.provenance.ties import Tie
from nlprov_core.provenance.why_not.observe import Observation
from nlprov_core.query.reading import Comparison, Thing
from nlprov_core.text import Text


def no_partner(tie: Tie, words: Words) -> Text:
    owner, partner = words.noun(tie.owner.id), with_article(words.noun(tie.entity.id))
    return sentence(f"none of the {plural(owner)} is linked in that way to {partner}")


def what_there_is(seen: Observation, describer: Describer, has_others: bool) -> Text:
    """`has_others` says that other conditions narrowed the rows that were seen."""
    opening = "with the other conditions met, " * has_others
    if seen.term is None or not seen.values:
        return sentence(opening, "nothing meets “", describer.clause(seen.condition, True), "”")
    own = isinstance(seen.term, Thing) and seen.term == describer.plan.subject.term
    noun = describer.words.term(seen.term) if own else noun_of(seen.term, describer)
    had = values_of(seen, describer)
    if seen.nearest:
        ending = unmet(seen.condition, describer)
        return sentence(opening, f"the nearest {noun} is ", had, ending)
    if seen.values == ((None,) * len(seen.values[0]),):
        return sentence(opening, f"the {noun} is always missing")
    test = seen.condition
    if isinstance(test, Comparison) and test.operator in TEXT_TESTS:
        every = f"every known {noun}" if test.negated else f"no {noun}"
        return sentence(opening, clause(replace(test, negated=False), describer.words, every))
    negated = isinstance(test, Comparison) and test.negated
    ending = say() if negated else unmet(test, describer)
    if seen.count == 1:
        return sentence(opening, f"the only {noun} is ", had, ending)
    return sentence(opening, f"the {plural(noun)} are ", had, ending)
