"""The words that a Reading does not use, and whether it accounts for them anyway."""

from __future__ import annotations

from collections.abc import Iterator
from enum import StrEnum

from nlprov_core.catalog.model import Kind, Path, StoredValue
from nlprov_core.query.reading import is_measure
from nlprov_core.understanding.attachment.assemble import Candidate
from nlprov_core.understanding.attachment.block import Site
from nlprov_core.understanding.attachment.graph import Node
from nlprov_core.understanding.lexicon import idle_words
from nlprov_core.understanding.lexicon.verbs import DATING, LIGHT
from nlprov_core.understanding.meaning import Job
from nlprov_core.understanding.mentions.relatedness import Tie
from nlprov_core.understanding.mentions.words import Word, WordClass

_MEANINGFUL = frozenset(WordClass) - {WordClass.FUNCTION, WordClass.FILLER, WordClass.NEGATION}


class Excuse(StrEnum):
    SAID = "said"  # the word of a table or column that the Reading uses
    IDLE = "idle"  # asks for what the Reading does anyway
    GROUNDED = "grounded"  # a verb that is true of its joins or columns
    LIGHT = "light"  # a verb that claims nothing
    SIMILAR = "similar"
    FAR = "far"
    NONE = "none"


def leftovers(candidate: Candidate) -> Iterator[tuple[Word, Excuse]]:
    site, phrases = candidate.site, candidate.parse.phrases
    used = {index for phrase in phrases for index in range(phrase.start, phrase.end)}
    used -= {index for phrase in phrases for index in phrase.passed}
    words = site.evidence.question.words
    unused = (word for word in words if word.index not in used)
    if left := [word for word in unused if word.kind in _MEANINGFUL or _is_link_verb(word, site)]:
        nouns = _nouns(site)
        yield from ((word, _excuse(word, candidate, nouns)) for word in left)


def _is_link_verb(word: Word, site: Site) -> bool:
    """ "Report" is idle talk, unless things here report *to* one another."""
    following = site.evidence.question.lower(word.index + 1)
    return word.kind is WordClass.FILLER and any(
        verb.verb == word.verb and verb.preposition == following for verb in site.catalog.verbs
    )


def _excuse(word: Word, candidate: Candidate, nouns: set[str]) -> Excuse:
    site = candidate.site
    if word.kind is WordClass.FILLER:  # a link's own verb, which nothing else may stand in for
        return Excuse.GROUNDED if _is_along_a_join(word, site) else Excuse.NONE
    ties = site.evidence.links.relatedness.ties(word.stem)
    tie = min((tie for noun, tie in ties.items() if noun in nouns), default=None)
    if word.stem in nouns or (tie is not None and tie <= Tie.TYPO):
        return Excuse.SAID
    if word.kind is not WordClass.QUOTED and _is_idle(word, candidate):
        return Excuse.IDLE
    if word.verb and word.kind is not WordClass.QUOTED:
        if _is_grounded(word, site):
            return Excuse.GROUNDED
        if word.verb in LIGHT:
            return Excuse.LIGHT
    if tie is None or tie is Tie.FAINT:
        return Excuse.NONE
    if tie <= Tie.VERB:
        return Excuse.GROUNDED
    return Excuse.SIMILAR if tie <= Tie.CLOSE else Excuse.FAR


def _is_along_a_join(word: Word, site: Site) -> bool:
    keys = {step.key for node in site.nodes for step, _ in node.edges}
    verbs = (verb for verb in site.catalog.verbs if verb.verb == word.verb)
    return any(step.key in keys for verb in verbs for step in verb.path)


def _is_idle(word: Word, candidate: Candidate) -> bool:
    reading, site = candidate.reading, candidate.site
    question = site.evidence.question
    before, after = question.lower(word.index - 1), question.lower(word.index + 1)
    if word.lower in idle_words.DISTRIBUTING:
        return bool(reading.identity)
    if word.lower in idle_words.TOTALLING:
        return any(item.act.function for item in site.items) or is_measure(reading.outputs[0])
    if word.lower in idle_words.ORDERING:
        return bool(reading.order)
    if word.stem in idle_words.PEOPLE:
        return any(site.catalog.tables[node.table].person for node in site.nodes)
    if word.lower == "least":
        return before == "at" and after in ("one", "a", "an")
    if word.lower == "place":
        return question.words[word.index - 1].verb == "take"
    refs = (i.act.ref for i in site.items if i.use.head and i.use.head[1] == word.index)
    ref = next(refs, None)
    tails = idle_words.AFTER_A_COLUMN if ref and ref.column else idle_words.AFTER_A_TABLE
    return ref is not None and word.stem in tails


def _is_grounded(word: Word, site: Site) -> bool:
    evidence = site.evidence
    named = [node for node in site.nodes if node.named_by or len(node.edges) == 1]
    for start in named:
        paths: dict[Node, Path] = {start: ()}
        for parent, step, end in start.walk():
            path = paths[end] = (*paths[parent], step)
            if end in named and start.id < end.id and evidence.grounds(word, path):
                return True
    # The date of an invoice does not say when its tracks were released.
    spoken_of = (node for node in site.nodes if len(node.items) > 1 or node.id == 0)
    columns = (item.act.ref for node in spoken_of for item in node.items if item.act.ref)
    kinds = {site.catalog.column(r.table, r.column).kind for r in columns if r.column}
    return word.verb in DATING and bool(kinds & {Kind.DATE, Kind.YEAR})


def _nouns(site: Site) -> set[str]:
    links = site.evidence.links
    nouns: set[str] = set()
    for node in site.nodes:
        nouns |= links.words_of_rows(node.table)
        for step, _ in node.edges:
            if step.key.role:
                nouns |= links.words_of_key(step)
    for item in site.items:
        ref = item.act.ref
        if ref and ref.column and item.act.job is not Job.ECHO:
            nouns |= links.words_of_column(ref.table, ref.column)
        for value in item.act.operands:
            if isinstance(value, StoredValue):
                nouns.update(word for _, said in value.parts for word in said[0].lower().split())
    return nouns
