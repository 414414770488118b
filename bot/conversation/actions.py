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


class ShowWhatIf(_Show, frozen=True):
    kind: Literal["what if"] = "what if"
    without: str
    name: str = ""  # empty for all the answers


class ShowDependence(_Show, frozen=True):
    kind: Literal["dependence"] = "dependence"
    name: str


class ShowHelp(_Show, frozen=True):
    kind: Literal["help"] = "help"


class ShowSchema(_Show, frozen=True):
    kind: Literal["schema"] = "schema"


class ShowHistory(_Show, frozen=True):
    kind: Literal["history"] = "history"


class ShowCard(BaseModel, frozen=True):
    kind: Literal["card"] = "card"
    key: str


class ShowLessons(_Show, frozen=True):
    kind: Literal["lessons"] = "lessons"


class ShowMeanings(_Show, frozen=True):
    """What an unknown word of `question` could be taught to mean."""

    kind: Literal["meanings"] = "meanings"
    word: str
    question: str
    offset: int = 0


class Teach(BaseModel, frozen=True):
    kind: Literal["teach"] = "teach"
    word: str
    meaning: str
    question: str = ""  # asked again afterwards


class Unlearn(BaseModel, frozen=True):
    kind: Literal["unlearn"] = "unlearn"
    word: str


class Undo(BaseModel, frozen=True):
    kind: Literal["undo"] = "undo"


class Dispute(BaseModel, frozen=True):
    """Logs the button's result as misread, and offers other Readings."""

    kind: Literal["dispute"] = "dispute"


class Prefer(BaseModel, frozen=True):
    """The button's result is what was meant in place of the one with the id `disputed`."""

    kind: Literal["prefer"] = "prefer"
    disputed: str


class SendExport(BaseModel, frozen=True):
    kind: Literal["export"] = "export"


class SendChart(BaseModel, frozen=True):
    kind: Literal["chart"] = "chart"


class SendExplanation(BaseModel, frozen=True):
    kind: Literal["explanation"] = "explanation"
    answer: str


class Open(BaseModel, frozen=True):
    """Shows the button's result in a message of its own."""

    kind: Literal["open"] = "open"


class Say(BaseModel, frozen=True):
    """As if the text had been typed."""

    kind: Literal["say"] = "say"
    text: str


class Use(BaseModel, frozen=True):
    kind: Literal["use"] = "use"
    name: str


class Import(BaseModel, frozen=True):
    """Reads a waiting upload again, with the answers to what was unclear in it."""

    kind: Literal["import"] = "import"
    token: str
    name: str
    date_order: Literal["day-first", "month-first"] | None = None
    decimal_mark: Literal[".", ","] | None = None
    encoding: str | None = None


class ShowUpload(_Show, frozen=True):
    kind: Literal["upload"] = "upload"
    notes: tuple[str, ...] = ()
    tables: tuple[str, ...] = ()


AnswerView: TypeAlias = ShowDetail | ShowSummary | ShowExample | ShowSourceRows
ResultView: TypeAlias = ShowPage | ShowSql | ShowWhy | ShowWhatIf | ShowDependence | AnswerView
GuideView: TypeAlias = ShowHelp | ShowSchema | ShowHistory | ShowLessons | ShowMeanings | ShowUpload
View: TypeAlias = ResultView | GuideView
Sending: TypeAlias = SendExport | SendChart | SendExplanation
Action: TypeAlias = (
    View
    | Sending
    | Open
    | Say
    | ShowCard
    | Teach
    | Unlearn
    | Undo
    | Dispute
    | Prefer
    | Use
    | Import
)

_ACTION: TypeAdapter[Action] = TypeAdapter(Annotated[Action, Field(discriminator="kind")])


def dump_action(action: Action) -> str:
    """
    >>> dump_action(ShowPage(offset=5))
    '{"kind":"page","offset":5,"part":0}'
    """
    return json.dumps(action.model_dump(), sort_keys=True, separators=(",", ":"))


def load_action(stored: str) -> Action:
    return _ACTION.validate_python(json.loads(stored))
