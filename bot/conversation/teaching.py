"""Taught words. An owner's hold for everyone, and anyone else's for themselves."""

from __future__ import annotations

from dataclasses import replace

from bot.conversation import asking, wording
from bot.conversation.actions import ShowMeanings, Teach, Unlearn
from bot.conversation.fitting import Screen, shorten
from bot.conversation.intents import Question
from bot.conversation.replies import BLANK, Button, Reply, lines_of, notice
from bot.conversation.state.learning import EVERYONE, Lesson
from bot.conversation.turn import Turn
from nlprov_core.text import Text

MOST_LESSONS = 200
MEANINGS_A_PAGE = 8


def meanings(turn: Turn, view: ShowMeanings) -> Screen:
    nouns = turn.engine.meanings(view.word)
    end = view.offset + MEANINGS_A_PAGE
    choices = tuple(
        Button(shorten(noun), Teach(word=view.word, meaning=noun, question=view.question))
        for noun in nouns[view.offset : end]
    )
    paging = []
    if view.offset:
        earlier = view.model_copy(update={"offset": max(view.offset - MEANINGS_A_PAGE, 0)})
        paging.append(Button(wording.PREVIOUS, earlier))
    if nouns[end:]:
        paging.append(Button(wording.NEXT, view.model_copy(update={"offset": end}), continues=True))
    text = lines_of(wording.WHAT_DOES_IT_MEAN.format(word=view.word))
    return Screen(text, choices, (tuple(paging),))


def teach(turn: Turn, lesson: Teach) -> Reply:
    turn.engine.check_lesson(lesson.word, lesson.meaning)
    user, key = _author(turn), _key_of(lesson.word)
    known = _lessons(turn)
    if sum(each.user == user and each.key != key for each in known) >= MOST_LESSONS:
        return notice(wording.TOO_MANY_LESSONS.format(most=MOST_LESSONS))
    identity = turn.database.identity
    for older in (each for each in known if each.key == key and each.user == turn.speaker.user):
        turn.memory.lessons.remove(identity, older)  # from before they were an owner
    turn.memory.lessons.add(identity, Lesson(user, key, lesson.word, lesson.meaning))
    whom = wording.FOR_EVERYONE if user == EVERYONE else wording.FOR_YOU
    learned = lines_of(wording.LEARNED.format(word=lesson.word, meaning=lesson.meaning, whom=whom))
    if not lesson.question:
        return Reply(learned, ((Button(wording.UNLEARN_IT, Unlearn(word=lesson.word)),),))
    answer = asking.ask(turn, Question(lesson.question))
    return replace(answer, text=Text(learned.lines[:1]) + BLANK + answer.text)


def lessons(turn: Turn) -> Screen:
    known = _lessons(turn)
    if not known:
        return Screen(lines_of(wording.NO_LESSONS))
    text = lines_of(wording.LESSONS)
    for lesson in known:
        whom = wording.FOR_EVERYONE if lesson.user == EVERYONE else wording.FOR_YOU
        text += lines_of(f"“{lesson.word}” means {lesson.meaning} ({whom})")
    words = dict.fromkeys(lesson.word for lesson in known if _may_remove(turn, lesson))
    buttons = (Button(wording.UNLEARN.format(word=shorten(w)), Unlearn(word=w)) for w in words)
    return Screen(text, tuple(buttons))


def unlearn(turn: Turn, word: str) -> Reply:
    fitting = [lesson for lesson in _lessons(turn) if lesson.key == _key_of(word)]
    own = [lesson for lesson in fitting if _may_remove(turn, lesson)]
    for lesson in own:
        turn.memory.lessons.remove(turn.database.identity, lesson)
    outcome = wording.UNLEARNED if own else wording.OWNERS_LESSON if fitting else wording.NO_LESSON
    return notice(outcome.format(word=shorten(word)))


def _lessons(turn: Turn) -> list[Lesson]:
    return turn.memory.lessons.of(turn.database.identity, turn.speaker.user)


def _author(turn: Turn) -> int:
    return EVERYONE if turn.speaker.is_owner else turn.speaker.user


def _may_remove(turn: Turn, lesson: Lesson) -> bool:
    return lesson.user != EVERYONE or turn.speaker.is_owner


def _key_of(word: str) -> str:
    from nlprov_core.understanding.lessons import key_of  # which loads spaCy

    return key_of(word)
