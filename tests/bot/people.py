"""The people who write to the bot through the loopback Bot API server."""

import time

from tests.bot.bot_api import ME


class Person:
    """`say` and `press` wait for the bot's reply. `send` and `tap` do not."""

    def __init__(self, api, user_id, name="Ann", group=None, topic=None):
        self.api, self.id, self._topic = api, user_id, topic
        api.topics.add((group, topic))
        self._user = {"id": user_id, "is_bot": False, "first_name": name}
        self._chat = {"id": group or user_id, "type": "supergroup" if group else "private"}
        self._read = len(self.received)

    @property
    def received(self):
        return self.api.shown[self._chat["id"]]

    def reply(self):
        """The next message or edit that this person has not read."""
        self.api.wait(lambda: len(self.received) > self._read)
        self._read += 1
        return self.received[self._read - 1]

    def catch_up(self):
        """Takes what others in the group were sent as read."""
        self._read = len(self.received)
        return self

    def send(self, text=None, *, replying_to=None, editing=None, **content):
        message = self._message(editing or self.api.new_id()) | {"from": self._user} | content
        if text is not None:
            message["text"] = text
        if replying_to:
            is_the_bots = any(shown.id == replying_to for shown in self.received)
            author = {"from": ME if is_the_bots else self._user}
            message["reply_to_message"] = self._message(replying_to) | author
        elif self._topic:  # as Telegram does, even if the bot opened the topic
            opening = {"from": ME, "forum_topic_created": {"name": "Sales", "icon_color": 1}}
            message["reply_to_message"] = self._message(self._topic) | opening
        self.api.push("edited_message" if editing else "message", self._chat, message)
        return message["message_id"]

    def say(self, text=None, **how):
        self.send(text, **how)
        return self.reply()

    def tap(self, message_id, data, is_accessible=True):
        """Gives the alert that the bot showed, if any."""
        return self.alert(self.touch(message_id, data, is_accessible))

    def touch(self, message_id, data, is_accessible=True):
        """A tap that does not wait even for its receipt. Gives its id."""
        message = self._message(message_id) | ({} if is_accessible else {"date": 0})
        query_id = str(self.api.new_id())
        query = {"id": query_id, "from": self._user, "chat_instance": "1", "data": data}
        self.api.push("callback_query", self._chat, query | {"message": message})
        return query_id

    def alert(self, query_id):
        self.api.wait(lambda: query_id in self.api.receipts)
        return self.api.receipts[query_id]

    def press(self, shown, label):
        assert self.tap(shown.id, shown.data(label)) is None
        return self.reply()

    def _message(self, message_id):
        topic = {"message_thread_id": self._topic, "is_topic_message": True} if self._topic else {}
        return {"message_id": message_id, "date": int(time.time()), "chat": self._chat} | topic
