"""A table as it has been read, before anything is inferred from it."""

from __future__ import annotations

from dataclasses import dataclass

from nlprov_core.catalog.name_things import Name, without_key_word, without_prefix
from nlprov_core.catalog.profile import Profile
from nlprov_core.catalog.reflect import DeclaredTable
from nlprov_core.catalog.split_names import Words, split_name
from nlprov_core.catalog.vocabulary import TableEntry
from nlprov_core.catalog.words.hints import GENERIC_ENDINGS, PEOPLE, PERSON_ENDINGS
from nlprov_core.english.forms import singular


@dataclass(frozen=True)
class Draft:
    declared: DeclaredTable
    entry: TableEntry
    name: Name
    column_names: dict[str, Name]
    profiles: dict[str, Profile]  # of the columns that are not hidden
    row_count: int

    @property
    def own_words(self) -> frozenset[str]:
        """Every word by which this table is called, in the singular."""
        return frozenset(map(singular, (*self.name.words, *split_name(self.declared.name))))

    @property
    def is_of_people(self) -> bool:
        words = self.name.words
        is_generic = len(words) > 1 and words[-1] in GENERIC_ENDINGS
        return is_person(words[-2] if is_generic else words[-1])

    @property
    def _holds_only_ids(self) -> bool:
        return all(column.lower().endswith("id") and column[2:] for column in self.profiles)

    def words(self, column: str) -> Words:
        return self.column_names[column].words

    def short_noun(self, column: str) -> str:
        """A column's noun without its table's: "name" for products.product_name."""
        return " ".join(without_prefix(self.words(column), self.own_words))

    def short_nouns(self, column: str) -> tuple[str, str]:
        """Also as the schema has it, so that a vocabulary's new noun does not cost a label."""
        as_declared = without_prefix(split_name(column), self.own_words)
        return self.short_noun(column), " ".join(as_declared)

    def own_id(self) -> str | None:
        """The one column that identifies a row, whether or not it is declared as the key."""
        if key := self.declared.primary_key:
            return key[0] if len(key) == 1 and key[0] in self.profiles else None
        if len(self.name.words) == len(self.profiles) == 2 and self._holds_only_ids:
            return None  # a link table, though one of its sides may happen not to repeat
        for column, profile in self.profiles.items():
            words = self.words(column)
            stem = without_key_word(words)
            identifies = (profile.unique and not profile.has_nulls) or not self.row_count
            names_table = not stem or singular(stem[-1]) == self.name.words[-1]
            if identifies and column.lower() == f"{self.declared.origin.name[0]}id".lower():
                return column  # the pid of a publication
            if identifies and stem != words and names_table and len(stem) <= len(self.name.words):
                return column
        return None


def is_person(noun: str) -> bool:
    return noun in PEOPLE or noun.endswith(PERSON_ENDINGS)
