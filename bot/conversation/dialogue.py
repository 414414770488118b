"""The turns of a conversation. Every call blocks, and is safe from several threads."""

from __future__ import annotations

import logging
import secrets
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from bot.conversation import prompts, wording
from bot.conversation.actions import (
    Open,
    ResultView,
    Say,
    ShowHelp,
    ShowPage,
    ShowSql,
    ShowWhy,
    View,
)
from bot.conversation.fitting import Screen, fit
from bot.conversation.intents import Choice, Command, Question, Thanks, Why, intent_of
from bot.conversation.library import Database, Library
from bot.conversation.replies import Button, Reply, Speaker, lines_of, notice
from bot.conversation.screens import ResultScreens
from bot.conversation.state.memory import Memory, button_id
from nlprov_core.errors import Ambiguous, NLProvError, NotUnderstood

MAX_QUESTION = 1000
MAX_SQL = 10_000

log = logging.getLogger(__name__)


class Conversation:
    """The front end decides who may speak. This only keeps each chat's state to itself."""

    def __init__(self, database: Database, memory: Memory, page_size: int) -> None:
        self.database = database
        self.memory = memory
        self._library = Library(database, memory)
        self._page_size = page_size

    def say(self, speaker: Speaker, message: str, replying_to: int | None = None) -> Reply:
        """`replying_to` is the id of a message that was tied to a result in `memory`."""
        return self._turn(speaker, partial(self._say, speaker, message, replying_to))

    def press(self, speaker: Speaker, pressed: str) -> Reply:
        return self._turn(speaker, partial(self._press, speaker, pressed))

    def edit(self, speaker: Speaker, message: str) -> Reply:
        """An old message may be edited by the way, so its new text is asked only on request."""
        ask = Button(wording.ASK_EDITED, Say(text=_encodable(message)), confirms=True)
        return self._turn(speaker, lambda: Reply(lines_of(wording.EDITED), ((ask,),)))

    def _turn(self, speaker: Speaker, respond: Callable[[], Reply]) -> Reply:
        try:
            return self._remember(speaker, respond())
        except NLProvError as error:
            return Reply(*fit(Screen(lines_of(str(error)))))
        except Exception:
            return apology()

    def _say(self, speaker: Speaker, message: str, replying_to: int | None = None) -> Reply:
        is_sql = message.lstrip().lower().startswith("/sql")
        check_length(message, MAX_SQL if is_sql else MAX_QUESTION)
        match intent_of(_encodable(message)):
            case Question() as question:
                return self._ask(speaker, question)
            case Why(name, negated):
                if result_id := self._subject(speaker, replying_to):
                    return self._show(speaker, result_id, ShowWhy(name=name, negated=negated))
                return notice(wording.NOTHING_ASKED)
            case Command("sql"):
                if result_id := self._subject(speaker, replying_to):
                    return self._show(speaker, result_id, ShowSql())
                return notice(wording.SQL_USAGE)
            case Command("start" | "help"):
                return self._help(ShowHelp())
            case Choice(str(word)):
                return self._choose(speaker, word, replying_to)
            case Choice():
                return notice(wording.TRY_AGAIN)
            case Thanks():
                return notice(wording.YOU_ARE_WELCOME)
            case _:
                return notice(wording.UNKNOWN_COMMAND)

    def _press(self, speaker: Speaker, pressed: str) -> Reply:
        button = self.memory.button(speaker.chat, pressed)
        if button is None:
            return notice(wording.EXPIRED_BUTTON)
        match button.action:
            case Say(text=text):
                self.memory.set_shortcuts(speaker, {})  # or an edited "yes" would press itself
                return self._say(speaker, text)
            case ShowHelp() as view:
                return replace(self._help(view), in_place=True)
            case Open():
                return self._show(speaker, button.result_id or "", ShowPage())
            case view:
                return replace(self._show(speaker, button.result_id or "", view), in_place=True)

    def _choose(self, speaker: Speaker, word: str, replying_to: int | None) -> Reply:
        older = self.memory.result_of_message(speaker.chat, replying_to) if replying_to else None
        if older and word.isdecimal():
            return self._show(speaker, older, ShowWhy(name=f"#{word}"))
        pressed = self.memory.shortcut(speaker, word)
        if pressed is None:
            return notice(wording.NO_SUCH_CHOICE)
        return self._press(speaker, pressed)

    def _subject(self, speaker: Speaker, replying_to: int | None) -> str | None:
        """The result that a follow-up is about."""
        older = self.memory.result_of_message(speaker.chat, replying_to) if replying_to else None
        return older or self.memory.context(speaker)

    def _ask(self, speaker: Speaker, question: Question) -> Reply:
        try:
            result = self.database.engine.ask(question.text, sql=question.sql)
        except Ambiguous as doubt:
            return Reply(*fit(prompts.ask_back(doubt, partial(self._library.keep, speaker))))
        except NotUnderstood as refusal:
            if question.sql is not None:
                raise
            return Reply(*fit(prompts.not_understood(refusal, question.text, self.database)))
        return self._show(speaker, self._library.keep(speaker, result.reading, result), ShowPage())

    def _show(self, speaker: Speaker, result_id: str, view: ResultView) -> Reply:
        result = self._library.open(speaker, result_id)
        screens = ResultScreens(result, self._page_size, partial(self._library.keep, speaker))
        return _reply(screens.show(view), view, result_id)

    def _help(self, view: ShowHelp) -> Reply:
        return _reply(prompts.welcome(self.database), view)

    def _remember(self, speaker: Speaker, reply: Reply) -> Reply:
        """Stores a reply's buttons before anyone sees them, and makes its result the context."""

        def identified(button: Button) -> Button:
            button = replace(button, result_id=button.result_id or reply.result_id)
            return replace(button, id=button_id(speaker.chat, button))

        rows = tuple(tuple(map(identified, row)) for row in reply.buttons)
        if shown := [button for row in rows for button in row]:
            self.memory.add_buttons(speaker.chat, shown)
            self.memory.set_shortcuts(speaker, {b.shortcut: b.id for b in shown if b.shortcut})
        if reply.result_id:
            self.memory.set_context(speaker, reply.result_id)
        return replace(reply, buttons=rows)


def check_length(message: str, limit: int = MAX_QUESTION) -> None:
    if len(message) > limit:
        raise NotUnderstood(wording.TOO_LONG.format(length=len(message), limit=limit))


def apology() -> Reply:
    """Logs the exception being handled, under an id that the person can pass on."""
    incident = secrets.token_hex(4)
    log.exception("Incident %s", incident)
    return notice(wording.APOLOGY.format(incident=incident))


def _encodable(message: str) -> str:
    return message.encode(errors="replace").decode()


def _reply(screen: Screen, view: View, result_id: str | None = None) -> Reply:
    text, buttons = fit(screen, view)
    return Reply(text, buttons, result_id)
