"""A Reply as Telegram's HTML and inline keyboard. Stored values never become markup or links."""

from __future__ import annotations

import re
from dataclasses import dataclass
from itertools import groupby

from telegram import InlineKeyboardButton, InlineKeyboardMarkup
from telegram.constants import MessageLimit

from bot.controls import without_controls
from bot.conversation.replies import Reply
from bot.rendering import render
from bot.telegram.wording import ALL_COMMANDS
from nlprov_core.text import INDENT, Line, Role, Text

# Only `code` stops Telegram from making links of what looks like one.
_CODE = "code"
_TAGS = {Role.ANSWER: "b", Role.MARKED: "u", Role.CODE: _CODE}
_WORD = re.compile(r"\S+")
_LINK_SIGN = re.compile(
    r"\w\.[^\W\d_]{2}|://|\btg:|@\w|#\d*[^\W\d]|\$[A-Z]|(?<![\w/])/\w|(\d+\.){3}\d"
)
_CARD_OR_PHONE = re.compile(r"\d(?:[ -]?\d){12,}|\+\d(?:[ ()-]{0,2}\d){6,}")
_OPENING, _CLOSING = "([“‘\"'", ")]”’\"'.,;:!?"


@dataclass(frozen=True, slots=True)
class Piece:
    text: str
    tag: str | None


def html_of(text: Text) -> str:
    """Past Telegram's count of entities it drops emphasis, and then makes it all one block."""
    is_code = all(run.role is Role.CODE for line in text.lines for run in line.runs)
    for emphasis in (True, False):
        lines = [_pieces(line, emphasis) for line in text.lines]
        entities = sum(p.tag is not None or p.text.count("/") for line in lines for p in line)
        if fits := entities <= MessageLimit.MESSAGE_ENTITIES:
            break
    return render("telegram.html.j2", lines=lines, verbatim=is_code or not fits)


def keyboard_of(reply: Reply) -> InlineKeyboardMarkup | None:
    rows = [
        [
            InlineKeyboardButton(
                f"{button.number} {button.label}" if button.number else button.label,
                callback_data=button.id,
            )
            for button in row
        ]
        for row in reply.buttons
    ]
    return InlineKeyboardMarkup(rows) if rows else None


def _pieces(line: Line, emphasis: bool) -> list[Piece]:
    text = INDENT * line.depth
    roles = [Role.PLAIN] * len(text)
    for run in line.runs:
        shown = without_controls(run.text)
        shown = f"[{shown}]" if run.role is Role.MARKED else shown
        text += shown
        roles += [run.role] * len(shown)
    tags = [_TAGS.get(role) if emphasis else None for role in roles]
    for start, end in _would_link(text):
        is_own = text[start] == "/" and text[start + 1 : end] in ALL_COMMANDS
        if not (is_own and roles[start] is Role.PLAIN):
            tags[start:end] = [_CODE] * (end - start)
    tagged = groupby(zip(text, tags, strict=True), key=lambda pair: pair[1])
    return [Piece("".join(letter for letter, _ in pairs), tag) for tag, pairs in tagged]


def _would_link(text: str) -> list[tuple[int, int]]:
    """
    >>> text = "Ask (@ann_lee) about users.id, not #12, 3.50 or AC/DC."
    >>> [text[start:end] for start, end in _would_link(text)]
    ['@ann_lee', 'users.id']
    """
    spans = [match.span() for match in _CARD_OR_PHONE.finditer(text)]
    for word in _WORD.finditer(text):
        if _LINK_SIGN.search(word[0]):
            start = word.end() - len(word[0].lstrip(_OPENING))
            spans.append((start, word.start() + len(word[0].rstrip(_CLOSING))))
    return spans
