"""Cuts a screen of any size into parts that each fit one message."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from bot.controls import without_controls
from bot.conversation import wording
from bot.conversation.actions import View
from bot.conversation.replies import Button, Reply, Row
from nlprov_core.text import INDENT, Line, Run, Text

MAX_CHARACTERS = 3800
MAX_DEPTH = 20
MAX_CHOICES = 24
MAX_NAME = 28
# Roughly what a phone shows on one row of buttons without cutting the labels.
ROW_CHARACTERS = 44
ROW_BUTTONS = 3


@dataclass(frozen=True, slots=True)
class Screen:
    text: Text
    choices: tuple[Button, ...] = ()  # one for each item in the text; any number of them
    controls: tuple[Row, ...] = ()  # the few that go on every part


def fit(screen: Screen, view: View | None = None) -> tuple[Text, tuple[Row, ...]]:
    """The part that `view` asks for, with buttons to the parts beside it."""
    texts = split_text(screen.text)
    choices = [
        screen.choices[start : start + MAX_CHOICES]
        for start in range(0, len(screen.choices), MAX_CHOICES)
    ] or [()]
    count = max(len(texts), len(choices))
    part = min(view.part if view else 0, count - 1)
    text = texts[min(part, len(texts) - 1)]
    steps = []
    if count > 1 and view is None:
        text += Text.of("…")
    elif count > 1 and view is not None:
        text += Text.of(wording.PART.format(number=part + 1, count=count))
        for label, other in ((wording.EARLIER_PART, part - 1), (wording.LATER_PART, part + 1)):
            if 0 <= other < count:
                action = view.model_copy(update={"part": other})
                steps.append(Button(label, action, continues=other > part))
    groups = (tuple(steps), choices[min(part, len(choices) - 1)], *screen.controls)
    return text, tuple(row for group in groups for row in _rows_of(group))


def reply_of(screen: Screen, view: View | None = None, result_id: str | None = None) -> Reply:
    return Reply(*fit(screen, view), result_id)


def split_text(text: Text, limit: int = MAX_CHARACTERS) -> list[Text]:
    """Parts of at most `limit` characters, cut where the shallowest branch starts."""
    parts = []
    lines: list[Line] = []
    for line in (piece for whole in text.lines for piece in _wrap(whole, limit)):
        while lines and sum(map(_size, lines)) + _size(line) > limit:
            following = [*lines, line]
            later_half = range(len(lines), len(lines) // 2, -1)
            cut = min(later_half, key=lambda index: following[index].depth)
            parts.append(Text(tuple(lines[:cut])))
            lines = lines[cut:]
        lines.append(line)
    parts.append(Text(tuple(lines)))
    return [part for part in parts if str(part).strip()] or [Text.of("…")]


def shorten(name: str, limit: int = MAX_NAME) -> str:
    """Keeps both ends, as what tells namesakes apart comes last.

    >>> shorten("Wei Wang (University of North Carolina)")
    'Wei Wang (Universi…Carolina)'
    """
    name = " ".join(without_controls(name).split())
    if len(name) <= limit:
        return name
    tail = limit // 3
    return f"{name[: limit - tail - 1].rstrip()}…{name[-tail:].lstrip()}"


def with_number(number: int, text: Text) -> Text:
    first, *rest = text.lines
    return Text((Line((Run(f"{number}. "), *first.runs), first.depth), *rest))


def _size(line: Line) -> int:
    return len(INDENT) * line.depth + sum(len(run.text) for run in line.runs) + 1


def _wrap(line: Line, limit: int) -> Iterator[Line]:
    """A line, in several if it would not fit a part by itself."""
    depth = min(line.depth, MAX_DEPTH)
    width = limit - _size(Line((), depth))
    runs: list[Run] = []
    room = width
    for run in line.runs:
        start = 0
        while len(run.text) - start > room:
            space = run.text.rfind(" ", start + room // 2, start + room)
            end = space + 1 if space >= 0 else start + room
            yield Line((*runs, Run(run.text[start:end], run.role)), depth)
            runs, room, start = [], width, end
        runs.append(Run(run.text[start:], run.role))
        room -= len(run.text) - start
    yield Line(tuple(runs), depth)


def _rows_of(buttons: Row) -> Iterator[Row]:
    """Buttons on a row share its width equally, so the longest label decides how many fit."""
    if not buttons:
        return
    longest = max(len(button.label) for button in buttons)
    width = max(1, min(ROW_BUTTONS, ROW_CHARACTERS // longest))
    for start in range(0, len(buttons), width):
        yield buttons[start : start + width]
