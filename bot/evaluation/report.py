"""Asks every case, lists those that did not come out right, and counts outcomes by kind."""

from __future__ import annotations

import statistics
import time
from collections import Counter
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from bot.console import show
from bot.conversation.replies import BLANK
from bot.evaluation.cases import Case, read_cases
from bot.evaluation.expected import Expected, dialect_of, expected_of
from bot.opening import hints_of, open_engine
from bot.settings import Settings
from nlprov_core.engine import Engine
from nlprov_core.errors import Ambiguous, NLProvError, NotUnderstood
from nlprov_core.sources import open_source
from nlprov_core.text import Line, Run, Text


class Outcome(StrEnum):
    RIGHT = "right"
    ASKED_RIGHT = "asked-right"  # it asked back, and its first choice was right
    ASKED_WRONG = "asked-wrong"
    DECLINED = "declined"
    WRONG = "wrong"
    FAILED = "failed"  # an error or a time-out


@dataclass(frozen=True, slots=True)
class Verdict:
    outcome: Outcome
    said: str = ""  # how the question was read, or why it was not


def evaluate(settings: Settings, file: Path) -> None:
    with open_source(
        settings.default_database.db, settings.time_limit, hints_of(settings)
    ) as source:
        cases, left_out = read_cases(file, Path(source.name).stem, dialect_of(source))
        known = [(case, expected_of(case, source)) for case in cases]
    outcomes: dict[str, Counter[Outcome]] = {}
    seconds = []
    with open_engine(settings) as engine:
        for case, expected in known:
            start = time.perf_counter()
            verdict = judge(engine, case, expected)
            seconds.append(time.perf_counter() - start)
            outcomes.setdefault(case.kind, Counter())[verdict.outcome] += 1
            if verdict.outcome is not Outcome.RIGHT:
                show(_miss(case, verdict))
                print()
    show(_table({**dict(sorted(outcomes.items())), "all": sum(outcomes.values(), Counter())}))
    show(BLANK + Text.of(f"Median time for a question: {statistics.median(seconds):.3f} s."))
    if left_out:
        show(Text.of(f"Lines left out, as they name another database: {left_out:,}."))


def judge(engine: Engine, case: Case, expected: Expected | None) -> Verdict:
    try:
        return _judge(engine, case, expected)
    except NotUnderstood as refusal:
        return Verdict(Outcome.DECLINED if expected else Outcome.RIGHT, str(refusal))
    except NLProvError as error:
        return Verdict(Outcome.FAILED, str(error))
    except Exception as error:  # one case must not cost the whole report
        return Verdict(Outcome.FAILED, repr(error))


def _judge(engine: Engine, case: Case, expected: Expected | None) -> Verdict:
    last = None
    for earlier in case.after:
        try:
            last = engine.ask(earlier, after=last)
        except Ambiguous as doubt:
            last = engine.run(doubt.readings[0])
    try:
        result, outcomes = engine.ask(case.question, after=last), (Outcome.WRONG, Outcome.RIGHT)
    except Ambiguous as doubt:
        if expected is None:
            return Verdict(Outcome.RIGHT)
        result, outcomes = engine.run(doubt.readings[0]), (Outcome.ASKED_WRONG, Outcome.ASKED_RIGHT)
    for answer in result.answers(limit=1):
        answer.summary()  # an answer that cannot be explained has failed
    is_right = expected is not None and expected.is_met_by(result.rows())
    return Verdict(outcomes[is_right], f"read as: {result.read_back}")


def _miss(case: Case, verdict: Verdict) -> Text:
    details = (verdict.said, f"expected: {case.sql or 'no answer'}")
    heading = Text.of(f"{verdict.outcome}: {case.question}  ({case.place})")
    return heading + Text(tuple(Line((Run(detail),), depth=1) for detail in details))


def _table(outcomes: dict[str, Counter[Outcome]]) -> Text:
    rows = [["kind", "questions", "top-1", *Outcome]]
    for kind, counts in outcomes.items():
        first_is_right = counts[Outcome.RIGHT] + counts[Outcome.ASKED_RIGHT]
        numbers = (first_is_right, *(counts[outcome] for outcome in Outcome))
        rows.append([kind, str(counts.total()), *(f"{n / counts.total():.1%}" for n in numbers)])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = (
        "  ".join([kind.ljust(widths[0]), *map(str.rjust, cells, widths[1:])])
        for kind, *cells in rows
    )
    return Text(tuple(Line((Run(line),)) for line in lines))
