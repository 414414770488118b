"""Verbs by what they claim."""

from __future__ import annotations

from nlprov_core.understanding.lexicon.function_words import word_set


def _nouns_by_verb(*rows: tuple[str, str]) -> dict[str, frozenset[str]]:
    nouns: dict[str, frozenset[str]] = {}
    for verbs, words in rows:
        for verb in verbs.split():
            nouns[verb] = nouns.get(verb, frozenset()) | word_set(words)
    return nouns


CHANGES = word_set(
    "delete drop remove erase update insert add alter truncate rename create set change modify "
    "replace wipe purge overwrite edit"
)

# These say only that two things are linked, or that a thing has a value.
LIGHT = word_set(
    "have be do belong contain include involve associate relate correspond link connect exist "
    "come locate situate base use make get take hold possess feature appear occur happen name "
    "call title label describe mark classify list record assign go put give receive offer "
    "provide share reside live stay represent refer concern participate cover attach consist "
    "equal keep store find show"
)

# What the things in the second list do, or have done to them. A link to or through such a table
# grounds the verbs: an invoice is evidence that a customer *bought* something.
TABLES_OF_VERB = _nouns_by_verb(
    ("buy purchase order pay spend bill charge", "invoice order purchase sale payment receipt"),
    ("sell", "invoice order sale seller vendor supplier shop store"),
    ("place make submit", "order booking reservation claim request"),
    ("write author publish pen", "author writer"),
    ("publish", "publisher journal publication"),
    ("act star play perform", "actor actress cast performer"),
    ("sing perform record release play", "artist singer band musician"),
    ("play compete", "player team athlete match game sport"),
    ("work employ hire", "employee staff worker employment job"),
    ("teach instruct", "teacher instructor professor faculty tutor lecturer"),
    ("study enroll enrol attend take register major", "student enrollment enrolment"),
    ("treat see", "patient physician doctor"),
    ("make produce manufacture build", "manufacturer maker producer factory"),
    ("supply provide", "supplier vendor"),
    ("ship deliver send carry", "shipper shipment delivery carrier"),
    ("rent borrow hire", "rental loan"),
    ("book reserve stay", "booking reservation"),
    ("fly operate", "flight pilot airline"),
    ("join belong", "member membership"),
    ("own", "owner"),
    ("present host", "conference event exhibition festival venue"),
    ("rate review", "rating review reviewer"),
)

# Verbs that say nothing more about a value than its column does: "cost 20", "born in 1980".
COLUMNS_OF_VERB = _nouns_by_verb(
    ("cost charge sell price pay", "price cost fee rate charge amount"),
    ("earn pay make", "salary wage pay income earning revenue"),
    ("last run take", "duration length time millisecond second minute hour"),
    ("weigh", "weight"),
    ("bear", "birth birthday birthdate birthplace"),
    ("die", "death"),
    ("hire join start employ", "hire start"),
    ("release publish issue produce launch", "release publication"),
    ("found establish create open form", "founded creation open"),
    ("seat accommodate hold", "capacity seat"),
    ("spend pay", "total amount payment"),
    ("speak", "language"),
    ("work", "job title position role occupation department"),
    ("play", "position"),
)

# Verbs of coming into being, which a thing's only date or year may be taken to date.
DATING = word_set(
    "publish write release issue produce create make build found establish open hold happen occur "
    "place add date launch air film record submit"
)

# Prepositions that pick one of several links or columns: "flights *from* Rome".
DIRECTIONS = {
    "from": word_set("from origin source start departure depart src sender"),
    "to": word_set("to destination end arrival arrive dst target recipient"),
}

SPENDING = word_set("spend pay")
OF_MONEY = SPENDING | word_set("earn cost charge owe")
DWELLING = word_set("live reside locate situate base")

# An invoice shows that the customer bought, and not that the clerk did.
NEVER_DONE_BY = _nouns_by_verb(
    ("buy purchase pay spend rent borrow", "employee staff clerk seller supplier vendor"),
    ("sell supply ship deliver charge bill", "customer client buyer"),
)
