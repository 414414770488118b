"""Replies to questions that have no Reading. Each says what can be asked instead."""

from __future__ import annotations

import re
from collections.abc import Sequence

from nlprov_core.catalog import Catalog
from nlprov_core.catalog.model import Table
from nlprov_core.english.forms import plural
from nlprov_core.errors import NotUnderstood
from nlprov_core.understanding.decision.doubts import quoted, runs
from nlprov_core.understanding.lexicon.cues import LATER_RANKS, UNCOMPUTED, Signal
from nlprov_core.understanding.lexicon.function_words import REQUEST_OPENINGS
from nlprov_core.understanding.lexicon.verbs import CHANGES, LIGHT
from nlprov_core.understanding.mentions.pipeline import Mentions
from nlprov_core.understanding.mentions.relatedness import Tie
from nlprov_core.understanding.mentions.words import WordClass

LONGEST_QUESTION = 1000  # characters
MOST_WORDS = 80
MOST_LISTED = 8
MOST_UNKNOWN = 4
_EMPTY = (WordClass.FUNCTION, WordClass.FILLER, WordClass.NEGATION)


def check_length(question: str) -> None:
    if len(question) > LONGEST_QUESTION or len(re.findall(r"\w+", question)) > MOST_WORDS:
        raise NotUnderstood(
            f"That question is too long for me. Ask it in at most {MOST_WORDS} words "
            f"and {LONGEST_QUESTION:,} characters."
        )


def check_not_a_change(mentions: Mentions) -> None:
    """Refuses an order such as "delete all invoices", but not "update date of each order"."""
    words = mentions.question.words
    for at, word in enumerate(words):
        earlier = (w.lower for w in words[:at] if w.sentence == word.sentence)
        is_order = all(w in REQUEST_OPENINGS for w in earlier) or words[at - 1].lower == ";"
        if word.lower in CHANGES and is_order and word.kind is not WordClass.QUOTED:
            is_name = any(m.start == at and m.whole and m.tie is Tie.SAME for m in mentions.names)
            if not (is_name or any(m.start == at < m.end - 1 for m in mentions.values)):
                raise NotUnderstood(
                    f"I only read this database, so I can't {word.lower} anything. "
                    "Ask me a question about the data instead."
                )


def check_is_computed(unknown: Sequence[str], mentions: Mentions) -> None:
    """Offering the rest of "median price" or "second longest" would only mislead."""
    unread = {word for run in unknown for word in run.lower().split()}
    ranked = {cue.start for cue in mentions.cues if cue.cue.signal is Signal.SUPERLATIVE}
    for word in mentions.question.words:
        if word.lower in unread and word.lower in UNCOMPUTED:
            raise NotUnderstood(
                f"I can't work out “{word.text}”. I can count, add up and average, "
                "and find the highest and the lowest."
            )
        is_stored = any(value.has(word) and not value.guessed for value in mentions.values)
        if word.lower in LATER_RANKS and word.index + 1 in ranked and not is_stored:
            superlative = mentions.question.words[word.index + 1].text
            raise NotUnderstood(
                f"I can't pick out the {word.text} {superlative} alone. "
                f"Ask for “the {LATER_RANKS[word.lower]} {superlative} …” to see them in order."
            )


def not_understood(
    unknown: Sequence[str], catalog: Catalog, table: Table | None = None, strange: bool = True
) -> NotUnderstood:
    """Words that are not `strange` have a meaning here, but fit no Reading."""
    cause = "I couldn't find a question about this database in that."
    if unknown:
        words = quoted(unknown[:MOST_UNKNOWN])
        cause = f"I don't know {words}." if strange else f"I can't fit {words} into a question."
    return NotUnderstood(f"{cause} {what_is_known(catalog, table)}", unknown)


def strange_words(mentions: Mentions) -> list[str]:
    """The words that mean nothing at all here."""
    known = mentions.understood
    words = mentions.question.words
    strange = [word for word in words if word.index not in known and word.kind not in _EMPTY]
    return list(dict.fromkeys(runs([w for w in strange if w.verb not in LIGHT], mentions.question)))


def what_is_known(catalog: Catalog, table: Table | None) -> str:
    if table is None:
        tables = sorted(catalog.tables.values(), key=lambda t: -len(catalog.steps(t.name)))
        return f"I can answer about {_listed([plural(t.noun) for t in tables if not t.is_link])}."
    own = [column.noun for column in table.columns.values() if not column.identifier]
    linked = (
        other.noun if step.forward else plural(other.noun)
        for step in catalog.steps(table.name)
        if not (other := catalog.tables[step.destination]).is_link and other is not table
    )
    known = _listed([*own, *linked] or [column.noun for column in table.columns.values()])
    return f"For {plural(table.noun)} I know: {known}."


def _listed(nouns: Sequence[str]) -> str:
    nouns = list(dict.fromkeys(nouns)) or ["nothing yet"]
    if len(nouns) > MOST_LISTED:
        return f"{', '.join(nouns[:MOST_LISTED])} and more"
    return f"{', '.join(nouns[:-1])} and {nouns[-1]}" if len(nouns) > 1 else nouns[0]
