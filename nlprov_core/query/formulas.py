"""The operators that a Formula may have, and how each is said in English."""

from __future__ import annotations

from collections.abc import Sequence

# One wording for each number of operands that the operator takes.
WORDINGS: dict[str, dict[int, str]] = {
    "+": {2: "{0} plus {1}"},
    "-": {1: "minus {0}", 2: "{0} minus {1}"},
    "*": {2: "{0} times {1}"},
    "/": {2: "{0} divided by {1}"},
    "%": {2: "remainder of {0} divided by {1}"},
    "abs": {1: "absolute value of {0}"},
    "round": {1: "rounded {0}", 2: "{0} rounded to {1} decimals"},
    "integer": {1: "{0} as a whole number"},
    "real": {1: "{0} as a number"},
    "number": {1: "{0} as a number"},
    "text": {1: "{0} as text"},
    "year": {1: "year of {0}"},
    "month": {1: "month of {0}"},
    "year and month": {1: "month of {0}"},
    "day": {1: "day of {0}"},
    "date": {1: "date of {0}", 2: "date of {0} shifted by {1}"},
    "datetime": {1: "time of {0}", 2: "time of {0} shifted by {1}"},
    "julianday": {1: "day number of {0}"},
    "strftime": {2: "{1} written as {0}"},
    "lower": {1: "{0} in lower case"},
    "upper": {1: "{0} in capitals"},
    "length": {1: "number of characters in {0}"},
    "trim": {1: "{0} without outer spaces"},
    "substr": {2: "{0} from character {1}", 3: "{2} characters of {0} from character {1}"},
    "replace": {3: "{0} with {1} replaced by {2}"},
    "instr": {2: "position of {1} in {0}"},
    "||": {2: "{0} followed by {1}"},
    "coalesce": {2: "{0}, or else {1}"},
    "nullif": {2: "{0} unless it is {1}"},
    "if": {2: "{1} where {0}", 3: "{1} where {0}, otherwise {2}"},
    "=": {2: "{0} is {1}"},
    "!=": {2: "{0} is not {1}"},
    "<": {2: "{0} is below {1}"},
    "<=": {2: "{0} is at most {1}"},
    ">": {2: "{0} is above {1}"},
    ">=": {2: "{0} is at least {1}"},
    "like": {2: "{0} matches {1}"},
    "missing": {1: "{0} is missing"},
    "and": {2: "{0} and {1}"},
    "or": {2: "{0} or {1}"},
    "not": {1: "it is not so that {0}"},
}


def formula_words(operator: str, operands: Sequence[str]) -> str:
    """A formula as a phrase without an article, given the phrases of its operands.

    >>> formula_words("*", ["unit price", "quantity"])
    'unit price times quantity'
    """
    return WORDINGS[operator][len(operands)].format(*operands)
