"""Helps a person find their way: what can be asked, what they asked before, and cards."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from bot.conversation import prompts, wording
from bot.conversation.actions import Open, ShowCard
from bot.conversation.fitting import Screen, reply_of, shorten
from bot.conversation.library import Expired
from bot.conversation.replies import BLANK, Button, Reply, lines_of, notice
from bot.conversation.turn import Turn
from nlprov_core.engine import Card
from nlprov_core.text import Text

MOST_NAMESAKES = 8
MOST_REMEMBERED = 10
LONGEST_QUESTION = 120


def schema(turn: Turn) -> Screen:
    overview = turn.engine.overview()
    return Screen(lines_of(wording.SCHEMA) + overview + BLANK + lines_of(wording.KINDS_OF_QUESTION))


def history(turn: Turn) -> Screen:
    asked: dict[str, str] = {}
    for result_id in turn.memory.history(turn.speaker, turn.database.identity, 5 * MOST_REMEMBERED):
        with suppress(Expired):
            if len(asked) < MOST_REMEMBERED:
                result = turn.open(result_id)
                question = result.reading.question or result.read_back
                asked.setdefault(shorten(question, LONGEST_QUESTION), result_id)
    if not asked:
        return Screen(lines_of(wording.NO_HISTORY))
    choices = [Button(label, Open(), result_id) for label, result_id in asked.items()]
    return prompts.numbered(lines_of(wording.HISTORY), choices)


def card_or_choice(turn: Turn, cards: Sequence[Card], typed: str) -> Reply:
    if len(cards) == 1:
        return _card(turn, cards[0], typed)
    choices = [Button(card.title, ShowCard(key=card.key)) for card in cards[:MOST_NAMESAKES]]
    screen = prompts.numbered(lines_of(wording.WHICH_THING.format(name=shorten(typed))), choices)
    more = lines_of(wording.MORE_THINGS) if cards[MOST_NAMESAKES:] else Text(())
    return reply_of(Screen(screen.text + more, screen.choices))


def open_card(turn: Turn, key: str) -> Reply:
    card = turn.engine.card(key)
    return _card(turn, card, "") if card else notice(wording.THING_GONE)


def _card(turn: Turn, card: Card, typed: str) -> Reply:
    """The thing becomes the context, so that "her invoices" can follow."""
    guess = wording.TOOK_TO_MEAN.format(typed=shorten(typed), name=card.name)
    text = lines_of(guess) + card.text if card.guessed else card.text
    links = (
        Button(shorten(r.label, prompts.MAX_LABEL), Open(), turn.keep(r.reading))
        for r in card.related
    )
    return reply_of(Screen(text, tuple(links)), result_id=turn.keep(card.reading))
