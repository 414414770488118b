"""What an update asks of the bot, if anything."""

from __future__ import annotations

from dataclasses import dataclass

from telegram import CallbackQuery, Chat, Message, Update, User

from bot.conversation.intents import command_in
from bot.conversation.replies import Speaker
from bot.telegram.groups import said_to_bot

UPDATE_KINDS = (Update.MESSAGE, Update.EDITED_MESSAGE, Update.CALLBACK_QUERY)


@dataclass(frozen=True, slots=True)
class Arrival:
    id: int  # later updates have higher ones
    speaker: Speaker
    user: User
    content: Message | CallbackQuery
    text: str = ""  # without the mention, in a group
    is_edit: bool = False

    @property
    def query(self) -> CallbackQuery | None:
        return self.content if isinstance(self.content, CallbackQuery) else None

    @property
    def is_cancel(self) -> bool:
        command = command_in(self.text)
        return command is not None and command.name == "cancel" and not self.is_edit


def arrival_of(update: Update) -> Arrival | None:
    chat, user, shown = update.effective_chat, update.effective_user, update.effective_message
    if chat is None or user is None:
        return None
    topic = shown.message_thread_id if shown and shown.is_topic_message else None
    speaker = Speaker(chat.id, user.id, topic or 0)
    if update.callback_query:
        return Arrival(update.update_id, speaker, user, update.callback_query)
    if chat.type == Chat.PRIVATE and (message := update.message or update.edited_message):
        is_edit = update.message is None
        return Arrival(update.update_id, speaker, user, message, message.text or "", is_edit)
    bot = update.get_bot()
    if update.message and (text := said_to_bot(update.message, bot.id, bot.username)):
        return Arrival(update.update_id, speaker, user, update.message, text)
    return None


def move_in(update: Update) -> tuple[int, int] | None:
    """The old and the new id of a group that became a supergroup. Both chats are told."""
    message = update.message
    if message and message.migrate_to_chat_id:
        return message.chat_id, message.migrate_to_chat_id
    if message and message.migrate_from_chat_id:
        return message.migrate_from_chat_id, message.chat_id
    return None
