"""Everything the conversation says in its own words. Explanations come from the core."""

COMMANDS = {
    "help": "What I can do, with examples",
    "sql": "Show the last SQL, or explain your own SELECT",
}

WELCOME = "Ask me about this database in plain English. I answer, and show why each answer is one."
SAMPLE_DATA = "This database holds made-up sample data."
EXAMPLES = "For example:"
TRY_THESE = "Here are some questions that I can answer:"
LOOKS_LIKE_SQL = "If that is SQL, put /sql before it."
FOLLOW_UPS = (
    "After an answer, use its buttons, or ask “why is X an answer?”, “why 2” or “why not X?”.\n"
    "/sql shows the SQL behind it, and /sql SELECT … explains a query of your own."
)
YOU_ARE_WELCOME = "Ask me another question whenever you like."
NO_SUCH_CHOICE = "My last reply has no such choice. Use one of its buttons, or ask a question."
TRY_AGAIN = "All right. Try it in other words, or see /help."
UNKNOWN_COMMAND = "I don't have that command. Just type a question, or see /help."
TOO_LONG = "That is {length:,} characters, and I read at most {limit:,}. Please shorten it."
NOTHING_ASKED = "There is no result to explain yet. Ask a question first; /help has examples."
SQL_USAGE = "Ask a question first to see its SQL, or send /sql SELECT … to have yours explained."
EXPIRED_BUTTON = "That button has expired. Please ask the question again."
EXPIRED_RESULT = "That result has expired, as the database has changed. Please ask it again."
ANSWER_GONE = "That is no longer an answer: the data has changed. Please ask the question again."
EDITED = "You edited a message. My earlier reply is still about the old wording."
APOLOGY = "Sorry, something went wrong on my side. The log has it under {incident}."

SHOWING = "Showing {first:,}–{last:,} of {total:,}."
PART = "(part {number} of {count})"
WHICH_ONE = "Several answers fit “{name}”. Which one do you mean?"
MORE_FIT = "More answers fit. Give more of the name, or the answer's number, as in “why 12”."
WHY_WHAT = "Which answer? Give its name or its number, as in “why 1”."
WHY_NOT_WHAT = "What did you expect to see? Name it, as in “why not X?”."
NO_SUCH_POSITION = "There is no answer number {number:,}: the last is number {total:,}."
CLOSEST = "The closest question that has answers: "

MORE_DETAIL = "{name}: more detail"
BY_LEVEL = "By {level}"
ONE_EXAMPLE = "One example"
SOURCE_ROWS = "Source rows"
SQL = "SQL"
BACK = "Back"
ALL_ANSWERS = "All answers"
PREVIOUS = "‹ Previous"
NEXT = "Next ›"
EARLIER_PART = "‹ Earlier part"
LATER_PART = "Read on ›"
YES = "Yes, show that"
ASK_CLOSEST = "Ask that instead"
ASK_EDITED = "Ask the edited question"
