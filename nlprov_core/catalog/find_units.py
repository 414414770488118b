"""Finds the unit that a column's name or comment states."""

from __future__ import annotations

import re
from collections.abc import Sequence

from nlprov_core.catalog.split_names import Words
from nlprov_core.catalog.words.hints import MONEY_WORDS, NOT_UNITS_IN_NAMES, NOT_UNITS_IN_VALUES
from nlprov_core.english.units import SPELLINGS, dimension

_LONGEST_UNIT = 3  # words
_AMOUNT = re.compile(r"-?([$€£¥])[\d,.]+|-?[\d,.]+ ?([%$€£¥]|[A-Za-z]{2,})")


def shared_symbol(values: Sequence[object]) -> str:
    """The unit that is written in every value, if there is one.

    >>> shared_symbol(["$5", "$7.50"]), shared_symbol(["3 MB", "4 GB"]), shared_symbol(["1st"])
    ('$', '', '')
    """
    symbol = ""
    for value in values:
        found = _AMOUNT.fullmatch(value) if isinstance(value, str) else None
        if not found or symbol not in ("", own := found[1] or found[2]):
            return ""
        symbol = own
    return symbol if unit_of_symbol(symbol) and symbol.lower() not in NOT_UNITS_IN_VALUES else ""


def unit_of_symbol(symbol: str) -> str | None:
    meanings = SPELLINGS.get(symbol.lower(), ())
    return meanings[0] if len(meanings) == 1 else None


def unit_in(words: Words) -> str | None:
    """
    >>> [unit_in(tuple(s.split())) for s in ("area km 2", "hours per week", "sales in billion usd")]
    ['square kilometer', 'hour', 'billion']
    """
    if len(words) == 2 and words[1].isdigit() and words[1] != "2":  # meter_100 is a mark
        return None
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
