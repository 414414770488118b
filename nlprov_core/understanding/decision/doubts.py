"""What must be asked before a Reading is trusted, and what must be said beside its answers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from nlprov_core.english.forms import conjugate, plural, with_article
from nlprov_core.query.reading import AnyOf, Comparison, Operator
from nlprov_core.query.walk import find_all
from nlprov_core.understanding.attachment.assemble import Candidate
from nlprov_core.understanding.attachment.block import Site
from nlprov_core.understanding.attachment.items import Item
from nlprov_core.understanding.meaning import Job
from nlprov_core.understanding.mentions.words import Question, Word, WordClass
from nlprov_core.understanding.ranking.leftovers import Excuse, leftovers

_ACCOUNTED_FOR = (Excuse.SAID, Excuse.IDLE, Excuse.GROUNDED, Excuse.LIGHT)
_FAR = 3  # joins


@dataclass(frozen=True)
class Doubts:
    unknown: tuple[str, ...]  # as typed
    questions: tuple[str, ...]  # sentences; any of them stops an answer
    notes: tuple[str, ...]


def doubts_of(candidate: Candidate) -> Doubts:
    site = candidate.site
    question = site.evidence.question
    unread = [word for word, excuse in leftovers(candidate) if not _is_excused(word, excuse)]
    unknown = tuple(dict.fromkeys(runs(unread, question)))
    questions = [*site.doubts, *(item.use.doubt for item in site.items if item.use.doubt)]
    if unknown:
        questions.insert(0, _other_verb(unread, site) or f"I could not place {quoted(unknown)}")
    notes: list[str] = []
    for item in site.items:
        if item.use.loose and item.act.job is not Job.ECHO:
            (questions if _is_shaky(item, site) else notes).append(_taken_to_mean(item, site))
        elif item.use.shaky:
            questions.append(f"No value is exactly “{site.span(item).text}”")
        elif noun := _far_title(item, site):
            questions.append(f"I only know “{site.span(item).text}” as {with_article(noun)}")
    if _drops_an_alternative(candidate):
        questions.append("I could not tell what “or” applies to, so I left it out")
    return Doubts(unknown, _sentences(questions), _sentences(notes))


def quoted(words: Sequence[str]) -> str:
    """
    >>> quoted(["won", "Grammy"])
    '“won” or “Grammy”'
    """
    *most, last = (f"“{word}”" for word in words)
    return f"{', '.join(most)} or {last}" if most else last


def _is_shaky(item: Item, site: Site) -> bool:
    """A verb that is like a table is harmless where another word names that table for sure."""
    node = next((node for node in site.nodes if item in node.items), None)
    sure = [i.act.ref for i in node.items if not i.use.loose] if node else []
    return item.use.shaky or (item.is_verb and item.act.ref not in sure)


def _far_title(item: Item, site: Site) -> str | None:
    """Among thousands of titles, one is bound to look like the place in "customers in Brasil"."""
    node = next((node for node in site.nodes if node.items == [item]), None)
    if node is None or item.tag != "value" or not item.follows("in", "from", "at"):
        return None
    table, root = site.catalog.tables[node.table], site.nodes[0]
    is_far = any(other is node for _, _, other in root.walk()) and len(root.route(node)) >= _FAR
    has_verb = any(word.kind is WordClass.VERB for word in site.evidence.question.words)
    return table.noun if table.titled and is_far and not has_verb else None


def _drops_an_alternative(candidate: Candidate) -> bool:
    if not any(
        item.connector == "or" and item.act.job is Job.TEST for item in candidate.site.items
    ):
        return False
    tests = find_all(candidate.reading, Comparison)
    is_list = any(test.operator is Operator.EQUALS and len(test.operands) > 1 for test in tests)
    return not (is_list or find_all(candidate.reading, AnyOf) or any(t.negated for t in tests))


def _is_excused(word: Word, excuse: Excuse) -> bool:
    return excuse in _ACCOUNTED_FOR or (excuse is Excuse.SIMILAR and word.kind is WordClass.CONTENT)


def runs(words: Sequence[Word], question: Question) -> Iterator[str]:
    for _, run in groupby(enumerate(words), key=lambda pair: pair[1].index - pair[0]):
        indexes = [word.index for _, word in run]
        yield question.span(indexes[0], indexes[-1] + 1).text


def _other_verb(unread: Sequence[Word], site: Site) -> str | None:
    """Names the verb that is true of a join, where the question used another."""
    word = unread[0]
    if len(unread) > 1 or word.verb is None or word.kind is not WordClass.VERB:
        return None
    placed = [(item, node) for node in site.nodes for item in node.items]
    before = [node for item, node in placed if item.end <= word.index]
    after = [node for item, node in placed if item.start > word.index]
    if not (before and after) or after[0] not in (node for _, _, node in before[-1].walk()):
        return None
    for verb in site.evidence.links.verbs_along(before[-1].path(after[0])):
        if not (verb.preposition or verb.passive):
            doer = site.catalog.tables[verb.path[0].source]
            done = plural(site.catalog.tables[verb.path[-1].destination].noun)
            who = "who" if doer.person else f"which {plural(doer.noun)}"
            known, asked = conjugate(verb.verb, "VBD"), conjugate(word.verb, "VBD")
            return f"I know {who} {known} {done}, not {who} {asked} them"
    return None


def _taken_to_mean(item: Item, site: Site) -> str:
    ref = item.act.ref
    assert ref is not None
    table = site.catalog.tables[ref.table]
    if ref.column:
        meant = f"the {table.noun}'s {table.columns[ref.column].noun}"
    else:
        meant = plural(ref.via.role if ref.via and ref.via.role else table.noun)
    start, end = item.use.head or (item.use.start, item.use.end)
    return f"I took “{site.evidence.question.span(start, end).text}” to mean {meant}"


def _sentences(clauses: Sequence[str]) -> tuple[str, ...]:
    return tuple(f"{clause}." for clause in dict.fromkeys(clauses))
