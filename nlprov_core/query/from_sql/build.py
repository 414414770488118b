"""A syntax tree as a literal Reading.

Tables stand in FROM order, cross-joined, with inner joins among the conditions. `per` says exactly
which rows the SQL returns: every entity for a plain SELECT, the GROUP BY, or nothing for DISTINCT.
"""

from __future__ import annotations

from dataclasses import replace
from itertools import count, islice

from sqlglot import exp

from nlprov_core.catalog import Catalog
from nlprov_core.catalog.model import Table
from nlprov_core.errors import NotUnderstood
from nlprov_core.query.dependencies import Dependencies
from nlprov_core.query.from_sql import derived, sets
from nlprov_core.query.from_sql.joined import Joined
from nlprov_core.query.from_sql.names import Names, Relation, Source, unknown
from nlprov_core.query.from_sql.parse import allow_only, quoted, refusal, unwrapped
from nlprov_core.query.from_sql.predicates import conditions_of, equal
from nlprov_core.query.from_sql.terms import TermReader
from nlprov_core.query.reading import (
    Aggregate,
    Among,
    Comparison,
    Condition,
    Entity,
    Field,
    Formula,
    Function,
    Reading,
    Sort,
    Term,
    Thing,
    is_measure,
)
from nlprov_core.query.walk import free_terms, terms_tested, walk

# Names for subqueries and columns let a short text stand for an enormous tree.
_MOST_TABLES = 200
_MOST_PARTS = 10_000
_DEFAULT_SCHEMAS = ("main", "public", "default")
_MOST_PARTS_OF_A_COLUMN = 300
_TAIL = ("order", "limit", "offset", "with_")
_CLAUSES = ("expressions", "distinct", "from_", "joins", "where", "group", "having", *_TAIL)


