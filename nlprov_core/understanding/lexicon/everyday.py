"""Words that people use for one another about records, though a thesaurus keeps them apart."""

from __future__ import annotations

from nlprov_core.understanding.lexicon.function_words import word_set

_ALIKE = (
    "customer client buyer shopper",
    "employee staff worker personnel",
    "supplier vendor provider",
    "shipper carrier courier",
    "product item article merchandise",
    "shop store outlet branch",
    "company firm business organization",
    "manager boss supervisor",
    "order purchase sale",
    "invoice bill receipt sale",
    "booking reservation",
    "inventory stock copy",
    "category genre",
    "price cost fee",
    "salary wage pay",
    "phone telephone",
    "film movie",
    "track song tune",
    "artist band musician singer",
    "paper publication article",
    "author writer",
    "teacher instructor professor lecturer",
    "student pupil",
    "course class",
    "school college university",
    "doctor physician",
    "car vehicle",
    "aircraft plane airplane",
    "match game",
    "team club",
    "city town",
    "country nation nationality",
    "gender sex",
)
# The first words may mean the second, but not the other way round.
_BROADER = (
    ("revenue sale turnover takings spending income", "total amount revenue"),
    ("length duration runtime", "millisecond second minute duration length runtime"),
    ("age", "birth birthday birthdate"),
    ("size", "byte kilobyte megabyte area capacity"),
)


def _by_word() -> dict[str, frozenset[str]]:
    meanings: dict[str, frozenset[str]] = {}
    for words, meant in (*((group, group) for group in _ALIKE), *_BROADER):
        for word in words.split():
            meanings[word] = meanings.get(word, frozenset()) | word_set(meant)
    return meanings


EVERYDAY_MEANINGS = _by_word()
NEGATIVE_PREFIXES = ("un", "in", "non", "non-")
DATE_PARTS = {"year": "year", "month": "year and month", "day": "date"}
