import math
from datetime import date
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nlprov_core.understanding.literals import Period, Quantity, find_literals

TODAY = date(2024, 5, 15)
LINES = Path(__file__).with_name("literals.txt").read_text(encoding="utf-8").splitlines()
CASES = [[part.strip() for part in line.split("=>")] for line in LINES[1:] if line]


def describe(literal):
    if isinstance(literal, Period):
        return f"{literal.first} to {literal.after}"
    marks = [literal.unit, literal.ordinal and "ordinal", literal.spelled and "spelled"]
    return " ".join([str(literal.value), *filter(None, marks)])


def found(text):
    return [(text[each.start : each.end], describe(each)) for each in find_literals(text, TODAY)]


@pytest.mark.parametrize(("text", "expected"), CASES)
@pytest.mark.parametrize("frame", ["{}", "İ sold ({}), then", "sold by {}."])
def test_readings(frame, text, expected):
    readings = [reading for words, reading in found(frame.format(text)) if words == text]
    assert sorted(readings) == sorted(filter(None, expected.split(" | ")))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("20 minutes", [("20", "20"), ("20 minutes", "20 minute")]),
        ("$20", [("$20", "20 dollar"), ("20", "20")]),
        ("2 million", [("2 million", "2000000")]),
        ("2005-2010", [("2005", "2005"), ("2010", "2010")]),
        ("2005,2006", [("2005", "2005"), ("2006", "2006")]),
        ("2018-03-17", [("2018-03-17", "2018-03-17 to 2018-03-18")]),
        (
            "between one hundred and two hundred",
            [("one hundred", "100 spelled"), ("two hundred", "200 spelled")],
        ),
        ("a 3D film of an A320, version 1.2.3, may sell hundreds", []),
    ],
)
def test_every_candidate(text, expected):
    assert found(text) == expected


PIECES = sorted({word for text, _ in CASES for word in text.split()} | {"0", "9" * 30, "1e99", "٣"})


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=8).map(" ".join))
def test_any_text_gives_sound_literals(text):
    for literal in find_literals(text, TODAY):
        assert 0 <= literal.start < literal.end <= len(text)
        if isinstance(literal, Quantity):
            assert math.isfinite(literal.value)
            assert isinstance(literal.value, float) or abs(literal.value) < 2**63
        else:
            assert literal.first < literal.after


@pytest.mark.parametrize("text", ["9" * 5000, "2" + " trillion" * 100, "1 hour 1 minute " * 60])
def test_extreme_numbers_stay_finite(text):
    assert all(math.isfinite(each.value) for each in find_literals(text, TODAY))


def test_text_that_is_not_valid_unicode():
    assert found("\udcff five") == [("five", "5 spelled")]
