"""The views of one answer: its detail, its summaries, an example and its source rows."""

from __future__ import annotations

from dataclasses import replace

from bot.conversation import wording
from bot.conversation.actions import (
    AnswerView,
    Place,
    SendExplanation,
    ShowDetail,
    ShowExample,
    ShowPage,
    ShowSourceRows,
    ShowSummary,
)
from bot.conversation.fitting import Screen, shorten
from bot.conversation.replies import Button, Row
from nlprov_core.engine import Answer
from nlprov_core.text import Text

DETAIL_CHARACTERS = 3000
MAX_BRANCH_LABEL = 40


def answer_screen(answer: Answer, view: AnswerView, page_size: int) -> Screen:
    detail = ShowDetail(answer=answer.key)
    page = ShowPage(offset=answer.position // page_size * page_size)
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
        paging.append(replace(go(wording.NEXT, *view.trail, following), continues=True))
    if above := [place for place in view.trail if place.path != here.path]:
        ways_back = (go(wording.BACK, *above), Button(wording.ALL_ANSWERS, page))
        return Screen(detail.text, branches, (tuple(paging), ways_back))
    if branches or paging:
        others += (Button(wording.WHOLE_FILE, SendExplanation(answer=view.answer)),)
    return Screen(detail.text, branches, (tuple(paging), (*others, Button(wording.BACK, page))))


def _source_rows(answer: Answer, view: ShowSourceRows) -> tuple[Text, Row]:
    def go(label: str, *offsets: int) -> Button:
        return Button(label, ShowSourceRows(answer=view.answer, offsets=offsets))

    rows = answer.source_rows(view.offsets[-1])
    paging = [go(wording.PREVIOUS, *view.offsets[:-1])] if view.offsets[1:] else []
    if rows.next_offset is not None:
        paging.append(replace(go(wording.NEXT, *view.offsets, rows.next_offset), continues=True))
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
