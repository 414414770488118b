"""The English that sentences are made of, apart from the question's and the schema's words."""

from __future__ import annotations

from nlprov_core.query.reading import Function, Operator

# For quantities, for times, and for counts.
COMPARISONS: dict[Operator, tuple[str, str, str]] = {
    Operator.LESS: ("below", "before", "fewer than"),
    Operator.AT_MOST: ("at most", "no later than", "at most"),
    Operator.GREATER: ("above", "after", "more than"),
    Operator.AT_LEAST: ("at least", "no earlier than", "at least"),
}
# After a noun, as a verb, and as a negated verb.
TEXT_TESTS: dict[Operator, tuple[str, str, str]] = {
    Operator.CONTAINS: ("containing", "contains", "does not contain"),
    Operator.STARTS_WITH: ("starting with", "starts with", "does not start with"),
    Operator.ENDS_WITH: ("ending with", "ends with", "does not end with"),
    Operator.LIKE: ("matching", "matches", "does not match"),
}
# The low end and the high end of each kind of order.
EXTREMES = {
    "quantity": ("lowest", "highest"),
    "time": ("earliest", "latest"),
    "count": ("fewest", "most"),
    "text": ("alphabetically first", "alphabetically last"),
}
MEASURES = {Function.SUM: "total", Function.AVERAGE: "average"}

PLACES = frozenset({"in", "on", "at"})  # may come before a verb's object: published in VLDB 'X'
LINK_FILLERS = frozenset({"has", "have", "to", "of", "and", "link", "map", "x", "xref", "ref"})
PREPOSITIONS = frozenset(
    {"at", "by", "for", "from", "in", "into", "of", "on", "per", "since", "to", "until", "with"}
)
AUXILIARIES = frozenset({"is", "are", "was", "has", "have", "can", "if", "how"})
# Plurals that are sums of money or scores, and so count nothing.
AMOUNTS = frozenset(
    {"assets", "charges", "costs", "damages", "details", "dollars", "earnings", "expenses", "fees"}
    | {"funds", "liabilities", "millions", "billions", "odds", "prices", "proceeds", "profits"}
    | {"ratings", "revenues", "royalties", "sales", "savings", "scores", "taxes", "wages"}
    | {"winnings", "amounts", "values", "rates", "benefits", "dues", "receipts"}
)
MEASURE_WORDS = frozenset(
    {"average", "maximum", "minimum", "highest", "lowest", "mean", "percent", "rank"}
)
MONEY = frozenset(
    {"amount", "balance", "cost", "fee", "freight", "payment", "price", "salary", "total"}
)
# Nouns for a whole, with the word for one of its parts.
COLLECTIVES = {
    **dict.fromkeys(("staff", "personnel", "crew"), "member"),
    **dict.fromkeys(("inventory", "equipment", "furniture", "luggage"), "item"),
    **dict.fromkeys(("information", "info", "data", "history", "feedback"), "record"),
}
MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)
