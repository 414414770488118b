"""An optional language model, asked for SQL when the built-in parser gives up.

It is sent the question, the visible schema and the stored values that the question names. Its
SQL is lifted like any other, so the text that it writes neither runs nor reaches a person.
"""

from __future__ import annotations

import json
import logging
import re
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import islice

import httpx

from nlprov_core.catalog import Catalog
from nlprov_core.catalog.model import Column, StoredValue
from nlprov_core.errors import NotUnderstood, SetupError
from nlprov_core.query.reading import Reading
from nlprov_core.understanding.lexicon.function_words import (
    CONJUNCTIONS,
    DETERMINERS,
    FILLERS,
    FUNCTION_WORDS,
)
from nlprov_core.understanding.lexicon.verbs import CHANGES

_NOTE = (
    "I could not read this question myself, so a language model ({model}) wrote the query. "
    "Check that it asks what you meant."
)
_INSTRUCTIONS = """\
Translate the user's question into one SQLite SELECT statement over the schema below.
Use only these tables and columns, and no window functions. Select only what is asked for.
Reply with the statement alone. If the question asks to change anything, or the schema cannot \
answer all of it, reply NONE.
"""
_LONGEST_QUESTION = 1000
_MOST_VALUES = 30
_MOST_BYTES = 1_000_000
_WORD = re.compile(r"'?\w+|[.?!;:,]")
_CLAUSE_BREAKS = CONJUNCTIONS | set(".?!:")
_THINKING = re.compile(r"<think>.*</think>", re.DOTALL)
_FENCED = re.compile(r"```(?:[A-Za-z]*\n)?(.*?)```", re.DOTALL)

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Translator:
    """`url` is the base of an OpenAI-compatible API, such as http://localhost:11434/v1."""

    url: str = field(repr=False)  # it may hold a password
    model: str
    api_key: str | None = field(default=None, repr=False)
    timeout: float = 20.0  # seconds

    def __post_init__(self) -> None:
        try:
            address = httpx.URL(self.url)
        except httpx.InvalidURL:
            address = httpx.URL()
        if address.scheme not in ("http", "https") or not address.host:
            raise SetupError("The translator's URL must start with http:// or https:// and a host.")
        if not self.model.strip() or self.timeout <= 0:
            raise SetupError("The translator needs a model's name, and a timeout above 0 seconds.")
        if self.api_key and not (self.api_key.isascii() and self.api_key.isprintable()):
            raise SetupError(
                "The translator's API key has a character that no key has. Copy it again."
            )

    def translate(
        self, question: str, catalog: Catalog, values: Iterable[StoredValue] = ()
    ) -> Reading | None:
        """None if the model fails, declines, or writes anything but one liftable SELECT."""
        # Imported here so that setting a translator up loads neither spaCy nor sqlglot.
        from nlprov_core.query.from_sql import lift
        from nlprov_core.understanding.mapper import map_words

        if not question.strip() or len(question) > _LONGEST_QUESTION or _asks_for_change(question):
            return None
        try:
            reading = lift(_sql_in(self._complete(_prompt(catalog, values), question)), catalog)
        except httpx.HTTPStatusError as error:
            _log.warning("The translator replied with status %s.", error.response.status_code)
        except httpx.HTTPError as error:
            _log.warning("The translator gave no reply (%s).", type(error).__name__)
        except (ValueError, LookupError, TypeError, RecursionError):
            _log.warning("The translator's reply was not a chat completion.")
        except NotUnderstood:
            _log.info("The translator gave no SQL that can be explained.")
        else:
            reading = map_words(question, reading, catalog)
            return replace(reading, notes=(_NOTE.format(model=self.model), *reading.notes))
        return None

    def _complete(self, prompt: str, question: str) -> str:
        messages = [{"role": "system", "content": prompt}, {"role": "user", "content": question}]
        headers = {"Content-Type": "application/json"}
        if self.api_key:
            headers["Authorization"] = f"Bearer {self.api_key}"
        base = httpx.URL(self.url)
        path = base.path.rstrip("/").removesuffix("/chat/completions") + "/chat/completions"
        deadline = time.monotonic() + self.timeout
        body = b""
        with httpx.stream(
            "POST",
            base.copy_with(path=path),
            content=json.dumps({"model": self.model, "messages": messages}),
            headers=headers,
            timeout=self.timeout,
        ) as response:
            response.raise_for_status()
            for chunk in response.iter_bytes():
                body += chunk
                # The client's own limit holds for each read, so a slow trickle would outlast it.
                if time.monotonic() > deadline:
                    raise httpx.ReadTimeout("too slow")
                if len(body) > _MOST_BYTES:
                    raise ValueError("too long")
        content: str = json.loads(body)["choices"][0]["message"]["content"]
        return content


def _asks_for_change(question: str) -> bool:
    """A model would answer "delete old invoices" with a SELECT, which would look like success."""
    opens_clause = True
    for word in _WORD.findall(question.lower()):
        if opens_clause and word in CHANGES:
            return True
        is_idle = word in FUNCTION_WORDS | FILLERS and word not in DETERMINERS
        opens_clause = word in _CLAUSE_BREAKS or (opens_clause and is_idle)
    return False


def _prompt(catalog: Catalog, values: Iterable[StoredValue]) -> str:
    matched = dict.fromkeys(
        f"{_name(value.table)}.{_name(column)} = '{spelling.replace(chr(39), chr(39) * 2)}'"
        for value in values
        for column, spellings in value.parts
        for spelling in map(str, spellings)
    )
    lines = [_INSTRUCTIONS, *_schema(catalog)]
    if matched:
        lines += ["", "Stored values that the question may mean:", *islice(matched, _MOST_VALUES)]
    return "\n".join(lines)


def _schema(catalog: Catalog) -> Iterator[str]:
    for table in catalog.tables.values():
        parts = [f"{_name(column.name)} {_kind(column)}" for column in table.columns.values()]
        if set(table.key) <= set(table.columns):
            parts.append(f"PRIMARY KEY ({_names(table.key)})")
        parts += (
            f"FOREIGN KEY ({_names(key.columns)}) "
            f"REFERENCES {_name(key.target)} ({_names(key.target_columns)})"
            for key in catalog.foreign_keys
            if key.table == table.name
        )
        yield f"CREATE TABLE {_name(table.name)} ({', '.join(parts)}); -- {table.noun}"


def _kind(column: Column) -> str:
    hints = [column.unit, column.stored_as_text and "stored as text", column.date_format]
    said = ", ".join(hint for hint in hints if isinstance(hint, str))
    return column.kind.upper() + f" /* {said} */" * bool(said)


def _name(name: str) -> str:
    return name if name.isidentifier() else '"' + name.replace('"', '""') + '"'


def _names(names: Iterable[str]) -> str:
    return ", ".join(map(_name, names))


def _sql_in(reply: str) -> str:
    reply = _THINKING.sub("", reply)
    return "\n;\n".join(_FENCED.findall(reply)) or reply
