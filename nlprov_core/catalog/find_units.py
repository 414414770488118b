"""Finds the unit that a column's name or comment states."""

from __future__ import annotations

from nlprov_core.catalog.split_names import Words
from nlprov_core.catalog.words.hints import MONEY_WORDS, NOT_UNITS_IN_NAMES
from nlprov_core.english.units import SPELLINGS, dimension

_LONGEST_UNIT = 3  # words


def unit_in(words: Words) -> str | None:
    """
    >>> [unit_in(tuple(s.split())) for s in ("area km 2", "hours per week", "sales in billion usd")]
    ['square kilometer', 'hour', 'billion']
    """
    units = []
    position = 0
    while position < len(words) and words[position] != "per":
        length, meanings = _unit_at(words, position)
        is_money = not MONEY_WORDS.isdisjoint(words)
        units += [
            u for u in meanings if len(meanings) == 1 or (dimension(u) == "money") == is_money
        ]
        position += length
    # Millions of dollars must not be taken for dollars.
    units = [unit for unit in units if dimension(unit) == "scale"] or units
    return units[0] if len(set(units)) == 1 else None


def _unit_at(words: Words, position: int) -> tuple[int, tuple[str, ...]]:
    for length in range(_LONGEST_UNIT, 0, -1):
        said = " ".join(words[position : position + length]).replace(" 2", "2")
        if len(said) > 1 and said in SPELLINGS and said not in NOT_UNITS_IN_NAMES:
            return length, SPELLINGS[said]
    return 1, ()
