"""`nlprov inspect`: what was made of the schema, shown and written as a vocabulary."""

from __future__ import annotations

import shlex
from pathlib import Path

from bot.console import show
from bot.conversation.replies import BLANK
from bot.errors import StartupError
from bot.opening import open_engine
from bot.settings import Settings, short_name
from nlprov_core.catalog import describe_catalog, vocabulary_text
from nlprov_core.text import Text


def inspect(settings: Settings, output: str | None) -> None:
    with open_engine(settings) as engine:
        description, vocabulary = describe_catalog(engine.catalog), vocabulary_text(engine.catalog)
    if output == "-":
        print(vocabulary, end="")
        return
    show(description + BLANK)
    path = Path(output or f"{short_name(settings.default_database.db)}.vocabulary.toml")
    try:
        with path.open("x", encoding="utf-8") as file:  # never over someone's edits
            file.write(vocabulary)
    except FileExistsError:
        exists = f"{path} exists, so I left it as it is. Name a new file with --output."
        if output:
            raise StartupError(exists) from None
        show(Text.of(exists))
    except OSError as error:
        problem = f"Cannot write {path}: {error.strerror}. Name another file with --output."
        raise StartupError(problem) from None
    else:
        show(Text.of(f"Wrote {path}. Edit it, then add --vocabulary {shlex.quote(str(path))}"))
