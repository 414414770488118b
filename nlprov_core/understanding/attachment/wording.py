"""Finds the words of the question that sentences may reuse. A verb must be grounded first."""

from __future__ import annotations

from collections.abc import Sequence

from nlprov_core.catalog.model import Kind, Path
from nlprov_core.english.forms import conjugate
from nlprov_core.query.reading import Entity, Form, Link, Wording
from nlprov_core.understanding.attachment.evidence import Evidence, backward
from nlprov_core.understanding.attachment.graph import Node
from nlprov_core.understanding.attachment.items import Item
from nlprov_core.understanding.lexicon.function_words import BE, HAVE, PREPOSITIONS, RELATIVES
from nlprov_core.understanding.lexicon.scales import PLACES
from nlprov_core.understanding.lexicon.verbs import DATING, DWELLING, LIGHT
from nlprov_core.understanding.meaning import Job
from nlprov_core.understanding.mentions.relatedness import Tie
from nlprov_core.understanding.mentions.words import Word, WordClass

_TIME_WORDS = frozenset({"before", "after", "since", "between"})
_PLAIN_PREPOSITIONS = frozenset({"in", "from", "by", "at", "on"})


class Worder:
    def __init__(self, evidence: Evidence, items: Sequence[Item]) -> None:
        self._links = evidence.links
        self._question = evidence.question
        self._taken = {i for item in items if not item.is_verb for i in range(item.start, item.end)}
        self._modifiers = {i.end: i.start for i in items if i.modifies and not i.use.modifier}

    def entity(self, node: Node, link: Link | None, root: Node) -> Entity:
        item = node.named_by
        if item is None:
            return Entity(
                node.id, node.table, link, bridge=link is not None and not _is_shared(node)
            )
        naming = next((i for i in node.items if _names_table(i)), item)
        span = self._question.span(naming.use.start, naming.use.end)
        noun = naming.use.noun if _names_table(naming) else None
        wording = None
        if link is not None:
            above = [root, *(n for _, n in root.route(node)[:-1])]
            owner = next((n for n in reversed(above) if n.named_by), root)
            is_direct = not any(_is_shared(between) for _, between in owner.route(node))
            wording = self._of_link(owner, node, naming) if is_direct else None
        return Entity(node.id, node.table, link, noun=noun, wording=wording, span=span)

    def of_test(self, item: Item, node: Node | None) -> Wording | None:
        ref = item.act.ref
        if ref is None or ref.column is None or node is None or item.modifies:
            return None
        column = self._links.catalog.column(ref.table, ref.column)
        if node.named_by is item and ref.column in self._links.catalog.tables[ref.table].label:
            return None  # the words before it belong to the join
        gap, nouns = self._before(item.start), self._links.words_of_column(ref.table, ref.column)
        preposition = _preposition(gap)
        is_event = not self._links.catalog.tables[ref.table].named and node.id > 0
        for word in gap:
            if is_event and self._links.is_record_of(word, ref.table):
                continue  # it is the customer who rented, and not the rental
            ties = self._links.relatedness.ties(word.stem) if _is_verb(word) else {}
            dates = word.verb in DATING and column.kind in (Kind.DATE, Kind.YEAR)
            dwells = word.verb in DWELLING and bool(nouns & PLACES)
            if _is_verb(word) and (
                dates or dwells or any(ties.get(noun, Tie.NEAR) <= Tie.VERB for noun in nouns)
            ):
                return self._of_verb(word, gap, preposition, passive=dates or None)
        if preposition in ("in", "from", "at") and nouns & PLACES:
            return Wording(Form.PREPOSITION, preposition=preposition)
        return None

    def _of_link(self, owner: Node, node: Node, item: Item) -> Wording | None:
        path = owner.path(node)
        if item.owns:
            return Wording(Form.OF)
        if (item.modifies and not item.use.modifier) or (
            item.use.modifier and item.act.job is Job.TEST
        ):
            return Wording(Form.COMPOUND)
        ref = item.act.ref
        if ref and ref.column and ref.column not in self._links.catalog.tables[ref.table].label:
            return None  # the words before a detail belong to it, and not to the join
        nouns = [other for other in node.items if not other.is_verb]
        start = min(other.start for other in nouns if other.end >= item.start - 1)
        while start in self._modifiers:
            start = self._modifiers[start]
        if any(other.end == start for other in nouns) or owner.named_by is None:
            return None
        gap, after = self._before(start), self._after(max(i.end for i in nouns))
        if start < owner.named_by.start:
            return None
        if any(word.lower in ("but", "and") for word in gap) and not any(map(_is_verb, gap)):
            # "bought Jazz but not Rock" leaves the verb to be understood.
            earlier = self._after(owner.named_by.end)
            if any(map(_is_verb, earlier)) and _preposition(earlier) != _preposition(gap):
                return None
            gap = [*earlier, *gap] if earlier != gap else gap
        preposition = _preposition(gap)
        if any(self._is_noun(word) for word in gap):
            return None
        for word in filter(_is_verb, gap):
            if self._links.grounds(word, path):
                return self._of_link_verb(word, gap, preposition, path)
        if not any(word.lower in PREPOSITIONS for word in gap[-2:]):
            for word in filter(_is_verb, after[:3]):
                if (
                    self._links.grounds(word, path)
                    and self._is_subject(word, path, default=False) is False
                ):
                    past = _is_past(word) or any(w.lower == "did" for w in gap)
                    trailing = _preposition(after) if after[-1].index >= self._last_word() else None
                    return Wording(Form.OBJECT, word.verb, past, trailing)
        if any(_is_verb(word) and word.verb not in LIGHT for word in gap):
            return None
        if preposition == "of":
            return Wording(Form.OF)
        if preposition in _PLAIN_PREPOSITIONS:
            return Wording(Form.PREPOSITION, preposition=preposition)
        is_owned = any(word.lower in HAVE or word.lower == "with" for word in gap)
        return Wording(Form.HAVE) if is_owned else None

    def _is_noun(self, word: Word) -> bool:
        """An unread noun may own the preposition after it: "by *authors* from TAU"."""
        tables = self._links.catalog.tables
        is_table = any(word.stem in self._links.words_of_table(name) for name in tables)
        return word.kind is WordClass.CONTENT and (is_table or word.verb is None)

    def _of_link_verb(
        self, word: Word, gap: Sequence[Word], preposition: str | None, path: Path
    ) -> Wording | None:
        if word.verb == "spend":
            return None  # it is money that is spent, and not the invoices
        verbs = self._links.verbs_along(path)
        if any((v.verb, v.path, v.preposition) == (word.verb, path, None) for v in verbs):
            preposition = preposition if preposition == "by" else None  # it takes a plain object
        wording = self._of_verb(word, gap, preposition)
        is_subject = self._is_subject(word, path, default=wording.form is Form.ACTIVE)
        if is_subject and wording.form is Form.PASSIVE and preposition != "by":
            is_said = any(v.passive for v in self._links.verbs_along(path) if v.verb == word.verb)
            return wording if is_said else self._of_verb(word, gap, preposition, passive=False)
        # Words that run against the link's own direction would make a false sentence.
        return wording if is_subject == (wording.form is Form.ACTIVE) else None

    def _is_subject(self, word: Word, path: Path, default: bool) -> bool:
        """Whether the start of the path is the one who does it."""
        for verb in self._links.verbs_along(path):
            if verb.verb == word.verb:
                if verb.path[0] in path:
                    return True
                if verb.path[0] in backward(path):
                    return False
        return default

    def _of_verb(
        self, word: Word, gap: Sequence[Word], preposition: str | None, passive: bool | None = None
    ) -> Wording:
        assert word.verb is not None
        earlier = {w.lower for w in gap if w.index < word.index}
        is_followed = self._question.lower(word.index + 1) in PREPOSITIONS | _TIME_WORDS
        if passive is None:
            is_participle = word.lower == conjugate(word.verb, "VBN")
            # "employees hired in 2002" were hired, but "which actors played in it" played.
            is_main = self._question.lower(0) in ("which", "what", "who", "how")
            is_main = is_main and not any(w.lower in BE for w in self._question.words[: word.index])
            is_reduced = is_followed and not is_main and not earlier & (RELATIVES | HAVE)
            passive = is_participle and (bool(earlier & BE) or preposition == "by" or is_reduced)
        past = _is_past(word) or "did" in earlier
        span = self._question.span(word.index, word.index + 1)
        return Wording(Form.PASSIVE if passive else Form.ACTIVE, word.verb, past, preposition, span)

    def _before(self, start: int) -> Sequence[Word]:
        first = start
        while first > 0 and first - 1 not in self._taken:
            first -= 1
        return self._question.words[first:start]

    def _after(self, end: int) -> Sequence[Word]:
        last = end
        while last < len(self._question.words) and last not in self._taken:
            last += 1
        return self._question.words[end:last]

    def _last_word(self) -> int:
        return len(self._question.words) - 1


def _is_shared(node: Node) -> bool:
    """The papers between two co-authors are the evidence, though the question never names them."""
    return len(node.edges) == 2 and node.edges[0][0] == node.edges[1][0] and not node.items


def _names_table(item: Item) -> bool:
    return item.act.ref is not None and item.act.ref.column is None and not item.is_verb


def _is_verb(word: Word) -> bool:
    return word.verb is not None and word.kind in (
        WordClass.VERB,
        WordClass.CONTENT,
        WordClass.FILLER,
    )


def _is_past(word: Word) -> bool:
    verb = word.verb or ""
    return word.lower != verb and word.lower in (conjugate(verb, "VBD"), conjugate(verb, "VBN"))


def _preposition(gap: Sequence[Word]) -> str | None:
    return next((word.lower for word in reversed(gap) if word.lower in PREPOSITIONS), None)
