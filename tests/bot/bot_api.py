"""A strict Bot API server on loopback, and the people who write to the bot through it."""

import io
import json
import threading
import time
from collections import defaultdict
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from email import message_from_bytes
from email.policy import HTTP
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import count
from urllib.parse import parse_qsl, unquote

from PIL import Image

from tests.bot.telegram_rules import (
    Parsed,
    Refusal,
    bad_request,
    check_commands,
    parse_keyboard,
    parse_text,
)

TOKEN = "4242:made-up_TOKEN-for-loopback"
ME = {"id": 4242, "is_bot": True, "first_name": "NLProv", "username": "nlprov_test_bot"}
PATIENCE_SECONDS = 120
# (seconds, messages): a message a second in a chat with short bursts, and 20 a minute in a group.
CHAT_FLOOD, GROUP_FLOOD, OVERALL_FLOOD = (3, 8), (60, 20), (1, 30)


@dataclass(frozen=True)
class Shown:
    """A message of the bot's, as it was sent or as an edit left it."""

    chat: int
    id: int
    parsed: Parsed
    keyboard: tuple
    is_edit: bool
    topic: int | None = None
    quoting: int | None = None
    file: tuple | None = None  # its name and its bytes
    at: float = field(default_factory=time.monotonic, compare=False)

    @property
    def text(self):
        return self.parsed.text

    @property
    def labels(self):
        return [label for row in self.keyboard for label, _ in row]

    def data(self, part):
        fitting = [data for row in self.keyboard for label, data in row if part in label]
        assert fitting, f"no button has {part!r} among {self.labels}, under:\n{self.text}"
        return fitting[0]


