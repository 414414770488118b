"""Words for numbers and dates that the number parser does not cover."""

SCALE_SUFFIXES = {"k": 10**3, "m": 10**6, "mn": 10**6, "b": 10**9, "bn": 10**9}
REPETITIONS = {"once": 1, "twice": 2, "thrice": 3}
# The number parser reads these as zero.
NOT_NUMBERS = frozenset({"o", "oh"})
# These may continue a number or end it: "two hundred and five", "a thirty second clip".
NUMBER_BREAKS = frozenset({"and", "second"})

_MONTH_NAMES = [
    "january", "february", "march", "april", "may", "june",
    "july", "august", "september", "october", "november", "december",
]  # fmt: skip
MONTHS = {
    spelling: number for number, name in enumerate(_MONTH_NAMES, 1) for spelling in (name, name[:3])
} | {"sept": 9}
DECADES = {
    "twenties": 20, "thirties": 30, "forties": 40, "fifties": 50,
    "sixties": 60, "seventies": 70, "eighties": 80, "nineties": 90,
}  # fmt: skip
DAYS_FROM_TODAY = {"yesterday": -1, "today": 0, "tomorrow": 1}
PERIODS_FROM_NOW = {"last": -1, "previous": -1, "this": 0, "current": 0, "next": 1}
