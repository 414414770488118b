"""Says what was made of a schema, for the owner to check."""

from __future__ import annotations

from collections.abc import Iterator

from nlprov_core.catalog.catalog import Catalog
from nlprov_core.catalog.model import Column, ForeignKey, Kind, LinkVerb, Table
from nlprov_core.english.forms import conjugate, plural
from nlprov_core.text import Line, Role, Run, Text


def describe_catalog(catalog: Catalog) -> Text:
    """Tables and columns, links, verbs, and what was left out. It names what is hidden."""
    lines = [line for table in catalog.tables.values() for line in _table(table)]
    sections = {
        "Links": [_link(key) for key in catalog.foreign_keys],
        "Verbs": [_verb(verb, catalog) for verb in catalog.verbs],
        "Left out": [_line(".".join(place), why, 1) for place, why in catalog.left_out.items()],
    }
    for heading, entries in sections.items():
        if entries:
            lines += [Line((Run(heading),)), *entries, Line(())]
    return Text(tuple(lines[:-1]))


def _line(name: str, facts: str, depth: int) -> Line:
    return Line((Run(name, Role.CODE), Run(f": {facts}")), depth)


def _called(noun: str, synonyms: tuple[str, ...]) -> str:
    return f"{noun} (also {', '.join(synonyms)})" if synonyms else noun


def _table(table: Table) -> Iterator[Line]:
    facts = [
        _called(table.noun, table.synonyms),
        f"{table.row_count:,} {'row' if table.row_count == 1 else 'rows'}",
        "people" if table.person else "",
        "links other tables" if table.is_link else "",
        f"{'titled' if table.titled else 'named'} by {' and '.join(table.label)}" * table.named,
    ]
    yield _line(table.name, " · ".join(filter(None, facts)), 0)
    for column in table.columns.values():
        facts = [_called(column.noun, column.synonyms), _contents(column)]
        yield _line(column.name, " · ".join(facts), 1)
    yield Line(())


def _contents(column: Column) -> str:
    if column.identifier:
        return "identifier"
    if column.kind is Kind.FLAG:
        return f"yes or no, where yes is {' or '.join(map(repr, column.true_values))}"
    words = [str(column.kind)]
    if column.unit:
        words.append(f"({column.unit})")
    if column.low is not None and column.high is not None:
        words.append(f"from {column.low:.10g} to {column.high:.10g}")
    as_text = f"text with {column.symbol}" if column.symbol else "text"
    stored_as = column.date_format or as_text * column.stored_as_text
    return " ".join(words) + (f", stored as {stored_as}" if stored_as else "")


def _link(key: ForeignKey) -> Line:
    here, there = (", ".join(columns) for columns in (key.columns, key.target_columns))
    notes = f" · {key.role}" * bool(key.role) + " · inferred" * key.inferred
    return Line((Run(f"{key.table}({here}) → {key.target}({there})", Role.CODE), Run(notes)), 1)


def _verb(verb: LinkVerb, catalog: Catalog) -> Line:
    ends = (verb.path[0].source, verb.path[-1].destination)
    subject, target = (plural(catalog.tables[name].noun) for name in ends)
    said = f"are {conjugate(verb.verb, 'VBN')}" if verb.passive else verb.verb
    return Line((Run(" ".join(filter(None, (subject, said, verb.preposition, target)))),), 1)
