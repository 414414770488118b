"""Answers a question, a follow-up or a name."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from bot.conversation import guide, prompts, wording
from bot.conversation.fitting import reply_of
from bot.conversation.intents import About, Question
from bot.conversation.replies import Reply, notice
from bot.conversation.turn import Turn
from nlprov_core.errors import Ambiguous, NotUnderstood


def ask(turn: Turn, question: Question) -> Reply:
    text = question.text
    if question.sql is None and (cards := turn.engine.cards(text.strip().rstrip("?!"))):
        return guide.card_or_choice(turn, cards, text)
    lessons = turn.memory.lessons.of(turn.database.identity, turn.speaker.user)
    taught = {lesson.word: lesson.meaning for lesson in lessons}
    try:
        result = turn.engine.ask(text, question.sql, after=turn.last_result(), lessons=taught)
    except Ambiguous as doubt:
        screen = prompts.ask_back(doubt, text, partial(turn.keep, typed=text))
        return replace(reply_of(screen), asks_back=True)
    except NotUnderstood as refusal:
        if question.sql is not None:
            raise
        return reply_of(prompts.not_understood(refusal, text, turn.edition))
    return turn.answer_with(turn.keep(result.reading, result, text))


def tell_about(turn: Turn, about: About) -> Reply:
    if cards := turn.engine.cards(about.name, guess=about.is_explicit):
        return guide.card_or_choice(turn, cards, about.name)
    return ask(turn, Question(about.question))


def undo(turn: Turn, result_id: str | None) -> Reply:
    previous = result_id and turn.library.stored(result_id).previous_id
    return turn.answer_with(previous) if previous else notice(wording.NOTHING_TO_UNDO)
