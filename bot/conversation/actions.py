"""What a button does. These are stored as JSON: never rename a kind or a field, and give every
new field a default."""

from __future__ import annotations

import json
from typing import Annotated, Literal, TypeAlias

from pydantic import BaseModel, Field, TypeAdapter


class _Show(BaseModel, frozen=True):
    part: int = 0  # which message's worth of a long text


class ShowPage(_Show, frozen=True):
    kind: Literal["page"] = "page"
    offset: int = 0


class ShowSql(_Show, frozen=True):
    kind: Literal["sql"] = "sql"
    offset: int = 0  # of the page to go back to


class Place(BaseModel, frozen=True):
    """One page of one branch of an answer's detail."""

    path: str = ""
    offset: int = 0


class ShowDetail(_Show, frozen=True):
    kind: Literal["detail"] = "detail"
    answer: str
    trail: tuple[Place, ...] = (Place(),)  # the way here; the last place is shown


class ShowSummary(_Show, frozen=True):
    kind: Literal["summary"] = "summary"
    answer: str
    level: int


class ShowExample(_Show, frozen=True):
    kind: Literal["example"] = "example"
    answer: str


class ShowSourceRows(_Show, frozen=True):
    kind: Literal["source"] = "source"
    answer: str
    offsets: tuple[int, ...] = (0,)  # the pages on the way here; the last one is shown


class ShowWhy(_Show, frozen=True):
    kind: Literal["why"] = "why"
    name: str
    negated: bool = False


class ShowHelp(_Show, frozen=True):
    kind: Literal["help"] = "help"


class Open(BaseModel, frozen=True):
    """Shows the button's result in a message of its own."""

    kind: Literal["open"] = "open"


class Say(BaseModel, frozen=True):
    """As if the text had been typed."""

    kind: Literal["say"] = "say"
    text: str


AnswerView: TypeAlias = ShowDetail | ShowSummary | ShowExample | ShowSourceRows
ResultView: TypeAlias = ShowPage | ShowSql | ShowWhy | AnswerView
View: TypeAlias = ResultView | ShowHelp
Action: TypeAlias = View | Open | Say

_ACTION: TypeAdapter[Action] = TypeAdapter(Annotated[Action, Field(discriminator="kind")])


def dump_action(action: Action) -> str:
    """
    >>> dump_action(ShowPage(offset=5))
    '{"kind":"page","offset":5,"part":0}'
    """
    return json.dumps(action.model_dump(), sort_keys=True, separators=(",", ":"))


def load_action(stored: str) -> Action:
    return _ACTION.validate_python(json.loads(stored))
