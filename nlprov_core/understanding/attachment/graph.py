"""The tables of a Reading while it is being built: a tree that can be read from any node."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from nlprov_core.catalog.model import Path, Step
from nlprov_core.understanding.attachment.items import Item


@dataclass(eq=False, slots=True)
class Node:
    id: int
    table: str
    items: list[Item] = field(default_factory=list)  # that speak of it
    edges: list[tuple[Step, Node]] = field(default_factory=list)
    optional: bool = False

    @property
    def named_by(self) -> Item | None:
        return next((item for item in self.items if not item.is_verb), None)

    def walk(self, within: Collection[Node] | None = None) -> Iterator[tuple[Node, Step, Node]]:
        """Every edge that leads away from this node, parents first."""
        stack = [(self, step, node) for step, node in reversed(self.edges)]
        while stack:
            parent, step, node = stack.pop()
            if within is None or node in within:
                yield parent, step, node
                stack += [(node, s, n) for s, n in reversed(node.edges) if n is not parent]

    def route(self, goal: Node) -> list[tuple[Step, Node]]:
        came_by = {node: (parent, step) for parent, step, node in self.walk()}
        route = []
        while goal is not self:
            parent, step = came_by[goal]
            route.append((step, goal))
            goal = parent
        return route[::-1]

    def path(self, goal: Node) -> Path:
        return tuple(step for step, _ in self.route(goal))

    def has_many(self, goal: Node) -> bool:
        return any(not step.forward for step in self.path(goal))

    def branch(self, goal: Node) -> set[Node]:
        """The nodes on the side of this one where `goal` lies."""
        if goal is self:
            return set()
        first = self.route(goal)[0][1]
        others = {node for _, _, node in self.walk()}
        return {first, *(node for _, _, node in first.walk(others))}
