"""Reads a file of questions, one JSON object a line."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import sqlglot
from pydantic import BaseModel, Field, ValidationError
from sqlglot import exp

from bot.errors import StartupError

FORMAT = '{"question": "…", "sql": "SELECT …"}, with "sql": null if it has no answer here'


class _Line(BaseModel):
    question: str = Field(min_length=1)
    sql: str | None
    db: str | None = None
    after: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Case:
    place: str  # the file and line, for messages
    question: str
    sql: str | None
    query: exp.Query | None
    after: tuple[str, ...] = ()  # the turns that a follow-up comes after

    @property
    def kind(self) -> str:
        if self.query is None:
            return "unanswerable"
        marks: dict[str, tuple[type[exp.Expr], ...]] = {
            "nested": (exp.Subquery, exp.Exists, exp.CTE, exp.Intersect, exp.Except),
            "aggregate": (exp.Group, exp.AggFunc),
            "top": (exp.Limit,),
        }
        return next((kind for kind, nodes in marks.items() if self.query.find(*nodes)), "plain")


def read_cases(path: Path, database: str, dialect: str) -> tuple[list[Case], int]:
    """The cases, and how many lines were left out for naming another database."""
    lines = _read_lines(path)
    names = {Path(line.db).stem for line in lines.values() if line.db}
    mine = {
        place: line
        for place, line in lines.items()
        if len(names) < 2 or not line.db or Path(line.db).stem == database
    }
    if not mine:
        about = f' whose "db" is {database}' if lines else ""
        raise StartupError(f"{path} has no questions{about}. Each line should be {FORMAT}.")
    cases = [
        Case(place, line.question, line.sql, _parse(line.sql, dialect, place), line.after)
        for place, line in mine.items()
    ]
    return cases, len(lines) - len(mine)


def _read_lines(path: Path) -> dict[str, _Line]:
    try:
        text = path.read_text(encoding="utf-8-sig")
    except OSError as error:
        raise StartupError(f"Cannot read the questions in {path}: {error.strerror}.") from None
    except UnicodeError:
        raise StartupError(f"{path} is not UTF-8 text. Save it as UTF-8.") from None
    lines = {}
    for number, line in enumerate(text.split("\n"), start=1):
        place = f"{path}, line {number}"
        try:
            if line.strip():
                lines[place] = _Line.model_validate_json(line)
        except ValidationError as error:
            problem = error.errors()[0]
            cause = ": ".join((*map(str, problem["loc"]), problem["msg"]))
            raise StartupError(f"{place}: {cause}. It should be {FORMAT}.") from None
    return lines


def _parse(sql: str | None, dialect: str, place: str) -> exp.Query | None:
    if sql is None:
        return None
    try:
        parsed = sqlglot.parse(sql, read=dialect)
    except sqlglot.errors.SqlglotError as error:
        raise StartupError(f"{place}: the SQL is not valid: {str(error).splitlines()[0]}") from None
    match [each for each in parsed if each and not isinstance(each, exp.Semicolon)]:
        case [exp.Query() as query] if not query.find(exp.Into, exp.DML):
            return query
    raise StartupError(f"{place}: the SQL should be one SELECT.")
