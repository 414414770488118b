"""What each view of a result shows, and the buttons that lead on from it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from bot.conversation import wording
from bot.conversation.actions import (
    Dispute,
    Open,
    ResultView,
    SendChart,
    SendExport,
    ShowDependence,
    ShowDetail,
    ShowPage,
    ShowSql,
    ShowWhatIf,
    ShowWhy,
    Undo,
)
from bot.conversation.answer_screens import answer_screen
from bot.conversation.fitting import Screen, shorten, with_number
from bot.conversation.intents import position_in
from bot.conversation.replies import BLANK, Button, Row, lines_of
from nlprov_core.engine import Answer, Result
from nlprov_core.query.reading import Reading
from nlprov_core.text import Role, Run, Text

MAX_CANDIDATES = 8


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
            case ShowWhatIf():
                return self._what_if(view)
            case ShowDependence():
                return self._dependence(view)
        answer = self.result.answer(view.answer)
        return (
            answer_screen(answer, view, self.page_size)
            if answer
            else Screen(lines_of(wording.ANSWER_GONE))
        )

    def _page(self, offset: int) -> Screen:
        total, size = self.result.total, self.page_size
        offset = min(offset, (total - 1) // size * size)
        answers = self.result.answers(offset, size)
        text = sum(self.result.notes, self.result.heading) + _summaries(answers, total > 1)
        if total > size:
            last = offset + len(answers)
            text += Text.of(wording.SHOWING.format(first=offset + 1, last=last, total=total))
        paging = []
        if offset:
            paging.append(Button(wording.PREVIOUS, ShowPage(offset=max(0, offset - size))))
        if offset + size < total:
            paging.append(Button(wording.NEXT, ShowPage(offset=offset + size), continues=True))
        tools = [Button(wording.SQL, ShowSql(offset=offset)), Button(wording.EXPORT, SendExport())]
        if self.result.has_series:
            tools.append(Button(wording.CHART, SendChart()))
        controls = (tuple(paging), tuple(tools), self._second_thoughts())
        return Screen(text, _detail_buttons(answers, total > 1), controls)

    def _second_thoughts(self) -> Row:
        reading = self.result.reading
        was_read = reading.edited or (reading.question and not reading.sql_semantics)
        undo = (Button(wording.UNDO, Undo()),) if reading.edited else ()
        return (*undo, Button(wording.NOT_MEANT, Dispute())) if was_read else ()

    def _empty(self) -> Screen:
        emptiness = self.result.why_empty()
        text = sum(self.result.notes, self.result.heading) + emptiness.text
        choices: Row = ()
        if emptiness.closest is not None:
            text += Text.of(wording.CLOSEST, Run(emptiness.closest_label, Role.VALUE))
            closest = self.keep(emptiness.closest)
            choices = (Button(wording.ASK_CLOSEST, Open(), closest, confirms=True),)
        return Screen(text, choices, ((Button(wording.SQL, ShowSql()), *self._second_thoughts()),))

    @property
    def _to_answers(self) -> tuple[Row, ...]:
        return ((Button(wording.ALL_ANSWERS, ShowPage()),),) if self.result.total else ()

    def _what_if(self, view: ShowWhatIf) -> Screen:
        result = self.result
        is_about_one = bool(result.reading.identity) and bool(view.name or result.total == 1)
        answers = answers_meant(result, view.name or "#1") if is_about_one else []
        if len(answers) > 1:
            return self._which(view, answers)
        if answers:
            return Screen(answers[0].what_if(view.without), controls=self._to_answers)
        return Screen(result.what_if(view.without, view.name or None), controls=self._to_answers)

    def _dependence(self, view: ShowDependence) -> Screen:
        if not view.name and self.result.total != 1:
            return Screen(lines_of(wording.DEPENDS_WHAT), controls=self._to_answers)
        answers = answers_meant(self.result, view.name or "#1")
        if len(answers) > 1:
            return self._which(view, answers)
        text = answers[0].depends_on() if answers else self.result.why_not(view.name)
        return Screen(text, controls=self._to_answers)

    def _which(self, view: ShowWhatIf | ShowDependence, answers: Sequence[Answer]) -> Screen:
        buttons = (
            Button(shorten(a.name), view.model_copy(update={"name": f"#{n}", "part": 0}), number=n)
            for a in answers[:MAX_CANDIDATES]
            for n in [_number_of(a)]
        )
        return Screen(_several_fit(view.name, answers), tuple(buttons), self._to_answers)

    def _why(self, view: ShowWhy) -> Screen:
        to_answers = self._to_answers
        if not view.name and not self.result.total:
            return self._empty()
        if not view.name and (view.negated or self.result.total > 1):
            question = wording.WHY_NOT_WHAT if view.negated else wording.WHY_WHAT
            return Screen(lines_of(question), controls=to_answers)
        answers = [] if view.negated else answers_meant(self.result, view.name or "#1")
        if len(answers) == 1:
            return answer_screen(answers[0], ShowDetail(answer=answers[0].key), self.page_size)
        if answers:
            buttons = _detail_buttons(answers[:MAX_CANDIDATES], True)
            return Screen(_several_fit(view.name, answers), buttons, to_answers)
        text = self.result.why_not(view.name)
        number = position_in(view.name)
        if number is not None and self.result.total and not view.negated:
            # It may be a value, such as a year, so both meanings get their reply.
            missing = wording.NO_SUCH_POSITION.format(number=number, total=self.result.total)
            text = Text.of(missing) + text
        return Screen(text, controls=to_answers)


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


def _number_of(answer: Answer) -> int:
    return answer.position + 1


def _several_fit(name: str, answers: Sequence[Answer]) -> Text:
    text = Text.of(wording.WHICH_ONE.format(name=name)) + _summaries(answers[:MAX_CANDIDATES], True)
    return text + Text.of(wording.MORE_FIT) if answers[MAX_CANDIDATES:] else text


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
            continues=not numbered,
        )
        for answer in answers
    )
