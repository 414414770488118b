"""Reads a fragment by the ordinary grammar, as if said of a thing in the last question."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from nlprov_core.catalog import Catalog
from nlprov_core.english.forms import plural
from nlprov_core.errors import Ambiguous, FollowUpRefused
from nlprov_core.provenance.outline import outline
from nlprov_core.query.graft import seen_from
from nlprov_core.query.reading import Entity, Reading, Thing
from nlprov_core.understanding.decision.doubts import Doubts, quoted
from nlprov_core.understanding.decision.refusals import what_is_known

MOST_ANCHORS = 4
MOST_OFFERED = 3
NEW_TABLE = 1.5  # what each table that the last question lacked takes from a score
SUBJECT = 1.0
SAME_COLUMN = 1.5  # a bare "less than 10" is most likely about what was tested before
CLOSE = 1.0  # scores this near are both offered
WHICH = "Which do you mean?"


@dataclass(frozen=True)
class Option:
    reading: Reading
    score: float
    doubts: Doubts


# Gives the last Reading changed by a fragment whose root is its entity; None for another shape.
Apply: TypeAlias = Callable[[int, Reading], Reading | None]
Phrasings: TypeAlias = Callable[[str], Iterable[str]]  # from the plural noun of a thing


@dataclass(frozen=True)
class Fragments:
    last: Reading
    catalog: Catalog
    options: Callable[[str], Sequence[Option]]
    same_answers: Callable[[Reading, Reading], bool]

    @property
    def subject(self) -> Entity:
        return outline(self.last, self.catalog).subject.entity

    def read(self, phrasings: Phrasings, apply: Apply, of_subject: bool = False) -> Reading:
        """The best edit. Raises Ambiguous or NotUnderstood, as a whole question would."""
        tried: list[Option] = []
        edits: list[Option] = []
        misfits: list[tuple[float, FollowUpRefused]] = []
        for anchor, option in self._options(phrasings, of_subject):
            tried.append(option)
            try:
                edited = self._applied(anchor, option, apply)
            except FollowUpRefused as misfit:
                misfits += [] if option.doubts.unknown else [(option.score, misfit)]
            else:
                edits += [edited] if edited else []
        edits.sort(key=lambda edit: -edit.score)
        read = [edit for edit in edits if not edit.doubts.unknown]
        score, misfit_first = max(misfits, key=lambda pair: pair[0], default=(0.0, None))
        if misfit_first and not (read and read[0].score > score - CLOSE):
            raise misfit_first
        if not read:
            raise self._refusal(tried)
        return self._decided(read)

    def _options(self, phrasings: Phrasings, of_subject: bool) -> Iterator[tuple[Entity, Option]]:
        tables = self.catalog.tables
        others = (e for e in self.last.entities if not (e.bridge or tables[e.table].is_link))
        anchors = {e.id: e for e in (self.subject, *(() if of_subject else others))}
        for anchor in list(anchors.values())[:MOST_ANCHORS]:
            for text in dict.fromkeys(phrasings(plural(tables[anchor.table].noun))):
                yield from ((anchor, option) for option in self.options(text))

    def _applied(self, anchor: Entity, option: Option, apply: Apply) -> Option | None:
        fragment = option.reading
        twins = [e for e in fragment.entities if e.table == anchor.table and not e.bridge]
        twins.sort(key=lambda entity: Thing(entity.id) not in fragment.outputs)
        if not twins or fragment.union:
            return None
        edited = apply(anchor.id, seen_from(fragment, twins[0].id))
        if edited is None:
            return None
        tables = self.catalog.tables
        known = {entity.table for entity in self.last.entities}
        added = {e.table for e in fragment.entities if not tables[e.table].is_link} - known
        score = option.score - NEW_TABLE * len(added) + SUBJECT * (anchor.id == self.subject.id)
        score += SAME_COLUMN * _returns_to_a_column(self.last, edited)
        notes = tuple(dict.fromkeys((*edited.notes, *fragment.notes)))
        return Option(replace(edited, notes=notes), score, option.doubts)

    def _decided(self, edits: Sequence[Option]) -> Reading:
        best = edits[0]
        if best.doubts.questions:
            raise Ambiguous(" ".join((*best.doubts.questions, "Show this?")), [best.reading])
        offered = [best.reading]
        for rival in edits[1:]:
            is_close = rival.score > best.score - CLOSE and not rival.doubts.questions
            if is_close and len(offered) < MOST_OFFERED and self._is_new(rival.reading, offered):
                offered.append(rival.reading)
        return one_of(offered)

    def _is_new(self, reading: Reading, offered: Sequence[Reading]) -> bool:
        return reading not in offered and not any(self.same_answers(reading, o) for o in offered)

    def _refusal(self, tried: Sequence[Option]) -> FollowUpRefused:
        unknown = max(tried, key=lambda option: option.score).doubts.unknown if tried else ()
        cause = (
            f"I can't fit {quoted(unknown)} into the last question."
            if unknown
            else "I can't tell how that changes the last question."
        )
        known = what_is_known(self.catalog, self.catalog.tables[self.subject.table])
        return FollowUpRefused(f"{cause} {known}", unknown)


def _returns_to_a_column(last: Reading, edited: Reading) -> bool:
    in_use = {*last.outputs, *(sort.term for sort in last.order)}
    is_sorted_by_one = edited.order != last.order and any(s.term in in_use for s in edited.order)
    return is_sorted_by_one or not {*last.conditions} <= {*edited.conditions}


def one_of(readings: Sequence[Reading]) -> Reading:
    """The only one, or else a question back."""
    if len(readings) > 1:
        raise Ambiguous(WHICH, readings[:MOST_OFFERED])
    return readings[0]
