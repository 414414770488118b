"""One SELECT's worth of joins and conditions, and how an item finds its place in it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from itertools import count
from typing import TypeAlias

from nlprov_core.catalog import Catalog
from nlprov_core.catalog.model import ForeignKey, Path, Step
from nlprov_core.query.reading import (
    Aggregate,
    Comparison,
    Condition,
    Entity,
    Field,
    Formula,
    Function,
    Link,
    Operator,
    Reading,
    Span,
    Term,
    Thing,
    entities_in,
)
from nlprov_core.understanding.attachment.choices import Chooser, DeadEnd
from nlprov_core.understanding.attachment.evidence import Evidence
from nlprov_core.understanding.attachment.graph import Node
from nlprov_core.understanding.attachment.items import Item
from nlprov_core.understanding.attachment.wording import Worder
from nlprov_core.understanding.lexicon.function_words import PREPOSITIONS
from nlprov_core.understanding.meaning import Features, Job

MOST_NODES = 12
_Way: TypeAlias = tuple[tuple[Node, Path], Features]


@dataclass
class Site:
    """What all the blocks of one Reading share."""

    evidence: Evidence
    chooser: Chooser
    items: list[Item]
    worder: Worder | None = None  # only for Readings that will be shown
    new_id: Callable[[], int] = field(default_factory=lambda: count().__next__)
    nodes: list[Node] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    @property
    def catalog(self) -> Catalog:
        return self.evidence.links.catalog

    def span(self, item: Item) -> Span:
        return self.evidence.question.span(item.use.start, item.use.end)

    def doing(self, job: Job) -> list[Item]:
        return [item for item in self.items if item.act.job is job]

    def says(self, *words: str) -> bool:
        return any(word.lower in words for word in self.evidence.question.words)


class Block:
    def __init__(self, site: Site, table: str) -> None:
        self.site = site
        self.nodes: list[Node] = []
        self.root = self.last = self._new_node(table)
        self.conditions: list[Condition] = []
        self.placed: dict[Item, Node] = {}

    def place(self, item: Item) -> Node:
        """The node that an item speaks of, joined in if it is new."""
        if item not in self.placed:
            ref = item.act.ref
            if ref is None:
                raise DeadEnd
            node = self._in_role(item, ref.via) if ref.via else self._of_table(item, ref.table)
            if item.use.loose and item.act.job is Job.NAME and node.items and not item.is_verb:
                self.site.chooser.note("loose name again")
            node.items.append(item)
            self.placed[item] = node
            if not item.modifies and (item.act.job is not Job.TEST or len(node.items) == 1):
                self.last = node
        return self.placed[item]

    def join(self, node: Node, path: Path) -> Node:
        for step in path:
            child = self._new_node(step.destination)
            node.edges.append((step, child))
            child.edges.append((step.reversed(), node))
            node = child
        return node

    def term(self, item: Item) -> Term:
        node, act, span = self.place(item), item.act, self.site.span(item)
        assert act.ref is not None
        column, table = act.ref.column, self.site.catalog.tables[node.table]
        if column is None or (act.function is Function.COUNT and (column,) == table.key):
            thing = Thing(node.id, span)
            return Aggregate(Function.COUNT, thing, span=span) if act.function else thing
        own = Field(node.id, column, item.use.noun, span)
        if act.part:
            return Formula(act.part, (own,), span)
        return Aggregate(act.function, own, act.distinct, span) if act.function else own

    def entities(self, root: Node, within: Collection[Node] | None = None) -> tuple[Entity, ...]:
        worder = self.site.worder
        entities = [worder.entity(root, None, root) if worder else Entity(root.id, root.table)]
        for parent, step, node in root.walk(within):
            link = Link(parent.id, step.pairs, node.optional)
            entities.append(
                worder.entity(node, link, root) if worder else Entity(node.id, node.table, link)
            )
        return tuple(entities)

    def reading(
        self, outputs: tuple[Term, ...], root: Node, within: Collection[Node] | None = None
    ) -> Reading:
        """The block, or a part of it with the conditions that concern only that part."""
        entities = self.entities(root, within)
        ids = {entity.id for entity in entities}
        conditions = (c for c in self.conditions if within is None or entities_in(c) <= ids)
        return Reading(entities, outputs, tuple(conditions))

    def remove(self, nodes: Collection[Node]) -> None:
        ids = {node.id for node in nodes}
        self.nodes = [node for node in self.nodes if node not in nodes]
        for node in self.nodes:
            node.edges = [edge for edge in node.edges if edge[1] not in nodes]
        self.conditions = [c for c in self.conditions if not entities_in(c) & ids]

    def _new_node(self, table: str) -> Node:
        if len(self.nodes) == MOST_NODES:
            raise DeadEnd
        node = Node(self.site.new_id(), table)
        self.nodes.append(node)
        self.site.nodes.append(node)
        return node

    def _of_table(self, item: Item, table: str) -> Node:
        known = [node for node in self.nodes if node.table == table]
        ways: list[_Way] = [((node, ()), self._reuse(item, node, known)) for node in known]
        # Nobody asks for "actors with Ann Lee" to hear that Ann Lee is an actor.
        ways = [way for way in ways if "names itself:True:True" not in way[1]]
        if not known:
            ways += self._first_ways(item, table)
        elif len(known) == 1 and self._may_be_another(item, known[0]):
            ways += self._second_ways(item, known[0])
        start, path = self.site.chooser.pick(ways)
        node = self.join(start, path)
        if len(path) > 1 and start.table == table and path[0] == path[-1].reversed():
            # Nobody is their own co-author.
            self.conditions.append(
                Comparison(Thing(node.id), Operator.EQUALS, (Thing(start.id),), negated=True)
            )
        return node

    def _reuse(self, item: Item, node: Node, known: list[Node]) -> Features:
        if len(known) == 1:
            return self._naming(item, node)
        how = f"reuse:{node is self.last}:{node is self.root}:{bool(node.items)}"
        if item.follows("of") and any(i.act.ref and i.act.ref.via for i in node.items):
            return (how, "reuse:the role's own holder")
        return how, f"{how}:{item.act.job}", f"reuse:{node is self.last}:{item.connector}"

    def _naming(self, item: Item, node: Node) -> Features:
        """In "tracks by Iron Maiden" the name is not a track's, though some track has it."""
        ref, noun = item.act.ref, node.named_by
        label = self.site.catalog.tables[node.table].label
        if item.tag != "value" or not ref or ref.column not in label or noun is None:
            return ()
        if noun.act.ref is None or noun.act.ref.column or noun.end > item.start:
            return ()
        is_plural = self.site.evidence.question.words[noun.end - 1].is_plural
        is_apart = _preposition(item) not in ("", "as", "for", "about") and len(node.items) == 1
        return (f"names itself:{is_apart}:{is_plural or noun.use.is_fellow}",)

    def _first_ways(self, item: Item, table: str) -> Iterator[_Way]:
        present = {node.table for node in self.nodes}
        preposition = _preposition(item)
        evidence = self.site.evidence
        for node in self.nodes:
            for rank, route in enumerate(evidence.links.routes(node.table, table)):
                if present.isdisjoint(route.entered):
                    path, _, is_many = route
                    features = (
                        *evidence.of_path(path, preposition),
                        f"from:{node is self.last}:{node is self.root}:{bool(node.items)}",
                        f"from last:{node is self.last}:{item.modifies}",
                    )
                    if any(step == path[0] for step, _ in node.edges) or _turns_back(node, path):
                        features += ("path:turns back",)
                    features += (f"joined for:{item.tag}:{is_many}", f"joined for:{item.use.loose}")
                    if item.use.is_scaled:
                        features += (f"joined for an adjective:{is_many}",)
                    yield (node, path), (*features, f"path:rank:{min(rank, 2)}")

    def _may_be_another(self, item: Item, node: Node) -> bool:
        is_counted = item.act.function is Function.COUNT and item.act.job is not Job.SHOW
        is_named = item.tag in ("value", "named value", "name")
        return bool(node.items and (is_counted or is_named) and item.connector is None)

    def _second_ways(self, item: Item, twin: Node) -> Iterator[_Way]:
        """Another row of a table that is there already: a manager, a co-author, a destination."""
        catalog, preposition = self.site.catalog, _preposition(item)
        table = catalog.tables[twin.table]
        ref = item.act.ref
        is_name = ref is not None and ref.column in table.label
        how = (f"another:{item.act.job}:{is_name}", f"another:{preposition}:{is_name}")
        for path in catalog.paths(twin.table, twin.table)[:4]:
            mutual = len(path) > 1 and path[0] == path[-1].reversed()
            is_fellow = any(first.use.is_fellow for first in twin.items)
            if (mutual and (not is_name or path[0].forward)) or (is_fellow and not mutual):
                continue
            course = f"another:{mutual}:{path[0].forward}:{item.follows('of', 'by')}"
            features: Features = (*how, course)
            features += self.site.evidence.direction_of(path, item.gap)
            if mutual and (is_fellow or (preposition == "with" and table.person)):
                features += ("another:fellow",)
            yield (twin, path), (*self.site.evidence.of_path(path, preposition), *features)
        for used, holder in twin.edges:
            for step in catalog.steps(holder.table):
                if step.forward and step.destination == twin.table and step.key != used.key:
                    features = (*how, "another:by a second key")
                    yield (
                        (holder, (step,)),
                        (*self.site.evidence.of_path((step,), preposition), *features),
                    )

    def _in_role(self, item: Item, key: ForeignKey) -> Node:
        """Either a row that is there takes the role, or it has someone in that role."""
        up = Step(key, forward=True)
        for node in self.nodes:
            if any(step == up.reversed() for step, _ in node.edges):
                return node
        options: list[tuple[tuple[Node, bool], Features]] = []
        for node in self.nodes:
            context = f"{item.act.job}:{bool(node.items)}:{item.follows('of')}"
            if node.table == key.target:
                options.append(((node, True), (f"role:is:{context}",)))
            if node.table == key.table and (node.items or key.table != key.target):
                options.append(((node, False), (f"role:has:{context}",)))
        if not options:
            return self.join(self._of_table(item, key.table), (up,))
        node, takes_role = self.site.chooser.pick(options)
        if not takes_role:
            return self.join(node, (up,))
        self.join(node, (up.reversed(),))
        return node


def _preposition(item: Item) -> str:
    return next((word.lower for word in reversed(item.gap) if word.lower in PREPOSITIONS), "")


def _turns_back(node: Node, path: Path) -> bool:
    """Whether the path goes down from a parent that was reached from another of its children."""
    return (
        not path[0].forward and any(not step.forward for step, _ in node.edges) and not node.items
    )
