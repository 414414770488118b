"""Finds what identifies a table's rows, what names them, and what sort of thing they are."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from nlprov_core.catalog.draft import Draft, is_person
from nlprov_core.catalog.find_verbs import VerbPhrase
from nlprov_core.catalog.model import Column, ForeignKey, Kind, Table
from nlprov_core.catalog.name_things import Name
from nlprov_core.catalog.split_names import Words, split_name
from nlprov_core.catalog.words import hints
from nlprov_core.english.forms import lemmas, singular

_LONGEST_DESCRIPTION = 40  # characters, on average, in a description that serves as a name
_SAMPLE = 200


def read_table(
    draft: Draft,
    columns: Mapping[str, Column],
    keys: Sequence[ForeignKey],
    is_link: bool,
    phrase: VerbPhrase | None,
) -> Table:
    """`keys` are the foreign keys that this table holds, and `phrase` is the verb in its name."""
    entry = draft.entry
    foreign = {column for key in keys for column in key.columns}
    own = [c for c in columns.values() if c.kind is Kind.TEXT and c.name not in foreign]
    own = [c for c in own if c.distinct_count or not draft.row_count]
    full_name = _full_name(draft, own, bool(keys))
    is_of_people = draft.is_of_people or bool(full_name) or _has_personal_details(draft, keys)
    person = is_of_people if entry.person is None else entry.person
    label = full_name or _name(draft, own, person, bool(keys))
    label = label if entry.label is None else entry.label
    key = _key(draft, columns)
    is_link = is_link and not label if entry.link is None else entry.link
    own_id = draft.own_id()
    shown_key = (
        (own_id,) if own_id else tuple(filter(columns.__contains__, draft.declared.primary_key))
    )
    named = bool(label)
    titled = named and not person and _is_titled(draft, label[0])
    # A nameless "project member" is the fact that someone is one.
    has_identity = named or own_id or not keys or any(columns[name].unique for name in foreign)
    is_relation = is_link or not has_identity
    name = draft.name
    if phrase and _ends_as_verb(words := split_name(draft.declared.name)):
        name = Name((*words, "record"), (" ".join(words),)).renamed(entry.noun, entry.synonyms)
    return Table(
        draft.declared.name,
        name.noun,
        columns,
        key,
        label or shown_key or key,
        name.others,
        named=named,
        titled=titled if entry.titled is None else entry.titled,
        person=person and not (is_relation and entry.person is None),
        is_link=is_link,
        row_count=draft.row_count,
        origin=draft.declared.origin,
        is_aside=draft.declared.is_aside,
    )


def only_links(draft: Draft, keys: Sequence[ForeignKey], drafts: Mapping[str, Draft]) -> bool:
    """Whether a table holds nothing but keys, or has no name but those of the tables it ties."""
    if len(keys) < 2:
        return False
    tied = frozenset().union(*(drafts[key.target].own_words for key in keys))
    structural = {draft.own_id(), *(column for key in keys for column in key.columns)}
    words = {singular(word) for word in draft.name.words} - hints.PREPOSITIONS
    if (
        len(words) > 1
        and not any(words <= drafts[k.target].own_words for k in keys)
        and words <= tied
    ):
        return True
    return all(
        column in structural or not hints.BOOKKEEPING_WORDS.isdisjoint(draft.words(column))
        for column in draft.profiles
    ) and (draft.own_id() is None or not words.isdisjoint(tied))


def _has_personal_details(draft: Draft, keys: Sequence[ForeignKey]) -> bool:
    referring = {column for key in keys for column in key.columns}
    nouns = {draft.short_noun(column) for column in draft.profiles if column not in referring}
    return "name" in nouns and not nouns.isdisjoint(hints.PERSONAL_DETAILS)


def _key(draft: Draft, columns: Mapping[str, Column]) -> tuple[str, ...]:
    declared = draft.declared.primary_key
    # SQLite lets a primary key be NULL, in any number of rows.
    if declared and all(name in columns and not columns[name].has_nulls for name in declared):
        return declared
    if not declared and draft.row_count and (own_id := draft.own_id()):
        return (own_id,)
    return (draft.declared.rowid,)


def _full_name(draft: Draft, columns: Sequence[Column], refers_to_others: bool) -> tuple[str, ...]:
    by_noun = {noun: column.name for column in columns for noun in draft.short_nouns(column.name)}
    first = next((by_noun[noun] for noun in hints.FIRST_NAMES if noun in by_noun), None)
    last = next((by_noun[noun] for noun in hints.LAST_NAMES if noun in by_noun), None)
    if first is None or last is None:
        return ()
    # An order may carry its buyer's name, but further to the right than a person carries theirs.
    leads = not {first, last}.isdisjoint(list(draft.profiles)[:3])
    return (first, last) if draft.is_of_people or leads or not refers_to_others else ()


def _name(
    draft: Draft, columns: Sequence[Column], person: bool, refers_to_others: bool
) -> tuple[str, ...]:
    """The first column that passes the surest test."""

    def is_name(noun: str, column: Column) -> bool:
        return noun.endswith(" name") and _varies(draft, column)

    own_id = draft.own_id()
    id_words = draft.words(own_id) if own_id else ()
    leading = list(draft.profiles)[:3]
    tests: tuple[Callable[[str, Column], bool], ...] = (
        lambda noun, _: noun == "name",
        lambda noun, _: noun == "title" and not person,
        lambda noun, c: is_name(noun, c) and c.name == own_id,
        lambda noun, c: is_name(noun, c) and hints.NAME_QUALIFIERS.issuperset(noun.split()[:-1]),
        lambda _, c: c.name == own_id and c.noun in draft.own_words and not _is_code(c),
        lambda noun, c: draft.name.noun in (c.noun, singular(noun)) and not _is_code(c),
        lambda noun, c: singular(noun) == draft.name.words[-1] and not _is_code(c),
        lambda noun, c: is_name(noun, c) and noun.split()[0] in id_words,
        # In a table of events such a column names something else: an order's "ship name".
        lambda noun, c: (
            is_name(noun, c)
            and c.name in leading
            and not refers_to_others
            and (person or not is_person(noun.split()[0]))
        ),
        lambda noun, c: noun in hints.LESSER_LABELS and _varies(draft, c),
        lambda noun, c: person and (noun in hints.HANDLES or is_name(noun, c)) and c.unique,
        lambda noun, c: noun == "description" and _is_short(draft, c),
        lambda noun, c: noun == "details" and (person or len(leading) == 2) and _is_short(draft, c),
        lambda _, c: c.name == own_id and not _is_code(c),
    )
    nouns = [(noun, column) for column in columns for noun in draft.short_nouns(column.name)]
    return next(((c.name,) for test in tests for noun, c in nouns if test(noun, c)), ())


def _is_code(column: Column) -> bool:
    return column.noun.split()[-1] in hints.CODE_WORDS | hints.KEY_WORDS


def _varies(draft: Draft, column: Column) -> bool:
    return 2 * column.distinct_count >= draft.row_count


def _is_short(draft: Draft, column: Column) -> bool:
    sample = draft.profiles[column.name].values[:_SAMPLE]
    is_short = sum(len(str(value)) for value in sample) <= _LONGEST_DESCRIPTION * len(sample)
    return is_short and _varies(draft, column) and not column.has_nulls and len(draft.profiles) <= 4


def _is_titled(draft: Draft, label: str) -> bool:
    if draft.name.words[-1] in hints.WORKS:
        return "location" not in map(draft.short_noun, draft.profiles)  # a race track is no work
    return (
        draft.short_noun(label) in ("title", "headline", "subject") and "job" not in draft.own_words
    )


def _ends_as_verb(words: Words) -> bool:
    return words[-1] in hints.PREPOSITIONS or "NOUN" not in lemmas(words[-1])
