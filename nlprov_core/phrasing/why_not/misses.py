"""A nearest miss as a sentence: what the suspect has, "but", and what it lacks."""

from __future__ import annotations

from collections.abc import Mapping

from nlprov_core.english.forms import plural
from nlprov_core.phrasing.describe import Describer
from nlprov_core.phrasing.explanation import CHANGED, Explanation
from nlprov_core.phrasing.realize import Writer, capitalized
from nlprov_core.phrasing.relations import joint
from nlprov_core.phrasing.sentences import Speaker
from nlprov_core.phrasing.tree import Phrase, say
from nlprov_core.phrasing.why_not.shortfalls import shortfall
from nlprov_core.phrasing.words import Words
from nlprov_core.provenance.evaluate import Named
from nlprov_core.provenance.grounds import Ground
from nlprov_core.provenance.outline import outline
from nlprov_core.provenance.ties import Tie
from nlprov_core.provenance.why_not.misses import Miss
from nlprov_core.text import Text


def miss_sentence(miss: Miss, words: Words, detail: str | None = None) -> Text:
    """`detail` tells the suspect from its namesakes."""
    ground = miss.ground
    if ground is None:
        return Text.of(CHANGED)
    words = words.within(miss.branch)
    subject = ground.summary.cells[0]
    details = {subject: detail} if detail and isinstance(subject, Named) else {}
    if miss.forbidden:
        had = Explanation(words, [ground], {}, details=details).summary()
        return had + Text.of("The question rules that out.")
    plan = outline(miss.branch, words.catalog, ground.outline.subject.entity.id)
    describer = Describer(words, plan)
    lacks = [_unjoined(tie, ground, words) for tie in miss.joins]
    lacks += [shortfall(seen, describer) for seen in miss.observations]
    return _but(ground, words, details, lacks)


def sentence(*parts: str | Phrase, end: str = ".") -> Text:
    writer = Writer()
    writer.write(say(*parts))
    writer.end(end)
    return capitalized(writer.text())


def clauses(parts: list[Phrase]) -> Phrase:
    """They have commas of their own, so semicolons part them."""
    return say(*(say("; and " * bool(at), part) for at, part in enumerate(parts)))


def partner_noun(tie: Tie, words: Words) -> str:
    noun = joint(tie, words).noun
    return noun if tie.to_one else plural(noun)


def _but(ground: Ground, words: Words, details: Mapping[Named, str], lacks: list[Phrase]) -> Text:
    statement = Speaker(words, ground, details).summary(ground.summary)
    writer = Writer()
    if statement.lead:
        writer.write(statement.lead)
        writer.noun(statement.subject)
    else:
        writer.clause(statement.subject)
    writer.write(say(statement.tail, ", but ", clauses(lacks)))
    writer.end(".")
    return capitalized(writer.text())


def _unjoined(tie: Tie, ground: Ground, words: Words) -> Phrase:
    """ "has no papers", or "none of those papers has a conference"."""
    owner = ground.outline.home(tie.owner.id)
    several = owner is not None and ground.summary.varies(owner)
    step, noun = tie.hops[0].step, words.noun(tie.entity.id)
    if step is None:
        has, have = f"has no matching {noun}", f"have no matching {noun}"
    elif step.key.role and not step.forward and len(tie.hops) == 1:
        has, have = (f"{be} the {step.key.role} of no {noun}" for be in ("is", "are"))
    else:
        has, have = (f"{verb} no {partner_noun(tie, words)}" for verb in ("has", "have"))
    kind = words.noun(tie.owner.id)
    if several:
        return say(f"those {plural(kind)} {have}")
    if owner is ground.outline.subject and owner.term in ground.outline.reading.outputs:
        return say(has)
    return say(f"that {kind} {has}")
