import pytest

from nlprov_core.english.unit_words import CURRENCY_SIGNS, OTHER_SPELLINGS, SIZES
from nlprov_core.english.units import convert, dimension


@pytest.mark.parametrize(
    ("value", "unit", "to_unit", "expected"),
    [
        (20, "minute", "millisecond", 1_200_000),
        (18, "month", "year", 1.5),
        (5, "megabyte", "byte", 5_000_000),
        (6, "foot", "centimeter", 182.88),
        (0.07, "dollar", "cent", 7),
        (3, "euro", "euro", 3),
        (2, "billion", "million", 2000),
        (2, "million", None, 2_000_000),
        (1, "euro", "dollar", None),
        (1, "celsius", "fahrenheit", None),
        (1, "mile", "gram", None),
        (1, "album", "track", None),
        (1, None, "minute", None),
    ],
)
def test_convert(value, unit, to_unit, expected):
    assert convert(value, unit, to_unit) == expected


def test_every_unit_has_its_dimension():
    assert all(dimension(unit) == kind for kind, sizes in SIZES.items() for unit in sizes)


def test_spellings_name_known_units():
    units = {unit for sizes in SIZES.values() for unit in sizes}
    assert {*OTHER_SPELLINGS, *CURRENCY_SIGNS.values()} <= units