class Builder:
    def __init__(self, catalog: Catalog) -> None:
        self.catalog = catalog
        self._tables = {name.lower(): table for name, table in catalog.tables.items()}
        self._ids = count()

    def new_id(self) -> int:
        if (fresh := next(self._ids)) > _MOST_TABLES:
            raise refusal("so many tables")
        return fresh

    def query(self, node: exp.Expr, outer: Names | None = None) -> Relation:
        names = _with_ctes(node, Names(outer, outer.ctes if outer else {}))
        if isinstance(node, exp.Subquery):
            allow_only(node, ("this", "alias"))
            return self.query(node.this, outer)
        if isinstance(node, exp.Select):
            return self._select(node, names)
        if not isinstance(node, exp.SetOperation):
            raise refusal(quoted(node))
        allow_only(node, ("this", "expression", "distinct", *_TAIL))
        left, right = (self.query(side, names) for side in (node.this, node.expression))
        relation = sets.combine(node, left, right, self.catalog, self.new_id)
        columns = list(zip(relation.names, relation.reading.outputs, strict=True))
        order = tuple(_sort(item, _output_sorted(item, columns)) for item in _items(node, "order"))
        return replace(relation, reading=replace(relation.reading, order=order, limit=_limit(node)))

    def _select(self, node: exp.Select, names: Names) -> Relation:
        allow_only(node, _CLAUSES)
        reader = TermReader(names, lambda inner: self.query(inner, names).reading)
        joined = self._from(node, reader)
        columns = [column for item in node.expressions for column in _selected(item, reader)]
        if not columns:
            raise NotUnderstood("That SELECT names no column. Say what to select.")
        names.aliases = {name.lower(): term for name, term in reversed(columns) if name}
        for condition in conditions_of(_clause(node, "where"), reader):
            joined.require(condition)
        order = tuple(
            _sort(item, _numbered(item.this, columns) or _aliased(item.this, reader))
            for item in _items(node, "order")
        )
        reading = Reading(
            entities=tuple(joined.entities),
            outputs=tuple(term for _, term in columns),
            conditions=tuple(joined.conditions),
            per=tuple(joined.per),
            having=(*joined.having, *conditions_of(_clause(node, "having"), reader)),
            order=order or joined.order,
            limit=_limit(node) if joined.limit is None else joined.limit,
            sql_semantics=True,
        )
        _limit_size(reading, _MOST_PARTS)
        if _is_grouped(node):
            if group := node.args.get("group"):
                allow_only(group, ("expressions",))
            by = tuple(_numbered(n, columns) or reader.term(n) for n in _items(node, "group"))
            reading = self._grouped(reading, by)
        if joined.row is not None:
            rows = Aggregate(Function.COUNT, joined.row, isinstance(joined.row, Field))
            reading = replace(reading, outputs=(rows,) * len(reading.outputs))
        if distinct := node.args.get("distinct"):
            if distinct.args.get("on"):
                raise refusal("DISTINCT ON")
            reading = sets.without_repeats(reading, self.catalog, self.new_id)
        return Relation(reading, tuple(name for name, _ in columns))

    def _grouped(self, reading: Reading, by: tuple[Term, ...]) -> Reading:
        """A column that its group does not decide comes from any one row, as in SQLite."""
        if any(map(is_measure, by)):
            raise NotUnderstood("GROUP BY can't hold an aggregate. Group by columns only.")
        dependencies = Dependencies(reading, self.catalog)

        def settled(term: Term) -> Term:
            if isinstance(term, Aggregate) or not free_terms(term):
                return term
            if isinstance(term, Formula) and is_measure(term):
                return replace(term, operands=tuple(map(settled, term.operands)))
            decided = by and dependencies.decide(by, term)
            return term if decided else Aggregate(Function.ANY, term)

        def tested(condition: Condition) -> Condition:
            if isinstance(condition, Comparison):
                operands = tuple(map(settled, condition.operands))
                return replace(condition, term=settled(condition.term), operands=operands)
            if isinstance(condition, Among):
                return replace(condition, terms=tuple(map(settled, condition.terms)))
            return replace(condition, conditions=tuple(map(tested, condition.conditions)))

        having = tuple(map(tested, reading.having))
        of_rows = tuple(c for c in having if by and not any(map(is_measure, terms_tested((c,)))))
        return replace(
            reading,
            outputs=tuple(map(settled, reading.outputs)),
            conditions=reading.conditions + of_rows,
            per=tuple(dict.fromkeys(by)),
            having=tuple(condition for condition in having if condition not in of_rows),
            order=tuple(replace(sort, term=settled(sort.term)) for sort in reading.order if by),
        )

    def _from(self, node: exp.Select, reader: TermReader) -> Joined:
        first = _clause(node, "from_")
        if first is None:
            raise NotUnderstood("That SELECT reads no table. Add a FROM clause.")
        items: list[tuple[exp.Expr, exp.Join | None]] = [(first, None)]
        items += [(join.this, join) for join in node.args.get("joins") or ()]
        second = items[1][1] if len(items) > 1 else None
        is_mirrored = second is not None and second.side == "RIGHT"
        if is_mirrored:
            items[:2] = [(items[1][0], None), (first, second)]
        joined, names = Joined(), reader.names
        for item, join in items:
            is_left = _is_left_join(join, "RIGHT" if is_mirrored and join is second else "LEFT")
            arrival = self._arrival(item, names, derived.Place(node, _is_grouped(node), is_left))
            source = Source(item.alias_or_name.lower(), arrival.columns)
            on = _shared_columns(join, source, names) if join else []
            names.sources.append(source)
            on += conditions_of(join.args.get("on") if join else None, reader)
            joined.add(arrival, on, is_left)
        if is_mirrored:
            names.sources[:2] = names.sources[1::-1]
        if not joined.entities:
            raise refusal("nothing but totals in its FROM clause")
        return joined

    def _arrival(self, item: exp.Expr, names: Names, place: derived.Place) -> derived.Arrival:
        allow_only(item, ("this", "alias", "db"))
        renamed = item.alias_column_names
        if isinstance(item, exp.Subquery):
            relation = self.query(item.this, Names(names.outer, names.ctes))
        elif not isinstance(item, exp.Table) or not isinstance(item.this, exp.Identifier):
            raise refusal(f"{quoted(item)} in FROM")
        elif item.name.lower() in names.ctes and not item.db:
            cte, visible = names.ctes[item.name.lower()]
            relation, renamed = self.query(cte.this, visible), renamed or cte.alias_column_names
        elif table := self._table(item):
            entity = Entity(self.new_id(), table.name)
            columns: list[tuple[str, Term]] = [(n, Field(entity.id, n)) for n in table.columns]
            return derived.Arrival(columns, (entity,), per=(Thing(entity.id),))
        else:
            name = ".".join(filter(None, (item.db, item.name)))
            raise unknown("table", name, self.catalog.tables)
        for term in relation.reading.outputs:
            _limit_size(term, _MOST_PARTS_OF_A_COLUMN)
        relation = replace(relation, names=(*renamed, *relation.names[len(renamed) :]))
        return derived.bring_in(relation, place, self.catalog, self.new_id)

    def _table(self, item: exp.Table) -> Table | None:
        name, schema = item.name.lower(), item.db.lower()
        table = self._tables.get(f"{schema}.{name}") or self._tables.get(name)
        own = table and table.origin and table.origin.schema
        is_there = not schema or schema in ((own.lower(),) if own else _DEFAULT_SCHEMAS)
        return table if is_there else None


