"""What the words of a question say for a join."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from nlprov_core.catalog import Catalog
from nlprov_core.catalog.model import ForeignKey, LinkVerb, Path, Step
from nlprov_core.catalog.paths import shared_parents
from nlprov_core.english import thesaurus
from nlprov_core.understanding.lexicon.function_words import NAME_TAILS
from nlprov_core.understanding.lexicon.verbs import DIRECTIONS, NEVER_DONE_BY, TABLES_OF_VERB
from nlprov_core.understanding.meaning import Features
from nlprov_core.understanding.mentions.names import stems
from nlprov_core.understanding.mentions.pipeline import Mentions
from nlprov_core.understanding.mentions.relatedness import COMMON_SENSE, Relatedness, Tie
from nlprov_core.understanding.mentions.words import Word, WordClass

_NOUNS = (WordClass.CONTENT, WordClass.PROPER)
_SILENT = (WordClass.FUNCTION, WordClass.NEGATION, WordClass.NUMBER, WordClass.QUOTED)


def backward(path: Path) -> Path:
    return tuple(step.reversed() for step in reversed(path))


class Route(NamedTuple):
    path: Path
    entered: frozenset[str]  # tables
    is_many: bool


class Links:
    """The words that are true of a catalog's joins."""

    def __init__(self, catalog: Catalog, relatedness: Relatedness) -> None:
        self.catalog = catalog
        self.relatedness = relatedness
        self.words_of_table = lru_cache(None)(self._words_of_table)
        self.words_of_column = lru_cache(None)(self._words_of_column)
        self.words_of_rows = lru_cache(None)(self._words_of_rows)
        self.words_added_by = lru_cache(None)(self._words_added_by)
        self.shape = lru_cache(4096)(self._shape)
        self.routes = lru_cache(4096)(self._routes)

    def _words_of_table(self, name: str) -> frozenset[str]:
        table = self.catalog.tables[name]
        return frozenset(word for noun in (table.noun, *table.synonyms) for word in stems(noun))

    def _words_of_rows(self, name: str) -> frozenset[str]:
        """A table's key may say what its rows are: rows keyed by a room number are rooms."""
        table = self.catalog.tables[name]
        own = (*table.key, *table.label) if len(table.key) == 1 else table.label
        words = self.words_of_table(name).union(*(self.words_of_column(name, c) for c in own))
        return words - (NAME_TAILS | {"first", "last"}) | self.words_of_table(name)

    def _words_of_column(self, table: str, name: str) -> frozenset[str]:
        column = self.catalog.tables[table].columns.get(name)
        nouns = (column.noun, *column.synonyms) if column else ()
        return frozenset(word for noun in nouns for word in stems(noun))

    def words_of_key(self, step: Step) -> frozenset[str]:
        """What a foreign key's name adds to the name of its target."""
        return self.words_added_by(step.key)

    def _words_added_by(self, key: ForeignKey) -> frozenset[str]:
        words = self.words_of_column(key.table, key.columns[0]) | set(stems(key.role or ""))
        return words - self.words_of_table(key.target) - {"id"} if key.role else frozenset()

    def _routes(self, source: str, destination: str) -> tuple[Route, ...]:
        return tuple(
            Route(path, frozenset(s.destination for s in path), not all(s.forward for s in path))
            for path in self.catalog.paths(source, destination)
        )

    def _shape(self, path: Path) -> Features:
        tables = self.catalog.tables
        inner = [tables[step.source] for step in path[1:]]
        features = [f"path:steps:{len(path)}"]
        features += [f"path:through:{table.is_link}:{table.named}" for table in inner]
        features += ["path:through empty" for table in inner if not table.row_count]
        features += ["path:shared parent"] * shared_parents(path)
        features += ["path:inferred" for step in path if step.key.inferred]
        return tuple(features)

    def verbs_along(self, path: Path) -> Iterator[LinkVerb]:
        """The catalog's verbs for any stretch of a path, in either direction."""
        keys = {step.key for step in path}
        return (verb for verb in self.catalog.verbs if all(s.key in keys for s in verb.path))

    def _nouns_of_verb(self, word: Word) -> set[str]:
        ties = self.relatedness.ties(word.stem)
        nouns = {noun for noun, tie in ties.items() if tie <= Tie.ROOT}
        return nouns | TABLES_OF_VERB.get(word.verb or "", frozenset())

    def is_record_of(self, word: Word, table: str) -> bool:
        """Whether a table's rows are the doings, or the doers, of a verb."""
        is_verb = word.kind is WordClass.VERB or word.verb in TABLES_OF_VERB
        is_noun = word.kind is not WordClass.VERB and word.stem in self.words_of_table(table)
        return (
            is_verb and not is_noun and bool(self._nouns_of_verb(word) & self.words_of_table(table))
        )

    def grounds(self, word: Word, path: Path) -> bool:
        """Whether a verb is true of the things at the two ends of a path."""
        verb = word.verb
        if verb is None or not path:
            return False
        alike = thesaurus.synonyms(verb, "VERB")
        for known in self.verbs_along(path):
            if known.verb == verb or alike.get(known.verb, 0) >= 2 * COMMON_SENSE:
                return True
        nouns = self._nouns_of_verb(word)
        tables = [path[0].source, *(step.destination for step in path)]
        people = [name for name in (tables[0], tables[-1]) if self.catalog.tables[name].person]
        never = NEVER_DONE_BY.get(verb, frozenset())
        if len(people) == 1 and never & self.words_of_table(people[0]):
            return False
        named = [self.words_of_table(table) for table in tables]
        return any(nouns & words for words in (*named, *map(self.words_of_key, path)))


