"""What is said only in Telegram, and on the console of whoever runs the bot."""

from bot.conversation.wording import COMMANDS

OWNER_COMMANDS = {
    "allow": "Let someone in, by a link or by their id",
    "remove": "Shut someone out, by their id",
    "users": "List who may use this bot",
}
ALL_COMMANDS = frozenset({"start", *COMMANDS, *OWNER_COMMANDS})

REFUSED = "This bot is private. To use it, send its owner your user id: {user_id}"
BAD_LINK = "That link has been used or has expired."
ONLY_TEXT = "I can only read text. Type a question, or see /help."
ONLY_PRIVATE = "I answer only in private chats, so that no one else sees the data."

NOW_OWNER = "You now own this bot. /allow lets others in, /users lists them, /remove shuts one out."
ONLY_OWNER = "Only the owner of this bot can do that."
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
RUNNING = "@{username} is answering questions about {database}. Stop it with Ctrl-C."
CLAIM = "Nobody may use it yet. Open this link to become its owner. It works once, within a day:"
