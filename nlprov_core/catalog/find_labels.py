"""Finds what identifies a table's rows, what names them, and what sort of thing they are."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from nlprov_core.catalog.draft import Draft, is_person
from nlprov_core.catalog.model import Column, ForeignKey, Kind, Table
from nlprov_core.catalog.split_names import is_word, split_name
from nlprov_core.catalog.words import hints
from nlprov_core.english.forms import lemmas, singular

_LONGEST_DESCRIPTION = 40  # characters, on average, in a description that serves as a name
_SAMPLE = 200


def read_table(
    draft: Draft, columns: Mapping[str, Column], keys: Sequence[ForeignKey], is_link: bool
) -> Table:
    """`keys` are the foreign keys that this table holds."""
    entry = draft.entry
    foreign = {column for key in keys for column in key.columns}
    own = [c for c in columns.values() if c.kind is Kind.TEXT and c.name not in foreign]
    own = [c for c in own if c.distinct_count or not draft.row_count]
    full_name = _full_name(draft, own, bool(keys))
    person = draft.is_of_people or bool(full_name) if entry.person is None else entry.person
    label = entry.label or full_name or _name(draft, own, person)
    key = _key(draft, columns)
    is_link = is_link and not label if entry.link is None else entry.link
    own_id = draft.own_id()
    shown_key = (
        (own_id,) if own_id else tuple(filter(columns.__contains__, draft.declared.primary_key))
    )
    named = bool(label) and not (
        label == shown_key
        and columns[label[0]].identifier
        and label[0] not in {c.name for c in own}
    )
    titled = named and not person and _is_titled(draft, label[0])
    name = draft.name
    if is_link and not entry.noun and _ends_as_verb(name.words[-1]):
        name = name.renamed(" ".join((*split_name(draft.declared.name), "record")))
    return Table(
        draft.declared.name,
        name.noun,
        columns,
        key,
        label or shown_key or key,
        name.others,
        named=named,
        titled=titled if entry.titled is None else entry.titled,
        person=person and not (is_link and entry.person is None),
        is_link=is_link,
        row_count=draft.row_count,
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


def _key(draft: Draft, columns: Mapping[str, Column]) -> tuple[str, ...]:
    declared = draft.declared.primary_key
    # SQLite lets a primary key be NULL, in any number of rows.
    if declared and all(name in columns and not columns[name].has_nulls for name in declared):
        return declared
    if not declared and draft.row_count and (own_id := draft.own_id()):
        return (own_id,)
    return (draft.declared.rowid,) if draft.declared.rowid else tuple(columns)


def _full_name(draft: Draft, columns: Sequence[Column], refers_to_others: bool) -> tuple[str, ...]:
    by_noun = {draft.short_noun(column.name): column.name for column in columns}
    first = next((by_noun[noun] for noun in hints.FIRST_NAMES if noun in by_noun), None)
    last = next((by_noun[noun] for noun in hints.LAST_NAMES if noun in by_noun), None)
    if first is None or last is None:
        return ()
    # An order may carry its buyer's name, but further to the right than a person carries theirs.
    leads = not {first, last}.isdisjoint(list(draft.profiles)[:3])
    return (first, last) if draft.is_of_people or leads or not refers_to_others else ()


def _name(draft: Draft, columns: Sequence[Column], person: bool) -> tuple[str, ...]:
    best = max(columns, key=lambda column: _fitness(draft, column, person), default=None)
    return (best.name,) if best and _fitness(draft, best, person) else ()


def _fitness(draft: Draft, column: Column, person: bool) -> int:
    """How surely a column names its row; 0 if it does not."""
    noun = draft.short_noun(column.name)
    *qualifiers, head = noun.split()
    varied = 2 * column.distinct_count >= draft.row_count
    is_key = column.name == draft.own_id()
    if noun == "name":
        return 10
    if head == "name" and hints.NAME_QUALIFIERS.issuperset(qualifiers):
        if varied and (person or qualifiers != ["company"] or column.unique):
            return 8
    if noun == "title" and not person:
        return 9
    if singular(noun) == draft.name.words[-1] or column.noun == draft.name.noun:
        return 7
    if head == "name" and is_key:
        return 6
    if noun in hints.LESSER_LABELS and varied:
        return 4
    if head == "name" and varied and (person or not is_person(qualifiers[-1])):
        # In a table of events, such a column names something else: an order's "ship name".
        leads = column.name in list(draft.profiles)[:3]
        return 5 if leads or (person and is_word(qualifiers[-1])) else 0
    if noun in hints.DESCRIPTIONS and varied and _is_short(draft, column):
        return 3
    return 2 if is_key and head not in hints.CODE_WORDS | hints.KEY_WORDS else 0


def _is_short(draft: Draft, column: Column) -> bool:
    sample = draft.profiles[column.name].values[:_SAMPLE]
    is_short = sum(len(str(value)) for value in sample) <= _LONGEST_DESCRIPTION * len(sample)
    return is_short and not column.has_nulls and len(draft.profiles) <= 4


def _is_titled(draft: Draft, label: str) -> bool:
    if draft.name.words[-1] in hints.WORKS:
        return True
    return (
        draft.short_noun(label) in ("title", "headline", "subject") and "job" not in draft.own_words
    )


def _ends_as_verb(word: str) -> bool:
    readings = lemmas(word)
    return word in hints.PREPOSITIONS or ("VERB" in readings and "NOUN" not in readings)
