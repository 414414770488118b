"""What is said only in Telegram, and on the console of whoever runs the bot."""

from bot.conversation.wording import COMMANDS

OWNER_COMMANDS = {
    "allow": "Let someone in, by a link or their id; or this group",
    "remove": "Shut someone out, by their id; or this group",
    "users": "List who may use this bot",
}
DISPUTED = {"disputed": "Get the questions that were misread, as a file"}
ALL_COMMANDS = frozenset({"start", "teach", *COMMANDS, *OWNER_COMMANDS, *DISPUTED})

REFUSED = "This bot is private. To use it, send its owner your user id: {user_id}"
BAD_LINK = "That link has been used or has expired."
ONLY_TEXT = (
    "I can only read text, and tables that are sent as files. Type a question, or see /help."
)
FILE_TOO_LARGE = (
    "I can take files of up to {most} MB. Send a part of it, or ask the owner to connect it."
)
NOT_FETCHED = "I could not fetch and save that file. Please send it again."
ONLY_PRIVATE = "Send me that in a private chat."
CLOSED_GROUP = (
    "I show no data in this group. My owner can open it to all its members by sending /allow here, "
    "or by adding {chat_id} to NLPROV_ALLOWED_GROUPS."
)
CLOSED_GROUP_ALERT = "I show no data in this group."
GROUP_ALLOWED = "Everyone in this group can now ask me: with /ask, a mention, or a reply to me."
GROUP_REMOVED = "I no longer answer in this group."
FIXED_GROUPS = "Who may use this bot is fixed. Add {chat_id} to NLPROV_ALLOWED_GROUPS, and restart."
GROUP_IS_FIXED = "This group is in NLPROV_ALLOWED_GROUPS. Change it there, and restart."
TOO_LARGE = (
    "That file is too large for Telegram, even zipped. Narrow the question, and export again."
)
BUSY = (
    "I am too busy to take more just now, so I skipped that. Please send it again in a moment. "
    "/cancel stops what you asked before."
)
TOO_FAST = (
    "I take {most} questions a minute from each person, so I skipped that. "
    "Please send it again in a moment."
)
STOPPED = "Stopped. Ask me something else whenever you like."
STOPPED_ANY = "Stopped, if anything of yours was still running."

NOW_OWNER = "You now own this bot. /allow lets others in, /users lists them, /remove shuts one out."
FIXED_LIST = "Who may use this bot is set by NLPROV_ALLOWED_USERS. Change it there, and restart."
INVITATION = "Send this link to one person. It works once, within {days} days:"
OR_BY_ID = "Or send /allow and their user id, which I tell anyone who writes to me."
ID_USAGE = "Send /{command} and a numeric user id, as in /{command} 123456. /users lists the ids."
ALLOWED = "User {user_id} can now ask questions."
ALREADY_ALLOWED = "User {user_id} can already ask questions."
REMOVED = "User {user_id} can no longer ask questions or press buttons."
NOT_A_USER = "User {user_id} had no access. /users lists who has."
OWNER_STAYS = "You are the owner, so you cannot be removed."
USERS = "These people may use this bot:"

NO_TOKEN = (
    "No bot token is set. Send /newbot to @BotFather in Telegram, and put its token in "
    "TELEGRAM_BOT_TOKEN. `nlprov chat` needs none."
)
BAD_TOKEN = "Telegram refused the bot token. Copy it again from @BotFather into TELEGRAM_BOT_TOKEN."
UNREACHABLE = "Cannot reach the Bot API at {url}: {cause}. Check the network and that address."
BAD_WEBHOOK = (
    "Cannot set the webhook: {cause}. NLPROV_WEBHOOK_URL must be a public https:// address "
    "on port 443, 80, 88 or 8443."
)
CANNOT_LISTEN = (
    "Cannot listen on {host}:{port}: {cause}. Change NLPROV_LISTEN_HOST or NLPROV_LISTEN_PORT."
)
WRONG_SECRET = "The secret token is missing or wrong."
NO_UPDATE = "The body should be one update of the Bot API, as JSON."
RUNNING = "@{username} is answering questions about {database}. Stop it with Ctrl-C."
CLAIM = "Nobody may use it yet. Open this link to become its owner. It works once, within a day:"
