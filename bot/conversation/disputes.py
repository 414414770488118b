""" "Not what I meant": offers other Readings, and logs the case for the owner."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from bot.conversation import prompts, wording
from bot.conversation.actions import Prefer
from bot.conversation.files import attached
from bot.conversation.fitting import reply_of
from bot.conversation.library import Expired
from bot.conversation.replies import Button, Reply, lines_of, notice
from bot.conversation.turn import Turn
from nlprov_core.engine import Result
from nlprov_core.errors import Ambiguous, NotUnderstood

LONGEST_CHAIN = 20


def dispute(turn: Turn, result_id: str) -> Reply:
    result, typed = turn.open(result_id), turn.library.stored(result_id).typed
    _log(turn, result_id, None)
    others = _as_new_question(turn, typed) if result.reading.edited else []
    choices = [
        Button(other.read_back, Prefer(disputed=result_id), turn.keep(other.reading, typed=typed))
        for other in others or turn.engine.alternatives(result)
    ]
    if not choices:
        return notice(wording.NO_OTHER_READING)
    return reply_of(prompts.numbered(lines_of(wording.OTHER_READINGS), choices))


def prefer(turn: Turn, result_id: str, disputed: str) -> Reply:
    _log(turn, disputed, turn.open(result_id))
    return turn.answer_with(result_id)


def export(turn: Turn) -> Reply:
    if not turn.speaker.is_owner:
        return notice(wording.ONLY_OWNER)
    lines = turn.memory.disputes.lines(turn.database.identity)
    if not lines:
        return notice(wording.NO_DISPUTES)
    caption = wording.DISPUTES.format(count=len(lines))
    return attached("disputed.jsonl", (f"{line}\n" for line in lines), caption)


def _as_new_question(turn: Turn, typed: str) -> list[Result]:
    with suppress(NotUnderstood):
        try:
            return [turn.engine.ask(typed)]
        except Ambiguous as doubt:
            return [turn.engine.run(reading) for reading in doubt.readings]
    return []


def _log(turn: Turn, result_id: str, meant: Result | None) -> None:
    result = turn.open(result_id)
    *earlier, question = _turns_to(turn, result_id)
    case: dict[str, Any] = {"question": question, "sql": meant and meant.sql}
    case |= {"after": earlier} if earlier else {}
    case |= {"read_as": result.read_back} | ({} if meant else {"to_do": wording.FILL_IN_SQL})
    turn.memory.disputes.put(turn.database.identity, result_id, case)


def _turns_to(turn: Turn, result_id: str | None) -> list[str]:
    """A question, and then each follow-up that led from it to this result."""
    said: list[str] = []
    with suppress(Expired):
        while result_id and len(said) < LONGEST_CHAIN:
            stored, result = turn.library.stored(result_id), turn.open(result_id)
            said.append(result.reading.question or stored.typed or result.read_back)
            result_id = stored.previous_id if result.reading.edited else None
    return said[::-1]
