"""Adjectives that rank or compare, and the columns they imply."""

from __future__ import annotations

from dataclasses import dataclass

from nlprov_core.understanding.lexicon.function_words import word_set


@dataclass(frozen=True)
class Scale:
    adjective: str
    comparative: str
    superlative: str
    upward: bool  # more of it is a larger number
    nouns: frozenset[str]  # words in the name or unit of a column that it can imply
    later: bool | None = None  # more of it is a later date; None if it says nothing of dates


_SIZE = "size area capacity population byte length weight enrollment amount total budget"
_LENGTH = "length duration distance time millisecond second minute hour mile page runtime"
_PRICE = "price cost fee rate charge amount"
_HEIGHT = "height elevation altitude"
_MERIT = "rating score star point grade"

SCALES = tuple(
    Scale(forms.split(", ")[0], forms.split(", ")[1], forms.split(", ")[2], up, word_set(n), later)
    for forms, up, n, later in (
        ("high, higher, highest", True, _HEIGHT, None),
        ("low, lower, lowest", False, _HEIGHT, None),
        ("large, larger, largest", True, _SIZE, None),
        ("big, bigger, biggest", True, _SIZE, None),
        ("great, greater, greatest", True, "", None),
        ("small, smaller, smallest", False, _SIZE, None),
        ("old, older, oldest", True, "age", False),
        ("elder, elder, eldest", True, "age", False),
        ("young, younger, youngest", False, "age", True),
        ("new, newer, newest", False, "age", True),
        ("late, later, latest", True, "", True),
        ("recent, more recent, most recent", True, "", True),
        ("recently, more recently, most recently", True, "", True),
        ("early, earlier, earliest", False, "", False),
        ("long, longer, longest", True, _LENGTH, None),
        ("short, shorter, shortest", False, f"{_LENGTH} height", None),
        ("tall, taller, tallest", True, _HEIGHT, None),
        ("heavy, heavier, heaviest", True, "weight freight", None),
        ("light, lighter, lightest", False, "weight", None),
        ("expensive, more expensive, most expensive", True, _PRICE, None),
        ("costly, more costly, most costly", True, _PRICE, None),
        ("pricey, pricier, priciest", True, _PRICE, None),
        ("inexpensive, less expensive, least expensive", False, _PRICE, None),
        ("cheap, cheaper, cheapest", False, _PRICE, None),
        ("fast, faster, fastest", True, "speed velocity", None),
        ("slow, slower, slowest", False, "speed velocity", None),
        ("rich, richer, richest", True, "worth wealth money asset balance earning", None),
        ("poor, poorer, poorest", False, "worth wealth money asset balance earning", None),
        ("far, farther, farthest", True, "distance", None),
        ("near, nearer, nearest", False, "distance", None),
        ("wide, wider, widest", True, "width", None),
        ("deep, deeper, deepest", True, "depth", None),
        ("hot, hotter, hottest", True, "temperature", None),
        ("warm, warmer, warmest", True, "temperature", None),
        ("cold, colder, coldest", False, "temperature", None),
        ("populous, more populous, most populous", True, "population", None),
        ("populated, more populated, most populated", True, "population", None),
        ("profitable, more profitable, most profitable", True, "profit", None),
        ("good, better, best", True, _MERIT, None),
        ("bad, worse, worst", False, _MERIT, None),
    )
)

MORE = Scale("many", "more", "most", True, frozenset())
LESS = Scale("few", "less", "least", False, frozenset())
TOP = Scale("top", "", "top", True, word_set(_MERIT))
FIRST = Scale("first", "", "first", False, frozenset(), later=False)
LAST = Scale("last", "", "last", True, frozenset(), later=True)

# These can be said of any number, and of a count.
ANY_QUANTITY = word_set("many few top high low large big great small")
DESCRIPTIONS = word_set("description summary abstract synopsis topic subject")
MONEY = word_set("amount total revenue payment quantity")  # adds up over the rows of one thing
AMOUNTS = word_set("amount total value sum") | word_set(_MERIT)

# On these a smaller number is better: the best rank is 1.
RANKS = word_set("rank ranking position place")

# The columns that a question word or a description can stand for.
PLACES = word_set("location city address country place state hometown venue town region county")
AGENTS = word_set(
    "author director composer writer artist manager owner founder producer player coach "
    "captain host winner nominee advisor leader"
)
