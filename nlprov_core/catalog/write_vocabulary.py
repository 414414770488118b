"""Writes what was made of a schema as a vocabulary file, for the owner to correct."""

from __future__ import annotations

from collections.abc import Mapping

import tomlkit
from tomlkit.items import InlineTable

from nlprov_core.catalog.catalog import Catalog
from nlprov_core.catalog.check_vocabulary import waypoints
from nlprov_core.catalog.model import Column, ForeignKey, Kind, LinkVerb, Table
from nlprov_core.catalog.vocabulary import LinkEntry, VerbEntry
from nlprov_core.english.forms import conjugate

_HEADER = """\
# How NLProv reads this database. Correct what is wrong, and pass the file with --vocabulary.
# A setting that you delete is worked out again, so to be rid of a table, column, link or verb,
# give it hidden = true. Every setting is explained in docs/databases.md.
"""


def vocabulary_text(catalog: Catalog) -> str:
    """TOML that `load_catalog` reads back to the same catalog. It keeps the vocabulary in use."""
    said = catalog.vocabulary
    links = [_link(key) for key in catalog.foreign_keys]
    links += [link for link in said.links if link.hidden]
    verbs = [*map(_verb, catalog.verbs), *(verb for verb in said.verbs if verb.hidden)]
    document = tomlkit.document().add("version", tomlkit.item(said.version))
    for name, entries in (("links", links), ("verbs", verbs)):
        listed = tomlkit.array()
        listed.extend(_inline(entry.model_dump(exclude_defaults=True)) for entry in entries)
        document[name] = listed.multiline(True)
    tables = {name: _table(table, catalog) for name, table in catalog.tables.items()}
    tables |= {place[0]: {"hidden": True} for place in catalog.left_out if len(place) == 1}
    document["tables"] = tables
    return _HEADER + tomlkit.dumps(document)


def _inline(settings: Mapping[str, object]) -> InlineTable:
    table = tomlkit.inline_table()
    for key, value in settings.items():
        if isinstance(value, dict) and value:
            table[key] = _inline(value)
        elif isinstance(value, tuple) and value:
            table[key] = value[0] if len(value) == 1 and key != "synonyms" else list(value)
        elif value not in (None, (), {}):
            table[key] = value
    return table


def _table(table: Table, catalog: Catalog) -> dict[str, object]:
    columns = {name: _column(column, catalog) for name, column in table.columns.items()}
    for place in catalog.left_out:
        if len(place) == 2 and place[0] == table.name:
            columns[place[1]] = _inline({"hidden": True})
    shown = {"hidden": False} if catalog.vocabulary.table(table.name).hidden is False else {}
    return {
        **shown,
        "noun": table.noun,
        "synonyms": list(table.synonyms),
        "label": list(table.label) if table.named else [],
        "person": table.person,
        "titled": table.titled,
        "link": table.is_link,
        "columns": columns,
    }


def _column(column: Column, catalog: Catalog) -> InlineTable:
    said = catalog.vocabulary.column(column.table, column.name)
    return _inline(
        {
            "noun": column.noun,
            "synonyms": column.synonyms,
            "hidden": said.hidden,
            "kind": column.kind.value,
            "identifier": column.identifier or said.identifier,
            "unit": column.unit or said.unit,
            "date_format": column.date_format,
            "true_values": column.true_values if column.kind is Kind.FLAG else (),
            "aliases": said.aliases,
        }
    )


def _link(key: ForeignKey) -> LinkEntry:
    return LinkEntry(
        table=key.table,
        columns=key.columns,
        target=key.target,
        target_columns=key.target_columns,
        role=key.role,
    )


def _verb(verb: LinkVerb) -> VerbEntry:
    words = ("be", conjugate(verb.verb, "VBN")) if verb.passive else (verb.verb,)
    return VerbEntry(
        subject=verb.path[0].source,
        verb=(" ".join(filter(None, (*words, verb.preposition))),),
        object=verb.path[-1].destination,
        via=tuple(waypoints(verb.path)),
    )
