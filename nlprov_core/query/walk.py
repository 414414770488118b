"""Visit and rewrite the parts of a Reading, nested Readings included."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields, is_dataclass, replace
from functools import cache
from typing import Any, TypeVar

from nlprov_core.query.reading import (
    Among,
    Comparison,
    Condition,
    Entity,
    Field,
    Link,
    Reading,
    Term,
    Thing,
    leaves_of,
)

T = TypeVar("T")


def walk(node: object) -> Iterator[object]:
    """Every part of a Reading, term or condition (or a tuple of them), parents first."""
    waiting: list[Any] = [node]
    while waiting:
        part = waiting.pop()
        kind: type = type(part)
        if isinstance(part, tuple):
            waiting += reversed(part)
        elif names := _fields_backward(kind):
            yield part
            waiting += [getattr(part, name) for name in names]


@cache
def _fields_backward(kind: type) -> tuple[str, ...]:
    return tuple(part.name for part in reversed(fields(kind))) if is_dataclass(kind) else ()


def find_all(node: object, kind: type[T]) -> list[T]:
    return [part for part in walk(node) if isinstance(part, kind)]


def rewrite(node: T, change: Callable[[Any], Any]) -> T:
    """A copy in which `change` has been applied to every part, children first."""
    result: Any = node
    if isinstance(node, tuple):
        result = tuple(rewrite(item, change) for item in node)
    elif is_dataclass(node) and not isinstance(node, type):
        parts = {part.name: rewrite(getattr(node, part.name), change) for part in fields(node)}
        result = change(replace(node, **parts))
    return result  # type: ignore[no-any-return]


def free_terms(node: object) -> list[Thing | Field]:
    """The Things and Fields of entities that are not declared inside `node` itself."""
    parts = list(walk(node))
    declared = {part.id for part in parts if isinstance(part, Entity)}
    return [p for p in parts if isinstance(p, Thing | Field) and p.entity not in declared]


def terms_tested(conditions: tuple[Condition, ...]) -> Iterator[Term]:
    """The terms that conditions compare, without entering other Readings."""
    for leaf in leaves_of(conditions):
        match leaf:
            case Comparison():
                yield from (leaf.term, *leaf.operands)
            case Among():
                yield from leaf.terms


def renumbered(node: T, new_id: Callable[[], int]) -> T:
    """A copy whose own entities have new ids, taken in the order that they are declared."""
    declared = dict.fromkeys(entity.id for entity in find_all(node, Entity))
    return with_ids(node, {old: new_id() for old in declared})


def with_ids(node: T, ids: Mapping[int, int]) -> T:
    def change(part: object) -> object:
        match part:
            case Entity():
                return replace(part, id=ids.get(part.id, part.id))
            case Link():
                return replace(part, parent=ids.get(part.parent, part.parent))
            case Thing() | Field():
                return replace(part, entity=ids.get(part.entity, part.entity))
        return part

    return rewrite(node, change)


def each(kind: type[T], change: Callable[[T], object]) -> Callable[[object], object]:
    """For `rewrite`: apply `change` to the parts of one kind only."""
    return lambda part: change(part) if isinstance(part, kind) else part


def unused_id(reading: Reading) -> int:
    return max(entity.id for entity in find_all(reading, Entity)) + 1
