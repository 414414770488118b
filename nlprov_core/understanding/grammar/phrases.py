"""Every phrase that the grammar finds in a question, scored in its context."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

from nlprov_core.understanding.grammar.chart import ByStart, Chart
from nlprov_core.understanding.grammar.conditions import Conditions
from nlprov_core.understanding.grammar.heads import heads
from nlprov_core.understanding.grammar.nominals import Nominals
from nlprov_core.understanding.grammar.outputs import outputs
from nlprov_core.understanding.grammar.predicates import Predicates, literals
from nlprov_core.understanding.grammar.qualifiers import kinds, qualifiers
from nlprov_core.understanding.grammar.rankings import rankings
from nlprov_core.understanding.lexicon.function_words import DETERMINERS
from nlprov_core.understanding.meaning import Features, Phrase, Ref, weigh
from nlprov_core.understanding.mentions.words import Question

MOST_PER_SPAN = 9
MOST_PER_TAG = 4
_SILENT = DETERMINERS | {'"', "'"}


def find_phrases(chart: Chart, bonus: Callable[[Phrase], float] | None = None) -> ByStart[Phrase]:
    """`bonus` lets training steer the search toward a known Reading."""
    bare, numbers = heads(chart), literals(chart)
    simple = qualifiers(chart, bare, numbers)
    nominals = Nominals(chart, bare, ByStart(simple))
    conditions = Conditions(chart, nominals, Predicates(chart, nominals, numbers))
    found = [
        *outputs(chart, nominals),
        *rankings(chart, nominals, numbers),
        *conditions.phrases(),
        *kinds(chart),
        *(Phrase(p.start, p.end, p.uses, p.tag, p.features) for p in simple),
    ]
    spans: defaultdict[tuple[int, int], list[Phrase]] = defaultdict(list)
    contexts: dict[tuple[int, int, str], tuple[Features, float]] = {}
    for phrase in _without_idle_echoes(found):
        key = (phrase.start, phrase.end, phrase.tag)
        if key not in contexts:
            context = _context(chart.question, phrase)
            contexts[key] = (context, weigh(context, chart.weights))
        context, score = contexts[key]
        phrase.score = score + weigh(phrase.features, chart.weights)
        phrase.score += bonus(phrase) if bonus else 0.0
        phrase.features += context
        spans[phrase.start, phrase.end].append(phrase)
    return ByStart(phrase for rivals in spans.values() for phrase in _best(rivals))


def _without_idle_echoes(phrases: list[Phrase]) -> Iterator[Phrase]:
    """A column may only be an echo if some other words can put it to work."""
    spans: defaultdict[Ref | None, set[tuple[int, int]]] = defaultdict(set)
    for phrase in phrases:
        for use in phrase.uses:
            spans[use.act.ref].add((phrase.start, phrase.end))
    for phrase in phrases:
        others = spans[phrase.uses[0].act.ref]
        is_idle = phrase.tag == "echo" and "echo:label" not in phrase.features
        if not is_idle or any(b <= phrase.start or a >= phrase.end for a, b in others):
            yield phrase


def word_before(question: Question, index: int) -> str:
    """The nearest earlier word that is not an article or a quotation mark."""
    index -= 1
    while question.lower(index) in _SILENT:
        index -= 1
    return question.lower(index)


def _context(question: Question, phrase: Phrase) -> Features:
    tag = phrase.tag
    last_sentence = question.words[-1].sentence
    sentence = question.words[phrase.start].sentence
    return (
        f"tag:{tag}",
        f"{tag}<{question.lower(phrase.start - 1)}",
        f"{tag}<<{word_before(question, phrase.start)}",
        f"{tag}>{question.lower(phrase.end)}",
        f"{tag}:sentence:{min(sentence, 1)}:{sentence < last_sentence}",
    )


def _best(rivals: Iterable[Phrase]) -> list[Phrase]:
    kept: dict[object, Phrase] = {}
    tags: defaultdict[str, int] = defaultdict(int)
    for phrase in sorted(rivals, key=lambda phrase: -phrase.score):
        acts = tuple(use.act for use in phrase.uses)
        if acts not in kept and tags[phrase.tag] < MOST_PER_TAG:
            kept[acts] = phrase
            tags[phrase.tag] += 1
            if len(kept) == MOST_PER_SPAN:
                break
    return list(kept.values())
