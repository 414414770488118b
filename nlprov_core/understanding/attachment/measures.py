"""Counts and totals that test or rank groups."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from nlprov_core.catalog.model import Path
from nlprov_core.english.forms import plural, with_article
from nlprov_core.query.reading import (
    Aggregate,
    Condition,
    Function,
    Operator,
    Reading,
    Sort,
    Term,
    Thing,
    entities_in,
)
from nlprov_core.understanding.attachment.block import Block, Site
from nlprov_core.understanding.attachment.choices import DeadEnd
from nlprov_core.understanding.attachment.comparisons import condition_of, either
from nlprov_core.understanding.attachment.graph import Node
from nlprov_core.understanding.attachment.items import Item
from nlprov_core.understanding.meaning import Features, Job


def node_of(block: Block, term: Term) -> Node:
    ids = entities_in(term)
    return next((node for node in block.nodes if node.id in ids), block.root)


def counted(block: Block, item: Item, group: Term | None) -> Term:
    """An item's term. A count may leave unsaid what it counts, or mean the links to it."""
    site, act = block.site, item.act
    holder = node_of(block, group) if group else None
    if act.ref is None:
        node = _unsaid(block, holder, isinstance(group, Thing)) if holder else block.root
        return Aggregate(Function.COUNT, Thing(node.id), span=site.span(item))
    term = block.term(item)
    if isinstance(term, Aggregate) and isinstance(term.term, Thing) and not act.distinct:
        node = block.place(item)
        route = (holder or block.root).route(node)
        if len(route) > 1 and route[-1][0].forward and not route[-2][0].forward:
            link = route[-2][1]
            context = (site.catalog.tables[link.table].is_link, bool(link.items))
            table = site.catalog.tables[link.table]
            # A pair that is stored only once counts the same either way.
            repeats = not table.is_link or len(table.key) != 2
            if repeats and site.chooser.among("count", ("things", "links"), context) == "links":
                return replace(term, term=Thing(link.id))
    return term


def _unsaid(block: Block, holder: Node, by_thing: bool) -> Node:
    site = block.site
    options: list[tuple[Node | None, Features]] = []
    if not by_thing:
        options.append((holder, (f"tally of:itself:{len(block.nodes) == 1}",)))
    for _, step, node in holder.walk():
        if holder.has_many(node):
            how = f"tally of:{step.forward}:{bool(node.items)}:{node is block.root}"
            options.append((node, (how,)))
    if by_thing and not options:
        return block.join(
            holder, site.chooser.pick(ways_to_many(site, holder.table, "tally of:new"))
        )
    return site.chooser.pick(options) or holder


def ways_to_many(site: Site, table: str, why: str) -> list[tuple[Path, Features]]:
    """Joins to rows that the question counts or denies, but does not name."""
    by_verb = list(site.evidence.ways_of_verbs(table))
    near = [(step,) for step in site.catalog.steps(table) if not step.forward]
    return [
        (
            path,
            (
                *site.evidence.of_path(path, ""),
                f"{why}:{'verb' if path in by_verb else len(near) == 1}",
            ),
        )
        for path in dict.fromkeys((*by_verb, *near))
    ]


def grouped(block: Block, reading: Reading, measures: Mapping[Item, Term], top: int = 1) -> Reading:
    """A Reading with the tests and the ranking that these measures stand for."""
    having: list[Condition] = []
    for item, term in measures.items():
        if item.act.job is Job.TEST:
            condition = condition_of(block, item, term)
            if item.connector == "or" and having:
                condition = either((having.pop(), condition), block.site.evidence.question.text)
            having.append(condition)
        elif item.act.job is Job.BEST:
            if reading.order:
                raise DeadEnd
            order = Sort(term, bool(item.act.descending), block.site.span(item))
            reading = replace(reading, order=(order,), limit=top)
    return replace(reading, having=tuple(having)) if having else reading


def allow_zero(block: Block, holder: Node, item: Item, term: Term) -> None:
    """ "Fewer than 3" includes none at all, which an inner join would lose."""
    act, node = item.act, node_of(block, term)
    if act.function is not Function.COUNT or not holder.has_many(node):
        return
    is_few = act.operator in (Operator.LESS, Operator.AT_MOST) or act.operands[:1] == (0,)
    if not (is_few and act.operator is not Operator.GREATER) and act.descending is not False:
        return
    branch = holder.branch(node)
    ids = {member.id for member in branch}
    is_free = not any(entities_in(condition) & ids for condition in block.conditions)
    if is_few and is_free and block.root not in branch:
        for member in branch:
            member.optional = True
    else:
        tables = block.site.catalog.tables
        owners, owned = plural(tables[holder.table].noun), with_article(tables[node.table].noun)
        block.site.notes.append(f"Only {owners} with {owned} are compared.")
