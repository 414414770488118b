"""Short names: of an answer on its button, and of a variable in its assignments."""

from __future__ import annotations

from collections.abc import Sequence

from nlprov_core.catalog.model import Kind
from nlprov_core.phrasing.tree import plain
from nlprov_core.phrasing.values import stored
from nlprov_core.phrasing.words import Words
from nlprov_core.provenance.evaluate import Key, Named
from nlprov_core.provenance.grounds import Ground
from nlprov_core.provenance.namesakes import Distinction
from nlprov_core.query.reading import Field, Term, Thing
from nlprov_core.query.to_sql import RankedRow

_VALUES_IN_A_NAME = 2


def named_subject(words: Words) -> Thing | None:
    """The Thing that each answer is, if the question asks for it or for its name."""
    reading = words.reading
    for term in reading.outputs:
        if isinstance(term, Thing):
            return term
        if isinstance(term, Field) and Thing(term.entity) in reading.identity:
            label = {Field(term.entity, name) for name in words.table(term.entity).label}
            if term in label and label <= set(reading.outputs):
                return Thing(term.entity)
    return None


def answer_name(row: RankedRow, words: Words, brief: bool = False) -> str:
    """A `brief` name leaves out the nameless things that only tell answers apart."""
    reading = words.reading
    subject = named_subject(words)
    terms = [t for t in reading.identity if t in reading.outputs or t in reading.per]
    if subject:
        terms = [subject, *(t for t in terms if getattr(t, "entity", None) != subject.entity)]
    else:
        terms.sort(key=lambda term: term not in reading.outputs)
        things = [term for term in terms if isinstance(term, Thing)]
        terms = [*(t for t in terms if t not in things)][: _VALUES_IN_A_NAME - bool(things)]
        terms += things
    if brief:
        shown = (t for t in terms if t in reading.outputs or not _is_nameless(t, words))
        terms = [subject] if subject else list(shown) or terms
    if not terms:
        pairs = zip(reading.outputs, row.outputs, strict=True)
        return ", ".join(words.value(term, value[0]).text for term, value in pairs)
    parts = []
    for term in terms[:_VALUES_IN_A_NAME]:
        at = reading.identity.index(term)
        key, label = row.identity[at], row.labels[at]
        if isinstance(term, Thing):
            parts.append(_thing_name(term, key, label, words))
        elif label[0] is None:
            parts.append(f"no {words.term(term)}")
        else:
            bare = brief and not isinstance(label[0], str) and words.scale(term) != "time"
            parts.append(f"{words.term(term)} " * bare + stored(label[0], words.column(term)))
    if brief and len(parts) > 1 and isinstance(terms[1], Thing):
        return f"{parts[0]} ({parts[1]})"
    return ", ".join(dict.fromkeys(parts))


def column_names(words: Words) -> tuple[str, ...]:
    """A different name for each value of a row."""
    names: list[str] = []
    outputs = words.reading.outputs
    own = next((term.entity for term in outputs if isinstance(term, Thing | Field)), None)
    for term in outputs:
        parts: list[Term] = [term]
        if isinstance(term, Thing) and len(label := words.table(term.entity).label) > 1:
            parts = [Field(term.entity, column) for column in label]
        names += (words.term(part, of=own).replace("“", "").replace("”", "") for part in parts)
    return tuple(
        f"{name} {names[:at].count(name) + 1}" if name in names[:at] else name
        for at, name in enumerate(names)
    )


def distinction_words(thing: Thing, key: Key, distinction: Distinction, words: Words) -> str:
    column = distinction.column
    if column is None:
        return f"{words.noun(thing.entity)} {plain(words.key(thing.entity, Named(key, None)))}"
    value = stored(distinction.value, column)
    speaks = column.kind is Kind.TEXT and len(value) > 2 and not value.isdigit()
    return value if speaks else f"{column.noun} {value}"


def variable_words(grounds: Sequence[Ground], words: Words) -> list[str | None]:
    """A different word for each variable of these grounds; None for one that repeats another."""
    found: list[str | None] = []
    for at, ground in enumerate(grounds):
        plan, inner = ground.outline, words.within(ground.outline.reading)
        for variable in plan.variables:
            repeats = plan.in_label(variable.term) and variable.term not in plan.reading.outputs
            if repeats or variable.quiet or (at and variable.term in plan.reading.outputs):
                found.append(None)
                continue
            word = inner.term(variable.term).strip("“”")
            if word in found and not variable.is_thing:
                word = f"{inner.noun(variable.entity.id)} {word}"
            names = (word if n == 1 else f"{word} {n}" for n in range(1, len(found) + 2))
            found.append(next(name for name in names if name not in found))
    return found


def _is_nameless(term: Term, words: Words) -> bool:
    return isinstance(term, Thing) and not words.table(term.entity).named


def _thing_name(thing: Thing, key: Key, label: Key, words: Words) -> str:
    table = words.table(thing.entity)
    if key.count(None) == len(key):
        return f"no {words.noun(thing.entity)}"
    text = " ".join(" ".join(str(part).split()) for part in label if part is not None)
    if table.named and text.strip():
        return text
    return f"{words.noun(thing.entity)} {plain(words.key(thing.entity, Named(key, None)))}"
