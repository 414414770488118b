"""Gives tables the nouns that a person would use: `tbl_Cust` holds customers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Mapping

from nlprov_core.catalog.name_things import Name, with_comment, without_key_word
from nlprov_core.catalog.reflect import DeclaredTable
from nlprov_core.catalog.split_names import Words, split_name, split_run, tokens_of
from nlprov_core.catalog.words.abbreviations import TABLE_PREFIXES, TABLE_SUFFIXES
from nlprov_core.catalog.words.hints import GENERIC_ENDINGS, PREPOSITIONS
from nlprov_core.english.forms import singular


def name_tables(tables: Mapping[str, DeclaredTable]) -> dict[str, Name]:
    """A view takes no name away from a table."""
    own = {name: table for name, table in tables.items() if not table.is_aside}
    return _name_tables(tables) | _name_tables(own) if len(own) < len(tables) else _name_tables(own)


def _name_tables(tables: Mapping[str, DeclaredTable]) -> dict[str, Name]:
    """A table also goes by a shorter name that no other table has: customer_orders are orders."""
    prefix = _shared_prefix(tables)
    names = {name: _name_table(table, prefix) for name, table in tables.items()}
    short = {name: _short_names(table, names[name]) for name, table in tables.items()}
    for name, noun in _names_in_keys(tables, names):
        short[name].append(noun)
    claims = Counter(noun for name in names for noun in {names[name].noun, *short[name]})
    return {
        name: found.renamed(None, [noun for noun in short[name] if claims[noun] == 1])
        for name, found in names.items()
    }


def _shared_prefix(tables: Collection[str]) -> str | None:
    """The wp of wp_posts and wp_users. A real word is a part of the name."""
    firsts = {tokens[0] if len(tokens) > 1 else "" for tokens in map(tokens_of, tables)}
    first = firsts.pop() if len(firsts) == 1 and len(tables) > 1 else ""
    return first if first and not split_run(first) else None


def _names_in_keys(
    tables: Mapping[str, DeclaredTable], names: Mapping[str, Name]
) -> Iterator[tuple[str, str]]:
    """A blog_post is a post, if some column is called post_id and no table fits that better."""
    columns = (split_name(column) for table in tables.values() for column in table.columns)
    stems = {words[0] for words in columns if words[1:] == ("id",)}
    for name, found in names.items():
        if len(found.words) == 2 and found.words[1] in stems and not _has_own_key(tables[name]):
            yield name, found.words[1]


def _has_own_key(table: DeclaredTable) -> bool:
    """Whether its key has a name that other tables could use for it."""
    return tuple(name.lower() for name in table.primary_key) != ("id",)


def _short_names(table: DeclaredTable, name: Name) -> list[str]:
    nouns = [name.words[:-1]] if name.words[-1] in GENERIC_ENDINGS else []
    if len(table.primary_key) == 1:
        key = split_name(table.primary_key[0])
        if (stem := without_key_word(key)) != key and set(stem) & set(name.words):
            nouns.append(stem)
    return [singular(" ".join(noun)) for noun in nouns if noun]


def _name_table(table: DeclaredTable, prefix: str | None) -> Name:
    words = whole = split_name(table.name) or (table.name.lower().strip() or "row",)
    if len(words) > 1 and (words[0] in TABLE_PREFIXES or words[0] == prefix):
        words = words[1:]
    if len(words) > 1 and words[-1] in TABLE_SUFFIXES:
        words = words[:-1]
    as_written = singular(" ".join(tokens_of(table.name)))
    name = Name(_singular(words), (" ".join(_singular(whole)), as_written))
    return with_comment(name, table.comment, _singular).renamed(None)


def _singular(words: Words) -> Words:
    """The head is the last word before any preposition: "students in detention"."""
    head = next((i for i, w in enumerate(words) if i and w in PREPOSITIONS), len(words)) - 1
    if words[-1] in PREPOSITIONS:  # a verb: "lives in"
        return words
    return (*words[:head], singular(words[head]), *words[head + 1 :])
