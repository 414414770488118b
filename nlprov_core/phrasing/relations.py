"""Which words may be said of a join. Without a grounded verb, they claim no more than the join."""

from __future__ import annotations

from dataclasses import dataclass

from nlprov_core.catalog.model import Kind
from nlprov_core.english.forms import conjugate, plural, singular, with_article
from nlprov_core.phrasing.schema_names import deed, is_noun, participle
from nlprov_core.phrasing.tree import HAS, HAS_ATTRIBUTE, Noun, Relation, Style
from nlprov_core.phrasing.word_lists import LINK_FILLERS
from nlprov_core.phrasing.words import Words
from nlprov_core.provenance.ties import Hop, Tie
from nlprov_core.query.reading import Comparison, Field, Form, Operator, Term, Wording


@dataclass(frozen=True, slots=True)
class Joint:
    """How a tie is said, and what that asks of the noun that follows."""

    relation: Relation
    noun: str
    names_noun: bool = False  # "with genre Rock", not "with Rock"
    doing: str = ""  # "living in"

    def after(self, owner: Noun) -> str:
        """The words that follow the noun."""
        return self.doing and f"{self.doing} {'them' if owner.many or owner.person else 'it'}"


def joint(tie: Tie, words: Words) -> Joint:
    noun, wording = words.noun(tie.entity.id), tie.wording
    if wording is None or wording.form is Form.COMPOUND:
        return _in_schema_words(tie, words)
    preposition = wording.preposition or ""
    if wording.form is Form.OF:
        return _of(tie, words)
    if wording.form is Form.PREPOSITION and preposition not in ("", "with"):
        return Joint(Relation(Style.PREPOSITION, preposition), noun)
    if wording.verb in (None, "have"):
        return _in_schema_words(tie, words, asked=True)
    if wording.form is Form.OBJECT and preposition:
        return _seen_from_object(tie, wording, words)
    return Joint(_verb_relation(wording, preposition), noun)


def value_relation(term: Term, test: Comparison | None, words: Words, in_time: bool) -> Relation:
    """What comes before a value: the paper's connecting words, or just "with" and its noun.

    `in_time` says that the value's entity may be followed by a bare "in 2014".
    """
    column = words.column(term) if isinstance(term, Field) else None
    if column is None:
        return HAS_ATTRIBUTE
    wording = test.wording if test else None
    connecting = {Kind.YEAR: "in", Kind.DATE: "on"}.get(column.kind)
    if connecting:
        if wording and wording.verb and wording.form in (Form.ACTIVE, Form.PASSIVE):
            return _verb_relation(wording, connecting)
        if done := participle(column.noun):
            return Relation(Style.PARTICIPLE, f"{done} {connecting}", past=True)
        bare = in_time and column.noun == "year"
        return Relation(Style.TIME, connecting) if bare else HAS_ATTRIBUTE
    if column.kind is Kind.TEXT and not column.identifier and deed(column.noun):
        return Relation(Style.PARTICIPLE, column.noun, past=True)
    if not (test and wording and test.operator is Operator.EQUALS and column.kind is Kind.TEXT):
        return HAS_ATTRIBUTE
    if wording.verb not in (None, "have", "be") and wording.form in (Form.ACTIVE, Form.PASSIVE):
        return _verb_relation(wording, wording.preposition or "", agent=False)
    if wording.form is Form.PREPOSITION and wording.preposition not in (None, "with", "of"):
        return Relation(Style.PREPOSITION, wording.preposition or "")
    return HAS_ATTRIBUTE


def route(tie: Tie, words: Words) -> str | None:
    """The way that a tie takes, if its words would fit another way just as well."""
    path = tuple(hop.step for hop in tie.hops)
    paths = words.catalog.paths(tie.owner.table, tie.entity.table)
    if tie.wording is None or None in path or not paths:
        return None
    rivals = [other for other in paths if other != path]
    if not rivals or (path == paths[0] and all(len(other) > len(path) for other in rivals)):
        return None
    if tie.wording.verb and any(
        verb.verb == tie.wording.verb and {s.key for s in verb.path} == {s.key for s in path if s}
        for verb in words.catalog.verbs
    ):
        return None
    names = [plural(words.noun(entity.id)) for entity in tie.between]
    names += [role for hop in tie.hops if (role := _role(hop))]
    if not names and path[0]:
        key = path[0].key
        names = [words.catalog.tables[key.table].columns[key.columns[0]].noun]
    return f"through {' and '.join(dict.fromkeys(names))}"


def _verb_relation(wording: Wording, preposition: str, agent: bool = True) -> Relation:
    verb = wording.verb or "have"
    if wording.form is Form.ACTIVE:
        return Relation(Style.VERB, preposition, verb, wording.past)
    said = f"{conjugate(verb, 'VBN')} {preposition or 'by' * agent}".strip()
    return Relation(Style.PARTICIPLE, said, past=wording.past)


