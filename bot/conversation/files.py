"""Replies that are files: every answer as CSV, one whole explanation, or a chart."""

from __future__ import annotations

import csv
import io
import re
import tempfile
from collections.abc import Iterable, Iterator
from decimal import Decimal

from bot.controls import without_controls
from bot.conversation import wording
from bot.conversation.actions import SendChart, SendExplanation, SendExport, Sending
from bot.conversation.fitting import shorten
from bot.conversation.replies import Attachment, Reply, lines_of, notice
from nlprov_core.engine import Result

LONGEST_CAPTION = 300
WORDS_IN_A_NAME = 6
_BYTE_ORDER_MARK = "\ufeff"  # without it, Excel and Notepad guess a code page
_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")
_RETYPED = re.compile(r"0[0-9]+|[0-9]{16,}|[0-9]+[eE][0-9]+")
_EXACT_DIGITS = 10**15


def file_of(result: Result, wanted: Sending) -> Reply:
    name = "-".join(re.findall(r"[a-z0-9]+", result.read_back.lower())[:WORDS_IN_A_NAME])[:60]
    caption = shorten(str(result.heading), LONGEST_CAPTION)
    match wanted:
        case SendExport():
            return attached(f"{name or 'answers'}.csv", _csv_lines(result), caption)
        case SendChart():
            return _chart(result, f"{name or 'chart'}.png", caption)
        case SendExplanation(answer=key):
            answer = result.answer(key)
            if answer is None:
                return notice(wording.ANSWER_GONE)
            lines = (*result.heading.lines, "", *answer.factorized().lines)
            text = (f"{without_controls(str(line))}\n" for line in lines)
            if result.reading.identity:
                caption = wording.WHOLE_EXPLANATION.format(name=answer.name)
            return attached("explanation.txt", (_BYTE_ORDER_MARK, *text), caption)


def attached(name: str, pieces: Iterable[str], caption: str) -> Reply:
    """The text goes to disk as it is made, so memory does not grow with it."""
    file = tempfile.TemporaryFile()  # noqa: SIM115  (the front end closes it)
    try:
        file.writelines(piece.encode(errors="replace") for piece in pieces)
        file.seek(0)
    except BaseException:
        file.close()
        raise
    return Reply(lines_of(caption), attachment=Attachment(name, file))


def cell(value: object) -> str:
    """A value that a spreadsheet will neither run nor change. A leading ' marks it as text.

    >>> cell(-5), cell("-5 + A1"), cell("00123"), cell(None), cell(0.1 + 0.2)
    ('-5', "'-5 + A1", "'00123", '', '0.3')
    """
    if isinstance(value, float):
        return f"{value:.15g}"
    if value is None or isinstance(value, bool | Decimal):
        return "" if value is None else str(value)
    if isinstance(value, int) and abs(value) < _EXACT_DIGITS:
        return str(value)
    text = str(value).replace("\0", "\ufffd")
    return f"'{text}" if _FORMULA.match(text) or _RETYPED.fullmatch(text) else text


def _csv_lines(result: Result) -> Iterator[str]:
    yield _BYTE_ORDER_MARK + _csv_line((*result.columns, wording.WHY_COLUMN))
    for answer in result.all_answers():
        summary = " ".join(line.strip() for line in str(answer.summary()).splitlines())
        yield _csv_line((*answer.values, summary))


def _csv_line(values: Iterable[object]) -> str:
    line = io.StringIO()
    # All quoted, as Excel splits at semicolons in many countries and would find formulas there.
    csv.writer(line, quoting=csv.QUOTE_ALL).writerow(map(cell, values))
    return line.getvalue()


def _chart(result: Result, name: str, caption: str) -> Reply:
    from bot.conversation.charts import draw  # matplotlib takes a second to load

    series = result.series()
    if series is None or not series.points:
        return notice(wording.NOTHING_TO_CHART)
    picture = Attachment(name, io.BytesIO(draw(series)), is_picture=True)
    return Reply(lines_of(caption), attachment=picture)
