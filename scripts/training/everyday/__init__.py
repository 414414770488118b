"""Makes up short, everyday questions on a database, each with its SQL.

Spider's questions are long and name every column. People in a chat write "german customers".
"""

from __future__ import annotations

import random
import re
import sqlite3
from contextlib import suppress

from nlprov_core.catalog import Catalog
from scripts.training.cases import Case
from scripts.training.everyday.patterns import PATTERNS
from scripts.training.everyday.scene import Scene, Unfit

EVERYDAY = "everyday"
MOST_QUESTIONS = 45
TRIES = 4
_OPENINGS = ("show ", "list ", "show me ", "return the ", "find the ", "list all ", "give me the ")
_ASKS = re.compile(r"(wh|how|is |are )")


def everyday_cases(catalog: Catalog, db: sqlite3.Connection, chance: random.Random) -> list[Case]:
    cases: dict[str, Case] = {}
    for wordings, select in chance.sample(PATTERNS, len(PATTERNS)):
        for _ in range(TRIES):
            with suppress(Unfit, sqlite3.Error):
                scene = Scene(catalog, db, chance)
                question = chance.choice(wordings.split("; ")).format_map(scene)
                sql = scene.sql(select)
                if any(db.execute(sql).fetchone() or ()):
                    cases[question] = Case(_as_typed(question, chance), sql, EVERYDAY)
                    break
    return list(cases.values())[:MOST_QUESTIONS]


def _as_typed(question: str, chance: random.Random) -> str:
    if _ASKS.match(question):
        question += chance.choice(("", "?"))
    elif chance.random() < 0.4:
        question = chance.choice(_OPENINGS) + question.removeprefix("the ")
    return question.lower() if chance.random() < 0.4 else question
