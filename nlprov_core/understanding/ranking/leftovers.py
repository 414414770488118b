"""The words that a Reading does not use, and whether it accounts for them anyway."""

from __future__ import annotations

from collections.abc import Iterator
from enum import StrEnum

from nlprov_core.catalog.model import Kind, StoredValue
from nlprov_core.understanding.attachment.assemble import Candidate
from nlprov_core.understanding.attachment.block import Site
from nlprov_core.understanding.lexicon.verbs import DATING, LIGHT
from nlprov_core.understanding.meaning import Job
from nlprov_core.understanding.mentions.relatedness import Tie
from nlprov_core.understanding.mentions.words import Word, WordClass

_MEANINGFUL = frozenset(WordClass) - {WordClass.FUNCTION, WordClass.FILLER, WordClass.NEGATION}


class Excuse(StrEnum):
    SAID = "said"  # the word of a table or column that the Reading uses
    GROUNDED = "grounded"  # a verb that is true of its joins or columns
    LIGHT = "light"  # a verb that claims nothing
    SIMILAR = "similar"
    FAR = "far"
    NONE = "none"


def leftovers(candidate: Candidate) -> Iterator[tuple[Word, Excuse]]:
    site = candidate.site
    used = {
        index for phrase in candidate.parse.phrases for index in range(phrase.start, phrase.end)
    }
    used -= {index for phrase in candidate.parse.phrases for index in phrase.passed}
    left = [
        w for w in site.evidence.question.words if w.index not in used and w.kind in _MEANINGFUL
    ]
    if left:
        nouns = _nouns(site)
        yield from ((word, excuse(word, site, nouns)) for word in left)


def excuse(word: Word, site: Site, nouns: set[str] | None = None) -> Excuse:
    links = site.evidence.links
    nouns = _nouns(site) if nouns is None else nouns
    ties = links.relatedness.ties(word.stem)
    tie = min((tie for noun, tie in ties.items() if noun in nouns), default=None)
    if word.stem in nouns or (tie is not None and tie <= Tie.TYPO):
        return Excuse.SAID
    if word.verb and word.kind is not WordClass.QUOTED:
        if _is_grounded(word, site):
            return Excuse.GROUNDED
        if word.verb in LIGHT:
            return Excuse.LIGHT
    if tie is None or tie is Tie.FAINT:
        return Excuse.NONE
    return (
        Excuse.GROUNDED if tie <= Tie.VERB else Excuse.SIMILAR if tie <= Tie.CLOSE else Excuse.FAR
    )


def _is_grounded(word: Word, site: Site) -> bool:
    links = site.evidence.links
    named = [node for node in site.nodes if node.named_by or len(node.edges) == 1]
    for start in named:
        for _, _, end in start.walk():
            if end in named and start.id < end.id and links.grounds(word, start.path(end)):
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
        nouns |= links.words_of_table(node.table)
        for step, _ in node.edges:
            nouns |= links.words_of_key(step)
    for item in site.items:
        ref = item.act.ref
        if ref and ref.column and item.act.job is not Job.ECHO:
            nouns |= links.words_of_column(ref.table, ref.column)
        for value in item.act.operands:
            if isinstance(value, StoredValue):
                nouns.update(word for _, said in value.parts for word in said[0].lower().split())
    return nouns