class BotApi:
    def __init__(self):
        self.shown = defaultdict(list)  # by chat
        self.refused = []  # every description, except those of planned faults
        self.faults = defaultdict(list)  # by method: Refusals for its next calls
        self.typing = []
        self.receipts = {}  # by callback query: the alert's text, or None
        self.commands = {}  # by the chat that the menu is for; None for everyone's
        self.topics = set()
        self.deleted = set()
        self.blocked = set()
        self.moved = {}  # a group's new id, by its old one
        self.webhook = None  # the fields of the last setWebhook
        self.changed = threading.Condition()
        self._ids = count(1)
        self._updates = []
        self._kinds = None
        self._poll = 0
        self._chats = {}
        self._queries = set()
        self._sent_at = defaultdict(list)
        self._server = _Server(0, self)
        self.url = f"http://127.0.0.1:{self._server.server_port}"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.05,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()

    @contextmanager
    def away(self):
        """Refuses connections inside this block."""
        self.__exit__()
        with self.changed:
            self._poll += 1  # which ends the poll that is waiting
            self.changed.notify_all()
        try:
            yield
        finally:
            self._server = _Server(self._server.server_port, self)
            self.__enter__()

    def take_update(self):
        """The oldest one, for a test to deliver to a webhook."""
        with self.changed:
            return self._updates.pop(0)

    def wait(self, condition):
        with self.changed:
            assert self.changed.wait_for(condition, PATIENCE_SECONDS), self.refused

    def settle(self):
        """Waits until the bot has confirmed every update, so that none is delivered again."""
        self.wait(lambda: not self._updates)

    def new_id(self):
        return next(self._ids)

    def push(self, kind, chat, content):
        with self.changed:
            self._chats[chat["id"]] = chat
            if kind == "callback_query":
                self._queries.add(content["id"])
            self._updates.append({"update_id": self.new_id(), kind: content})
            self.changed.notify_all()

    def call(self, token, method, fields):
        with self.changed:
            try:
                if token != TOKEN:
                    raise Refusal(401, "Unauthorized")
                if self.faults[method]:
                    raise self.faults[method].pop(0)
                return self._checked(method, fields)
            finally:
                self.changed.notify_all()

    def _checked(self, method, fields):
        try:
            if not hasattr(self, f"_on_{method}"):
                raise Refusal(404, "Not Found")
            return getattr(self, f"_on_{method}")(fields)
        except Refusal as refusal:
            if refusal.code != 409:  # it may go to a poll whose process was killed
                self.refused.append(refusal.description)
            raise

    def _on_getMe(self, _):
        return ME

    def _on_deleteWebhook(self, fields):
        if fields.get("drop_pending_updates") == "true":
            self._updates.clear()
        self.webhook = None
        return True

    def _on_setWebhook(self, fields):
        if not fields["url"].startswith("https://"):
            raise bad_request("bad webhook: An HTTPS URL must be provided for webhook")
        self.webhook = fields
        return True

    def _on_setMyCommands(self, fields):
        chat = json.loads(fields.get("scope", "{}")).get("chat_id")
        self.commands[chat] = check_commands(fields["commands"])
        return True

    def _on_getUpdates(self, fields):
        if self.webhook:
            raise Refusal(409, "Conflict: can't use getUpdates method while webhook is active")
        offset = int(fields.get("offset", 0))
        self._updates = [update for update in self._updates if update["update_id"] >= offset]
        if "allowed_updates" in fields:
            self._kinds = set(json.loads(fields["allowed_updates"]))
        self._poll = mine = self._poll + 1
        self.changed.notify_all()
        self.changed.wait_for(
            lambda: self._updates or self._poll != mine, float(fields.get("timeout", 0))
        )
        if self._poll != mine:
            raise Refusal(409, "Conflict: terminated by other getUpdates request")
        self._updates = [u for u in self._updates if not self._kinds or self._kinds & set(u)]
        return self._updates[:100]

    def _on_sendChatAction(self, fields):
        self.typing.append(self._chat(fields))
        return True

    def _on_answerCallbackQuery(self, fields):
        query = fields["callback_query_id"]
        if query not in self._queries:
            raise bad_request(
                "query is too old and response timeout expired or query ID is invalid"
            )
        if len(fields.get("text", "")) > 200:
            raise bad_request("MESSAGE_TOO_LONG")
        self._queries.remove(query)
        self.receipts[query] = fields.get("text")
        return True

    def _on_sendMessage(self, fields):
        return self._show(self._content(fields, self.new_id(), is_edit=False))

    def _on_sendDocument(self, fields):
        return self._show_file(fields, fields["document"], 50_000_000)

    def _on_sendPhoto(self, fields):
        width, height = Image.open(io.BytesIO(fields["photo"][1])).size
        if width + height > 10_000 or max(width / height, height / width) > 20:
            raise bad_request("PHOTO_INVALID_DIMENSIONS")
        return self._show_file(fields, fields["photo"], 10_000_000)

    def _show_file(self, fields, file, most_bytes):
        if not 0 < len(file[1]) <= most_bytes:
            raise bad_request("file is too big" if file[1] else "file must be non-empty")
        shown = self._content(fields | {"text": fields["caption"]}, self.new_id(), is_edit=False)
        if len(shown.text) > 1024:
            raise bad_request("message caption is too long")
        return self._show(replace(shown, file=file))

    def _on_editMessageText(self, fields):
        new = self._content(fields, int(fields["message_id"]), is_edit=True)
        versions = [shown for shown in self.shown[new.chat] if shown.id == new.id]
        if not versions or new.id in self.deleted:
            raise bad_request("message to edit not found")
        if (versions[-1].parsed, versions[-1].keyboard) == (new.parsed, new.keyboard):
            raise bad_request("message is not modified: specified new message content is the same")
        return self._show(new)

    def _chat(self, fields):
        chat = int(fields["chat_id"])
        if chat not in self._chats:
            raise bad_request("chat not found")
        if chat in self.moved:
            upgraded = "Bad Request: group chat was upgraded to a supergroup chat"
            raise Refusal(400, upgraded, migrate_to_chat_id=self.moved[chat])
        if chat in self.blocked:
            raise Refusal(403, "Forbidden: bot was blocked by the user")
        topic = fields.get("message_thread_id")
        if topic and (chat, int(topic)) not in self.topics:
            raise bad_request("message thread not found")
        return chat

    def _content(self, fields, message_id, is_edit):
        parsed = parse_text(fields.get("text", ""), fields.get("parse_mode"), is_edit)
        keyboard = parse_keyboard(fields.get("reply_markup"))
        topic = int(fields["message_thread_id"]) if "message_thread_id" in fields else None
        quoting = json.loads(fields.get("reply_parameters", "{}")).get("message_id")
        return Shown(self._chat(fields), message_id, parsed, keyboard, is_edit, topic, quoting)

    def _show(self, shown):
        now = time.monotonic()
        budgets = {shown.chat: GROUP_FLOOD if shown.chat < 0 else CHAT_FLOOD, None: OVERALL_FLOOD}
        for key, (seconds, most) in budgets.items():
            if sum(at > now - seconds for at in self._sent_at[key]) >= most:
                raise Refusal(429, f"Too Many Requests: retry after {seconds}", retry_after=seconds)
        for key in budgets:
            self._sent_at[key].append(now)
        self.shown[shown.chat].append(shown)
        chat = self._chats[shown.chat]
        return {"message_id": shown.id, "date": int(time.time()), "chat": chat, "text": shown.text}


class _Server(ThreadingHTTPServer):
    request_queue_size = 512  # hundreds of chats connect at once

    def __init__(self, port, api):
        super().__init__(("127.0.0.1", port), _Handler)
        self.api = api


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        token, _, method = unquote(self.path).removeprefix("/bot").partition("/")
        length = int(self.headers.get("Content-Length", 0))
        if len(body := self.rfile.read(length)) < length:
            return  # the bot gave up on it, as on "typing…" once the reply is ready
        fields = self._fields(body)
        try:
            status, reply = 200, {"ok": True, "result": self.server.api.call(token, method, fields)}
        except Refusal as refusal:
            status = refusal.code
            reply = {"ok": False, "error_code": status, "description": refusal.description}
            reply |= {"parameters": refusal.parameters} if refusal.parameters else {}
        content = json.dumps(reply).encode()
        with suppress(ConnectionError):  # the bot has stopped
            self.send_response(status)
            self.send_header("Content-Type", "application/json")
            self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            self.wfile.write(content)

    def _fields(self, body):
        kind = self.headers.get("Content-Type", "")
        if not kind.startswith("multipart/"):
            return dict(parse_qsl(body.decode(), keep_blank_values=True))
        form = message_from_bytes(f"Content-Type: {kind}\r\n\r\n".encode() + body, policy=HTTP)
        fields = {}
        for part in form.iter_parts():
            name, content = part.get_filename(), part.get_payload(decode=True)
            key = part.get_param("name", header="content-disposition")
            fields[key] = (name, content) if name else content.decode()
        return fields

    def log_message(self, *_):
        pass
