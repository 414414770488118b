"""Units of measure: their sizes, and how people write them."""

_DAY = 86400.0
_YEAR = 365.25 * _DAY

SCALES = {"hundred": 10**2, "thousand": 10**3, "million": 10**6, "billion": 10**9}
SCALES |= {"trillion": 10**12, "dozen": 12}

# Dimension -> unit -> size. None marks a unit that no fixed factor turns into another.
SIZES: dict[str, dict[str, float | None]] = {
    "time": {
        "nanosecond": 1e-9, "microsecond": 1e-6, "millisecond": 1e-3, "second": 1, "minute": 60,
        "hour": 3600, "day": _DAY, "week": 7 * _DAY, "month": _YEAR / 12, "year": _YEAR,
        "decade": 10 * _YEAR, "century": 100 * _YEAR,
    },
    "data": {
        "bit": 1 / 8, "byte": 1, "kilobyte": 1e3, "megabyte": 1e6, "gigabyte": 1e9,
        "terabyte": 1e12, "kibibyte": 2**10, "mebibyte": 2**20, "gibibyte": 2**30,
    },
    "length": {
        "millimeter": 1e-3, "centimeter": 1e-2, "meter": 1, "kilometer": 1e3,
        "inch": 0.0254, "foot": 0.3048, "yard": 0.9144, "mile": 1609.344,
    },
    "area": {
        "square meter": 1, "square kilometer": 1e6, "hectare": 1e4, "square foot": 0.09290304,
        "acre": 4046.8564224, "square mile": 2589988.110336,
    },
    "volume": {"milliliter": 1e-3, "liter": 1, "gallon": 3.785411784},
    "mass": {
        "milligram": 1e-3, "gram": 1, "kilogram": 1e3, "tonne": 1e6,
        "ounce": 28.349523125, "pound": 453.59237, "ton": None,
    },
    "speed": {"kilometer per hour": 1, "mile per hour": 1.609344, "knot": 1.852},
    "power": {"watt": 1, "kilowatt": 1e3, "megawatt": 1e6},
    "temperature": {"degree": None, "celsius": None, "fahrenheit": None},
    "money": {"dollar": 1, "cent": 0.01, "euro": None, "pound sterling": None, "yen": None},
    "ratio": {"percent": None},
    "scale": dict(SCALES),
}  # fmt: skip

CURRENCY_SIGNS = {"$": "dollar", "€": "euro", "£": "pound sterling", "¥": "yen"}

# Spellings other than a unit's name and its name with "s".
OTHER_SPELLINGS = {
    "nanosecond": "ns", "millisecond": "ms, msec, millis", "second": "s, sec, secs",
    "minute": "min, mins", "hour": "h, hr, hrs", "week": "wk, wks", "year": "yr, yrs",
    "century": "centuries",
    "kilobyte": "kb", "megabyte": "mb", "gigabyte": "gb", "terabyte": "tb",
    "kibibyte": "kib", "mebibyte": "mib", "gibibyte": "gib",
    "millimeter": "mm, millimetre, millimetres", "centimeter": "cm, centimetre, centimetres",
    "meter": "m, metre, metres", "kilometer": "km, kms, kilometre, kilometres",
    "inch": "inches", "foot": "ft, feet", "yard": "yd", "mile": "mi",
    "square meter": "m2, m², sqm, sq m, square metres",
    "square kilometer": "km2, km², sq km, square km, square kilometres",
    "square foot": "sqft, sq ft, square feet", "square mile": "sq mi", "hectare": "ha",
    "milliliter": "ml, millilitre, millilitres", "liter": "l, litre, litres", "gallon": "gal",
    "milligram": "mg", "gram": "g", "kilogram": "kg, kgs, kilo, kilos", "ounce": "oz",
    "pound": "lb, lbs",
    "kilometer per hour": "kph, kmh, km/h, kilometers per hour, kilometres per hour",
    "mile per hour": "mph, miles per hour",
    "kilowatt": "kw", "megawatt": "mw",
    "degree": "°", "celsius": "°c, degrees celsius", "fahrenheit": "°f, degrees fahrenheit",
    "dollar": "$, usd, bucks, us dollars", "euro": "€, eur", "yen": "¥, jpy",
    "pound sterling": "£, gbp, pounds, pounds sterling", "percent": "%, per cent, pct",
}  # fmt: skip
