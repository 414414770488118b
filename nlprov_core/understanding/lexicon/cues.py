"""Operator words: the wordings of counting, comparing, ranking, sorting and grouping."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

from nlprov_core.query.reading import Function, Operator
from nlprov_core.understanding.lexicon.scales import FIRST, LAST, LESS, MORE, SCALES, TOP, Scale


class Signal(StrEnum):
    COUNT = "count"  # "how many" …
    TALLY = "tally"  # a count with nothing after it: "and the frequency"
    FUNCTION = "function"
    DISTINCT = "distinct"
    COMPARE = "compare"
    BOUND = "bound"  # after its number: "or more"
    COMPARATIVE = "comparative"
    THAN = "than"
    MATCH = "match"
    TEXT = "text"  # "the word" …
    MISSING = "missing"
    SAME = "same"
    SUPERLATIVE = "superlative"
    COMMONEST = "commonest"
    SORT = "sort"
    DIRECTION = "direction"
    EACH = "each"
    EVERYTHING = "everything"
    NAME = "name"
    ASK = "ask"  # a question word that implies a column


# Words that only mean something inside a phrase; the others are everyday words too.
OPERATORS = frozenset(Signal) - {
    Signal.ASK,
    Signal.NAME,
    Signal.EVERYTHING,
    Signal.TEXT,
    Signal.DISTINCT,
}


@dataclass(frozen=True)
class Cue:
    signal: Signal
    function: Function | None = None
    operator: Operator | None = None
    upward: bool = True
    scale: Scale | None = None
    temporal: bool = False


_WORDINGS: tuple[tuple[Cue, str], ...] = (
    (
        Cue(Signal.COUNT),
        "how many, number of, numbers of, count, count of, counts of, total number of, "
        "count the number of, count the total number of, count how many, amount of, no . of, "
        "total count of, total amount of, quantity of, # of, total numbers of",
    ),
    (
        Cue(Signal.TALLY),
        "count, counts, number, frequency, how many, how often, how many times, number of times, "
        "total number, total count, numbers",
    ),
    (Cue(Signal.FUNCTION, Function.AVERAGE), "average, mean, avg, on average, averaged"),
    (
        Cue(Signal.FUNCTION, Function.SUM),
        "total, sum, combined, overall, how much, total amount, summed, in total, sum up",
    ),
    (Cue(Signal.FUNCTION, Function.MAXIMUM), "maximum, max, maximal"),
    (Cue(Signal.FUNCTION, Function.MINIMUM), "minimum, min, minimal"),
    (
        Cue(Signal.DISTINCT),
        "distinct, different, unique, distinctive, types of, type of, kinds of, kind of",
    ),
    (
        Cue(Signal.COMPARE, operator=Operator.GREATER),
        "over, above, exceeding, exceeds, exceed, exceeded, beyond, >, in excess of, past",
    ),
    (Cue(Signal.COMPARE, operator=Operator.LESS), "under, below, <, beneath"),
    (
        Cue(Signal.COMPARE, operator=Operator.AT_LEAST),
        "at least, no less than, no fewer than, not less than, > =, >=, ≥, a minimum of, "
        "greater than or equal to, more than or equal to, equal to or greater than, "
        "reached, reach, reaching",
    ),
    (
        Cue(Signal.COMPARE, operator=Operator.AT_MOST),
        "at most, no more than, not more than, up to, < =, <=, ≤, a maximum of, "
        "less than or equal to, equal to or less than",
    ),
    (Cue(Signal.COMPARE, operator=Operator.EQUALS), "exactly, equal to, equals, equal, =, only"),
    (Cue(Signal.COMPARE, operator=Operator.BETWEEN), "between, from, in the range, ranging from"),
    (Cue(Signal.COMPARE, operator=Operator.GREATER, temporal=True), "after"),
    (Cue(Signal.COMPARE, operator=Operator.LESS, temporal=True), "before, prior to"),
    (
        Cue(Signal.COMPARE, operator=Operator.AT_LEAST, temporal=True),
        "since, on or after, in or after, starting from",
    ),
    (
        Cue(Signal.COMPARE, operator=Operator.AT_MOST, temporal=True),
        "until, till, on or before, in or before, up to, up until",
    ),
    (
        Cue(Signal.BOUND, operator=Operator.AT_LEAST),
        "or more, or above, or over, and above, and up, and over, +",
    ),
    (
        Cue(Signal.BOUND, operator=Operator.AT_MOST),
        "or less, or fewer, or below, or under, and below, and under",
    ),
    (
        Cue(Signal.BOUND, operator=Operator.AT_LEAST, temporal=True),
        "or later, or after, onwards, onward, and later",
    ),
    (Cue(Signal.BOUND, operator=Operator.AT_MOST, temporal=True), "or earlier, or before"),
    (Cue(Signal.COMPARATIVE, scale=MORE), "more"),
    (Cue(Signal.COMPARATIVE, scale=LESS), "less, fewer"),
    (Cue(Signal.THAN), "than"),
    (
        Cue(Signal.MATCH, operator=Operator.CONTAINS),
        "contains, contain, containing, contained, includes, include, including, like, about, "
        "mentions, mention, mentioning, matching",
    ),
    (
        Cue(Signal.MATCH, operator=Operator.STARTS_WITH),
        "starts with, start with, starting with, begins with, begin with, beginning with",
    ),
    (Cue(Signal.MATCH, operator=Operator.ENDS_WITH), "ends with, end with, ending with, ending in"),
    (Cue(Signal.TEXT), "word, words, letter, letters, substring, string, phrase, text, character"),
    (Cue(Signal.MISSING), "null, missing, unknown, empty, blank"),
    (Cue(Signal.SAME), "same"),
    (Cue(Signal.SUPERLATIVE, scale=MORE), "most, maximum, max, maximal"),
    (Cue(Signal.SUPERLATIVE, scale=LESS), "least, fewest, minimum, min, minimal, bottom"),
    (Cue(Signal.SUPERLATIVE, scale=TOP), "top"),
    (Cue(Signal.SUPERLATIVE, scale=FIRST), "first"),
    (Cue(Signal.SUPERLATIVE, scale=LAST), "last"),
    (
        Cue(Signal.COMMONEST),
        "most common, most frequent, most popular, most often, most frequently, most commonly, "
        "most times, most number of times, commonest, most, most used, most prolific, busiest",
    ),
    (
        Cue(Signal.COMMONEST, upward=False),
        "least common, least frequent, least popular, least often, least frequently, least, "
        "least commonly, fewest times, least number of times, rarest, most uncommon, least used",
    ),
    (
        Cue(Signal.SORT),
        "sorted by, ordered by, order by, sort by, ranked by, rank by, by, order of, order, "
        "according to, sorted, ordered, sort, arranged by, based on, in terms of, ranked, rank",
    ),
    (
        Cue(Signal.DIRECTION, upward=True),
        "ascending, increasing, asc, alphabetical, alphabetically, alphabetic, lexicographic, "
        "lexicographical, chronological, chronologically, a to z, ascendingly, "
        "ascending alphabetical, ascending alphabetic, ascending lexicographic",
    ),
    (
        Cue(Signal.DIRECTION, upward=False),
        "descending, decreasing, desc, reverse, reversed, z to a, descendingly, "
        "reverse alphabetical, reversed alphabetical, reverse alphabetic, descending alphabetical, "
        "descending alphabetic, reverse lexicographic, reverse lexicographical, "
        "reversed lexicographical, descending lexicographic, reverse chronological",
    ),
    (
        Cue(Signal.EACH),
        "each, every, per, by, grouped by, group by, different, broken down by, each of",
    ),
    (
        Cue(Signal.EVERYTHING),
        "everything, information, info, details, data, all columns, all fields",
    ),
    (Cue(Signal.NAME), "name, names, full name, full names, title, titles"),
    (Cue(Signal.ASK), "who, whom, when, where, what, what time, how long"),
)


def _all_cues() -> Iterator[tuple[str, Cue]]:
    for cue, wordings in _WORDINGS:
        for wording in wordings.split(", "):
            yield wording, cue
    for scale in SCALES:
        yield scale.comparative, Cue(Signal.COMPARATIVE, scale=scale)
        yield scale.superlative, Cue(Signal.SUPERLATIVE, scale=scale)
        yield f"or {scale.comparative}", Cue(Signal.BOUND, None, Operator.AT_LEAST, scale=scale)
        yield f"how {scale.adjective}", Cue(Signal.ASK, scale=scale)
    # "from high to low", "youngest first": the scale is that of the end that comes last or first.
    for one in (*SCALES, MORE, LESS):
        for form in (one.adjective, one.superlative):
            for opening in ("from", "from the"):
                for other in (*SCALES, MORE, LESS):
                    if other.upward != one.upward and (one.nouns & other.nouns or not one.nouns):
                        for end in (other.adjective, other.superlative):
                            cue = Cue(Signal.DIRECTION, upward=not one.upward, scale=one)
                            yield f"{opening} {form} to {opening[5:]} {end}", cue
        cue = Cue(Signal.DIRECTION, upward=not one.upward, scale=one)
        yield f"{one.superlative} first", cue


def _by_words() -> dict[tuple[str, ...], tuple[Cue, ...]]:
    found: defaultdict[tuple[str, ...], list[Cue]] = defaultdict(list)
    for wording, cue in _all_cues():
        found[tuple(wording.split())].append(cue)
    return {words: tuple(dict.fromkeys(cues)) for words, cues in found.items()}


CUES = _by_words()
LONGEST_CUE = max(map(len, CUES))

# What people ask for, and no Reading holds.
UNCOMPUTED = frozenset(
    {"median", "percentile", "variance", "deviation", "percentage", "proportion", "ratio"}
)
LATER_RANKS = {"second": 2, "2nd": 2, "third": 3, "3rd": 3, "fourth": 4, "fifth": 5}
