"""The question's tokens, with what any dictionary says of them."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from functools import cache

import spacy
from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import compile_infix_regex

from nlprov_core.english.forms import lemmas, singular
from nlprov_core.query.reading import Span
from nlprov_core.understanding.lexicon.function_words import (
    FILLER_NOUNS,
    FILLERS,
    FUNCTION_WORDS,
    NEGATING_PAIRS,
    NEGATIONS,
    REQUEST_OPENINGS,
)

_STRAIGHT = str.maketrans("“”„«»‘’`\n\r\t\u00a0", '"""""\'\'\'    ')
_QUOTED = re.compile(r"""(?<!\w)(?:"([^"]+)"|'(.+?)'(?!\w))""")


class WordClass(StrEnum):
    FUNCTION = "function"
    FILLER = "filler"
    NEGATION = "negation"
    NUMBER = "number"
    QUOTED = "quoted"
    PROPER = "proper"  # capitalized in mid-sentence
    VERB = "verb"  # cannot be a noun
    CONTENT = "content"


# Words whose class depends on the next one.
_PAIRS = dict.fromkeys(NEGATING_PAIRS, WordClass.NEGATION) | {("not", "only"): WordClass.FUNCTION}


@dataclass(frozen=True, slots=True)
class Word:
    index: int
    start: int
    end: int
    text: str
    lower: str
    stem: str  # the singular
    verb: str | None  # its lemma, if it can be a verb
    kind: WordClass
    sentence: int

    @property
    def is_plural(self) -> bool:
        return self.stem != self.lower


@dataclass(frozen=True)
class Question:
    text: str
    words: tuple[Word, ...]
    quotes: tuple[tuple[int, int], ...]  # word ranges, without the marks

    def span(self, start: int, end: int) -> Span:
        """The characters of a range of words."""
        first, last = self.words[start].start, self.words[end - 1].end
        return Span(first, last, self.text[first:last])

    def lower(self, index: int) -> str:
        """A word, or a mark for either edge of the question."""
        return self.words[index].lower if 0 <= index < len(self.words) else "|"


@cache
def blank_pipeline() -> Language:
    """A tokenizer that also splits names of columns and comparisons: unit_price>20."""
    nlp = spacy.blank("en")
    extra = [r"_", r"[<>=]+", r"(?<=[^\W\d])[,/?]", r"[\"()]"]
    infixes = compile_infix_regex([*(nlp.Defaults.infixes or ()), *extra])
    tokenizer = nlp.tokenizer
    assert isinstance(tokenizer, spacy.tokenizer.Tokenizer)
    tokenizer.infix_finditer = infixes.finditer
    # spaCy reads these as "I'd", "we'll" and the like; here they are names of things.
    contractions = {"id", "Id", "wed", "Wed", "shell", "Shell", "ill", "hes", "im", "Im"}
    tokenizer.rules = {k: v for k, v in tokenizer.rules.items() if k not in contractions}
    return nlp


def tidy(text: str) -> str:
    """Straight quotes and plain spaces, with every character where it was."""
    return text.translate(_STRAIGHT)


def read_words(doc: Doc, is_stored: Callable[[str], bool] = lambda _: False) -> Question:
    """`is_stored` tells when a word like "database" is a value, and not idle talk."""
    quoted = [match.span(match.lastindex or 0) for match in _QUOTED.finditer(doc.text)]
    words: list[Word] = []
    sentence, opens_sentence = 0, True
    for token in doc:
        if token.is_space:
            continue
        start, end = token.idx, token.idx + len(token)
        in_quotes = any(left <= start and end <= right + 1 > start + 1 for left, right in quoted)
        lower = {"nt": "n't"}.get(token.lower_, token.lower_)
        verbs = lemmas(lower).get("VERB")
        kind = WordClass.QUOTED if in_quotes else _classify(token.text, lower, opens_sentence)
        if kind is not WordClass.QUOTED:
            kind = _PAIRS.get((lower, doc[token.i + 1 : token.i + 2].text.lower()), kind)
        if kind is WordClass.FILLER and _may_name(lower, words) and is_stored(lower):
            kind = WordClass.CONTENT
        verb = verbs[0] if verbs else None
        words.append(
            Word(len(words), start, end, token.text, lower, singular(lower), verb, kind, sentence)
        )
        opens_sentence = lower in ".?!" and not in_quotes
        sentence += opens_sentence
    ranges = ([w.index for w in words if left <= w.start < right] for left, right in quoted)
    return Question(doc.text, tuple(words), tuple((r[0], r[-1] + 1) for r in ranges if r))


def _may_name(lower: str, earlier: list[Word]) -> bool:
    before = earlier[-1].lower if earlier else "."
    is_noun = singular(lower) in FILLER_NOUNS
    return is_noun and before not in REQUEST_OPENINGS and before not in (".", "?", "this", "our")


def _classify(text: str, lower: str, opens_sentence: bool) -> WordClass:
    if lower in NEGATIONS:
        return WordClass.NEGATION
    if any(character.isdigit() for character in lower):
        return WordClass.NUMBER
    if lower in FUNCTION_WORDS or not any(c.isalnum() or c in "<>=≤≥≠" for c in lower):
        return WordClass.FUNCTION
    if lower in FILLERS or singular(lower) in FILLERS:
        return WordClass.FILLER
    if text[0].isupper() and not opens_sentence:
        return WordClass.PROPER
    forms = lemmas(lower)
    inflected = lower.endswith(("ed", "ing")) and "VERB" in forms
    if inflected or ("VERB" in forms and "NOUN" not in forms and "ADJ" not in forms):
        return WordClass.VERB
    return WordClass.CONTENT
