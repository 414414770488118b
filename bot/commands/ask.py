"""`nlprov ask`: one question, answered as text or as JSON."""

from __future__ import annotations

import json
import math
from argparse import Namespace
from typing import Any

from bot.console import show
from bot.conversation import wording
from bot.conversation.dialogue import check_length
from bot.conversation.fitting import with_number
from bot.conversation.intents import position_in
from bot.conversation.replies import BLANK, lines_of
from bot.conversation.screens import answers_meant
from bot.errors import Exit, StartupError
from bot.opening import open_engine
from bot.settings import Settings
from nlprov_core.engine import Answer, Engine, Result
from nlprov_core.errors import Ambiguous, NLProvError, NotUnderstood, QueryTimeout, SetupError
from nlprov_core.text import Role, Text

SOURCE_ROWS_A_PAGE = 1000
CHOOSE = "Run it again with --choose and the number."
MORE = " --offset {last} shows the next, and --limit more at once."


def ask(settings: Settings, args: Namespace) -> Exit:
    question = " ".join(args.question).encode(errors="replace").decode().strip()
    if not question and args.sql is None:
        raise StartupError('Give a question, as in: nlprov ask "how many authors are there?"')
    with open_engine(settings) as engine:
        try:
            check_length(question)
            result = _result(engine, question, args)
            if args.json:
                _print_json(_as_json(result, question, args))
            else:
                _print_text(result, args)
        except Ambiguous as doubt:
            _print_doubt(doubt, args.json)
            return Exit.AMBIGUOUS
        except NLProvError as error:
            if not args.json or isinstance(error, SetupError):
                raise
            _print_json(_failure(error))
            return Exit.NO_ANSWER
    return Exit.OK


def _result(engine: Engine, question: str, args: Namespace) -> Result:
    try:
        return engine.ask(question, sql=args.sql)
    except Ambiguous as doubt:
        if args.choose is None or args.choose > len(doubt.readings):
            raise
        return engine.run(doubt.readings[args.choose - 1])


def _explanation(answer: Answer, args: Namespace) -> Text:
    if args.detail:
        return answer.factorized()
    if args.example:
        return answer.single()
    if args.source_rows:
        return _source_rows(answer)
    return answer.summary(args.level or 0)


def _source_rows(answer: Answer) -> Text:
    pages = [answer.source_rows(0, SOURCE_ROWS_A_PAGE)]
    while (offset := pages[-1].next_offset) is not None:
        pages.append(answer.source_rows(offset, SOURCE_ROWS_A_PAGE))
    return Text(tuple(line for page in pages for line in page.text.lines))


def _why(result: Result, args: Namespace) -> Text | None:
    if args.why_not is not None:
        return result.why_not(args.why_not)
    if args.why is None:
        return None
    answers = answers_meant(result, args.why)
    if len(answers) == 1:
        return answers[0].factorized()
    if answers:
        listed = (with_number(answer.position + 1, answer.summary()) for answer in answers)
        return sum(listed, Text.of(wording.WHICH_ONE.format(name=args.why)))
    text = result.why_not(args.why)
    if (number := position_in(args.why)) is not None and result.total:
        text = Text.of(wording.NO_SUCH_POSITION.format(number=number, total=result.total)) + text
    return text


def _print_text(result: Result, args: Namespace) -> None:
    show(sum(result.notes, result.heading))
    if (why := _why(result, args)) is not None:
        show(BLANK + why)
    elif not result.total:
        emptiness = result.why_empty()
        closest = Text.of(wording.CLOSEST, emptiness.closest_label)
        show(BLANK + emptiness.text + (closest if emptiness.closest else Text(())))
    else:
        _print_answers(result, args)
    if args.show_sql:
        show(BLANK + lines_of(result.sql, Role.CODE))


def _print_answers(result: Result, args: Namespace) -> None:
    total = result.total
    answers = result.answers(args.offset, args.limit)
    print()
    for answer in answers:
        text = _explanation(answer, args)
        show(with_number(answer.position + 1, text) if total > 1 else text)
    first, last = args.offset + 1, args.offset + len(answers)
    if args.offset >= total:
        show(Text.of(wording.NO_SUCH_POSITION.format(number=first, total=total)))
    elif 0 < len(answers) < total:
        showing = wording.SHOWING.format(first=first, last=last, total=total)
        show(Text.of(showing, MORE.format(last=last) if last < total else ""))


def _print_doubt(doubt: Ambiguous, as_json: bool) -> None:
    if as_json:
        _print_json({"status": "ambiguous", "message": str(doubt), "choices": doubt.choices})
    else:
        listed = (with_number(n, Text.of(choice)) for n, choice in enumerate(doubt.choices, 1))
        show(sum(listed, lines_of(str(doubt))) + Text.of(CHOOSE))


def _as_json(result: Result, question: str, args: Namespace) -> dict[str, Any]:
    report: dict[str, Any] = {
        "status": "answered",
        "question": question,
        "read_back": result.read_back,
        "notes": [str(note) for note in result.notes],
        "sql": result.sql,
        "total": result.total,
        "answers": [
            {
                "number": answer.position + 1,
                "name": answer.name,
                "values": [_json_value(value) for value in answer.values],
                "explanation": str(_explanation(answer, args)),
            }
            for answer in result.answers(args.offset, args.limit)
        ],
    }
    if (why := _why(result, args)) is not None:
        report["why" if args.why is not None else "why_not"] = str(why)
    if not result.total:
        emptiness = result.why_empty()
        report |= {"why_empty": str(emptiness.text), "closest": emptiness.closest_label or None}
    return report


def _failure(error: NLProvError) -> dict[str, Any]:
    if isinstance(error, NotUnderstood):
        return {"status": "not_understood", "message": str(error), "unknown": error.unknown}
    status = "timed_out" if isinstance(error, QueryTimeout) else "failed"
    return {"status": status, "message": str(error)}


def _json_value(value: object) -> object:
    """What JSON has no type for becomes text: exact decimals, dates, bytes and infinity."""
    if isinstance(value, bytes | memoryview):
        return value.hex()
    is_finite = isinstance(value, float) and math.isfinite(value)
    return value if is_finite or isinstance(value, str | int | None) else str(value)


def _print_json(report: dict[str, Any]) -> None:
    # ASCII only, so that no stored value can steer a terminal, whatever its encoding.
    print(json.dumps(report, indent=2))
