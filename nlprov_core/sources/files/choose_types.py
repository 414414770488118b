"""Gives each column its type, from its own values first and the rest of the file second."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date

from nlprov_core.sources.files import words
from nlprov_core.sources.files.dates import FIRST_SHORT_YEAR, MIDNIGHT, date_of_number, read_date
from nlprov_core.sources.files.job import Job, listed, shown
from nlprov_core.sources.files.model import Cell, Column, DateOrder, DecimalMark, Hints, Unclear
from nlprov_core.sources.files.names import words_of
from nlprov_core.sources.files.numbers import read_number
from nlprov_core.sources.files.profile import MOST_STRAY_WORDS, Evidence, Profile, Way
from nlprov_core.text import counted

_VALUES_PER_STRAY_WORD = 10


@dataclass(frozen=True)
class Typed:
    column: Column
    convert: Callable[[Cell], object]


class Typist:
    def __init__(self, job: Job, columns: Sequence[tuple[str, Profile]], has_commas: bool) -> None:
        """`columns` are those of the whole file. `has_commas` is whether commas separate them."""
        self._job = job
        self._marks: set[DecimalMark] = set()
        self._orders: set[DateOrder] = set()
        for name, profile in columns:
            kind = _kind(name, profile)
            self._marks.update(profile.numbers.proofs if kind == "number" else ())
            self._orders.update(profile.dates.proofs if kind == "date" else ())
        if has_commas and not self._marks:
            self._marks.add(".")

    def choose(self, name: str, profile: Profile, note: Callable[[str], None]) -> Typed:
        kind = _kind(name, profile)
        if kind == "text":
            if reason := _why_text(name, profile):
                note(f"Kept {shown(name)} as text: {reason}.")
            return Typed(Column(name, kind, "TEXT"), lambda cell: str(cell) or None)
        blanks = profile.missing if kind == "yes/no" else profile.missing + profile.others
        if blanks:
            cells = counted(blanks.total(), "cell")
            note(f"Left {cells} of {shown(name)} empty that said {listed(list(blanks))}.")
        if kind == "yes/no":
            return Typed(Column(name, kind, "BOOLEAN"), _flag)
        if kind == "date":
            return self._dates(name, profile, note)
        return self._numbers(name, profile, note)

    def _numbers(self, name: str, profile: Profile, note: Callable[[str], None]) -> Typed:
        evidence = profile.numbers
        mark = _settle(evidence, self._job.hints.decimal_mark, self._marks)
        if evidence.doubt and not mark:
            raise self._which_mark(name, evidence.doubt)

        def convert(cell: Cell) -> int | float | None:
            if not isinstance(cell, str):
                return cell
            number = read_number(cell)
            return number.values[mark or "."] if number else None

        if profile.may_count_days and _names_a_date(name) and not profile.units:
            note(f"Read the numbers in {shown(name)} as dates, such as 45306 as 2024-01-15.")
            return _numbered_dates(name, profile, convert)
        is_explained = not words.NOT_DATES.isdisjoint(words_of(name))
        if profile.may_count_days and not (profile.units or is_explained):
            note(f"Kept {shown(name)} as numbers. If they are dates, end its name with 'date'.")
        is_assumed = not evidence.proofs or mark == ","
        if example := evidence.respelled or (evidence.doubt if is_assumed else ""):
            note(f"Read {shown(name)} as numbers, such as {shown(example)} as {convert(example)}.")
        if profile.units and profile.has_bare_numbers:
            note(f"Only some values of {shown(name)} say {listed(sorted(profile.units))}.")
        is_real = (mark or ".") in profile.fractional
        return Typed(Column(name, "number", "REAL" if is_real else "INTEGER"), convert)

    def _dates(self, name: str, profile: Profile, note: Callable[[str], None]) -> Typed:
        evidence = profile.dates
        order = _settle(evidence, self._job.hints.date_order, self._orders)
        # No country writes the month first with dots.
        if evidence.doubt and not order and not profile.is_dotted:
            raise self._which_order(name, evidence.doubt)

        def convert(cell: Cell) -> str | None:
            read = read_date(str(cell))
            if not read:
                return None
            day = read.days[order or "day-first"]
            return day + (read.clock or MIDNIGHT) if profile.has_time else day

        if example := evidence.doubt or evidence.respelled:
            note(f"Read {shown(name)} as dates, such as {shown(example)} as {convert(example)}.")
        if profile.short_year:
            years = f"{FIRST_SHORT_YEAR} to {FIRST_SHORT_YEAR + 99}"
            note(f"Took the two-digit years in {shown(name)} to lie in {years}.")
        return Typed(Column(name, "date", "DATETIME" if profile.has_time else "DATE"), convert)

    def _which_mark(self, name: str, example: str) -> Unclear:
        number = read_number(example)
        assert number
        choices = [
            (
                f"{value} ({'decimal' if mark in example else 'thousands'})",
                replace(self._job.hints, decimal_mark=mark),
            )
            for mark, value in number.values.items()
        ]
        return self._question(name, example, "decimal_mark", choices)

    def _which_order(self, name: str, example: str) -> Unclear:
        read = read_date(example)
        assert read
        choices = [
            (
                f"{date.fromisoformat(day):%d %B %Y}".lstrip("0"),
                replace(self._job.hints, date_order=order),
            )
            for order, day in read.days.items()
        ]
        return self._question(name, example, "date_order", choices)

    def _question(
        self, name: str, example: str, hint: str, choices: Sequence[tuple[str, Hints]]
    ) -> Unclear:
        either = " or ".join(label for label, _ in choices)
        question = f"In {self._job.name}, column {shown(name)}, is {shown(example)} {either}?"
        return Unclear(question, hint, choices)


def _settle(evidence: Evidence[Way], hint: Way | None, elsewhere: set[Way]) -> Way | None:
    if evidence.proofs:
        return next(iter(evidence.proofs))
    return hint or (next(iter(elsewhere)) if len(elsewhere) == 1 else None)


def _kind(name: str, profile: Profile) -> str:
    numbers, dates = profile.numbers, profile.dates
    if not numbers.count and not dates.count:
        return "yes/no" if _is_flag(profile) else "text"
    if (numbers.count and dates.count) or not _has_only_stray_words(profile):
        return "text"
    if dates.count:
        return "date" if len(dates.proofs) < 2 else "text"
    is_uniform = len(numbers.proofs) < 2 and len(profile.units) < 2
    return "number" if is_uniform and not _names_a_code(name) else "text"


def _has_only_stray_words(profile: Profile) -> bool:
    """Such as one "pending" among many prices. "12A" or "about 5" is too much to lose."""
    return (
        len(profile.others) <= MOST_STRAY_WORDS
        and profile.other_count * _VALUES_PER_STRAY_WORD <= profile.count
        and not any(c.isdigit() for text in profile.others for c in text)
    )


def _why_text(name: str, profile: Profile) -> str:
    """Nothing for a column that nobody would take for numbers or dates."""
    numbers, dates = profile.numbers, profile.dates
    if profile.code:
        return f"values such as {shown(profile.code)} are codes"
    if not profile.count or (numbers.count + dates.count) * 2 < profile.count:
        return ""
    if _names_a_code(name) and not dates.count:
        return "its name says that it holds codes"
    if numbers.count and dates.count:
        return "it mixes numbers and dates"
    if not _has_only_stray_words(profile):
        kind = "numbers" if numbers.count else "dates"
        return f"it mixes {kind} with {listed(list(profile.others)[:3])}"
    if len(profile.units) > 1:
        return f"it mixes the units {listed(sorted(profile.units))}"
    spellings = [*numbers.proofs.values(), *dates.proofs.values()]
    return f"it mixes two spellings, as in {listed(spellings)}"


def _is_flag(profile: Profile) -> bool:
    spellings = {text.lower() for text in profile.others}
    if profile.others.total() < profile.other_count or not spellings <= words.YES | words.NO:
        return False
    has_both = bool(spellings & words.YES and spellings & words.NO)
    return has_both or bool(spellings - words.DOUBTFUL_FLAGS)


def _flag(cell: Cell) -> int | None:
    spelling = str(cell).lower()
    return 1 if spelling in words.YES else 0 if spelling in words.NO else None


def _names_a_code(name: str) -> bool:
    said = words_of(name)
    if said and said[-1] in words.NUMBER_WORDS:
        said.pop()
    is_amount = not words.AMOUNT_NAMES.isdisjoint(said)  # lines of code
    return bool(said) and said[-1] in words.CODE_NAMES and not is_amount


def _names_a_date(name: str) -> bool:
    said = words_of(name)
    is_running_total = said[-2:] == ["to", "date"]
    return (
        bool(said) and (said[0] == "date" or said[-1] in words.DATE_NAMES) and not is_running_total
    )


def _numbered_dates(
    name: str, profile: Profile, read: Callable[[Cell], int | float | None]
) -> Typed:
    def convert(cell: Cell) -> str | None:
        number = read(cell)
        moment = None if number is None else date_of_number(number)
        return moment if profile.fractional or not moment else moment.removesuffix(MIDNIGHT)

    return Typed(Column(name, "date", "DATETIME" if profile.fractional else "DATE"), convert)
