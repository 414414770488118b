"""The English that the conversation recognizes by itself. Patterns are regular expressions."""

GREETINGS = frozenset(
    {"hi", "hello", "hey", "hi there", "help", "start", "what can you do", "what can i ask"}
)
THANKS = frozenset({"thanks", "thank you", "thanks a lot", "thx", "ok", "okay", "great", "cool"})
SQL_REQUEST = r"(?:(?:show|give)(?: me)? |what(?: is| was|'s) )?(?:the )?sql(?: please)?"
PRONOUNS = frozenset({"it", "that", "this", "that one", "this one", "so", "there"})

LEAD_IN = r"(?:and|but|so|ok|okay|then|please|explain|tell me|can you|could you)"
WHY = r"why|how come"
AUXILIARY = r"(?:is|are|was|were|does|do|did)(?: (?:i|we|you))?"
POSITION = r"(?:#|number|no\.|answer|result)"

_RESULT = r"(?:the|this|that|these|those|your|my) (?:answers?|results?|list)"
PRESENT = (
    rf"(?:an?|the) (?:answer|result)|answers|(?:in|on|among|one of|part of) {_RESULT}"
    rf"|(?:here|there|listed|included|shown|returned|appear|show up|come up)(?: in {_RESULT})?"
)
ABSENT = rf"(?:missing|absent|excluded|left out)(?: (?:from|of|in) {_RESULT}| here)?"
