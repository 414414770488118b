"""Checks a vocabulary against the database that it is for."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

from nlprov_core.catalog.model import LinkVerb, Path
from nlprov_core.catalog.paths import JoinGraph
from nlprov_core.catalog.reflect import Schema, match_name
from nlprov_core.catalog.vocabulary import (
    LinkEntry,
    TableEntry,
    VerbEntry,
    Vocabulary,
    VocabularyError,
    unknown,
)
from nlprov_core.english.forms import lemmas


def resolve_names(vocabulary: Vocabulary, schema: Schema) -> Vocabulary:
    """The vocabulary with every table and column spelled as the schema spells it."""
    tables = {}
    for given, entry in vocabulary.tables.items():
        if left_out := match_name(given, schema.left_out):
            if entry.hidden:
                continue
            raise VocabularyError(
                "tables", f"{given!r} is {schema.left_out[left_out]}. Remove it, or repair it."
            )
        name = _one_of("table", given, schema.tables, "tables")
        if name in tables:
            raise VocabularyError("tables", f"{name!r} is given twice. Join the two entries.")
        tables[name] = _resolve_table(entry, schema.tables[name].columns, f"tables.{given}")
    links = (
        _resolve_link(link, schema, f"links[{number}]")
        for number, link in enumerate(vocabulary.links, 1)
    )
    return vocabulary.model_copy(update={"tables": tables, "links": tuple(links)})


def check_visible(place: str, columns: Sequence[str], visible: Collection[str]) -> None:
    for column in columns:
        if column not in visible:
            raise VocabularyError(
                place, f"the column {column!r} is hidden. Use another, or give it hidden = false."
            )


def settle_verbs(
    entries: Sequence[VerbEntry],
    found: Sequence[LinkVerb],
    tables: Collection[str],
    graph: JoinGraph,
) -> tuple[LinkVerb, ...]:
    """The vocabulary's verbs, and then those found in the schema that it does not hide."""
    verbs: dict[tuple[object, ...], LinkVerb | None] = {}
    for number, entry in enumerate(entries, 1):
        path = _path_of(entry, tables, graph, f"verbs[{number}]")
        for verb in (_read_verb(phrase, path) for phrase in entry.verb):
            verbs[verb.verb, verb.preposition, path] = None if entry.hidden else verb
    for verb in found:
        verbs.setdefault((verb.verb, verb.preposition, verb.path), verb)
    return tuple(filter(None, verbs.values()))


def _read_verb(phrase: str, path: Path) -> LinkVerb:
    """Reads "write", "reports to" or "be assigned to"."""
    words = phrase.split()
    passive = len(words) > 1 and words[0] in ("be", "is", "are") and "VERB" in lemmas(words[1])
    verb, *rest = words[passive:]
    known = lemmas(verb).get("VERB", (verb,))
    lemma = verb if verb in known and not passive else known[0]
    return LinkVerb(lemma, path, " ".join(rest) or None, passive)


def waypoints(path: Path) -> list[str]:
    """What `via` may name: each key as "table.column", in the order walked.

    A key from a table to itself is marked with "<" where it is walked backwards.
    """
    return [
        "<" * (step.key.table == step.key.target and not step.forward)
        + f"{step.key.table}.{step.key.columns[0]}"
        for step in path
    ]


def _path_of(entry: VerbEntry, tables: Collection[str], graph: JoinGraph, place: str) -> Path:
    subject = _one_of("table", entry.subject, tables, f"{place}.subject")
    target = _one_of("table", entry.object, tables, f"{place}.object")
    paths = graph.paths(subject, target)
    if not paths:
        raise VocabularyError(place, f"nothing joins {subject} to {target}. Add it under links.")
    wanted = [name.lower() for name in entry.via]
    if spelled_out := _walk(subject, target, wanted, graph):
        return spelled_out
    for path in paths:
        passed = iter(
            name.lower()
            for step, key in zip(path, waypoints(path), strict=True)
            for name in (key, step.destination)
        )
        if all(name in passed for name in wanted):
            return path
    choices = " or ".join(str(waypoints(path)) for path in paths[:3])
    raise VocabularyError(
        f"{place}.via", f"no join from {subject} to {target} goes that way. Try {choices}."
    )


def _walk(start: str, end: str, keys: Sequence[str], graph: JoinGraph) -> Path:
    """A path given key by key need not be one of the most direct."""
    path: Path = ()
    for key in keys:
        here = path[-1].destination if path else start
        steps = [step for step in graph.steps(here) if waypoints((step,))[0].lower() == key]
        if not steps:
            return ()
        path = (*path, steps[0])
    return path if path and path[-1].destination == end else ()


def _resolve_table(entry: TableEntry, columns: Collection[str], place: str) -> TableEntry:
    label = entry.label and tuple(
        _one_of("column", c, columns, f"{place}.label") for c in entry.label
    )
    resolved = {
        _one_of("column", name, columns, f"{place}.columns"): column
        for name, column in entry.columns.items()
    }
    if len(resolved) < len(entry.columns):
        raise VocabularyError(f"{place}.columns", "a column is given twice. Join the two entries.")
    return entry.model_copy(update={"label": label, "columns": resolved})


def _resolve_link(link: LinkEntry, schema: Schema, place: str) -> LinkEntry:
    table = schema.tables[_one_of("table", link.table, schema.tables, f"{place}.table")]
    target = schema.tables[_one_of("table", link.target, schema.tables, f"{place}.target")]
    columns = tuple(_one_of("column", c, table.columns, f"{place}.columns") for c in link.columns)
    target_columns = tuple(
        _one_of("column", name, target.columns, f"{place}.target_columns")
        for name in link.target_columns or target.primary_key
    )
    if len(columns) != len(target_columns) and not link.hidden:
        raise VocabularyError(
            f"{place}.target_columns", f"name {len(columns)} of the columns of {target.name}."
        )
    names: Mapping[str, object] = {
        "table": table.name,
        "columns": columns,
        "target": target.name,
        "target_columns": target_columns,
    }
    return link.model_copy(update=names)


def _one_of(what: str, name: str, choices: Collection[str], place: str) -> str:
    found = match_name(name, choices)
    if found is None:
        raise VocabularyError(place, unknown(what, name, choices))
    return found