class Evidence:
    """The same, for one question."""

    def __init__(self, links: Links, mentions: Mentions) -> None:
        self.links = links
        self.question = mentions.question
        self._words = [word for word in self.question.words if word.kind not in _SILENT]
        self._verbs = [
            word for word in self._words if word.verb and word.kind is not WordClass.FILLER
        ]
        self._nouns = {
            noun
            for word in self._words
            for noun, tie in links.relatedness.ties(word.stem).items()
            if tie <= Tie.AGREED
        }
        tables = (m for m in mentions.names if m.whole and not m.ref.column and m.tie <= Tie.AGREED)
        kinds = [word.kind for word in self.question.words]
        self.table_ends = sorted({m.end for m in tables if kinds[m.end - 1] in _NOUNS})
        self._known: dict[tuple[Path, str], Features] = {}
        self._grounded: dict[tuple[int, Path], bool] = {}

    def grounds(self, word: Word, path: Path) -> bool:
        """`Links.grounds`, which most Readings of a question ask alike."""
        key = (word.index, path)
        if (found := self._grounded.get(key)) is None:
            found = self._grounded[key] = self.links.grounds(word, path)
        return found

    def of_path(self, path: Path, preposition: str) -> Features:
        if (features := self._known.get((path, preposition))) is None:
            features = (*self.links.shape(path), *self._of_path(path, preposition))
            self._known[path, preposition] = features
        return features

    def direction_of(self, path: Path, gap: Sequence[Word]) -> Features:
        """Whether a verb runs along a path: "who reports to Ann", "who does Ann report to"."""
        for verb in self.links.verbs_along(path):
            word = next((word for word in self._words if word.verb == verb.verb), None)
            if word is not None:
                is_passive = any(other.lower == "by" for other in gap) and not verb.passive
                starts_at_subject = word in gap and not is_passive
                return (f"verb runs along:{(verb.path[0] == path[0]) == starts_at_subject}",)
        for word in gap:
            ties = self.links.relatedness.ties(word.stem) if word.verb else {}
            role = self.links.words_of_key(path[0])
            if len(path) == 1 and any(ties.get(noun, Tie.NEAR) <= Tie.ROOT for noun in role):
                is_passive = any(other.lower == "by" for other in gap)
                return (f"verb runs along:{path[0].forward == is_passive}",)
        return ()

    def ways_of_verbs(self, table: str) -> Iterator[Path]:
        """Joins to the rows that record a verb's doing: a film is *rented* in its rentals."""
        for name in self.links.catalog.tables if self._verbs else ():
            if any(self.links.is_record_of(word, name) for word in self._verbs):
                paths = self.links.catalog.paths(table, name)[:1]
                yield from (p for p in paths if not (p[-1].forward or shared_parents(p)))

    def _of_path(self, path: Path, preposition: str) -> Iterator[str]:
        links = self.links
        ends = links.words_of_table(path[0].source) | links.words_of_table(path[-1].destination)
        for step in path[1:]:
            own = links.words_of_table(step.source) - ends
            yield f"path:through said:{bool(own & self._nouns) if own else None}"
        for step in path:
            if words := links.words_of_key(step):
                yield f"path:role said:{bool(words & self._nouns)}"
                if words & DIRECTIONS.get(preposition, frozenset()):
                    yield "path:role fits the preposition"
        said = {word.verb for word in self._words if word.index or word in self._verbs}
        if any(verb.verb in said for verb in links.verbs_along(path)):
            yield "path:its verb is said"
        elif any(links.grounds(word, path) for word in self._verbs if word.kind is WordClass.VERB):
            yield "path:grounds a verb"
