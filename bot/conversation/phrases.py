"""The English that the conversation recognizes by itself. Patterns are regular expressions."""

GREETINGS = frozenset(
    {"hi", "hello", "hey", "hi there", "help", "start", "what can you do", "what can i ask"}
)
THANKS = frozenset({"thanks", "thank you", "thanks a lot", "thx", "ok", "okay", "great", "cool"})
SQL_REQUEST = r"(?:(?:show|give)(?: me)? |what(?: is| was|'s) )?(?:the )?sql(?: please)?"
AGREEING = frozenset({"yes", "y", "yes please", "yeah", "yep", "sure"})
DECLINING = frozenset({"no", "n", "no thanks", "nope", "neither", "none"})
PRONOUNS = frozenset({"it", "that", "this", "that one", "this one", "so", "there", "they"})

# What can be typed in place of a command.
COMMANDS = {
    "more": r"(?:(?:show|give)(?: me)? |and )?(?:some )?more(?: answers| results| please)?"
    r"|next(?: page)?|go on|continue|keep going",
    "undo": r"undo(?: that| it)?|go back|take that back",
    "export": r"(?:export|download)(?: (?:it|this|that|them|all))?(?: (?:to|as) (?:csv|excel))?",
    "chart": r"(?:(?:show|draw|make)(?: me)? (?:a|the) )?(?:chart|plot|graph)"
    r"(?: (?:it|this|that))?",
    "wrong": r"(?:(?:that's|that is|this is) )?(?:not what i (?:meant|asked)|wrong)",
    "schema": r"what(?: is|'s) in (?:this|the) database"
    r"|what (?:data|tables) (?:do you have|are there)",
}
ORDINALS = (
    "first",
    "second",
    "third",
    "fourth",
    "fifth",
    "sixth",
    "seventh",
    "eighth",
    "ninth",
    "tenth",
)
QUESTION_OPENINGS = r"(?:who|what|which|when|where|how|why|show|list|find)\b"
LESSON = (
    r"(?:(?:remember|note) that |when i say )?(?P<word>.+?),? "
    r"(?:means?|i mean|(?:is|are) (?:another word|other words|short) for) (?P<meaning>.+)"
)
ABOUT = r"(?:tell me|what do you know)(?: more)? about (?P<name>.+)|describe (?P<other>.+)"
WHO_IS = r"(?:who|what)(?: is|'s| was| are) (?P<name>.+)"
DEPENDS = r"what (?:does|do|did) (?P<name>.+?) (?:depend|rely|rest|hinge) (?:up)?on"
_REMOVE = (
    r"(?:we|i|you) (?:removed?|drop(?:ped)?|deleted?|ignored?|lost|lose"
    r"|(?:take|took|leave|left) out)"
)
_GONE = (
    r"(?:(?:is|are|was|were|got|gets) (?:gone|removed|deleted|dropped|not there)|left|leaves"
    r"|(?:did|does|do)(?: not|n't) exist|(?:was|were)n't there)"
)
# Each names what is gone in a group of its own.
SUPPOSING = (
    rf"(?:without (.+)|if {_REMOVE} (.+)|if there (?:was|were|is|are) no (.+)|if (.+?) {_GONE})"
)
WHAT_IF = (
    rf"what (?:would happen |happens |would change |changes )?(?=if){SUPPOSING}",
    rf"what (?:would happen|happens|would change|changes) {SUPPOSING}",
    rf"(?:what|how much|how many) would (?P<name>.+?) be,? {SUPPOSING}",
    rf"(?:would|will) (?P<name>.+?),? {SUPPOSING}",
    rf"(?:is|are|does|do) (?P<name>.+? still\b.*?),? {SUPPOSING}",
)
STILL = r"(?: still)?(?: (?:be|remain|stay|count as|change|survive|qualify|hold))?"
THE_NUMBER = r"(?:the|this|that) (?:total|sum|average|count|number|result|answers?|list)|anything"

LEAD_IN = r"(?:and|but|so|ok|okay|then|please|explain|tell me|can you|could you)"
WHY = r"why|how come"
AUXILIARY = r"(?:is|are|was|were|does|do|did)"
GETTING = r"(?:i|we|you) (?:get|see|find|have|list|show|include|return)"
POSITION = r"(?:#|number|no\.|answer|result)"

_RESULT = r"(?:the|this|that|these|those|your|my) (?:answers?|results?|list)"
PRESENT = (
    rf"(?:an?|the) (?:answer|result)|answers|(?:in|on|among|one of|part of) {_RESULT}"
    rf"|(?:here|there|listed|included|shown|returned|appear|show up|come up)(?: in {_RESULT})?"
)
NOTHING = (
    r"(?:(?:is|are|was|were) )?(?:(?:it|this|that|there|the result|the list) )?"
    r"(?:empty|nothing|none|(?:no|zero|0)(?: answers| results)?)"
)
# A line that starts like this is a statement, even if a SELECT follows it.
SQL_OPENINGS = r"insert|update|delete|create|replace|explain|--|/\*"
ABSENT = rf"(?:missing|absent|excluded|left out)(?: (?:from|of|in) {_RESULT}| here)?"