def _limit_size(node: object, most: int) -> None:
    if next(islice(walk(node), most, None), None) is not None:
        raise refusal("so many parts")


def _with_ctes(node: exp.Expr, names: Names) -> Names:
    clause = node.args.get("with_")
    if clause and clause.args.get("recursive"):
        raise refusal("WITH RECURSIVE")
    for cte in clause.expressions if clause else ():
        names.ctes = {**names.ctes, cte.alias.lower(): (cte, Names(names.outer, names.ctes))}
    return names


def _clause(node: exp.Expr, name: str) -> exp.Expr | None:
    clause = node.args.get(name)
    return clause.this if clause else None


def _items(node: exp.Expr, name: str) -> list[exp.Expr]:
    clause = node.args.get(name)
    return clause.expressions if clause else []


def _is_grouped(node: exp.Select) -> bool:
    own_aggregates = (call.parent_select is node for call in node.find_all(exp.AggFunc))
    return bool(node.args.get("group") or node.args.get("having")) or any(own_aggregates)


def _is_left_join(join: exp.Join | None, outer_side: str) -> bool:
    if join is None:
        return False
    allow_only(join, ("this", "on", "using", "side", "kind", "method"))
    plain = join.kind in ("", "INNER", "OUTER", "CROSS") and join.method in ("", "NATURAL")
    if join.side not in ("", outer_side) or not plain:
        raise refusal(f"{join.side or join.method or join.kind} JOIN")
    return join.side == outer_side


def _shared_columns(join: exp.Join, source: Source, names: Names) -> list[Condition]:
    """The equalities that USING or NATURAL stands for."""
    shared = [identifier.name for identifier in join.args.get("using") or ()]
    if join.method == "NATURAL":
        shared = [name for name, _ in source.columns if names.in_sources(name)]
    tests: list[Condition] = []
    for name in shared:
        earlier = next((term for s in names.sources if (term := s.get(name))), None)
        later = source.get(name)
        if earlier is None or later is None:
            raise NotUnderstood(f"USING needs a column “{name}” on both sides of the join.", [name])
        source.merged.add(name.lower())
        tests.append(equal(earlier, later))
    return tests


def _selected(item: exp.Expr, reader: TermReader) -> list[tuple[str, Term]]:
    if isinstance(item, exp.Star):
        allow_only(item, ())
        return reader.names.star()
    if isinstance(item, exp.Column) and item.is_star:
        allow_only(item.this, ())
        return reader.names.star(item.table)
    is_named = isinstance(item, exp.Alias | exp.Column)
    return [(item.alias_or_name if is_named else "", reader.term(item))]


def _numbered(node: exp.Expr, columns: list[tuple[str, Term]]) -> Term | None:
    if not (isinstance(node, exp.Literal) and node.is_int):
        return None
    if not 1 <= int(node.name) <= len(columns):
        raise NotUnderstood(f"There is no column {node.name}: the query selects {len(columns)}.")
    return columns[int(node.name) - 1][1]


def _aliased(node: exp.Expr, reader: TermReader) -> Term:
    """In ORDER BY, an output's name comes before a table's column."""
    node = unwrapped(node)
    is_bare = isinstance(node, exp.Column) and not node.table
    return (reader.names.aliases.get(node.name.lower()) if is_bare else None) or reader.term(node)


def _output_sorted(item: exp.Expr, columns: list[tuple[str, Term]]) -> Term:
    named = Source("", columns).get(item.this.name) if isinstance(item.this, exp.Column) else None
    term = named or _numbered(item.this, columns)
    if term is None:
        raise refusal("a UNION, INTERSECT or EXCEPT sorted by anything but its own columns")
    return term


def _sort(item: exp.Expr, term: Term) -> Sort:
    descending, nulls_last = bool(item.args.get("desc")), not item.args.get("nulls_first")
    return Sort(term, descending, nulls_last=None if nulls_last == descending else nulls_last)


def _limit(node: exp.Expr) -> int | None:
    if (offset := node.args.get("offset")) and offset.expression.name != "0":
        raise refusal("OFFSET")
    clause = node.args.get("limit")
    if clause is None:
        return None
    size = clause.args.get("count") or clause.args.get("expression")
    options = clause.args.get("limit_options")
    if size is None or not size.is_int or (options and options.args.get("percent")):
        raise refusal("a LIMIT that is not a whole number")
    rows = int(size.to_py())
    return rows if 0 <= rows < 2**63 else None
