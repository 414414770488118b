"""What a reader should know besides the answers."""

from __future__ import annotations

from dataclasses import replace

from nlprov_core.phrasing.conditions import operands
from nlprov_core.phrasing.read_back import read_back
from nlprov_core.phrasing.tree import Phrase, say
from nlprov_core.phrasing.values import number
from nlprov_core.phrasing.words import Words
from nlprov_core.query.reading import Comparison, Reading
from nlprov_core.query.walk import find_all
from nlprov_core.text import Text


def notes(words: Words, total: int) -> tuple[Text, ...]:
    reading = words.reading
    guesses: dict[str, list[Comparison]] = {}
    for test in find_all(reading, Comparison):
        if test.guessed_from:
            guesses.setdefault(test.guessed_from, []).append(test)
    found = [Text.of(*_guess(typed, tests, words)) for typed, tests in guesses.items()]
    if reading.edited:
        found.insert(0, Text.of("Now: ", *read_back(words), "."))
    if reading.order and reading.limit is not None and total > reading.limit:
        counts = f"{number(total)} answers, not {number(reading.limit)}"
        found.append(Text.of(f"Ties are kept, so there are {counts}."))
    said = (note for inner in find_all(reading, Reading) for note in inner.notes)
    found += map(Text.of, dict.fromkeys(said))
    if words.catalog.is_sample:
        found.append(Text.of("This is sample data: some of its rows are made up."))
    return tuple(found)


def _guess(typed: str, tests: list[Comparison], words: Words) -> Phrase:
    meant = dict.fromkeys(operands(replace(test, guessed_from=None), words) for test in tests)
    parts = (say(" " * bool(at), part) for at, part in enumerate(meant))
    return say(f"I took “{typed}” to mean ", *parts, ".")
