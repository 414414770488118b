"""Prints structured text: coloured on a terminal, and plain in a pipe."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence

from bot.rendering import render
from nlprov_core.text import Text

NumberedRow = Sequence[tuple[int, str]]


def show(text: Text, buttons: Sequence[NumberedRow] = ()) -> None:
    wanted = not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    colour = wanted and sys.stdout.isatty()
    print(render("terminal.txt.j2", lines=text.lines, buttons=buttons, colour=colour), flush=True)
