"""The items of a long list share a few shapes, so each shape is worded once.

A model with stand-ins for its values goes through the ordinary Writer. What comes out is cut
into a Stencil, and every other item of that shape only supplies its own values and inner lists.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from operator import itemgetter
from typing import Any

from nlprov_core.catalog.model import Kind
from nlprov_core.phrasing.realize import Writer
from nlprov_core.phrasing.tree import Noun, Stencil, Stretch
from nlprov_core.phrasing.values import text_of
from nlprov_core.phrasing.words import Words
from nlprov_core.provenance.evaluate import Named
from nlprov_core.provenance.outline import Variable
from nlprov_core.provenance.summarize import Synopsis
from nlprov_core.text import Role, Run

_STAND_IN = "stand\ue000in"  # with a private character, so that no wording holds it
_UNKNOWN_DEPTH = -1000


class Fillers(dict[Hashable, Run | None]):
    """The Run for each cell of one variable; None for a cell that changes the words around it."""

    def __init__(self, variable: Variable, words: Words, role: Role, kind: str | None) -> None:
        self._variable, self._words, self._role = variable, words, role
        self._own_kind = f"{kind} " if kind else None
        self._table = words.table(variable.entity.id)
        self._say: Callable[[Any], Run | None] = self._name if self._table.named else self._key
        if not variable.is_thing:
            column = words.column(variable.term)
            self._is_flag = column is not None and column.kind is Kind.FLAG
            self._say, self._say_value = self._value, words.value_sayer(variable.term, role)

    def __missing__(self, cell: Hashable) -> Run | None:
        run = self[cell] = self._say(cell)
        return run

    @property
    def stand_in(self) -> Hashable:
        text = f"{_STAND_IN}{self._variable.index}"
        return Named((text,) * len(self._table.key), text) if self._variable.is_thing else text

    def _name(self, cell: object) -> Run | None:
        if not isinstance(cell, Named) or not isinstance(label := cell.label, str):
            return None
        text = text_of(label, self._table.titled)
        speaks = label[:1].isalpha() or any(map(str.isalpha, label))
        if not speaks or (self._own_kind and text.lower().startswith(self._own_kind)):
            return None
        return Run(text, self._role)

    def _key(self, cell: object) -> Run | None:
        if not isinstance(cell, Named):
            return None
        return self._words.key(self._variable.entity.id, cell, self._role)[0]

    def _value(self, cell: object) -> Run | None:
        if cell is None or self._is_flag or isinstance(cell, Synopsis):
            return None
        run = self._say_value(cell)
        # These two read otherwise: "1 unit", and "sales from …" without its "of".
        return None if run.text == "1" or run.text.startswith("from ") else run


def cut(model: Noun, fillers: Sequence[object]) -> Stencil | None:
    """`fillers` are the model's stand-ins and inner lists. None if it has no fixed wording."""
    recorder = _Recorder()
    recorder.noun(model)
    recorder.cut_off()
    fixed: list[Run] = []
    stretches = []
    for runs, options, depth in recorder.parts:
        places = []
        for run in runs:
            if run in fillers:
                places.append(fillers.index(run))
            else:
                places.append(len(fillers) + len(fixed))
                fixed.append(run)
        inner = next((at for at, filler in enumerate(fillers) if filler is options), None)
        if (options and inner is None) or (depth or 0) < 0:
            return None
        stretches.append(Stretch(_picker(places) if places else None, inner, depth))
    if _article_varies(model) or any(_STAND_IN in run.text for run in fixed):
        return None
    return Stencil(tuple(stretches), tuple(fixed), tuple(model.relations), model.is_nested)


class _Recorder(Writer):
    """Keeps the runs between inner lists and line breaks."""

    def __init__(self) -> None:
        super().__init__()
        self.parts: list[tuple[Sequence[Run], tuple[Noun, ...] | None, int | None]] = []
        self._after_list = False

    def cut_off(self, options: tuple[Noun, ...] | None = None, depth: int | None = None) -> None:
        self.parts.append((self.phrase()[self._after_list :], options, depth))
        self._after_list = options is not None
        # A list ends in a word, on a line whose depth only its last item knows.
        self._runs, self._pending = [Run("list", Role.VALUE)] * self._after_list, ""
        self._depth = _UNKNOWN_DEPTH if depth is None else depth

    def new_line(self, depth: int) -> None:
        self.cut_off(depth=depth)

    def _list(self, options: tuple[Noun, ...]) -> None:
        self.cut_off(options)


def _picker(places: Sequence[int]) -> Callable[[Sequence[Any]], Sequence[Run]]:
    return itemgetter(*places) if places[1:] else itemgetter(slice(places[0], places[0] + 1))


def _article_varies(noun: Noun) -> bool:
    """ "an EDBT paper", but "a VLDB paper"."""
    own = bool(noun.before and noun.determiner)
    return own or any(_article_varies(modifier.noun) for modifier in noun.modifiers)
