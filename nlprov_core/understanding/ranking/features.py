"""Features of a whole Reading: its shape, and the words that it leaves over."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from nlprov_core.query.reading import (
    Aggregate,
    AllOf,
    Comparison,
    Field,
    Operator,
    Reading,
    Term,
    Thing,
    is_measure,
)
from nlprov_core.understanding.attachment.assemble import Candidate
from nlprov_core.understanding.attachment.block import Site
from nlprov_core.understanding.attachment.items import Item
from nlprov_core.understanding.lexicon.function_words import BE
from nlprov_core.understanding.meaning import Features, Job
from nlprov_core.understanding.mentions.words import WordClass
from nlprov_core.understanding.ranking.leftovers import Excuse, leftovers

_ANNOUNCING = frozenset({",", ".", "?", ";", "which", "what", "how", "their"})


def local_features(candidate: Candidate) -> Features:
    """Those that the search and the assembly weigh as they go."""
    return (*candidate.parse.features, *candidate.site.chooser.features)


def whole_features(candidate: Candidate) -> Features:
    reading, site = candidate.reading, candidate.site
    found = [
        *_outputs(reading, site),
        *_jobs(site.items),
        *_repeats(site.items),
        *_tables(reading, site),
        *_left_over(candidate),
    ]
    return tuple(["=" + feature for feature in found])


def _left_over(candidate: Candidate) -> Iterator[str]:
    links = candidate.site.evidence.links
    for word, why in leftovers(candidate):
        yield f"left:{word.kind}:{why}"
        is_unread = why in (Excuse.NONE, Excuse.FAR, Excuse.SIMILAR) and word.verb
        tables = links.catalog.tables
        is_recorded = word.kind is WordClass.FILLER or any(
            links.is_record_of(word, table) for table in tables if is_unread
        )
        if is_unread and is_recorded:
            yield "left:a verb that a table records"


def _sort_of(term: Term, reading: Reading, site: Site) -> str:
    if isinstance(term, Aggregate):
        return "count" if term.function == "count" else "measure"
    if not isinstance(term, Thing | Field):
        return term.kind
    table = site.catalog.tables[reading.entity(term.entity).table]
    if isinstance(term, Thing):
        return "thing" if table.named else "link" if table.is_link else "unnamed thing"
    return "key" if term.column in table.key else "field"


def _outputs(reading: Reading, site: Site) -> Iterator[str]:
    sorts = [_sort_of(term, reading, site) for term in reading.outputs]
    shape = "+".join(sorted(set(sorts)))
    question = site.evidence.question
    opening = question.lower(0)
    yield f"outputs:{shape}"
    yield f"outputs:{shape}:{opening if opening in ('which', 'who', 'how', 'count') else ''}"
    grouped = bool(reading.having) or any(is_measure(sort.term) for sort in reading.order)
    yield f"outputs:{shape}:{grouped}:{reading.limit is not None}"
    shown = [item for item in site.items if item.act.job in (Job.SHOW, Job.SHOW_ALL)]
    joints = sum(word.lower in ("and", ",") for word in question.words)
    yield f"shown:{min(len(shown), 4)}:joints:{min(joints, 3)}"
    for earlier, later in pairwise(shown):
        between = question.words[earlier.end : later.start]
        is_listed = any(word.lower in ("and", ",", "with", "as") for word in between)
        apart = question.words[later.start].sentence != question.words[earlier.start].sentence
        if earlier.start != later.start:
            yield f"next output:{is_listed}:{apart}"
            yield f"next output:{is_listed}:{apart}:{earlier.tag}+{later.tag}"
            if earlier.act.ref and later.act.ref:
                yield f"next output:same table:{earlier.act.ref.table == later.act.ref.table}"
    if shown:
        has_sentences = question.words[-1].sentence > 0
        yield f"items before an output:{min(site.items.index(shown[0]), 3)}:{has_sentences}"
        yield from _first_output(shown[0], site)
    for item in shown:
        yield from _owner(item, site)
    fixed = {
        test.term
        for part in reading.conditions
        for test in (part.conditions if isinstance(part, AllOf) else (part,))
        if isinstance(test, Comparison) and test.operator is Operator.EQUALS
        if len(test.operands) == 1 and not test.negated
    }
    for term in reading.outputs:
        parts: set[Term] = {term}
        if isinstance(term, Thing):
            label = site.catalog.tables[reading.entity(term.entity).table].label
            parts = {Field(term.entity, column) for column in label}
        if parts <= fixed:
            yield f"shows what it fixes:{len(reading.outputs) == 1}"
    if len(sorts) > 1 and {"count", "measure"} & {*sorts} and reading.identity:
        by_each = any(item.act.job is Job.EACH for item in site.items)
        yield f"grouped:{by_each}:{site.says('each', 'per', 'every', 'different')}"
    if reading.identity and any(map(is_measure, reading.outputs)):
        measured = [t.term for t in reading.outputs if isinstance(t, Aggregate)]
        yield from ("groups by what it measures" for term in measured if term in reading.identity)
        roots = {Thing(reading.root.id), *_unique_fields(reading, site)}
        if len(reading.entities) == 1 and roots & {*reading.identity}:
            yield "groups of one row"


def _first_output(first: Item, site: Site) -> Iterator[str]:
    """What is asked for comes first, unless something announces it: "For each X, show Y"."""
    words = site.evidence.question.words
    nouns = [end for end in site.evidence.table_ends if end <= first.start]
    if nouns and not first.act.function:
        between = words[nouns[0] : first.start + 1]
        is_announced = any(w.lower in _ANNOUNCING or w.kind is WordClass.FILLER for w in between)
        is_compound = all(word.kind is not WordClass.FUNCTION for word in between)
        is_possessed = site.evidence.question.lower(first.start - 1) in ("'s", "'", "and")
        yield f"asked for late:{is_announced}:{is_compound or is_possessed}"
    if words[0].lower in ("who", "when", "where") and first.start > 0:
        is_fronted = words[0].lower == "who" and site.evidence.question.lower(1) in BE
        yield f"{words[0].lower} unanswered:{is_fronted}"
    ref = first.act.ref
    noun = next((i for i in site.items if i.start == first.end and i.act.job is Job.NAME), None)
    if ref and ref.column and noun and not noun.is_verb and not first.act.function:
        yield f"column before a noun:{site.catalog.column(ref.table, ref.column).kind}"


def _owner(shown: Item, site: Site) -> Iterator[str]:
    """Whether a column belongs to the table that is named after it, or else before it."""
    ref = shown.act.ref
    if ref is None or ref.column is None:
        return
    tables = [i for i in site.items if i.act.ref and not i.act.ref.column and not i.is_verb]
    later = next((i for i in tables if i.start >= shown.end), None)
    is_owned = later is not None and later.follows("of", "for")
    owner = later if is_owned else next((i for i in tables if i.end <= shown.start), None)
    if owner and owner.act.ref:
        is_own = owner.act.ref.table == ref.table
        has_one = ref.column in site.catalog.tables[owner.act.ref.table].columns
        is_bare = shown.end - shown.start == 1
        yield f"owner:{is_owned}:{is_own}:{is_bare}"
        yield f"owner:{is_own}:has one:{has_one}"


def _unique_fields(reading: Reading, site: Site) -> Iterator[Term]:
    table = site.catalog.tables[reading.root.table]
    return (Field(reading.root.id, name) for name, c in table.columns.items() if c.unique)


def _jobs(items: list[Item]) -> Iterator[str]:
    jobs = Counter(item.act.job for item in items)
    measured = any(item.act.function for item in items)
    for job in (Job.LIMIT, Job.DIRECTION):
        if jobs[job]:
            yield f"{job} with:{bool(jobs[Job.BEST])}:{bool(jobs[Job.SORT])}"
    if jobs[Job.SORT]:
        yield f"sort with:{[bool(jobs[job]) for job in (Job.BEST, Job.DIRECTION, Job.LIMIT)]}"
    if jobs[Job.EACH]:
        yield f"each with:{measured}:{bool(jobs[Job.BEST])}:{min(jobs[Job.EACH], 2)}"
    for earlier, later in pairwise(items):
        if later.connector in ("or", "and", "but"):
            yield f"joined by {later.connector}:{earlier.act.job}+{later.act.job}"
        if later.negation:
            yield f"negated:{later.tag}"


def _repeats(items: list[Item]) -> Iterator[str]:
    """Columns that are spoken of twice, and echoes of columns that do no work."""
    for at, item in enumerate(items):
        ref = item.act.ref
        if ref is None:
            continue
        twins = [o for o in items if o is not item and o.act.ref == ref]
        if item.act.job is Job.ECHO:
            works = next((o for o in twins if o.act.job is not Job.ECHO), None)
            yield f"echo of:{works.tag if works else None}"
        elif earlier := next(
            (o for o in items[:at] if o in twins and o.act.job is not Job.ECHO), None
        ):
            same = earlier.act.function is item.act.function
            yield f"again:{earlier.act.job}+{item.act.job}:{ref.column is not None}:{same}"
        elif item.tag in ("elliptic", "best") and item.use.start == item.start and not twins:
            yield f"leans on nothing:{item.tag}"


def _tables(reading: Reading, site: Site) -> Iterator[str]:
    yield f"tables:{min(len({node.table for node in site.nodes}), 5)}"
    for node in site.nodes:
        jobs = "+".join(sorted({item.act.job for item in node.items}))
        is_leaf = len(node.edges) == 1
        named = any(item.act.ref and not item.act.ref.column for item in node.items)
        if len(site.nodes) > 1:
            yield f"node:{jobs}:{is_leaf}:{named}"
        if is_leaf and jobs == Job.NAME:
            loose = all(item.use.loose for item in node.items)
            yield f"idle leaf:{node.edges[0][0].forward}:{loose}:{node.items[0].is_verb}"
        if not site.catalog.tables[node.table].row_count:
            yield "empty table"
    below = defaultdict(list)
    for entity in reading.entities:
        if entity.link:
            below[entity.link.parent].append(entity.link)
    for entity in reading.entities:
        links = below[entity.id]
        if entity.link and len(links) == 1:
            above = {own for _, own in entity.link.pairs}
            if above == {own for own, _ in links[0].pairs}:
                yield "joins through one column"
