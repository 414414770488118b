"""The order of the answers, from sort keys and directions that may stand far apart."""

from __future__ import annotations

from nlprov_core.query.reading import Aggregate, Field, Function, Sort, Term, is_measure
from nlprov_core.understanding.attachment.block import Block
from nlprov_core.understanding.attachment.items import Item
from nlprov_core.understanding.attachment.measures import counted, node_of
from nlprov_core.understanding.attachment.totals import spread, unsaid_total
from nlprov_core.understanding.grammar.implied import is_temporal, is_upward
from nlprov_core.understanding.meaning import Features, Job


class Sorter:
    def __init__(self, block: Block, shown: dict[Item, Term]) -> None:
        self._block = block
        self._site = block.site
        self._shown = shown

    def order(
        self, outputs: list[Term], group: Term | None, kept: dict[Item, Term], top: Item | None
    ) -> tuple[Sort, ...]:
        block = self._block
        directions = self._site.doing(Job.DIRECTION)
        keys = {item: self._sort_key(item, outputs, group) for item in self._site.doing(Job.SORT)}
        if directions and not keys and not any(i.act.job is Job.BEST for i in kept):
            keys[directions[0]] = self._site.chooser.pick(self._unsaid_keys(directions[0], outputs))
        # "sorted by age, oldest first" is one sort.
        keys = {item: term for term, item in {t: i for i, t in keys.items()}.items()}
        directions = [item for item in directions if item.act.descending is not None]
        if not keys and not top and not kept:
            periods = (block.term(item) for item in self._site.doing(Job.EACH) if item.act.part)
            return tuple(map(Sort, periods))
        order = []
        for item, term in keys.items():
            own = [d for d in directions if min(keys, key=lambda k: _apart(k, d)) is item]
            act = own[0].act if own else top.act if top else None
            descending = bool(act and act.descending)
            if act and act.scale and isinstance(term, Field):
                column = self._site.catalog.column(node_of(block, term).table, term.column)
                descending = is_upward(act.scale, column)
            elif isinstance(term, Field) and self._is_age_by_date(item, term):
                descending = not descending
            order.append(Sort(term, descending, self._site.span(item)))
        return tuple(order)

    def _is_age_by_date(self, item: Item, term: Field) -> bool:
        """The higher the age, the earlier the date of birth."""
        column = self._site.catalog.column(node_of(self._block, term).table, term.column)
        return is_temporal(column) and self._site.span(item).text.lower() in ("age", "ages")

    def _sort_key(self, item: Item, outputs: list[Term], group: Term | None) -> Term:
        if item.act.function is Function.COUNT:
            counts = (
                t for t in outputs if isinstance(t, Aggregate) and t.function is Function.COUNT
            )
            if item.act.ref is None and (shown := next(counts, None)):
                return shown
        term = counted(self._block, item, group)
        if group and isinstance(term, Field) and term not in outputs:
            term = unsaid_total(self._block, item, group) or term
        if is_measure(term):
            self._site.chooser.note(spread(self._block, group, term))
        return term

    def _unsaid_keys(self, direction: Item, outputs: list[Term]) -> list[tuple[Term, Features]]:
        word = self._site.span(direction).text.lower()[:5]
        nearest = min(self._shown, key=lambda item: _apart(item, direction), default=None)
        options: list[tuple[Term, Features]] = []
        for at, term in enumerate(outputs[:4]):
            kind: str = term.kind
            if isinstance(term, Field):
                kind = self._site.catalog.column(node_of(self._block, term).table, term.column).kind
            is_near = nearest is not None and self._shown[nearest] == term
            how = f"sort by output:{at == 0}:{is_near}"
            options.append((term, (how, f"sort by output:{kind}:{word == 'alpha'}")))
        return options


def _apart(key: Item, direction: Item) -> int:
    """Words between two items. A direction usually follows its key."""
    return (
        direction.start - key.end if key.start <= direction.start else key.start - direction.end + 2
    )
