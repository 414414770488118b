"""The training questions, and chat-style rewordings of them."""

from __future__ import annotations

import json
import random
import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

FILES = ("spider-fit", "synonyms-fit")
CHAT = "chat"
_OPENING = re.compile(
    r"^(?:please )?(?:what (?:is|are|were|was)|(?:show|give|tell)(?: me)?|list|find|return|display)"
    r"(?: all)?(?: of)?(?: the)?(?: all)? ",
    re.IGNORECASE,
)
_NAMES_OF = re.compile(
    r"^(?:distinct |different )?(?:names?|titles?|first (?:names? )?and last names?|full names?) "
    r"(?:of|for) (?:all )?(?:of )?(?:the |those )?(?:all )?",
    re.IGNORECASE,
)
_WHICH = re.compile(r"^(\w+(?: \w+)?) (?:that|who|which) (?=\w)")
_QUOTES = re.compile(r"""(?<!\w)["']([^"']+)["'](?!\w)""")


@dataclass(frozen=True)
class Case:
    question: str
    sql: str
    origin: str


def load_cases(questions: Path, seed: int) -> dict[str, list[Case]]:
    """By database."""
    chance = random.Random(seed)
    found: defaultdict[str, dict[str, Case]] = defaultdict(dict)
    for name in FILES:
        for line in (questions / f"{name}.jsonl").read_text(encoding="utf-8").splitlines():
            row = json.loads(line)
            if row["question"] in found[row["db"]]:
                continue
            found[row["db"]][row["question"]] = Case(row["question"], row["sql"], name)
            if chat := _as_chat(row["question"], chance):
                found[row["db"]].setdefault(chat, Case(chat, row["sql"], CHAT))
    return {db: list(cases.values()) for db, cases in found.items()}


def _as_chat(question: str, chance: random.Random) -> str | None:
    """People in a chat leave out openings, quotation marks, capitals and "the names of"."""
    text = question.strip().rstrip("?. ")
    if re.search(r"[?.] ", text):
        return None
    bare = _OPENING.sub("", text)
    things = _NAMES_OF.sub("", bare)
    if things == bare and chance.random() > 0.25:
        return None
    if things != bare and chance.random() < 0.5:
        things = _WHICH.sub(r"which \1 ", things)
    if bare != text and chance.random() < 0.2 and not things.startswith("which"):
        things = f"{chance.choice(('show', 'list', 'show me', 'return the', 'all'))} {things}"
    things = _QUOTES.sub(r"\1", things) if chance.random() < 0.85 else things
    return things.lower() if chance.random() < 0.6 else things
