"""Finds what links are called: the role of a foreign key, and the verbs that hold along joins."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from nlprov_core.catalog.draft import Draft, is_person
from nlprov_core.catalog.model import ForeignKey, LinkVerb, Step
from nlprov_core.catalog.name_things import without_key_word
from nlprov_core.catalog.split_names import Words, is_word, split_name
from nlprov_core.catalog.words.hints import (
    CIRCUMSTANCES,
    COPIES,
    EMPLOYEES,
    PREPOSITIONS,
    ROLES_OF_VERBS,
    VERBS_OF_EVENTS,
)
from nlprov_core.english.forms import conjugate, lemmas, singular


@dataclass(frozen=True)
class VerbPhrase:
    """A name read as words before a verb, the verb, and words after it."""

    before: Words
    verb: str
    preposition: str | None
    passive: bool
    after: Words


def verb_phrase(words: Words, nouns: frozenset[str], bare: bool = False) -> VerbPhrase | None:
    """Reads "lives in" or "plays games". `nouns` are the words of the tables that it may name.

    A word that may be a noun ("reviews") counts as a verb alone only if `bare` is set.
    """
    for position, word in enumerate(words):
        readings = lemmas(word)
        if "VERB" not in readings or singular(word) in nouns or word.endswith("ing"):
            continue
        verb, after = readings["VERB"][0], words[position + 1 :]
        preposition = after[0] if after and after[0] in PREPOSITIONS - {"of", "per"} else None
        after = after[1:] if preposition else after
        passive = word != verb and word == conjugate(verb, "VBN")
        inflected = passive or word == conjugate(verb, "VBZ")
        names_object = bool(after) and singular(after[-1]) in nouns
        if after and not names_object:
            continue
        if passive and not preposition:  # "affected regions" are regions
            continue
        stands_alone = bare and inflected and position == 0
        only_verb = "NOUN" not in readings and (inflected or bare)
        if only_verb or stands_alone or (preposition and not after) or (inflected and after):
            return VerbPhrase(words[:position], verb, preposition, passive, after)
    return None


def with_roles(keys: Sequence[ForeignKey], drafts: Mapping[str, Draft]) -> tuple[ForeignKey, ...]:
    return tuple(replace(key, role=key.role or _role(key, keys, drafts)) for key in keys)


def column_verbs(keys: Sequence[ForeignKey], drafts: Mapping[str, Draft]) -> Iterator[LinkVerb]:
    """Employees report to employees; staff create the documents that are `created_by` them."""
    for key in keys:
        if phrase := _column_phrase(key, drafts):
            if phrase.passive and phrase.preposition == "by":
                yield LinkVerb(phrase.verb, (Step(key, forward=False),))
            else:
                yield LinkVerb(phrase.verb, (Step(key, True),), phrase.preposition, phrase.passive)


def table_phrase(
    draft: Draft, keys: Sequence[ForeignKey], drafts: Mapping[str, Draft]
) -> VerbPhrase | None:
    """The verb in the name of a table with these foreign keys, if it ties things together."""
    if len(keys) < 2:
        return None
    nouns = frozenset().union(*(drafts[key.target].own_words for key in keys))
    return verb_phrase(split_name(draft.declared.name), nouns, bare=draft.own_id() is None)


def table_verbs(
    phrase: VerbPhrase, keys: Sequence[ForeignKey], drafts: Mapping[str, Draft]
) -> Iterator[LinkVerb]:
    """The subject is the doer, or the table named before the verb, or a person, or the first."""
    declared = drafts[keys[0].table].declared
    in_key = [key for key in keys if set(key.columns) <= set(declared.primary_key)]
    by_agent = phrase.passive and phrase.preposition == "by"

    def named_in(words: Words, key: ForeignKey) -> bool:
        return not drafts[key.target].own_words.isdisjoint(map(singular, words))

    subject, *others = sorted(
        in_key if len(in_key) > 1 else keys,
        key=lambda key: (
            phrase.passive or not named_in((_doer(phrase.verb) or "",), key),
            not named_in(phrase.before, key),
            named_in(phrase.after, key),
            drafts[key.target].is_of_people == by_agent,
            list(declared.columns).index(key.columns[0]),
        ),
    )
    things = [key for key in others if not drafts[key.target].is_of_people]
    # A doctor prescribes a drug, and not the patient.
    for key in [key for key in others if named_in(phrase.after, key)] or things or others:
        if by_agent:
            yield LinkVerb(phrase.verb, (Step(key, False), Step(subject, True)))
        else:
            path = (Step(subject, False), Step(key, True))
            yield LinkVerb(phrase.verb, path, phrase.preposition, phrase.passive)


def event_verbs(
    draft: Draft, keys: Sequence[ForeignKey], drafts: Mapping[str, Draft]
) -> Iterator[LinkVerb]:
    """Reviewers rate movies, if ratings refer to one person and one thing, and so leave no doubt.

    `keys` are all of the database's. A customer who rents a copy of a film also rents the film.
    """

    def held(table: str, by_people: bool) -> list[ForeignKey]:
        plain = (key for key in keys if key.table == table != key.target and not key.role)
        return [
            key
            for key in plain
            if drafts[key.target].is_of_people == by_people
            and drafts[key.target].name.words[-1] not in CIRCUMSTANCES
        ]

    if not (said := VERBS_OF_EVENTS.get(draft.name.words[-1])):
        return
    verb, _, preposition = said.partition(" ")
    people, things = held(draft.declared.name, True), held(draft.declared.name, False)
    if len(people) > 1:  # the staff only handle it
        people = [key for key in people if drafts[key.target].name.words[-1] not in EMPLOYEES]
    if len(people) == len(things) == 1:
        path = (Step(people[0], False), Step(things[0], True))
        yield LinkVerb(verb, path, preposition or None)
        originals = held(things[0].target, False)
        if drafts[things[0].target].name.words[-1] in COPIES and len(originals) == 1:
            yield LinkVerb(verb, (*path, Step(originals[0], True)), preposition or None)


def _column_phrase(key: ForeignKey, drafts: Mapping[str, Draft]) -> VerbPhrase | None:
    words = without_key_word(drafts[key.table].words(key.columns[0]))
    phrase = verb_phrase(words, drafts[key.target].own_words)
    # "closure authorised by" is said of the closure, not of the row.
    return phrase if phrase and phrase.preposition and not phrase.before else None


def _role(key: ForeignKey, keys: Sequence[ForeignKey], drafts: Mapping[str, Draft]) -> str | None:
    draft, target = drafts[key.table], drafts[key.target]
    has_twin = sum((k.table, k.target) == (key.table, key.target) for k in keys) > 1
    if len(key.columns) > 1 and not has_twin:
        return None
    column = key.columns[0]
    words = without_key_word(draft.words(column))
    implied = target.own_words | set(target.words(key.target_columns[0]))
    if phrase := _column_phrase(key, drafts):
        role = ROLES_OF_VERBS.get(f"{phrase.verb} {phrase.preposition}")
        role = role or (_doer(phrase.verb) if phrase.preposition == "by" else None)
        return role or (" ".join(words) if has_twin or target is draft else None)
    extra = [word for word in words if word not in implied and singular(word) not in implied]
    if not has_twin and target is not draft:
        extra = [word for word in extra if singular(word) not in draft.own_words]
    if not extra:
        return None
    if not any(len(word) > 2 and is_word(word) for word in extra):
        return " ".join(words) if has_twin else None
    if words[-1] in implied and is_person(extra[-1]) and target.is_of_people:
        return " ".join(extra)  # a manager_staff_id is a manager
    return " ".join(words)


def _doer(verb: str) -> str | None:
    """Who approves: the approver."""
    stem = conjugate(verb, "VBG").removesuffix("ing")
    return next((noun for noun in (stem + "or", stem + "er") if "NOUN" in lemmas(noun)), None)
