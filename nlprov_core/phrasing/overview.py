"""What can be asked of a database, in plain words."""

from __future__ import annotations

from nlprov_core.catalog import Catalog
from nlprov_core.catalog.model import LinkVerb, Path, Table
from nlprov_core.english.forms import conjugate, plural, with_article
from nlprov_core.phrasing.tree import listed, plain, say
from nlprov_core.phrasing.values import count_of
from nlprov_core.text import Line, Role, Run, Text

_MOST_DETAILS = 20


def overview(catalog: Catalog) -> Text:
    tables = [table for table in catalog.tables.values() if not table.is_link]
    tables.sort(
        key=lambda table: (table.is_aside, not table.row_count, -len(catalog.steps(table.name)))
    )
    lines = []
    for table in tables:
        lines.append(Line((Run(count_of(table.row_count, table.noun), Role.ANSWER),)))
        lines += (Line((Run(fact),), depth=1) for fact in _facts(table, catalog) if fact)
    return Text(tuple(lines))


def _facts(table: Table, catalog: Catalog) -> tuple[str, ...]:
    details = [column.noun for column in table.columns.values() if not column.identifier]
    if len(details) > _MOST_DETAILS:
        details[_MOST_DETAILS - 1 :] = [f"{len(details) - _MOST_DETAILS + 1} more"]
    links = [_link_noun(path, catalog) for path in nearest(table, catalog)]
    verbs = {v.path: _doing(v, catalog) for v in reversed(catalog.verbs)}
    doings = [said for path, said in verbs.items() if path[0].source == table.name]
    return (
        _sentence("Details: ", details),
        _sentence("Linked to ", links),
        _sentence("They ", doings),
    )


def nearest(table: Table, catalog: Catalog) -> list[Path]:
    """The ways from a table to its neighbours, through any link table between."""
    paths: list[Path] = []
    for step in catalog.steps(table.name):
        if step.forward or not catalog.tables[step.destination].is_link:
            paths.append((step,))
        else:
            onward = catalog.steps(step.destination)
            paths += ((step, s) for s in onward if s.forward and s.key is not step.key)
    return paths


def _link_noun(path: Path, catalog: Catalog) -> str:
    noun = catalog.tables[path[-1].destination].noun
    if len(path) == 1 and path[0].forward:
        return with_article(path[0].key.role or noun)
    return plural(noun)


def _doing(verb: LinkVerb, catalog: Catalog) -> str:
    said = f"are {conjugate(verb.verb, 'VBN')}" if verb.passive else verb.verb
    target = plural(catalog.tables[verb.path[-1].destination].noun)
    return " ".join(filter(None, (said, verb.preposition, target)))


def _sentence(opening: str, items: list[str]) -> str:
    phrases = [say(item) for item in dict.fromkeys(items)]
    return f"{opening}{plain(listed(phrases))}." if items else ""
