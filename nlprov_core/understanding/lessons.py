"""Words that people have taught: "clients means customers".

A lesson is put in the word's place before the question is read, so sentences use the meaning.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from nlprov_core.catalog import Catalog, fold
from nlprov_core.english.forms import conjugate, lemmas, plural, singular
from nlprov_core.errors import NotUnderstood
from nlprov_core.understanding.decision.doubts import quoted
from nlprov_core.understanding.decision.refusals import strange_words, what_is_known
from nlprov_core.understanding.mentions.pipeline import Mentions
from nlprov_core.understanding.mentions.relatedness import Tie
from nlprov_core.understanding.mentions.words import Word, WordClass

if TYPE_CHECKING:
    from nlprov_core.english.embeddings import Embedder

LONGEST_WORD = 4  # words
LONGEST_MEANING = 200  # characters
_GRAMMAR = (WordClass.FUNCTION, WordClass.NEGATION)


@dataclass(frozen=True)
class Taught:
    text: str
    notes: tuple[str, ...] = ()


def taught(
    question: str, lessons: Mapping[str, str], mark: Callable[[str], Mentions], catalog: Catalog
) -> Taught:
    """The question with its taught words replaced, except in quotes and inside longer values."""
    if not lessons:
        return Taught(question)
    known = {key_of(word): meaning for word, meaning in lessons.items()}
    mentions = mark(question)
    words, parts, notes = mentions.question.words, [], []
    at = done = 0
    while at < len(words):
        size, meaning = next(_lessons_at(mentions, at, known), (1, None))
        if meaning:
            first, last = words[at], words[at + size - 1]
            meaning = _in_form_of(last, meaning, catalog)
            parts += [question[done : first.start], meaning]
            notes.append(f"As taught, “{question[first.start : last.end]}” means {meaning}.")
            done = last.end
        at += size
    return Taught("".join((*parts, question[done:])), tuple(dict.fromkeys(notes)))


def key_of(word: str) -> str:
    """One spelling for all forms of a taught word.

    >>> key_of("Big Spenders"), key_of("penned")
    ('big spender', 'pen')
    """
    folded = fold(word)
    forms = lemmas(folded)
    return forms["VERB"][0] if "VERB" in forms and "NOUN" not in forms else singular(folded)


def check_lesson(
    word: str, meaning: str, mark: Callable[[str], Mentions], catalog: Catalog
) -> None:
    """Raises NotUnderstood if the lesson would do harm, or no good."""
    if len(meaning) > LONGEST_MEANING:
        raise NotUnderstood(f"A meaning may have at most {LONGEST_MEANING} characters.")
    own, meant = mark(word), mark(meaning)
    words = own.question.words
    if not fold(word) or len(words) > LONGEST_WORD:
        raise NotUnderstood(f"Teach me one word, or a phrase of up to {LONGEST_WORD}.")
    is_grammar = all(w.kind in _GRAMMAR or w.lower.isdigit() for w in words) or any(
        (cue.start, cue.end) == (0, len(words)) and not cue.cue.scale for cue in own.cues
    )
    is_name = any(
        (name.start, name.end) == (0, len(words)) and name.whole and name.tie is Tie.SAME
        for name in own.names
    )
    if is_grammar or is_name:
        raise NotUnderstood(f"“{word}” already has a meaning here, so I will leave it as it is.")
    verbs = {verb.verb for verb in catalog.verbs}
    is_verb = any(w.verb in verbs for w in meant.question.words)
    strange = [] if is_verb and len(meant.question.words) < 3 else strange_words(meant)
    if strange or not (meant.understood or is_verb):
        raise NotUnderstood(
            f"I don't know {quoted(strange or [meaning])} either. {what_is_known(catalog, None)}"
        )


def meanings(word: str, catalog: Catalog, embedder: Embedder | None) -> list[str]:
    """Every table and column that a word could be taught to mean, the likeliest first."""
    tables = [table for table in catalog.tables.values() if not table.is_link]
    columns = (c for table in tables for c in table.columns.values() if not c.identifier)
    nouns = list(dict.fromkeys([*(plural(t.noun) for t in tables), *(c.noun for c in columns)]))
    if embedder is None:
        return nouns
    likeness = dict(zip(nouns, embedder.embed(nouns) @ embedder.embed([word])[0], strict=True))
    return sorted(nouns, key=lambda noun: -likeness[noun])


def _lessons_at(mentions: Mentions, at: int, known: Mapping[str, str]) -> Iterator[tuple[int, str]]:
    words = mentions.question.words
    for end in range(min(at + LONGEST_WORD, len(words)), at, -1):
        run = words[at:end]
        meaning = known.get(key_of(mentions.question.span(at, end).text))
        is_bare = all(any(map(str.isalnum, w.text)) for w in (run[0], run[-1]))
        in_a_value = any(
            not value.guessed and value.start <= at and end <= value.end
            for value in mentions.values
            if value.end - value.start > end - at
        )
        if meaning and is_bare and not in_a_value and run[0].kind is not WordClass.QUOTED:
            yield end - at, meaning


def _in_form_of(typed: Word, meaning: str, catalog: Catalog) -> str:
    """ "client" is a customer, where "clients" are customers."""
    lower = meaning.lower()
    nouns = {
        n for t in catalog.tables.values() for n in (t.noun, *(c.noun for c in t.columns.values()))
    }
    if singular(lower) in nouns:
        return plural(singular(lower)) if typed.is_plural else singular(lower)
    verb = next(iter(lemmas(lower).get("VERB", ())), None)
    if verb and typed.kind is WordClass.VERB and typed.lower == typed.verb:
        return verb
    return conjugate(verb, "VBD") if verb == lower and typed.lower.endswith("ed") else meaning
