"""The conversation in a terminal or a pipe. A button is pressed by its number or its label."""

from __future__ import annotations

import logging
import re
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from itertools import count
from pathlib import Path

from bot.console import show
from bot.conversation import wording
from bot.conversation.dialogue import Conversation
from bot.conversation.replies import BLANK, Attachment, Button, Reply, Speaker, lines_of, notice
from bot.conversation.state.database import StateDatabase
from bot.conversation.state.memory import Memory
from bot.errors import StartupError
from bot.opening import open_databases
from bot.settings import BUILT_IN, Settings
from nlprov_core.text import Role, Run, Text

PROMPT = "> "
HISTORY_LINES = 1000
LEAVING = frozenset({"/quit", "/exit", "quit", "exit"})
TOUR_QUESTION = (
    "return the organization of authors who published papers in database conferences after 2005"
)
TOUR_OPENING = "NLProv answers questions about a database, and shows why each answer is an answer."
TOUR_CLOSING = """\
To chat in Telegram, send /newbot to @BotFather (https://t.me/BotFather), put its token in
a file called .env as TELEGRAM_BOT_TOKEN=…, and start me again.
To ask about your own data, add NLPROV_DB=your.sqlite to that file."""
KEYS = "Type a question, a button's number, “why 1” or /help. Leave with /quit or Ctrl-D."
NO_SUCH_BUTTON = "There is no button {name} here. Type a number shown in [brackets], or a question."
NOT_SAVED = "Cannot save {name} here: {cause}. Start me in a folder that you can write to."

log = logging.getLogger(__name__)


class Terminal:
    def __init__(self, conversation: Conversation) -> None:
        self._conversation = conversation
        # A topic of its own, so that it starts afresh and two terminals do not mix.
        self._speaker = Speaker(
            chat=0, user=0, topic=secrets.randbits(62), is_owner=True, is_local=True
        )
        self._buttons: dict[int, Button] = {}

    def enter(self, line: str) -> None:
        """Takes one typed line, and prints the reply."""
        reply = self._reply_to(line.strip())
        buttons = [button for row in reply.buttons for button in row]
        if buttons:  # a mere notice leaves the last buttons in use
            self._buttons = _numbered(buttons)
        numbers = {id(button): number for number, button in self._buttons.items()}
        rows = [[(numbers[id(button)], button.label) for button in row] for row in reply.buttons]
        show(reply.text, rows)
        if reply.attachment:
            show(_saved(reply.attachment))
        print(flush=True)

    def _reply_to(self, line: str) -> Reply:
        if number := re.fullmatch(r"\[?(\d{1,12})]?", line):
            button = self._buttons.get(int(number[1]))
            if button is None:
                return notice(NO_SUCH_BUTTON.format(name=number[1]))
            return self._conversation.press(self._speaker, button.id)
        named = [b for b in self._buttons.values() if _bare(b.label) == _bare(line)]
        if len(named) == 1:
            return self._conversation.press(self._speaker, named[0].id)
        if _bare(line) in map(_bare, (wording.NEXT, wording.PREVIOUS, wording.BACK)):
            return notice(NO_SUCH_BUTTON.format(name=f"“{line}”"))
        return self._conversation.say(self._speaker, line)


def chat(settings: Settings, tour: bool = False) -> None:
    """With `tour`, it first answers an example and says how to get the Telegram bot."""
    is_live = sys.stdin is not None and sys.stdin.isatty()
    with (
        open_databases(settings) as databases,
        _open_state(settings.state_dir) as state,
        _line_editing(settings.state_dir / "terminal-history") if is_live else nullcontext(),
    ):
        database = databases.configured[0]
        edition = database.edition  # so that a bad database is an error now
        terminal = Terminal(Conversation(databases, Memory(state), settings.page_size))
        if tour:
            _tour(terminal, [TOUR_QUESTION] if database.name in BUILT_IN else edition.examples)
        elif is_live:
            terminal.enter("/start")
        if is_live:
            show(lines_of(KEYS))
        while (line := _read(is_live)) is not None and line.casefold() not in LEAVING:
            if line and not is_live:
                show(Text.of(PROMPT, line))
            try:
                if line:
                    terminal.enter(line)
            except KeyboardInterrupt:
                if not is_live:
                    raise
                print()


def _open_state(folder: Path) -> StateDatabase:
    try:
        return StateDatabase(folder / "terminal.sqlite")
    except StartupError as error:
        log.warning("%s Until then, lessons and history are lost on leaving.", error)
        return StateDatabase()


@contextmanager
def _line_editing(history: Path) -> Iterator[None]:
    """Importing readline is what gives `input` its editing keys."""
    try:
        import readline
    except ImportError:  # Windows edits lines by itself
        yield
        return
    readline.set_history_length(HISTORY_LINES)
    with suppress(OSError):
        readline.read_history_file(history)
    try:
        yield
    finally:
        with suppress(OSError):
            history.touch(mode=0o600)
            readline.write_history_file(history)


def _saved(attachment: Attachment) -> Text:
    """Into the working folder, under a name that no file has."""
    first = Path(attachment.name)
    paths = (first.with_stem(f"{first.stem}-{n}") if n > 1 else first for n in count(1))
    with attachment.content as content:
        while True:
            try:
                with (path := next(paths)).open("xb") as file:
                    shutil.copyfileobj(content, file)
            except FileExistsError:
                continue
            except OSError as error:
                return Text.of(NOT_SAVED.format(name=first, cause=error.strerror))
            return Text.of("Saved as ", Run(str(path), Role.CODE), ".")


def _tour(terminal: Terminal, questions: list[str]) -> None:
    show(lines_of(TOUR_OPENING))
    for question in questions[:1]:
        show(BLANK + Text.of(PROMPT, question))
        terminal.enter(question)
    show(lines_of(TOUR_CLOSING))
    print(flush=True)


def _read(is_live: bool) -> str | None:
    if sys.stdin is None:  # it was closed
        return None
    try:
        return input(PROMPT if is_live else "").removeprefix("\ufeff").strip()
    except EOFError:
        print(end="\n" if is_live else "")
        return None


def _numbered(buttons: list[Button]) -> dict[int, Button]:
    """A button that stands for a numbered line takes that number. The rest follow on."""
    free = count(max((button.number or 0 for button in buttons), default=0) + 1)
    return {button.number or next(free): button for button in buttons}


def _bare(label: str) -> str:
    return label.strip("‹› ").casefold()
