"""Conversion between units, which go by their singular names: "millisecond", "byte"."""

from __future__ import annotations

from nlprov_core.english.unit_words import OTHER_SPELLINGS, SIZES

_DIMENSIONS = {unit: kind for kind, sizes in SIZES.items() for unit in sizes}


def _units_by_spelling() -> dict[str, tuple[str, ...]]:
    units: dict[str, tuple[str, ...]] = {}
    for unit in _DIMENSIONS:
        others = OTHER_SPELLINGS[unit].split(", ") if unit in OTHER_SPELLINGS else []
        for spelling in (unit, f"{unit}s", *others):
            units[spelling] = (*units.get(spelling, ()), unit)
    return units


SPELLINGS = _units_by_spelling()  # lower case; "pounds" names two units


def dimension(unit: str | None) -> str | None:
    """What a unit measures; "scale" for a word such as "million".

    >>> dimension("minute"), dimension("euro"), dimension("album")
    ('time', 'money', None)
    """
    return _DIMENSIONS.get(SPELLINGS[unit][0]) if unit in SPELLINGS else None


def convert(value: float, unit: str | None, to_unit: str | None) -> float | None:
    """A value in another unit, or None if there is no fixed rate. No unit means a plain number.

    >>> convert(5, "minute", "millisecond"), convert(2_500_000, None, "million")
    (300000.0, 2.5)
    >>> convert(5, "minute", "byte"), convert(5, "euro", "dollar")
    (None, None)
    """
    if unit == to_unit:
        return float(value)
    (kind, size), (to_kind, to_size) = _measure(unit), _measure(to_unit)
    if kind != to_kind or size is None or to_size is None:
        return None
    # Binary noise (0.07 dollars as 7.000000000000001 cents) would break a test for equality.
    return float(f"{value * size / to_size:.15g}")


def _measure(unit: str | None) -> tuple[str | None, float | None]:
    if unit is None:
        return "scale", 1
    kind = dimension(unit)
    return kind, SIZES[kind][SPELLINGS[unit][0]] if kind else None
