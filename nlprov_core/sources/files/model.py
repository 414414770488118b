"""What goes into an import, what passes between its steps, and what comes out."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from nlprov_core.errors import SetupError

DateOrder: TypeAlias = Literal["day-first", "month-first"]
DecimalMark: TypeAlias = Literal[".", ","]
Cell: TypeAlias = str | int | float  # a workbook's numbers are numbers already; "" is empty
Line: TypeAlias = tuple[int, list[Cell]]  # a row's number in its file, and its cells


@dataclass(frozen=True)
class Limits:
    file_bytes: int = 20_000_000
    unpacked_bytes: int = 200_000_000
    columns: int = 500
    storage_bytes: int = 500_000_000
    seconds: float = 60.0


@dataclass(frozen=True)
class Hints:
    """Answers to `Unclear`. Each applies only where the values themselves leave a doubt."""

    date_order: DateOrder | None = None
    decimal_mark: DecimalMark | None = None
    encoding: str | None = None


class Unclear(SetupError):
    """The file can be read in several ways. Import it again with the hints of one choice."""

    def __init__(self, question: str, hint: str, choices: Sequence[tuple[str, Hints]]) -> None:
        super().__init__(question)
        self.hint = hint  # the field of Hints that the choices set
        self.choices = tuple(choices)  # (button label, hints)


@dataclass(frozen=True)
class ImportedTable:
    name: str
    rows: int
    columns: tuple[tuple[str, str], ...]  # (name, "text" | "number" | "date" | "yes/no")
    replaced: bool


@dataclass(frozen=True)
class Report:
    tables: tuple[ImportedTable, ...]
    notes: tuple[str, ...]  # everything skipped, renamed, converted or assumed


@dataclass(frozen=True)
class Column:
    name: str
    kind: str
    sql_type: str


@dataclass(frozen=True)
class Reference:
    columns: tuple[str, ...]
    table: str
    targets: tuple[str, ...]  # empty for the table's primary key


@dataclass(frozen=True)
class Table:
    """A table ready to store. The rows of a file's tables are read once, in order."""

    name: str
    columns: Sequence[Column]
    rows: Iterable[Sequence[object]]
    primary_key: tuple[str, ...] = ()
    references: tuple[Reference, ...] = ()
