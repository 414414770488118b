"""What Telegram accepts as a message. Written apart from the bot, whose limits it never reads."""

import json
import re
from dataclasses import dataclass

TAGS = {
    *("b", "strong", "i", "em", "u", "ins", "s", "strike", "del"),
    *("a", "code", "pre", "blockquote", "tg-spoiler", "tg-emoji", "tg-time"),
}
ESCAPES = {"lt": "<", "gt": ">", "amp": "&", "quot": '"'}
TOKEN = re.compile(r"<(/?)([\w-]*)[^<>]*>|&(#\d+|#x[\da-f]+|lt|gt|amp|quot);|.", re.S | re.I)
AUTO_LINK = re.compile(
    r"(?<![\w/])/[a-z0-9_]+(?![\w/])|(?<!\w)@\w{4,32}|(?<!\w)#\w*[^\W\d]\w*|(?<!\w)(?-i:\$[A-Z]{3,8})"
    r"|\w+://\S+|(?:[\w-]+\.)+(?:com|org|net|io|me|id|name|email|date|city|total|data)\b"
    r"|\b\d{4}(?: ?\d{4}){3}\b",
    re.I,
)


class Refusal(Exception):
    def __init__(self, code, description, **parameters):
        super().__init__(description)
        self.code, self.description, self.parameters = code, description, parameters


def bad_request(reason):
    return Refusal(400, f"Bad Request: {reason}")


@dataclass(frozen=True)
class Parsed:
    text: str
    entities: tuple  # (tag, the text inside it)
    links: tuple  # what Telegram would turn into a link by itself


def parse_text(raw, parse_mode="HTML", editing=False):
    if len(raw.encode()) > 32768:
        raise bad_request("text is too long")
    if parse_mode not in (None, "HTML"):
        raise bad_request("unsupported parse_mode")
    text, spans = _parse_html(raw) if parse_mode else (raw, [])
    if not text.strip():
        raise bad_request("message text is empty")
    if len(text.strip()) > 4096:
        raise bad_request("MESSAGE_TOO_LONG" if editing else "message is too long")
    shielded = [(start, end) for tag, start, end in spans if tag in ("code", "pre", "a")]
    links = [
        link[0]
        for link in AUTO_LINK.finditer(text)
        if not any(start < link.end() and link.start() < end for start, end in shielded)
    ]
    # Telegram drops the extra ones in silence. A test should hear of it.
    if len(spans) + len(links) > 100:
        raise bad_request("more than 100 entities")
    entities = tuple((tag, text[start:end]) for tag, start, end in spans)
    return Parsed(text.strip(), entities, tuple(links))


def _parse_html(raw):
    text, opened, spans = "", [], []
    for token in TOKEN.finditer(raw):
        closing, tag, escape = token.groups()
        if escape:
            digits = escape.lower().removeprefix("#")
            text += ESCAPES.get(digits) or chr(int(digits.lstrip("x"), 16 if "x" in digits else 10))
        elif token[0] == "<" or (tag is not None and tag not in TAGS):
            raise bad_request(f"can't parse entities: unsupported tag at offset {token.start()}")
        elif tag is None:
            text += token[0]
        elif not closing:
            if (
                opened
                and opened[-1][0] in ("code", "pre")
                and (opened[-1][0], tag) != ("pre", "code")
            ):
                raise bad_request("can't parse entities: formatting inside code")
            opened.append((tag, len(text)))
        elif opened and opened[-1][0] == tag:
            spans.append((*opened.pop(), len(text)))
        else:
            raise bad_request(f"can't parse entities: unmatched end tag at offset {token.start()}")
    if opened:
        raise bad_request(f"can't parse entities: can't find end tag for {opened[-1][0]}")
    return text, spans


def parse_keyboard(raw):
    """Rows of (label, callback data)."""
    rows = json.loads(raw)["inline_keyboard"] if raw else []
    buttons = [button for row in rows for button in row]
    if any(not button.get("text", "").strip() for button in buttons):
        raise bad_request("can't parse inline keyboard button: text must be non-empty")
    if any(not 1 <= len(button.get("callback_data", "").encode()) <= 64 for button in buttons):
        raise bad_request("BUTTON_DATA_INVALID")
    size = sum(len((button["text"] + button["callback_data"]).encode()) for button in buttons)
    if len(buttons) > 100 or any(len(row) > 8 for row in rows) or size > 9500:
        raise bad_request("reply markup is too long")
    return tuple(tuple((b["text"], b["callback_data"]) for b in row) for row in rows)


def check_commands(raw):
    commands = json.loads(raw)
    if len(commands) > 100:
        raise bad_request("BOT_COMMANDS_TOO_MUCH")
    for command in commands:
        if not re.fullmatch(r"[a-z0-9_]{1,32}", command["command"]):
            raise bad_request("BOT_COMMAND_INVALID")
        if not 1 <= len(command["description"]) <= 256:
            raise bad_request("BOT_COMMAND_DESCRIPTION_INVALID")
    return [command["command"] for command in commands]
