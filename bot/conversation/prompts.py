"""The screens that offer questions in place of a result: help, asking back, unknown words."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import islice

from bot.conversation import wording
from bot.conversation.actions import Open, Say, ShowMeanings
from bot.conversation.databases import Edition
from bot.conversation.fitting import Screen, shorten, with_number
from bot.conversation.intents import is_teachable, looks_like_sql
from bot.conversation.replies import BLANK, Button, Row, lines_of
from nlprov_core.errors import Ambiguous, FollowUpRefused, NotUnderstood
from nlprov_core.query.reading import Reading
from nlprov_core.text import Role, Run, Text

MAX_READINGS = 3
MAX_LABEL = 48
MAX_TAUGHT = 2


def welcome(edition: Edition) -> Screen:
    text = lines_of(wording.WELCOME)
    if edition.engine.catalog.is_sample:
        text += lines_of(wording.SAMPLE_DATA)
    examples, buttons = _examples(wording.EXAMPLES, edition.examples)
    return Screen(text + examples + BLANK + lines_of(wording.FOLLOW_UPS), buttons)


def with_examples(text: Text, questions: Sequence[str]) -> Screen:
    examples, buttons = _examples(wording.EXAMPLES, questions)
    return Screen(text + examples, buttons)


def not_understood(refusal: NotUnderstood, question: str, edition: Edition) -> Screen:
    text = lines_of(str(refusal))
    if looks_like_sql(question):
        return Screen(text + lines_of(wording.LOOKS_LIKE_SQL))
    fresh = [] if isinstance(refusal, FollowUpRefused) else edition.examples
    examples, buttons = _examples(wording.TRY_THESE, fresh)
    return Screen(text + examples, buttons, _teaching(refusal.unknown, question))


def ask_back(doubt: Ambiguous, question: str, keep: Callable[[Reading], str]) -> Screen:
    """`keep` stores a Reading, and gives its result id."""
    text, choices = lines_of(str(doubt)), doubt.choices[:MAX_READINGS]
    result_ids = [keep(reading) for reading in doubt.readings[:MAX_READINGS]]
    teaching = _teaching(doubt.unknown, question)
    if len(choices) == 1:
        text += Text.of(Run(choices[0], Role.VALUE))
        return Screen(text, (Button(wording.YES, Open(), result_ids[0], confirms=True),), teaching)
    buttons = [
        Button(c, Open(), result_id) for c, result_id in zip(choices, result_ids, strict=True)
    ]
    return replace(numbered(text, buttons), controls=teaching)


def numbered(opening: Text, choices: Sequence[Button]) -> Screen:
    """Lists each label in full, and gives its button a number and a label that fits."""
    labels = [choice.label for choice in choices]
    short = differences(labels) if labels[1:] else [shorten(labels[0], MAX_LABEL)]
    pairs = enumerate(zip(choices, short, strict=True), start=1)
    buttons = (replace(choice, label=label, number=number) for number, (choice, label) in pairs)
    return Screen(opening + _listed(labels), tuple(buttons))


def differences(choices: Sequence[str], limit: int = MAX_LABEL) -> list[str]:
    """Labels that leave out the words all choices share, as far as they must to fit.

    >>> differences(["names of authors who wrote papers", "names of authors who cite papers"], 20)
    ['…who wrote papers', '…who cite papers']
    """
    labels = [choice.split() for choice in choices]
    marks = ["", ""]
    for end in (0, -1):
        while (
            any(len(" ".join(words)) + len("".join(marks)) > limit for words in labels)
            and all(len(words) > 1 for words in labels)
            and len({words[end] for words in labels}) == 1
        ):
            marks[end] = "…"
            for words in labels:
                del words[end]
    return [shorten(marks[0] + " ".join(words) + marks[1], limit) for words in labels]


def _teaching(unknown: Sequence[str], question: str) -> tuple[Row, ...]:
    teachable = (word for word in unknown if is_teachable(word) and word in question)
    buttons = (
        Button(
            wording.TEACH_ME.format(word=shorten(word)), ShowMeanings(word=word, question=question)
        )
        for word in islice(teachable, MAX_TAUGHT)
    )
    return (tuple(buttons),)


def _examples(heading: str, questions: Sequence[str]) -> tuple[Text, Row]:
    buttons = tuple(
        Button(shorten(question, MAX_LABEL), Say(text=question), number=number)
        for number, question in enumerate(questions, start=1)
    )
    return (BLANK + lines_of(heading) + _listed(questions) if questions else Text(())), buttons


def _listed(items: Sequence[str]) -> Text:
    lines = (with_number(n, Text.of(Run(item, Role.VALUE))) for n, item in enumerate(items, 1))
    return sum(lines, Text(()))
