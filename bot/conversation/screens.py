"""What each view of a result shows, and the buttons that lead on from it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from bot.conversation import wording
from bot.conversation.actions import (
    AnswerView,
    Open,
    Place,
    ResultView,
    ShowDetail,
    ShowExample,
    ShowPage,
    ShowSourceRows,
    ShowSql,
    ShowSummary,
    ShowWhy,
)
from bot.conversation.fitting import Screen, shorten, with_number
from bot.conversation.intents import position_in
from bot.conversation.replies import BLANK, Button, Row, lines_of
from nlprov_core.engine import Answer, Result
from nlprov_core.query.reading import Reading
from nlprov_core.text import Role, Run, Text

DETAIL_CHARACTERS = 3000
MAX_CANDIDATES = 8
MAX_BRANCH_LABEL = 40


@dataclass(frozen=True)
class ResultScreens:
    result: Result
    page_size: int
    keep: Callable[[Reading], str]  # stores another Reading, and gives its result id

    def show(self, view: ResultView) -> Screen:
        match view:
            case ShowPage():
                return self._page(view.offset) if self.result.total else self._empty()
            case ShowSql():
                back = Button(wording.BACK, ShowPage(offset=view.offset))
                return Screen(lines_of(self.result.sql, Role.CODE), controls=((back,),))
            case ShowWhy():
                return self._why(view)
        answer = self.result.answer(view.answer)
        return self._answer(answer, view) if answer else Screen(lines_of(wording.ANSWER_GONE))

    def _page(self, offset: int) -> Screen:
        total, size = self.result.total, self.page_size
        offset = min(offset, (total - 1) // size * size)
        answers = self.result.answers(offset, size)
        text = sum(self.result.notes, self.result.heading) + _summaries(answers, total > 1)
        if total > size:
            last = offset + len(answers)
            text += Text.of(wording.SHOWING.format(first=offset + 1, last=last, total=total))
        controls = [Button(wording.SQL, ShowSql(offset=offset))]
        if offset:
            controls.insert(0, Button(wording.PREVIOUS, ShowPage(offset=max(0, offset - size))))
        if offset + size < total:
            controls.append(Button(wording.NEXT, ShowPage(offset=offset + size)))
        return Screen(text, _detail_buttons(answers, total > 1), (tuple(controls),))

    def _empty(self) -> Screen:
        emptiness = self.result.why_empty()
        text = sum(self.result.notes, self.result.heading) + emptiness.text
        choices: Row = ()
        if emptiness.closest is not None:
            text += Text.of(wording.CLOSEST, Run(emptiness.closest_label, Role.VALUE))
            closest = self.keep(emptiness.closest)
            choices = (Button(wording.ASK_CLOSEST, Open(), closest, confirms=True),)
        return Screen(text, choices, ((Button(wording.SQL, ShowSql()),),))

    def _why(self, view: ShowWhy) -> Screen:
        to_answers = ((Button(wording.ALL_ANSWERS, ShowPage()),),) if self.result.total else ()
        if not view.name and not self.result.total:
            return self._empty()
        if not view.name and (view.negated or self.result.total > 1):
            question = wording.WHY_NOT_WHAT if view.negated else wording.WHY_WHAT
            return Screen(lines_of(question), controls=to_answers)
        answers = [] if view.negated else answers_meant(self.result, view.name or "#1")
        if len(answers) == 1:
            return self._answer(answers[0], ShowDetail(answer=answers[0].key))
        if answers:
            shown = answers[:MAX_CANDIDATES]
            text = Text.of(wording.WHICH_ONE.format(name=view.name)) + _summaries(shown, True)
            if len(answers) > len(shown):
                text += Text.of(wording.MORE_FIT)
            return Screen(text, _detail_buttons(shown, True), to_answers)
        text = self.result.why_not(view.name)
        number = position_in(view.name)
        if number is not None and self.result.total and not view.negated:
            # It may be a value, such as a year, so both meanings get their reply.
            missing = wording.NO_SUCH_POSITION.format(number=number, total=self.result.total)
            text = Text.of(missing) + text
        return Screen(text, controls=to_answers)

    def _answer(self, answer: Answer, view: AnswerView) -> Screen:
        detail = ShowDetail(answer=answer.key)
        page = ShowPage(offset=(_number_of(answer) - 1) // self.page_size * self.page_size)
        others = _other_views(answer, view)
        paging: Row = ()
        match view:
            case ShowDetail():
                return _detail(answer, view, others, page)
            case ShowSummary():
                text = answer.summary(view.level)
            case ShowExample():
                text = answer.single()
            case ShowSourceRows():
                text, paging = _source_rows(answer, view)
        ways_back = (Button(wording.BACK, detail), Button(wording.ALL_ANSWERS, page))
        return Screen(text, controls=(paging, others, ways_back))


def answers_meant(result: Result, name: str) -> list[Answer]:
    """By a name or a number: "2" is the second answer, and also any answer that is 2."""
    number = position_in(name)
    if number is None:
        return result.find(name, MAX_CANDIDATES + 1)
    in_range = 1 <= number <= result.total
    answers = result.answers(number - 1, 1) if in_range else []
    if name.isdecimal():
        listed = {answer.key for answer in answers}
        answers += [
            answer
            for answer in result.find(name, MAX_CANDIDATES + 1)
            if answer.key not in listed and (not in_range or name in map(str, answer.values))
        ]
    return answers


def _detail(answer: Answer, view: ShowDetail, others: Row, page: ShowPage) -> Screen:
    def go(label: str, *trail: Place) -> Button:
        return Button(label, ShowDetail(answer=view.answer, trail=trail))

    here = view.trail[-1]
    detail = answer.detail(here.path, here.offset, DETAIL_CHARACTERS)
    branches = tuple(
        go(shorten(branch.label, MAX_BRANCH_LABEL) or "…", *view.trail, Place(path=branch.path))
        for branch in detail.branches
    )
    paging = []
    if here.offset:
        paging.append(go(wording.PREVIOUS, *view.trail[:-1]))
    if detail.next_offset is not None:
        following = Place(path=here.path, offset=detail.next_offset)
        paging.append(go(wording.NEXT, *view.trail, following))
    if above := [place for place in view.trail if place.path != here.path]:
        ways_back = (go(wording.BACK, *above), Button(wording.ALL_ANSWERS, page))
        return Screen(detail.text, branches, (tuple(paging), ways_back))
    return Screen(detail.text, branches, (tuple(paging), (*others, Button(wording.BACK, page))))


def _source_rows(answer: Answer, view: ShowSourceRows) -> tuple[Text, Row]:
    def go(label: str, *offsets: int) -> Button:
        return Button(label, ShowSourceRows(answer=view.answer, offsets=offsets))

    rows = answer.source_rows(view.offsets[-1])
    paging = [go(wording.PREVIOUS, *view.offsets[:-1])] if view.offsets[1:] else []
    if rows.next_offset is not None:
        paging.append(go(wording.NEXT, *view.offsets, rows.next_offset))
    return rows.text, tuple(paging)


def _other_views(answer: Answer, current: AnswerView) -> Row:
    buttons = [
        Button(
            wording.BY_LEVEL.format(level=shorten(word)),
            ShowSummary(answer=answer.key, level=level),
        )
        for level, word in enumerate(answer.levels, start=1)
    ]
    buttons.append(Button(wording.ONE_EXAMPLE, ShowExample(answer=answer.key)))
    if not isinstance(current, ShowSourceRows):
        buttons.append(Button(wording.SOURCE_ROWS, ShowSourceRows(answer=answer.key)))
    shown = current.model_copy(update={"part": 0})
    return tuple(button for button in buttons if button.action != shown)


def _number_of(answer: Answer) -> int:
    return answer.position + 1


def _summaries(answers: Sequence[Answer], numbered: bool) -> Text:
    text = BLANK
    for answer in answers:
        text += with_number(_number_of(answer), answer.summary()) if numbered else answer.summary()
    return text


def _detail_buttons(answers: Sequence[Answer], numbered: bool) -> Row:
    return tuple(
        Button(
            wording.MORE_DETAIL.format(name=shorten(answer.name)),
            ShowDetail(answer=answer.key),
            number=_number_of(answer) if numbered else None,
        )
        for answer in answers
    )
