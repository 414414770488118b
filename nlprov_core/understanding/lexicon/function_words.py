"""Words that shape a question without naming anything in a database."""

from __future__ import annotations


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


DETERMINERS = word_set(
    "the a an all any some its their his her our my your this these those such 's ’s"
)
PREPOSITIONS = word_set(
    "of in on at by from to for with into within during among amongst across through via as "
    "inside throughout upon about"
)
BE = word_set("is are was were be been being am 're 'm got get gets")
HAVE = word_set("has have had having 've")
DO = word_set("do does did can could would will should may might ca wo 'd 'll")
RELATIVES = word_set("who whom which that whose where when what whoever")
PRONOUNS = word_set("i me we us you it they them he she him one ones someone anyone anything there")
CONJUNCTIONS = word_set("and or but , ; & also plus either both nor")
NEGATIONS = word_set(
    "not n't no never without none neither except excluding outside lacking nothing nobody cannot"
)
NEGATING_PAIRS = (("other", "than"), ("apart", "from"), ("aside", "from"))
SEVERAL = word_set("multiple several")
PUNCTUATION = word_set(". ? ! : ( ) [ ] - – — / _ \" ' ` `` '' * ... …")

# Politeness, commands and talk about the database itself.
FILLER_NOUNS = word_set(
    "database table record data information info entry result value thing instance show report "
    "search check print display return"
)
FILLERS = FILLER_NOUNS | word_set(
    "please pls kindly thanks thank hi hello hey list find give tell get fetch select provide "
    "retrieve compute calculate identify see know want need like let look help name wondering how "
    "if then so too just ever already yet still currently really actually corresponding "
    "respective respectively related associated along together well listed recorded stored "
    "altogether here now out up whether something kind sort separately given specific particular "
    "certain possible existing various same"
)

FUNCTION_WORDS = (
    DETERMINERS | PREPOSITIONS | BE | HAVE | DO | RELATIVES | PRONOUNS | CONJUNCTIONS | PUNCTUATION
)

# May stand between the parts of a phrase: "age *that is* above *the* average".
GLUE = (
    DETERMINERS
    | BE
    | HAVE
    | word_set("of that which as to in for at on do does : ( \" ' - value also either both with")
)

# A name keeps its meaning without these: "ref colors", "date of birth".
NAME_FILLERS = word_set("of the a an in for to and or by on at per is has ref tbl")
# Last words of a column's name that people leave off: "status" for "status code".
NAME_TAILS = word_set("name id code number description detail type value text title date")

# May come before the verb of an order: "could you please *delete* it".
REQUEST_OPENINGS = word_set(
    "please pls kindly can could would will you i we want need like 'd to let 's us now just go "
    "ahead and then , hi hello hey ok okay bot me help"
)
