"""The words for a Reading's entities, terms and values: the question's, or else the schema's."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from dataclasses import replace
from decimal import Decimal

from nlprov_core.catalog import Catalog
from nlprov_core.catalog.model import Column, Kind, Table
from nlprov_core.english.forms import plural
from nlprov_core.phrasing import values
from nlprov_core.phrasing.schema_names import NUMBER_OF, is_noun, is_plural, tallied
from nlprov_core.phrasing.tree import Noun, Phrase, plain, say
from nlprov_core.phrasing.word_lists import COLLECTIVES, EXTREMES, MEASURES, PREPOSITIONS
from nlprov_core.provenance.evaluate import Named
from nlprov_core.provenance.outline import grain
from nlprov_core.query.formulas import formula_words
from nlprov_core.query.reading import (
    Aggregate,
    Constant,
    Entity,
    Field,
    Formula,
    Function,
    Lookup,
    Reading,
    Term,
    Thing,
    Value,
    entities_in,
    is_measure,
)
from nlprov_core.query.walk import find_all
from nlprov_core.text import Role, Run

_DATE_PARTS = {"year": "year", "year and month": "month", "date": "day"}
_NUMBERS = (int, float, Decimal)
_TIMES = ("year", "year and month", "date", "datetime")
_PICKS = (Function.MINIMUM, Function.MAXIMUM, Function.ANY)


class Words:
    """Covers a Reading and all the Readings inside it.

    `look_up` gives the value of a Lookup, or None if it has no one value.
    """

    def __init__(
        self,
        reading: Reading,
        catalog: Catalog,
        look_up: Callable[[Lookup], Value] = lambda _: None,
    ) -> None:
        self.reading = reading
        self.catalog = catalog
        self.look_up = look_up
        self._entities = {entity.id: entity for entity in find_all(reading, Entity)}

    def within(self, reading: Reading) -> Words:
        """The words for a branch or a subquery, which may still name the entities outside it."""
        if reading is self.reading:
            return self
        inner = Words(reading, self.catalog, self.look_up)
        inner._entities = self._entities | inner._entities
        return inner

    def without_values(self) -> Words:
        """The same words, with no value given for a Lookup."""
        bare = copy(self)
        bare.look_up = lambda _: None
        return bare

    def table(self, entity_id: int) -> Table:
        return self.catalog.tables[self._entities[entity_id].table]

    def column(self, term: Term | None) -> Column | None:
        """The column that a term's values come from."""
        if isinstance(term, Aggregate) and term.function is not Function.COUNT:
            return self.column(term.term)
        if isinstance(term, Lookup):
            return self.column(term.reading.outputs[0])
        return self.table(term.entity).columns.get(term.column) if isinstance(term, Field) else None

    def noun(self, entity_id: int) -> str:
        """An entity's singular noun."""
        table = self.table(entity_id)
        noun = self._entities[entity_id].noun or table.noun
        # A link called "advisor" is not a person, and "lives in" is no noun at all.
        vague = table.is_link and (noun.endswith("or") or PREPOSITIONS.intersection(noun.split()))
        if noun == table.noun and (vague or not is_noun(noun)):
            return f"“{noun.removesuffix(' record')}” record"
        last = noun.rpartition(" ")[2]
        part = "member" if table.person and last == "faculty" else COLLECTIVES.get(last)
        return f"{noun} {part}" if part else noun

    def term(self, term: Term, of: int | None = None) -> str:
        """A term with no article. It names its entity if `of` is given and is another one."""
        match term:
            case Thing():
                return self.noun(term.entity)
            case Field():
                return self._field(term, of)
            case Constant():
                return values.stored(term.value, quoted=isinstance(term.value, str))
            case Aggregate():
                return self._aggregate(term, of)
            case Formula(part, (Field() as day,)) if part in _DATE_PARTS and (
                noun := self.term(day, of)
            ).endswith("date"):
                return noun.removesuffix("date") + _DATE_PARTS[part]
            case Formula():
                of = of if len(entities_in(term)) > 1 else None
                parts = [self.term(operand, of) for operand in term.operands]
                nested = (isinstance(operand, Formula) for operand in term.operands)
                parts = [f"({p})" if inner else p for p, inner in zip(parts, nested, strict=True)]
                return formula_words(term.operator, parts)
            case Lookup():
                return plain(self.term_phrase(term.reading, many=False))

    def term_phrase(self, inner: Reading, many: bool = True) -> Phrase:
        """What a subquery gives, with no article: "states of colleges with tryouts"."""
        from nlprov_core.phrasing.read_back import read_back  # Readings nest

        return read_back(self.within(inner), many)

    def scale(self, term: Term) -> str:
        """Whether a term is a "count", a "time", a "quantity" or "text"."""
        if isinstance(term, Aggregate) and term.function is Function.COUNT:
            return "count"
        if isinstance(term, Formula) and term.operator in _TIMES:
            return "time"
        column = self.column(term)
        if column is None or (isinstance(term, Aggregate) and term.function not in _PICKS):
            return "text" if isinstance(term, Thing) else "quantity"
        if self.reading.sql_semantics and (column.stored_as_text or column.date_format):
            return "text"  # as that SQL compares it
        kinds = {Kind.YEAR: "time", Kind.DATE: "time", Kind.TEXT: "text"}
        return kinds.get(column.kind, "quantity")

    def extreme(self, term: Term, high: bool) -> str:
        return EXTREMES[self.scale(term)][high]

    def superlative(self, term: Term, high: bool, of: int | None = None) -> str:
        """ "most albums", "highest average price"."""
        if isinstance(term, Aggregate) and term.function is Function.COUNT:
            return f"{self.extreme(term, high)} {plural(self.counted(term))}"
        if things := self.tallied(term):
            return f"{EXTREMES['count'][high]} {things}"
        return f"{self.extreme(term, high)} {self.term(term, of)}"

    def counted(self, count: Aggregate) -> str:
        """The singular noun of what a count counts."""
        term = count.term
        if isinstance(term, Thing):
            return self.noun(term.entity)
        if term is None or isinstance(term, Constant):
            entity = grain(self.reading, self.catalog)
            return "match" if entity is None else self.noun(entity)
        noun = self.term(term)
        countable = isinstance(term, Field) and is_noun(noun) and not noun.startswith("“")
        countable = countable and not (is_plural(noun) or self.tallied(term))
        if not countable:
            return "different " * count.distinct + f"value of {noun}"
        if count.distinct:
            return f"different {noun}"
        column = self.column(term)  # without "different", a value that repeats is counted again
        return (
            noun if column and column.unique and not self.reading.entities[1:] else f"{noun} value"
        )

    def tallied(self, term: Term) -> str | None:
        """What a column's numbers count, if its name says so: "units in stock"."""
        column = self.column(term)
        if not isinstance(term, Field) or column is None or column.kind is not Kind.NUMBER:
            return None
        return None if column.identifier else tallied(self._column_noun(term, column))

    def value(self, term: Term, value: object, role: Role = Role.VALUE) -> Run:
        """One value of a term that is not a Thing."""
        return self.value_sayer(term, role)(value)

    def value_sayer(self, term: Term, role: Role) -> Callable[[object], Run]:
        """`value`, for many values of one term."""
        column = self.column(term)
        if isinstance(term, Lookup):
            term = term.reading.outputs[0]
        computed = is_measure(term) and getattr(term, "function", None) not in _PICKS
        exact = isinstance(term, Aggregate) and term.function is Function.SUM
        quoted = column is not None and self._is_title(column)
        noun = self._said(term) if column and column.unit else ""

        is_year = column is not None and column.kind is Kind.YEAR

        def said(value: object) -> Run:
            if is_year and type(value) is int:
                return Run(str(value), role)
            if computed and not isinstance(value, str | bytes | None):
                text = values.number(value, rounded=not exact)  # type: ignore[arg-type]
                if is_year:
                    text = text.replace(",", "")
                return Run(values.with_unit(text, column, noun), role)
            text = values.stored(value, column, quoted)
            measured = isinstance(value, _NUMBERS)
            return Run(values.with_unit(text, column, noun) if measured else text, role)

        return said

    def thing(self, entity_id: int, named: Named, role: Role = Role.VALUE) -> Noun:
        """One thing by its label, or by its noun and key if it has no name."""
        table, kind = self.table(entity_id), self.noun(entity_id)
        noun = Noun(kind=kind, person=table.person, stands_for=(table.name, named.key))
        if table.named and named.label is not None and named.label != "":
            noun.name = (Run(self.label(entity_id, named.label), role),)
            speaks = any(map(str.isalpha, str(named.label)))
            return noun if speaks else replace(noun, noun=kind)
        return replace(noun, noun=kind, name=self.key(entity_id, named, role))

    def label(self, entity_id: int, label: Value) -> str:
        table = self.table(entity_id)
        return values.stored(label, table.columns.get(table.label[0]), quoted=table.titled)

    def key(self, entity_id: int, named: Named, role: Role = Role.VALUE) -> Phrase:
        table = self.table(entity_id)
        columns = [table.columns.get(name) for name in table.key]
        parts = (
            values.stored(part, column) if column else str(part)
            for part, column in zip(named.key, columns, strict=True)
        )
        # "#" keeps "has temperature #4" from reading as a quantity.
        return say(Run("#" * isinstance(named.key[0], int) + "/".join(parts), role))

    def has_own_key(self, entity_id: int) -> bool:
        """Whether people know a row by its key, as an invoice by its number."""
        table = self.table(entity_id)
        borrowed = (s.key.columns for s in self.catalog.steps(table.name) if s.forward)
        return len(table.key) == 1 and table.key[0] in table.columns and table.key not in borrowed

    def _said(self, term: Term) -> str:
        """The noun that the question or the schema has for a column's values."""
        if isinstance(term, Aggregate) and term.term:
            return self._said(term.term)
        return self.term(term)

    def _is_title(self, column: Column) -> bool:
        table = self.catalog.tables[column.table]
        return table.titled and column.name in table.label

    def _field(self, field: Field, of: int | None) -> str:
        column = self.column(field)
        noun = self._column_noun(field, column) if column else "row number"
        owner = self.noun(field.entity)
        if things := self.tallied(field):
            return NUMBER_OF + things
        if not is_noun(noun) and not noun.endswith("ing"):
            noun = f"“{noun}”"
        elsewhere = of is not None and of != field.entity
        if not elsewhere or owner in noun:
            return noun
        return f"{owner} {noun.removeprefix(owner.rpartition(' ')[2] + ' ')}"

    def _column_noun(self, field: Field, column: Column) -> str:
        table = self.table(field.entity)
        noun = field.noun or column.noun
        # A bare "id" would be the row's own.
        if column.identifier and column.noun.endswith(noun) and (column.name,) != table.key:
            return column.noun
        if noun == table.noun and (column.name,) == table.label:
            return "name"
        if column.unit:  # "length 121 meters", not "length meters 121"
            return noun.removesuffix(f" {plural(column.unit)}").removesuffix(" in")
        return noun

    def _aggregate(self, measure: Aggregate, of: int | None) -> str:
        if measure.function is Function.COUNT or measure.term is None:
            return f"number of {plural(self.counted(measure))}"
        noun = self.term(measure.term, of)
        if measure.function is Function.ANY:
            return noun
        word = MEASURES.get(measure.function)
        if word is None:
            return f"{self.extreme(measure.term, measure.function is Function.MAXIMUM)} {noun}"
        if measure.distinct:
            return f"{word} of the different values of {noun}"
        if isinstance(measure.term, Formula):
            return f"{word} of {noun}"
        if word == "total" and word in noun.split():
            return noun if noun.split()[0] == word else f"sum of {plural(noun)}"
        return f"{word} {noun}"
