"""Everything the conversation says in its own words. Explanations come from the core."""

COMMANDS = {
    "ask": "Ask a question; needed only in groups",
    "help": "What I can do, with examples",
    "schema": "What this database holds",
    "history": "Ask an earlier question again",
    "cancel": "Stop a question that is taking long",
    "undo": "Go back to the question before",
    "export": "Get every answer as a CSV file",
    "chart": "Draw the last numbers",
    "wrong": "Say that the last question was misread",
    "lessons": "The words that I was taught",
    "unlearn": "Forget a taught word",
    "use": "Switch to another database",
    "refresh": "Read the database's tables and values anew",
    "forget": "Delete the files that you sent",
    "sql": "Show the last SQL, or explain your own SELECT",
}
NOTHING_RUNNING = "Nothing of yours is running, so there is nothing to stop."
USAGE = {
    "cancel": NOTHING_RUNNING,
    "ask": "Put your question after it, as in /ask how many customers are there?",
    "teach": "Teach me a word like this: “clients means customers”.",
    "unlearn": "Name the word after /unlearn, or pick it from /lessons.",
    "sql": "Ask a question first to see its SQL, or send /sql SELECT … to have yours explained.",
}

WELCOME = "Ask me about this database in plain English. I answer, and show why each answer is one."
SAMPLE_DATA = "This database holds made-up sample data."
EXAMPLES = "For example:"
TRY_THESE = "Here are some questions that I can answer:"
LOOKS_LIKE_SQL = "If that is SQL, put /sql before it."
FOLLOW_UPS = (
    "Then ask “why 2” or “why not X?”, or follow up: “only after 2010”, “top 5”, “undo”.\n"
    "/schema says what can be asked, /history asks again, and /sql shows the SQL. "
    "/cancel stops a slow question."
)
YOU_ARE_WELCOME = "Ask me another question whenever you like."
NO_SUCH_CHOICE = "My last reply has no such choice. Use one of its buttons, or ask a question."
TRY_AGAIN = "All right. Try it in other words, or see /help."
UNKNOWN_COMMAND = "I don't have that command. Just type a question, or see /help."
TOO_LONG = "That is {length:,} characters, and I read at most {limit:,}. Please shorten it."
NOTHING_ASKED = "There is no result to explain yet. Ask a question first; /help has examples."
EXPIRED_BUTTON = "That button has expired. Please ask the question again."
EXPIRED_RESULT = "That result has expired, as the database has changed. Please ask it again."
ANSWER_GONE = "That is no longer an answer: the data has changed. Please ask the question again."
DATA_CHANGED = "The data has changed since I last showed this. Here it is as it is now."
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

DEPENDS_WHAT = "Which answer? Give its name or its number, as in “what does 1 depend on?”."
NO_MORE = "There is no more of that. Use the buttons of an earlier reply, or ask a question."
NOTHING_TO_UNDO = "There is no earlier question to go back to."
NOTHING_TO_CHART = "A chart needs a number for each answer. Try a question with “per” in it."
WHOLE_EXPLANATION = "The whole explanation of {name}."
WHY_COLUMN = "why it is an answer"

SCHEMA = "You can ask about these, by their details and their links:"
KINDS_OF_QUESTION = (
    "I can list, count, add up, average, compare and rank them, and find what is missing. "
    "Type a name to see its card, or see /help for examples."
)
HISTORY = "Your last questions. Pick one to ask it again:"
NO_HISTORY = "You have asked nothing here yet. /help has examples."
WHICH_THING = "Several things fit “{name}”. Which one do you mean?"
MORE_THINGS = "There are more. Ask for them by kind, with the name and a detail."
THING_GONE = "That is no longer in the database."
TOOK_TO_MEAN = "I took “{typed}” to mean {name}."

WHAT_DOES_IT_MEAN = "What does “{word}” mean here? Pick one, or type “{word} means …”."
LEARNED = "From now on “{word}” means {meaning}, {whom}."
FOR_EVERYONE, FOR_YOU = "for everyone", "for you"
LESSONS = "The words that I was taught on this database:"
NO_LESSONS = (
    "I was taught no words on this database. Teach one like this: “clients means customers”."
)
TOO_MANY_LESSONS = "I keep at most {most} of your words. Remove one with /lessons first."
UNLEARNED = "I have forgotten what “{word}” means."
NO_LESSON = "I was not taught “{word}”. /lessons lists what I was."
OWNERS_LESSON = "The owner taught me “{word}”. You can teach me a meaning of your own for it."
OTHER_READINGS = "I have noted that for the owner. Did you mean one of these?"
NO_OTHER_READING = (
    "I have noted that for the owner, but I see no other way to read it. "
    "Try other words; /schema lists the ones that I know."
)
ONLY_OWNER = "Only the owner of this bot can do that."
NO_DISPUTES = "Nobody has pressed “Not what I meant” on this database."
DISPUTES = (
    "Disputed questions, for nlprov eval: {count:,}. Fill in the SQL of any that has a to_do."
)
FILL_IN_SQL = "Write the SQL that was meant. Leave null if the database cannot answer this."

NO_DATABASE = "No database is open to you here. Ask the owner of this bot for access."
NO_SUCH_DATABASE = "You have no database called “{name}”. "
USING = "You are using {name}. Pick another to switch:"
USING_THE_ONLY = "You are using {name}, which is the only one here."
NOW_USING = "You are now using {name}."
REFRESHED = "I have read {name} again."
ADDED, REMOVED = "New: ", "Tables and columns that are gone: "
FOUND = "Here is what I found:"
LINKS_TO = " links to "
LEFT_OUT = "I left out "
REPLACED = "This replaces the earlier {name}."
USING_UPLOADS = "You are now using your uploads. /use switches back, and /forget deletes them."
UPLOAD_GONE = "I no longer have that file. Please send it again."
NO_UPLOADS = "I keep no files of this chat."
NO_SUCH_UPLOAD = "I have no “{name}”. Your files are: {files}. /forget alone deletes them all."
FORGOTTEN = "Deleted, with the questions that you asked of your uploads: {tables}."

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
EXPORT = "Export"
CHART = "Chart"
WHOLE_FILE = "Whole, as a file"
UNDO = "Undo"
NOT_MEANT = "Not what I meant"
TEACH_ME = "Teach me “{word}”"
UNLEARN = "Forget “{word}”"
UNLEARN_IT = "Forget that"
ASK_EDITED = "Ask the edited question"