def _seen_from_object(tie: Tie, wording: Wording, words: Words) -> Joint:
    """ "Smith Hall has 5 students living in it", because "is lived in by" reads badly."""
    said = (wording.verb, wording.preposition)
    passive = any(v.passive and (v.verb, v.preposition) == said for v in words.catalog.verbs)
    doing = f"{conjugate(wording.verb or 'be', 'VBN' if passive else 'VBG')} {wording.preposition}"
    return Joint(HAS, words.noun(tie.entity.id), names_noun=True, doing=doing)


def _of(tie: Tie, words: Words) -> Joint:
    if (role := _role(tie.hops[0])) and not (tie.hops[0].step and tie.hops[0].step.forward):
        owner, own = role, role == words.noun(tie.owner.id)
    elif tie.owner.table == tie.entity.table or any(map(_role, tie.hops)):
        return _in_schema_words(tie, words)
    else:
        owner, own = words.noun(tie.owner.id), True
    only_one = all(hop.step and not hop.step.forward for hop in tie.hops)
    asked = tie.owner.span.text.lower() if tie.owner.span else ""
    asked_for_one = asked.endswith(owner) and len(tie.hops) > 1
    article = "the" if only_one or asked_for_one else with_article(owner).split()[0]
    relation = Relation(Style.OF, "of", noun=owner, article=article, own=own)
    return Joint(relation, words.noun(tie.entity.id))


def _in_schema_words(tie: Tie, words: Words, asked: bool = False) -> Joint:
    first, last = tie.hops[0], tie.hops[-1]
    noun = words.noun(tie.entity.id)
    if last.step and last.step.forward and (role := _role(last)) and is_noun(role):
        noun = role
    if len(tie.hops) > 1:
        if (asked and not _role(first)) or _only_links(tie, words):
            return Joint(HAS, noun, names_noun=True)
        through = " and ".join(plural(words.noun(entity.id)) for entity in tie.between)
        as_role = f" as {role}" if (role := _role(first)) and is_noun(role) else ""
        linked = Relation(Style.PARTICIPLE, f"linked{as_role} through {through} to")
        return Joint(linked, noun, names_noun=True)
    if first.step is None:
        return Joint(_matching(first, words), noun, names_noun=True)
    role = _role(first)
    if role is None and _is_subtype(first, words):
        return Joint(Relation(Style.VERB, verb="be"), noun, names_noun=True)
    if role is None and first.source.table == first.destination.table:
        holder = words.catalog.tables[first.step.key.table]
        role = holder.columns[first.step.key.columns[0]].noun.removesuffix(" id")
    if role is None or (first.step.forward and role == noun):
        return Joint(HAS, noun, names_noun=True)
    role = role if is_noun(role) else f"“{role}”"
    if first.step.forward:
        return Joint(HAS, role if is_noun(role) else f"{role} {noun}", names_noun=True)
    return Joint(Relation(Style.OF, "of", noun=role), noun, not words.table(tie.entity.id).person)


def _is_subtype(hop: Hop, words: Words) -> bool:
    """An employee with one row among the professors is a professor, and does not have one."""
    if hop.step is None or hop.step.forward or hop.source.table == hop.destination.table:
        return False
    general, special = words.table(hop.source.id), words.table(hop.destination.id)
    is_one_each = all(special.columns[name].unique for name in hop.step.key.columns)
    return general.person and special.person and is_one_each and not special.named


def _only_links(tie: Tie, words: Words) -> bool:
    """Whether a link table's name says no more than which two tables it links."""
    if len(tie.between) > 1 or _role(tie.hops[0]):
        return False
    ends = (words.table(tie.owner.id), words.table(tie.entity.id))
    known = {singular(word) for table in ends for word in table.noun.split()} | LINK_FILLERS
    own = words.table(tie.between[0].id).noun.split()
    return all(word in known or singular(word) in known for word in own)


def _matching(hop: Hop, words: Words) -> Relation:
    """A join that follows no foreign key."""
    if not hop.pairs:
        return Relation(Style.PARTICIPLE, "paired with")
    ours = " and ".join(words.term(Field(hop.source.id, own)) for own, _ in hop.pairs)
    theirs = " and ".join(words.term(Field(hop.destination.id, other)) for _, other in hop.pairs)
    if ours == theirs:
        return Relation(Style.VERB, f"the same {ours} as", "have")
    return Relation(Style.PARTICIPLE, f"matched by {ours} to the {theirs} of")


def _role(hop: Hop) -> str | None:
    return hop.step.key.role if hop.step else None
