"""The words for a Reading's entities, terms and values: the question's, or else the schema's."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from dataclasses import replace

from nlprov_core.catalog import Catalog
from nlprov_core.catalog.model import Column, Kind, Table
from nlprov_core.english.forms import conjugate, lemmas, plural
from nlprov_core.phrasing import values
from nlprov_core.phrasing.tree import Noun, Phrase, plain, say
from nlprov_core.phrasing.word_lists import AUXILIARIES, EXTREMES, MEASURES, PREPOSITIONS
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
    is_measure,
)
from nlprov_core.query.walk import find_all
from nlprov_core.text import Role, Run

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
        if noun := self._entities[entity_id].noun:
            return noun
        table = self.table(entity_id)
        vague = table.is_link and PREPOSITIONS.intersection(table.noun.split())
        return f"“{table.noun}” record" if vague or not is_noun(table.noun) else table.noun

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
            case Formula():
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
        if isinstance(term, Formula) and term.operator in ("year", "date", "datetime"):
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
        return "different " * count.distinct + (noun if countable else f"value of {noun}")

    def value(self, term: Term, value: object, role: Role = Role.VALUE) -> Run:
        """One value of a term that is not a Thing."""
        column = self.column(term)
        if isinstance(term, Lookup):
            term = term.reading.outputs[0]
        computed = is_measure(term) and getattr(term, "function", None) not in _PICKS
        if computed and not isinstance(value, str | bytes | None):
            exact = isinstance(term, Aggregate) and term.function is Function.SUM
            text = values.number(value, rounded=not exact)  # type: ignore[arg-type]
            if column and column.kind is Kind.YEAR:
                text = text.replace(",", "")
            return Run(values.with_unit(text, column), role)
        text = values.stored(value, column, quoted=column is not None and self._is_title(column))
        return Run(values.with_unit(text, column) if value is not None else text, role)

    def thing(self, entity_id: int, named: Named, role: Role = Role.VALUE) -> Noun:
        """One thing by its label, or by its noun and key if it has no name."""
        table, kind = self.table(entity_id), self.noun(entity_id)
        noun = Noun(kind=kind, person=table.person, stands_for=(table.name, named.key))
        if table.named and named.label is not None and named.label != "":
            noun.name = (Run(self.label(entity_id, named.label), role),)
            return noun if isinstance(named.label, str) else replace(noun, noun=kind)
        return replace(noun, noun=kind, name=self.key(entity_id, named, role))

    def label(self, entity_id: int, label: Value) -> str:
        table = self.table(entity_id)
        return values.stored(label, table.columns.get(table.label[0]), quoted=table.titled)

    def key(self, entity_id: int, named: Named, role: Role = Role.VALUE) -> Phrase:
        table = self.table(entity_id)
        columns = [table.columns.get(name) for name in table.key]
        if columns == [None]:
            return say(Run(f"#{named.key[0]}", role))  # a row number, which no column shows
        parts = (values.stored(*pair) for pair in zip(named.key, columns, strict=True))
        return say(Run("/".join(parts), role))

    def _is_title(self, column: Column) -> bool:
        table = self.catalog.tables[column.table]
        return table.titled and column.name in table.label

    def _field(self, field: Field, of: int | None) -> str:
        column = self.column(field)
        noun = field.noun or (column.noun if column else "row number")
        owner = self.noun(field.entity)
        if not is_noun(noun):
            noun = f"“{noun}”"
        elsewhere = of is not None and of != field.entity
        return f"{owner} {noun}" if elsewhere and owner not in noun else noun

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
        return noun if noun.split()[0] == word == "total" else f"{word} {noun}"


def is_noun(name: str) -> bool:
    """Whether a table's or a column's name can stand where a noun does. Unknown words can.

    >>> [is_noun(name) for name in ("hire date", "date formed", "founded", "lives in", "is male")]
    [True, True, False, False, False]
    """
    words = name.split()
    if not words or words[0] in AUXILIARIES or words[-1] in PREPOSITIONS:
        return False
    return any(not (known := lemmas(word)) or "NOUN" in known for word in words)


def participle(name: str) -> str | None:
    """A column's name, if it is a past participle such as "founded"."""
    verbs = lemmas(name).get("VERB", ()) if not is_noun(name) else ()
    return name if any(conjugate(verb, "VBN") == name for verb in verbs) else None
