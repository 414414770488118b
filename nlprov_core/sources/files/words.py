"""The words and signs that the importer knows. All are in lower case."""

from __future__ import annotations


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


YES = _words("true yes y wahr vrai verdadero")
NO = _words("false no n falsch faux falso")
# Alone in a column, these could be Norway or north.
DOUBTFUL_FLAGS = _words("no n y")
MISSING = _words("""
    - -- --- – — ? . .. ... n/a n.a. na nan null none nil unknown missing tbd \\n inf -inf +inf
    infinity -infinity #n/a #div/0! #value! #ref! #name? #num! #null! #spill! #calc! #error!
""")

CURRENCIES = _words("""
    $ € £ ¥ ₹ ₽ ₩ ₪ ₺ ₴ ₫ ฿ r$ us$ c$ a$ usd eur gbp jpy cny chf cad aud inr brl sek nok dkk pln
    czk kr kr. zł kč
""")
UNITS = CURRENCIES | _words("""
    % kg g mg t lb lbs oz km m cm mm mi ft ms s sec min h hrs days l ml hz v w kw kwh kb mb gb tb
    pcs °c °f km/h mph m2 m²
""")

# The last word of the name of a column whose digits are not a quantity.
CODE_NAMES = _words("""
    code zip zipcode postcode plz phone telephone tel fax mobile isbn ean upc sku ssn iban barcode
    version
""")
AMOUNT_NAMES = _words("of per by count total sales revenue price cost")
NOT_DATES = AMOUNT_NAMES | _words("id number amount salary income wage pay budget population")
NUMBER_WORDS = _words("number no nr num")
DATE_NAMES = _words("date datetime timestamp datum fecha dob born birthday at")

TOTALS = _words("total totals subtotal sub-total sum summe gesamt totaal totale итого 合计 合計")
DEFAULT_SHEETS = _words("sheet tabelle feuil feuille hoja foglio blad planilha arkusz лист")

_MONTH_NAMES = (
    "january jan januar janvier janv enero ene",
    "february feb februar février févr febrero",
    "march mar märz mär mrz mars marzo",
    "april apr avril avr abril abr",
    "may mai mayo",
    "june jun juni juin junio",
    "july jul juli juillet juil julio",
    "august aug août agosto ago",
    "september sep sept septembre septiembre",
    "october oct oktober okt octobre octubre",
    "november nov novembre noviembre",
    "december dec dezember dez décembre déc diciembre dic",
)
MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
WEEKDAYS = _words("""
    monday tuesday wednesday thursday friday saturday sunday mon tue wed thu fri sat sun
""")

CODE_PAGES = {
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1254": "Turkish",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "gb18030": "Chinese",
    "cp950": "Traditional Chinese",
    "cp932": "Japanese",
    "cp949": "Korean",
    "mac_roman": "Mac",
    "cp850": "DOS",
}
LATIN_PAGES = _words("cp1252 cp1250 cp1254 cp1257 mac_roman cp850")
# What French, German, Spanish, Portuguese, Italian, Danish, Swedish and Dutch add to a–z.
WESTERN_ALPHABETS = tuple(
    map(
        frozenset,
        ("àâçéèêëîïôùûüœ", "äöüßé", "áéíóúñüºª", "áàâãçéêíóôõúºª", "àèéìòù", "æøåé", "åäöé", "ëïé"),
    )
)
WESTERN_SIGNS = frozenset("€£¥¢°§©®™±×·«»‘’“”„–—…•´¿¡½¼¾²³µ\N{NO-BREAK SPACE}")
