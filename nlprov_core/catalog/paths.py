"""Finds the joins that a person would mean between two tables."""

from __future__ import annotations

import heapq
from collections import deque
from collections.abc import Iterable, Mapping
from itertools import count, pairwise

from nlprov_core.catalog.model import ForeignKey, Path, Step, Table

_MOST_STEPS = 5
_MOST_PATHS = 6
_MOST_EXPANSIONS = 5000
_SLACK = 2.5  # how much more than the best path another may cost
_INFERRED_COST = 0.1
_ROLE_COST = 0.05
_SHARED_PARENT_COST = 1.5
_LINK_TABLE_SAVING = 0.5


def shared_parents(path: Path) -> int:
    """How often a path goes up to a parent and down to its other children.

    Rows joined that way only have something in common, like a customer and a clerk in one city.
    """
    return sum(first.forward and not second.forward for first, second in pairwise(path))


class JoinGraph:
    def __init__(self, tables: Mapping[str, Table], keys: Iterable[ForeignKey]) -> None:
        self._links = {name for name, table in tables.items() if table.is_link}
        steps = [Step(key, forward) for key in keys for forward in (True, False)]
        steps.sort(key=lambda step: not step.forward)
        self._steps = {name: tuple(s for s in steps if s.source == name) for name in tables}
        self._paths: dict[tuple[str, str], tuple[Path, ...]] = {}

    def steps(self, table: str) -> tuple[Step, ...]:
        return self._steps[table]

    def paths(self, start: str, end: str) -> tuple[Path, ...]:
        if (start, end) not in self._paths:
            self._paths[start, end] = self._search(start, end)
        return self._paths[start, end]

    def _search(self, start: str, end: str) -> tuple[Path, ...]:
        distances = self._distances_to(end)
        order = count()
        queue: list[tuple[float, int, Path]] = [(0, next(order), ())]
        found: list[Path] = []
        ceiling = float("inf")
        for _ in range(_MOST_EXPANSIONS):
            if not queue or queue[0][0] > ceiling or len(found) == _MOST_PATHS:
                break
            cost, _, path = heapq.heappop(queue)
            here = path[-1].destination if path else start
            if path and here == end:
                found.append(path)
                ceiling = min(ceiling, cost + _SLACK)
                continue
            for step in self._steps[here]:
                steps_needed = len(path) + 1 + distances.get(step.destination, _MOST_STEPS)
                if steps_needed <= _MOST_STEPS and self._may_follow(path, step, start, end):
                    total = cost + self._cost(path, step)
                    heapq.heappush(queue, (total, next(order), (*path, step)))
        return tuple(found)

    def _may_follow(self, path: Path, step: Step, start: str, end: str) -> bool:
        if path and step.forward and step == path[-1].reversed():
            return False  # down to a child and up again reaches the same row
        if step.destination == end:
            return True
        if start == end and len(path) > 1 and step == path[-1].reversed():
            return step.destination in self._links  # co-authors: out and back by one link table
        return step.destination != start and all(step.destination != s.destination for s in path)

    def _cost(self, path: Path, step: Step) -> float:
        cost = 1 + _INFERRED_COST * step.key.inferred + _ROLE_COST * bool(step.key.role)
        if path and path[-1].forward and not step.forward:
            return cost + _SHARED_PARENT_COST
        return cost - _LINK_TABLE_SAVING * bool(path and step.source in self._links)

    def _distances_to(self, end: str) -> dict[str, int]:
        distances = {end: 0}
        queue = deque([end])
        while queue:
            table = queue.popleft()
            for step in self._steps[table]:
                if step.destination not in distances:
                    distances[step.destination] = distances[table] + 1
                    queue.append(step.destination)
        return distances
