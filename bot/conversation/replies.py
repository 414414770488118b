"""What a front end tells the conversation, and what it gets back."""

from __future__ import annotations

from dataclasses import dataclass

from bot.conversation.actions import Action
from nlprov_core.text import Line, Role, Run, Text

Row = tuple["Button", ...]
YES = "yes"
BLANK = Text((Line(()),))


@dataclass(frozen=True, slots=True)
class Speaker:
    chat: int
    user: int
    topic: int = 0


@dataclass(frozen=True, slots=True)
class Button:
    label: str
    action: Action
    result_id: str | None = None
    number: int | None = None  # of the line in the text that it stands for
    confirms: bool = False  # typing "yes" presses it
    id: str = ""  # set once it is stored; `Conversation.press` takes it

    @property
    def shortcut(self) -> str | None:
        return YES if self.confirms else str(self.number) if self.number else None


@dataclass(frozen=True, slots=True)
class Reply:
    text: Text
    buttons: tuple[Row, ...] = ()
    result_id: str | None = None
    in_place: bool = False  # it replaces the message whose button was pressed


def lines_of(text: str, role: Role = Role.PLAIN) -> Text:
    return Text(tuple(Line((Run(line, role),)) for line in text.split("\n")))


def notice(message: str) -> Reply:
    return Reply(lines_of(message))
