"""Spans of the question that may name a table, a column or the role of a link."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from nlprov_core.catalog import Catalog
from nlprov_core.english import thesaurus
from nlprov_core.english.embeddings import Embedder
from nlprov_core.english.forms import singular
from nlprov_core.understanding.lexicon.everyday import EVERYDAY_MEANINGS
from nlprov_core.understanding.lexicon.function_words import NAME_FILLERS, NAME_TAILS
from nlprov_core.understanding.lexicon.idle_words import AFTER_A_TABLE
from nlprov_core.understanding.meaning import Features, Ref
from nlprov_core.understanding.mentions.relatedness import Relatedness, Tie
from nlprov_core.understanding.mentions.words import Question, Word, WordClass

LONGEST_NAME = 6
EVERYDAY = "everyday word"
SHAKY = "shaky"  # no word of the name has a sure tie
_INNER = frozenset({"of", "the", "a", "-", "_", "'s", "/", "their", "its"})


class NameMention(NamedTuple):
    start: int
    end: int
    ref: Ref
    tie: Tie  # the weakest among its words
    whole: bool
    features: Features
    noun: str | None

    @property
    def is_sure(self) -> bool:
        return self.tie <= Tie.TYPO or EVERYDAY in self.features


@dataclass(frozen=True, eq=False)
class _Name:
    ref: Ref
    noun: str
    words: tuple[str, ...]
    table_words: frozenset[str]  # may be added or left off: "student age", "age"
    target_words: frozenset[str] = frozenset()  # that name another table on their own
    is_id: bool = False

    @property
    def sort(self) -> str:
        return "role" if self.ref.via else "column" if self.ref.column else "table"


def stems(noun: str) -> tuple[str, ...]:
    words = [singular(word) for word in noun.split()]
    return tuple(word for word in words if word not in NAME_FILLERS) or tuple(words)


class NameFinder:
    def __init__(self, catalog: Catalog, embedder: Embedder | None) -> None:
        self._by_word: defaultdict[str, list[_Name]] = defaultdict(list)
        for name in _names(catalog):
            for word in {*name.words, " ".join(name.words)}:
                self._by_word[word].append(name)
        tables = {" ".join(stems(t.noun)) for t in catalog.tables.values() if not t.is_link}
        self.relatedness = Relatedness(self._by_word, embedder, tables)

    def find(self, question: Question) -> list[NameMention]:
        words = question.words
        ties = [self._ties(word) for word in words]
        nearby = {word for found in ties for word, tie in found.items() if tie <= Tie.AGREED}
        names = dict.fromkeys(n for found in ties for word in found for n in self._by_word[word])
        mentions = [m for name in names for m in _occurrences(name, words, ties, nearby)]
        return [*mentions, *self._paraphrases(words), *self._fellows(words)]

    def _fellows(self, words: tuple[Word, ...]) -> Iterator[NameMention]:
        """ "coauthors" and "co-authors" are authors."""
        for word in words:
            if not word.lower.startswith("co") or word.stem in self._by_word:
                continue
            rest, end = word.stem[2:], word.index + 1
            if not rest and end + 1 < len(words) and words[end].lower == "-":
                rest, end = words[end + 1].stem, end + 2
            for name in self._by_word.get(rest, ()):
                if name.sort == "table" and name.words == (rest,):
                    features = ("table", "table:whole", "fellow")
                    yield NameMention(word.index, end, name.ref, Tie.SAME, True, features, None)

    def _ties(self, word: Word) -> Mapping[str, Tie]:
        if word.kind in (WordClass.CONTENT, WordClass.VERB, WordClass.PROPER):
            return self.relatedness.ties(word.stem)
        if word.kind is WordClass.FILLER and word.verb != word.lower:
            ties = self.relatedness.ties(word.stem)
            return {other: tie for other, tie in ties.items() if tie <= Tie.AGREED}
        return {word.stem: Tie.SAME} if word.stem in self._by_word else {}

    def _paraphrases(self, words: tuple[Word, ...]) -> Iterator[NameMention]:
        """Two words that together stand for a whole name: "family name", "home page"."""
        for first, second in pairwise(words):
            if WordClass.FUNCTION in (first.kind, second.kind):
                continue
            pair = f"{first.lower} {second.stem}"
            if second.stem in AFTER_A_TABLE and first.stem in self._by_word:
                continue
            if pair == "full name":
                continue  # a cue for the whole label, which a first name only resembles
            if not (thesaurus.is_word(pair) or pair.replace(" ", "") in self._by_word):
                continue
            for other, tie in self.relatedness.ties(pair).items():
                for name in self._by_word[other]:
                    if other != pair and " ".join(name.words) == other:
                        features = (
                            f"{name.sort}:pair",
                            f"pair:{tie.name}",
                            *[SHAKY] * (tie > Tie.SYNONYM),
                        )
                        yield NameMention(
                            first.index, second.index + 1, name.ref, tie, True, features, None
                        )


def _names(catalog: Catalog) -> Iterator[_Name]:
    targets = {
        (key.table, key.columns[0]): frozenset(stems(catalog.tables[key.target].noun))
        for key in catalog.foreign_keys
    }
    whole_tables = {noun for t in catalog.tables.values() for noun in (t.noun, *t.synonyms)}
    for table in catalog.tables.values():
        nouns = (table.noun, *table.synonyms)
        table_words = frozenset(word for noun in nouns for word in stems(noun))
        for noun in nouns:
            others = frozenset(word for word in stems(noun) if word in whole_tables)
            yield _Name(Ref(table.name), noun, stems(noun), frozenset(), others)
        for column in table.columns.values():
            for noun in (column.noun, *column.synonyms):
                target = targets.get((table.name, column.name), frozenset())
                ref, is_id = (
                    Ref(table.name, column.name),
                    column.identifier and noun.endswith(" id"),
                )
                yield _Name(ref, noun, stems(noun), table_words, target, is_id)
    for key in catalog.foreign_keys:
        if key.role:
            target_words = frozenset(stems(catalog.tables[key.target].noun))
            yield _Name(Ref(key.target, via=key), key.role, stems(key.role), target_words)


def _occurrences(
    name: _Name, words: tuple[Word, ...], ties: list[Mapping[str, Tie]], nearby: set[str]
) -> Iterator[NameMention]:
    wanted = {*name.words, *name.table_words}
    hits = [
        sorted((tie, word) for word, tie in found.items() if word in wanted) if found else []
        for found in ties
    ]
    for start, first in enumerate(hits):
        if not first:
            continue
        matched: dict[str, Tie] = {}
        inner: list[str] = []
        for index in range(start, min(start + LONGEST_NAME, len(words))):
            fresh = next(((tie, word) for tie, word in hits[index] if word not in matched), None)
            if fresh is not None:
                matched[fresh[1]] = fresh[0]
                mention = _mention(name, words[start : index + 1], matched, inner, nearby)
                if mention is not None:
                    yield mention
            elif words[index].lower in _INNER or words[index].lower in name.noun.split():
                inner.append(words[index].lower)
            else:
                break


def _mention(
    name: _Name,
    words: tuple[Word, ...],
    matched: dict[str, Tie],
    inner: list[str],
    nearby: set[str],
) -> NameMention | None:
    own = [word for word in matched if word in name.words]
    borrowed = len(matched) - len(own)
    last_is_own = next(reversed(matched)) in name.words
    # "name of the student" is two mentions; only "student name" is one.
    if not own or (borrowed and (not last_is_own or set(inner) & {"of", "the", "and", "or"})):
        return None
    tie = max(matched.values())
    missing = [word for word in name.words if word not in matched]
    telling = [word for word in missing if word not in name.table_words]
    is_weak = tie >= Tie.RARE_SYNONYM or all(word.kind is WordClass.VERB for word in words)
    if is_weak and len(telling) > len(own):
        return None
    if missing and all(word.kind is WordClass.FUNCTION for word in words):
        return None
    sort = name.sort
    if tie is Tie.FAINT and (sort != "table" or len(words) > 1):
        return None
    # "customers" means the table, and neither customer_name nor a customer_id elsewhere.
    names_a_table = name.table_words.issuperset(own) or name.target_words.issuperset(own)
    if sort != "role" and missing and names_a_table and words[-1].kind is not WordClass.VERB:
        return None
    if tie > Tie.SYNONYM and all(word.kind is WordClass.VERB for word in words):
        return None
    if sort == "column" and name.target_words and words[-1].kind is WordClass.FILLER:
        return None  # "reports to" is a join, and not the column that holds it
    is_unsure = tie > Tie.TYPO or words[-1].kind is WordClass.VERB
    if name.is_id and "id" in missing and (is_unsure or name.target_words):
        return None
    last = next(reversed(matched))
    if sort == "column" and "of" in inner and last in name.table_words | name.target_words:
        return None  # "name of the customer" is a column and then its table
    if sort == "table" and inner and names_a_table and not {"_", "-"} & {*inner}:
        return None  # "area of conferences" is two tables, and not their link
    features = [sort, f"{sort}:words:{min(len(matched), 3)}"]
    # "papers" for publications is as good as the table's own word, though a note still says so.
    everyday = EVERYDAY_MEANINGS.get(words[0].stem, ()) if len(words) == 1 else ()
    is_everyday = sort == "table" and tie is Tie.AGREED and name.noun in everyday
    features += [EVERYDAY] if is_everyday else [f"tie:{t.name}" for t in matched.values() if t]
    if tie and not is_everyday:
        features += [f"{sort}:tie:{tie.name}", f"loose:{words[-1].kind}"]
        if len(matched) == 1:
            features += [f"alone:{tie.name}", f"means:{words[0].stem}:{own[0]}"]
        features += [f"loose word:{word.stem}" for word in words if word.stem not in matched]
    features += [SHAKY] * (min(matched[word] for word in own) > Tie.SYNONYM)
    features += [f"inner:{word}" for word in inner]
    if borrowed:
        features.append("with table word")
    if own != [word for word in name.words if word in matched]:
        features.append(f"{sort}:reordered")
    if not missing:
        features.append(f"{sort}:whole")
    for word in missing:
        place = "last" if word == name.words[-1] else "early"
        why = "table" if word in name.table_words else "tail" if word in NAME_TAILS else "other"
        features += [f"{sort}:lacks:{why}:{place}", f"lacks:{why}:nearby:{word in nearby}"]
        if why == "tail":
            features.append(f"lacks:{word}")
    if missing and all(word in name.table_words for word in own):
        features.append(f"{sort}:only table words")
    if telling and all(word in NAME_TAILS for word in own):
        features.append(f"{sort}:only tail words")
    noun = name.noun if tie is Tie.SAME and not missing else None
    return NameMention(
        words[0].index, words[-1].index + 1, name.ref, tie, not telling, tuple(features), noun
    )
