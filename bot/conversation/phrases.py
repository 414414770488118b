"""The English that the conversation recognizes by itself. Patterns are regular expressions."""

GREETINGS = frozenset(
    {"hi", "hello", "hey", "hi there", "help", "start", "what can you do", "what can i ask"}
)
THANKS = frozenset({"thanks", "thank you", "thanks a lot", "thx", "ok", "okay", "great", "cool"})
SQL_REQUEST = r"(?:(?:show|give)(?: me)? |what(?: is| was|'s) )?(?:the )?sql(?: please)?"
AGREEING = frozenset({"yes", "y", "yes please", "yeah", "yep", "sure"})
DECLINING = frozenset({"no", "n", "no thanks", "nope", "neither", "none"})
PRONOUNS = frozenset({"it", "that", "this", "that one", "this one", "so", "there"})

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
