"""Says what an answer depends on, and what it does not."""

from __future__ import annotations

from collections.abc import Sequence

from nlprov_core.catalog.model import Kind
from nlprov_core.phrasing.tree import Phrase, listed, say
from nlprov_core.phrasing.values import count_of, number, yes_or_no
from nlprov_core.phrasing.words import Words
from nlprov_core.provenance.essentials import Essential, essentials
from nlprov_core.provenance.evaluate import Named
from nlprov_core.provenance.grounds import Ground
from nlprov_core.query.reading import Among, Lookup, leaves_of
from nlprov_core.query.walk import find_all
from nlprov_core.text import Role, Run, Text


def dependence(name: str, grounds: Sequence[Ground], words: Words) -> Text:
    answer = Run(name, Role.ANSWER)
    needed = essentials(grounds)
    ways = sum(ground.summary.support for ground in grounds)
    if needed:
        text = Text.of(answer, " depends on ", *listed([_named(e, words) for e in needed]), ".")
        if ways > 1:
            each = "It is" if len(needed) == 1 else "Each is"
            text += Text.of(f"{each} in all {number(ways)} of the ways that lead to this answer.")
    elif ways > 1:
        text = Text.of(
            answer, f" depends on no one thing: the {number(ways)} ways that lead to it share none."
        )
    else:
        text = Text.of(answer, " depends only on its own row." if ways else " rests on no rows.")
    if spare := _spread(grounds, needed, words):
        text += Text.of("The rest is spread over ", *listed(spare), ".")
    return text + _caveats(words)


def _named(essential: Essential, words: Words) -> Phrase:
    variable, cell = essential.variable, essential.cell
    column = None if variable.is_thing else words.column(variable.term)
    if column and column.kind is Kind.FLAG:
        return say(f"“{column.noun}” being ", Run(yes_or_no(cell, column), Role.VALUE))
    if not isinstance(cell, Named):
        return say(f"the {words.term(variable.term)} ", words.value(variable.term, cell))
    thing = words.thing(variable.entity.id, cell)
    return say(f"{thing.noun} " if thing.noun else f"the {thing.kind} ", thing.name)


def _spread(grounds: Sequence[Ground], needed: Sequence[Essential], words: Words) -> list[Phrase]:
    if len(grounds) != 1 or not grounds[0].summary.cells:
        return []
    plan, summary = grounds[0].outline, grounds[0].summary
    tables = {
        essential.variable.entity.table for essential in needed if essential.variable.is_thing
    }
    return [
        say(count_of(summary.count(variable), words.noun(variable.entity.id)))
        for variable in plan.variables
        if variable.is_thing and summary.count(variable) > 1
        if not plan.table(variable).is_link and variable.entity.table not in tables
    ]


def _caveats(words: Words) -> Text:
    """Assignments do not show what an absence, a threshold or a rank depends on."""
    reading = words.reading
    tests = leaves_of(reading.conditions)
    if reading.having or reading.limit is not None or find_all(reading, Lookup):
        return Text.of("It could also drop out if the numbers changed. Try “what if …”.")
    if any(isinstance(test, Among) and test.negated for test in tests):
        return Text.of("It also depends on something being absent, which no row can show.")
    return Text(())
