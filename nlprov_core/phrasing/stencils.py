"""The items of a long list share a few shapes, so each shape is worded once.

A model with stand-ins for its values goes through the ordinary Writer. What comes out is cut
into a Stencil, and every other item of that shape only supplies its own values and inner lists.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from operator import itemgetter
from typing import Any

from nlprov_core.catalog.model import Kind
from nlprov_core.phrasing.realize import Writer
from nlprov_core.phrasing.tree import Noun, Phrase, Stencil, Stretch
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

    stand_in: Hashable


class _Names(Fillers):
    def __init__(self, quoted: bool, role: Role, kind: str | None) -> None:
        self._quoted, self._role, self._kind = quoted, role, kind and f"{kind} "

    def __missing__(self, cell: Hashable) -> Run | None:
        if not isinstance(cell, Named) or not isinstance(label := cell.label, str):
            return None
        text = text_of(label, self._quoted)
        speaks = label[:1].isalpha() or any(map(str.isalpha, label))
        if not speaks or (self._kind and text.lower().startswith(self._kind)):
            return None
        run = self[cell] = Run(text, self._role)
        return run


class _Keys(Fillers):
    def __init__(self, say: Callable[[Named], Phrase]) -> None:
        self._say = say

    def __missing__(self, cell: Hashable) -> Run | None:
        return self.setdefault(cell, self._say(cell)[0]) if isinstance(cell, Named) else None


class _Values(Fillers):
    def __init__(self, say: Callable[[object], Run], is_flag: bool) -> None:
        self._say, self._is_flag = say, is_flag

    def __missing__(self, cell: Hashable) -> Run | None:
        if cell is None or self._is_flag or isinstance(cell, Synopsis):
            return None
        run = self._say(cell)
        # These two read otherwise: "1 unit", and "sales from …" without its "of".
        return None if run.text == "1" or run.text[:5] == "from " else self.setdefault(cell, run)


def fillers_of(variable: Variable, words: Words, role: Role, kind: str | None) -> Fillers:
    """`kind` is the noun that goes before each name, if one does."""
    table, text = words.table(variable.entity.id), f"{_STAND_IN}{variable.index}"
    found: Fillers
    if not variable.is_thing:
        column = words.column(variable.term)
        is_flag = column is not None and column.kind is Kind.FLAG
        found = _Values(words.value_sayer(variable.term, role), is_flag)
    elif table.named:
        found = _Names(table.titled, role, kind)
    else:
        found = _Keys(partial(words.key, variable.entity.id, role=role))
    found.stand_in = Named((text,) * len(table.key), text) if variable.is_thing else text
    return found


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
