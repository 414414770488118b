"""The vocabulary file: what an owner adds to, or corrects in, what the schema says."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    StringConstraints,
    ValidationError,
    model_validator,
)
from rapidfuzz import fuzz, process, utils

from nlprov_core.catalog.model import Kind
from nlprov_core.english.units import SPELLINGS
from nlprov_core.errors import SetupError


class VocabularyError(Exception):
    """A mistake at one place in a vocabulary. `load_catalog` adds the file's name."""

    def __init__(self, place: str, problem: str) -> None:
        super().__init__(f"{place}: {problem}")


def _listed(value: object) -> object:
    return value if isinstance(value, list | tuple) else [value]


def _unit_name(unit: str) -> str:
    unit = unit.strip().lower()
    return SPELLINGS.get(unit, (unit,))[0]


def _checked_format(form: str) -> str:
    if form not in ("%s", "%Q") and not re.fullmatch(r"(?=.*%[Yy])(?:%[YymdbBHIMSp][^%]*)+", form):
        raise ValueError(
            'write it as "%d/%m/%Y", from %Y %y %m %d %b %B %H %I %M %S %p, or as "%s" or "%Q"'
        )
    return form


Word = Annotated[str, StringConstraints(strip_whitespace=True, to_lower=True, min_length=1)]
Words = Annotated[tuple[Word, ...], BeforeValidator(_listed)]
Names = Annotated[tuple[str, ...], BeforeValidator(_listed)]


class _Entry(BaseModel):
    model_config = ConfigDict(frozen=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        for key in given if isinstance(given, dict) else ():
            if key not in cls.model_fields:
                raise ValueError(unknown("setting", key, cls.model_fields))
        return given


class ColumnEntry(_Entry):
    noun: Word | None = None
    synonyms: Words = ()
    hidden: bool | None = None
    kind: Kind | None = None
    identifier: bool | None = None
    unit: Annotated[str, AfterValidator(_unit_name)] | None = None  # "" for no unit
    date_format: Annotated[str, AfterValidator(_checked_format)] | None = None
    true_values: Annotated[tuple[str | int, ...], BeforeValidator(_listed)] = ()
    aliases: dict[str, Names] = {}


class TableEntry(_Entry):
    noun: Word | None = None
    synonyms: Words = ()
    hidden: bool | None = None
    label: Names | None = None
    person: bool | None = None
    titled: bool | None = None
    link: bool | None = None
    columns: dict[str, ColumnEntry] = {}


class LinkEntry(_Entry):
    table: str
    columns: Names = Field(min_length=1)
    target: str
    target_columns: Names = ()
    role: Word | None = None
    hidden: bool = False


class VerbEntry(_Entry):
    subject: str
    verb: Words = Field(min_length=1)
    object: str
    via: Names = ()
    hidden: bool = False


class Vocabulary(_Entry):
    version: Literal[1] = 1
    tables: dict[str, TableEntry] = {}
    links: tuple[LinkEntry, ...] = ()
    verbs: tuple[VerbEntry, ...] = ()

    def table(self, name: str) -> TableEntry:
        return self.tables.get(name, _NO_TABLE_ENTRY)

    def column(self, table: str, name: str) -> ColumnEntry:
        return self.table(table).columns.get(name, _NO_COLUMN_ENTRY)


_NO_TABLE_ENTRY = TableEntry()
_NO_COLUMN_ENTRY = ColumnEntry()
_EXPECTED = {
    "missing": "this is required",
    "model_type": "expected settings, such as { noun = ... }",
    "dict_type": "expected names with their settings, such as { name = ... }",
    "tuple_type": "expected a list in square brackets",
    "string_type": "expected text in quotes",
    "string_too_short": "this cannot be empty",
    "too_short": "this cannot be empty",
    "bool_parsing": "expected true or false",
    "bool_type": "expected true or false",
    "literal_error": "this release reads only version 1. Upgrade nlprov-bot",
}


def read_vocabulary(path: Path) -> Vocabulary:
    """Raises SetupError if the file cannot be read, and VocabularyError for a bad entry."""
    try:
        settings = tomllib.loads(path.expanduser().read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise SetupError(
            f"Cannot read the vocabulary {path}: {error.strerror}. "
            "`nlprov inspect` can write one to edit."
        ) from error
    except UnicodeDecodeError as error:
        raise SetupError(f"The vocabulary {path} is not UTF-8 text. Save it as UTF-8.") from error
    except tomllib.TOMLDecodeError as error:
        raise SetupError(f"The vocabulary {path} is not valid TOML: {error}.") from error
    try:
        return Vocabulary.model_validate(settings)
    except ValidationError as error:
        first = error.errors()[0]
        place = "".join(f"[{p + 1}]" if isinstance(p, int) else f".{p}" for p in first["loc"])
        problem = _EXPECTED.get(first["type"], first["msg"].removeprefix("Value error, "))
        raise VocabularyError(place[1:] or "top level", problem.rstrip(".") + ".") from error


def unknown(what: str, name: str, choices: Iterable[str], most: int = 12) -> str:
    """
    >>> unknown("table", "autor", ["paper", "author"])
    "there is no table 'autor'. The choices are: author, paper."
    """
    names = list(choices)
    closest = process.extract(
        name, names, scorer=fuzz.ratio, processor=utils.default_process, limit=most
    )
    if not closest:
        return f"there is no {what} {name!r}."
    which = "choices" if len(names) <= most else "closest"
    listed = ", ".join(" ".join(choice.split()) for choice, *_ in closest)
    return f"there is no {what} {name!r}. The {which} are: {listed}."
