"""The openings that make a message lean on the last question. Patterns are regular expressions."""

from nlprov_core.understanding.lexicon.function_words import word_set

LEAD_IN = r"(?:and|but|now|ok|okay|so|then|please|can you|could you)"
_SHOW = r"(?:show|list|give|display|tell)(?: me)?"
THEM = r"(?:them|those|these|those ones)"

# By the name of each move, in the order that they are tried. `rest` is what it applies to.
OPENINGS = {
    "count": rf"how many(?: (?:of {THEM} )?(?:are|were) there| (?:is|are|was) (?:that|it|they)"
    rf"| of {THEM}| in (?:all|total)| total| altogether)?|count(?: {THEM}| it| that)?"
    r"|(?:just |only )?the (?:count|number)",
    "list": rf"{_SHOW} (?:{THEM}|which ones)(?: all)?"
    rf"|(?:who|what|which) (?:are|were) (?:they|{THEM})"
    r"|which(?: ones)?|who",
    "count among": rf"how many of {THEM} (?P<rest>.+)"
    r"|how many (?P<verb>(?:are|were|have|had|live|do|did|don't|didn't|aren't) .+)",
    "among": rf"(?:which|who|what|any) (?:ones? )?(?:of|among) {THEM},? (?P<rest>.+)"
    rf"|(?:out )?(?:of|among) {THEM},? (?:which|who)(?: ones?)? (?P<verb>.+)"
    r"|which ones? (?P<other>.+)",
    "top": rf"(?:{_SHOW} )?(?:(?:just|only) )?(?:the )?(?P<end>top|first|bottom|last) (?P<size>\S+)"
    rf"(?: of {THEM})?(?: only)?(?: by (?P<rest>.+))?",
    "reverse": r"(?:in )?reversed?(?: (?:it|that|them|(?:the )?order))?|the other way(?: a?round)?",
    "sort": rf"(?:sort|order|rank|arrange)(?:ed)?(?: (?:{THEM}|it|that))? (?:by|on) (?P<rest>.+)"
    rf"|sort(?:ed)?(?: (?:{THEM}|it|that))?(?: in)? (?P<other>(?:from .+|\S+(?: first| order)?))",
    "group": rf"(?:(?:group(?:ed)?|split|break|broken)(?: (?:{THEM}|it|that))?(?: down| up)? )?"
    r"(?:by|per|for each) (?P<rest>[^,]+?)(?: instead)?",
    "swap": r"(?:(?:what|how) about|(?:the )?same (?:for|but)) (?P<rest>.+)|(?P<other>.+) instead",
    "drop": r"(?:without|ignore|ignoring|regardless of|never mind) (?P<rest>.+)",
    "lift": r"(?:remove|drop|forget|hide|no|(?:(?:in|for|from) )?(?:any|all)) (?P<rest>.+)",
    "exclude": r"(?:exclude|excluding|except(?: for)?|leave out|other than) (?P<rest>.+)",
    "narrow": rf"(?:{_SHOW} )?(?:only|just) (?P<rest>.+)|(?P<other>.+) only"
    rf"|(?:{_SHOW} )?(?P<verb>(?:those(?! \w+s\b)|the ones?) .+|the .+ ones?)",
    "show": rf"(?:also )?(?:(?:{_SHOW}|with|plus|add|include"
    r"|(?:what|who|where|when)(?: is| are| was| were|'s)) )?(?:also )?"
    r"(?:their|his|her|its) (?P<rest>.+?)(?: too| as well)?"
    rf"|(?:also(?: {_SHOW})?|add|include|plus) (?P<other>.+)"
    rf"|(?:{_SHOW} )?(?P<verb>.+) (?:too|as well)",
    "ask": r"(?P<rest>(?:who|what|when|where|which|how)\b[^,]*?(?<! than)"
    r" (?:they|he|she|them|him|(?:these|those)(?! (?:who|that|which|with|whose|of|in)\b))\b.*)",
}

PERSONAL_PRONOUNS = r"\b(?:they|he|she|them|him|(?:these|those)(?: \w+s\b)?)\b"
STAND_INS = r"\b(?:(?:those|these) ones|those|these|ones?)\b"
QUESTION_WORDS = word_set("who whom whose what which when where how list show find give")
# Words for a part of the last question, which need not be its own words.
MEASURE_WORDS = word_set("count number total sum average amount value size it that")
TIME_WORDS = word_set("year date time period month day")
LIMIT_WORDS = word_set("limit top cutoff")
ORDER_WORDS = word_set("sort sorting order ordering ranking")
CONDITION_WORDS = word_set("filter condition restriction part bit constraint column")
