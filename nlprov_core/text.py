"""Structured text: what the core returns, and each front end renders in its own way."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

INDENT = "  "


class Role(StrEnum):
    PLAIN = "plain"
    ANSWER = "answer"  # the value being explained
    VALUE = "value"  # any other stored value
    NUMBER = "number"  # a count, range or total that was computed
    MARKED = "marked"  # the words of the question that are to blame
    CODE = "code"  # SQL, and names of tables and columns


@dataclass(frozen=True, slots=True)
class Run:
    text: str
    role: Role = Role.PLAIN


@dataclass(frozen=True, slots=True)
class Line:
    runs: tuple[Run, ...]
    depth: int = 0

    def __str__(self) -> str:
        marked = Role.MARKED  # looked up once: a long text has many runs
        texts = [f"[{run.text}]" if run.role is marked else run.text for run in self.runs]
        return INDENT * self.depth + "".join(texts)


@dataclass(frozen=True, slots=True)
class Text:
    """Nested lines of runs. `str()` gives plain text.

    >>> print(Text.of(Run("TAU", Role.ANSWER), " is an answer."))
    TAU is an answer.
    """

    lines: tuple[Line, ...]

    @classmethod
    def of(cls, *runs: Run | str) -> Text:
        """One line. A name that ends in a full stop, as "Tova M." does, needs no second one."""
        line = tuple(Run(run) if isinstance(run, str) else run for run in runs)
        is_doubled = len(line) > 1 and line[-1] == Run(".") and line[-2].text.endswith(".")
        return cls((Line(line[:-1] if is_doubled else line),))

    def __add__(self, other: Text) -> Text:
        return Text(self.lines + other.lines)

    def __str__(self) -> str:
        return "\n".join(map(str, self.lines))


def counted(count: int, noun: str) -> str:
    """For our own nouns, whose plurals are regular. A schema's nouns need `count_of`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
