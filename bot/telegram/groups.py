"""Which messages in a group are meant for the bot, and what follows a group to a new id."""

from __future__ import annotations

import logging
import re

from telegram import Message

from bot.conversation.intents import command_in
from bot.conversation.state.database import StateDatabase
from bot.conversation.state.moving import move_chat, move_database
from bot.conversation.uploads import Uploads
from bot.telegram.wording import ALL_COMMANDS

log = logging.getLogger(__name__)


def said_to_bot(message: Message, bot_id: int, username: str) -> str | None:
    """The text without the mention, if the message is a command, a mention or a reply to it."""
    text = (message.text or "").strip()
    if not text or message.forward_origin or message.via_bot:
        return None
    if command := command_in(text):
        addressee = text.split()[0].partition("@")[2].lower()
        is_ours = addressee == username.lower() if addressee else command.name in ALL_COMMANDS
        return text if is_ours else None
    bare, mentions = re.subn(rf"(?<!\w)@{re.escape(username)}\b[,:]?", " ", text, flags=re.I)
    if mentions:
        return bare.strip() or "/help"
    older = replied_to(message)
    return text if older and older.from_user and older.from_user.id == bot_id else None


def replied_to(message: Message) -> Message | None:
    """In a forum, a message that replies to nothing is sent as a reply to its topic's opening."""
    older = message.reply_to_message
    return None if older is None or older.forum_topic_created else older


def move_group(state: StateDatabase, uploads: Uploads | None, old: int, new: int) -> None:
    move_chat(state, old, new)
    files = uploads.database(old) if uploads else None
    if uploads and files and uploads.move(old, new) and (moved := uploads.database(new)):
        move_database(state, files.identity, moved.identity)
    log.warning("Group %d is now %d. Change it wherever the settings name it.", old, new)
