"""What to say when a name fits nothing that could be an answer, or fits several things."""

from __future__ import annotations

from collections.abc import Sequence

from nlprov_core.catalog.model import StoredValue
from nlprov_core.english.forms import plural, with_article
from nlprov_core.phrasing.tree import Phrase, listed, plain, say
from nlprov_core.phrasing.values import count_of, shortened
from nlprov_core.phrasing.words import Words
from nlprov_core.provenance.evaluate import Named
from nlprov_core.provenance.outline import outline
from nlprov_core.provenance.why_not.suspects import MOST_SUSPECTS, Found, Suspect
from nlprov_core.query.reading import Term, Thing, entities_in
from nlprov_core.text import Role, Text

_MOST_PLACES = 2


def suspect_name(suspect: Suspect, words: Words) -> Phrase:
    term = suspect.term
    if not isinstance(term, Thing):
        return say(words.value(term, suspect.key[0], Role.ANSWER))
    label = " ".join(str(part) for part in suspect.label if part is not None)
    noun = words.thing(term.entity, Named(suspect.key, label), Role.ANSWER)
    return say(f"{noun.noun} " * bool(noun.noun), noun.name)


def not_found(name: str, elsewhere: Sequence[StoredValue], words: Words) -> Text:
    term = _asked_for(words)
    called = " called" * (isinstance(term, Thing) and words.table(term.entity).named)
    said = f"The database has no {words.term(term)}{called} “{shortened(name)}”"
    places = list(dict.fromkeys(_place(value, words) for value in elsewhere))[:_MOST_PLACES]
    if not places:
        return Text.of(f"{said}, so it cannot be an answer.")
    return Text.of(f"{said}. That is {plain(listed([say(place) for place in places]))}.")


def several(name: str, found: Found, included: int, words: Words) -> Text:
    count, noun = len(found.suspects), words.term(found.suspects[0].term)
    fits = f"“{shortened(name)}” {'may mean' if found.guessed else 'fits'}"
    asked = found.suspects[0].term in words.reading.identity
    one, many = ("is an answer", "are answers") if asked else ("counts", "count")
    share = f"{included} {many}" if included > 1 else f"{'one' if included else 'none'} {one}"
    if count > MOST_SUSPECTS:
        looked = f"Of the first {MOST_SUSPECTS}, {share}"
        return Text.of(f"{fits} more than {MOST_SUSPECTS} {plural(noun)}. {looked}.")
    return Text.of(f"{fits} {count_of(count, noun)}, of which {share}.")


def _asked_for(words: Words) -> Term:
    reading = words.reading
    shown = (
        t for t in reading.identity if t in (*reading.outputs, *reading.per) and entities_in(t)
    )
    terms = sorted(
        shown, key=lambda term: (not isinstance(term, Thing), term not in reading.outputs)
    )
    return terms[0] if terms else outline(reading, words.catalog).subject.term


def _place(value: StoredValue, words: Words) -> str:
    table = words.catalog.tables[value.table]
    column = value.parts[0][0]
    owner = with_article(table.noun)
    return owner if column in table.label else f"the {table.columns[column].noun} of {owner}"
