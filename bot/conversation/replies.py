"""What a front end tells the conversation, and what it gets back."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import IO

from bot.conversation.actions import Action
from nlprov_core.text import Line, Role, Run, Text

Row = tuple["Button", ...]
YES = "yes"
MORE = "more"
OFFERED = "offered reading"  # a shortcut that cannot be typed
BLANK = Text((Line(()),))


@dataclass(frozen=True, slots=True)
class Speaker:
    chat: int
    user: int
    topic: int = 0
    is_owner: bool = field(default=False, compare=False)
    is_local: bool = field(
        default=False, compare=False
    )  # at the terminal, with the settings in hand


@dataclass(frozen=True, slots=True)
class Button:
    label: str
    action: Action
    result_id: str | None = None
    number: int | None = None  # of the line in the text that it stands for
    confirms: bool = False  # typing "yes" presses it
    continues: bool = False  # typing "more" presses it
    database: str | None = None  # the identity of the one that it was made on
    id: str = ""  # set once it is stored; `Conversation.press` takes it

    @property
    def shortcut(self) -> str | None:
        word = YES if self.confirms else MORE if self.continues else None
        return word or (str(self.number) if self.number else None)


@dataclass(frozen=True, slots=True)
class Attachment:
    name: str
    content: IO[bytes]  # a temporary file, which the front end closes
    is_picture: bool = False


@dataclass(frozen=True, slots=True)
class Reply:
    text: Text
    buttons: tuple[Row, ...] = ()
    result_id: str | None = None
    in_place: bool = False  # it replaces the message whose button was pressed
    asks_back: bool = False  # a follow-up then continues from its first choice
    attachment: Attachment | None = None  # `text` is then its short caption


def lines_of(text: str, role: Role = Role.PLAIN) -> Text:
    return Text(tuple(Line((Run(line, role),)) for line in text.split("\n")))


def notice(message: str) -> Reply:
    return Reply(lines_of(message))
