"""Builds a Catalog: the passes, in order."""

from __future__ import annotations

import re
from pathlib import Path

from nlprov_core.catalog.catalog import Catalog
from nlprov_core.catalog.model import Column, Kind, LinkVerb, Table
from nlprov_core.catalog.paths import JoinGraph
from nlprov_core.catalog.profile import profile
from nlprov_core.catalog.reflect import reflect
from nlprov_core.catalog.values import ValueIndex
from nlprov_core.catalog.vocabulary import Vocabulary, read_vocabulary
from nlprov_core.english.forms import singular
from nlprov_core.sources import Source


def _noun(name: str) -> str:
    noun = " ".join(re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+", name)).lower()
    return re.sub(r"^\w(name|title|year)$", r"\1", noun)


def load_catalog(source: Source, vocabulary: str | Path | None = None) -> Catalog:
    path = vocabulary or source.vocabulary
    words = read_vocabulary(Path(path)) if path else Vocabulary()
    schema = reflect(source).tables
    keys = tuple(
        k
        for t in schema.values()
        for k in t.foreign_keys
        if k.target in schema and len(k.columns) == len(k.target_columns)
    )
    tables, values = {}, ValueIndex()
    for name, declared in schema.items():
        contents = profile(source, declared)
        linked = {c for k in keys if k.table == name for c in k.columns}
        columns = {}
        for c, p in contents.columns.items():
            if p.binary or "password" in c.lower():
                continue
            numbers = [v for v in p.values if isinstance(v, int | float)]
            kind = Kind.TEXT if not numbers else Kind.YEAR if "year" in c.lower() else Kind.NUMBER
            if "DATE" in declared.columns[c].type:
                kind = Kind.DATE
            columns[c] = Column(
                name,
                c,
                kind,
                _noun(c),
                (),
                c in linked or c in declared.primary_key,
                p.unique,
                p.has_nulls,
                p.distinct_count,
                min(numbers, default=None),
                max(numbers, default=None),
            )
            if kind is Kind.TEXT:
                values.add(
                    name,
                    c,
                    (v for v in p.values if isinstance(v, str)),
                    words.column(name, c).aliases,
                )
        key = declared.primary_key or ("rowid",)
        label = tuple(c.name for c in columns.values() if c.noun in ("name", "title"))[:1]
        entry = words.table(name)
        tables[name] = Table(
            name,
            entry.noun or singular(_noun(name)),
            columns,
            key,
            label or key,
            entry.synonyms,
            bool(label),
            "title" in "".join(label).lower(),
            name == "author",
            set(columns) <= linked,
            contents.row_count,
        )
    graph = JoinGraph(tables, keys)
    verbs = tuple(
        LinkVerb(v.split()[0], graph.paths(e.subject, e.object)[0], v.partition(" ")[2] or None)
        for e in words.verbs
        for v in e.verb
    )
    return Catalog(tables, keys, verbs, values, graph, source.is_sample)
