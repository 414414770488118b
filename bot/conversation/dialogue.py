"""The turns of a conversation. Every call blocks, and is safe from several threads."""

from __future__ import annotations

import logging
import secrets
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from bot import audit
from bot.conversation import (
    own_data,
    responses,
    wording,
)
from bot.conversation.actions import (
    Import,
    Say,
    Use,
)
from bot.conversation.databases import Databases
from bot.conversation.fitting import Screen, reply_of
from bot.conversation.library import Expired
from bot.conversation.replies import OFFERED, Button, Reply, Speaker, lines_of, notice
from bot.conversation.responses import check_length as check_length
from bot.conversation.responses import encodable
from bot.conversation.state.memory import Memory, button_id
from bot.conversation.turn import Turn
from nlprov_core.errors import NLProvError, QueryCancelled

log = logging.getLogger(__name__)


class Conversation:
    """The front end decides who may speak. This only keeps each chat's state to itself."""

    def __init__(self, databases: Databases, memory: Memory, page_size: int) -> None:
        self.databases = databases
        self.memory = memory
        self._page_size = page_size

    def say(self, speaker: Speaker, message: str, replying_to: int | None = None) -> Reply:
        """`replying_to` is the id of a message that was tied to a result in `memory`."""
        turn = self._turn(speaker, replying_to)
        return self._take(turn, lambda: responses.say(turn, message), said=message)

    def press(self, speaker: Speaker, pressed: str) -> Reply:
        turn = self._turn(speaker)
        return self._take(turn, lambda: responses.press(turn, pressed), pressed=pressed)

    def receive(self, speaker: Speaker, place: Path, name: str) -> Reply:
        """Reads a file that was saved at a place from `Uploads.new_place`."""
        turn, upload = self._turn(speaker), Import(token=place.name, name=encodable(name))
        return self._take(turn, lambda: own_data.receive(turn, upload), file=name)

    def edit(self, speaker: Speaker, message: str) -> Reply:
        """An old message may be edited by the way, so its new text is asked only on request."""
        ask = Button(wording.ASK_EDITED, Say(text=encodable(message)), confirms=True)
        offer = Reply(lines_of(wording.EDITED), ((ask,),))
        return self._take(self._turn(speaker), lambda: offer, edited=message)

    def _turn(self, speaker: Speaker, replying_to: int | None = None) -> Turn:
        return Turn(speaker, self.databases, self.memory, self._page_size, replying_to)

    def _take(self, turn: Turn, respond: Callable[[], Reply], **asked: str) -> Reply:
        """Raises only QueryCancelled, as whoever cancelled has the reply to that."""
        outcome = "error"
        try:
            reply = self._remember(turn, responses.on_its_database(turn, respond()))
            if audit.is_kept():
                asked |= _particulars(turn, reply, asked.get("pressed"))
            outcome = "answered" if reply.result_id or reply.attachment else "replied"
            return reply
        except QueryCancelled:
            outcome = "cancelled"
            raise
        except NLProvError as error:
            outcome = "failed"
            return reply_of(Screen(lines_of(str(error))))
        except Exception:
            return apology(turn.speaker)
        finally:
            used = {"database": turn.used.name} if turn.used else {}
            audit.record(turn.speaker, outcome, **used | asked)

    def _remember(self, turn: Turn, reply: Reply) -> Reply:
        """Stores a reply's buttons before anyone sees them, and makes its result the context."""
        speaker = turn.speaker
        chosen = replace(turn).chosen  # as it is now, after any switch

        def identified(button: Button) -> Button:
            is_free = isinstance(button.action, Use | Import)
            database = chosen.identity if chosen and not is_free else None
            button = replace(
                button, result_id=button.result_id or reply.result_id, database=database
            )
            return replace(button, id=button_id(speaker.chat, button))

        rows = tuple(tuple(map(identified, row)) for row in reply.buttons)
        if shown := [button for row in rows for button in row]:
            self.memory.add_buttons(speaker.chat, shown)
            shortcuts = {b.shortcut: b.id for b in reversed(shown) if b.shortcut}
            offered = {OFFERED: shown[0].id} if reply.asks_back else {}
            self.memory.set_shortcuts(speaker, shortcuts | offered)
        if reply.result_id:
            self.memory.set_context(speaker, reply.result_id)
        return replace(reply, buttons=rows)


def _particulars(turn: Turn, reply: Reply, pressed: str | None) -> dict[str, str]:
    """For the audit log: what a button did, and which question the reply is about."""
    button = turn.memory.button(turn.speaker.chat, pressed) if pressed else None
    found: dict[str, str] = {"pressed": button.action.kind} if button else {}
    found |= {"said": button.action.text} if button and isinstance(button.action, Say) else {}
    exported = reply.attachment and ((button and button.result_id) or turn.subject)
    result_id = reply.result_id or exported
    if result_id and (stored := turn.memory.result(turn.speaker.chat, result_id)):
        there = replace(turn, on=stored.database)
        with suppress(Expired):
            found |= {"read_as": there.open(result_id).read_back, "database": there.database.name}
    return found


def apology(speaker: Speaker) -> Reply:
    """Logs the exception being handled, under an id that the person can pass on."""
    incident = secrets.token_hex(4)
    where = {"incident": incident, "chat": speaker.chat, "user": speaker.user}
    log.exception("Incident %s in chat %d", incident, speaker.chat, extra=where)
    return notice(wording.APOLOGY.format(incident=incident))
