"""Decides which columns nobody may see."""

from __future__ import annotations

import re
from collections.abc import Mapping

from nlprov_core.catalog.profile import Profile
from nlprov_core.catalog.reflect import DeclaredTable
from nlprov_core.catalog.split_names import split_name
from nlprov_core.catalog.vocabulary import TableEntry
from nlprov_core.catalog.words.hints import (
    COUNT_WORDS,
    SECRET_ANYWHERE,
    SECRET_BESIDE_USERS,
    SECRET_CONTENTS,
    SECRET_ENDINGS,
    SECRET_WRAPPERS,
)
from nlprov_core.english.forms import singular

BY_OWNER = "hidden by the vocabulary"
SECRET = "looks secret"
BINARY = "binary"

# Password hashes in crypt's and Django's forms, JSON web tokens and private keys.
_SECRET_VALUE = re.compile(
    r"\$(?:2[abxy]|argon2\w*|scrypt|pbkdf2[\w-]*|[156y])\$.{16}|pbkdf2[_:]sha\d+[$:]"
    r"|eyJ[\w-]{8,}\.[\w-]{8,}\.|-----BEGIN [A-Z ]*PRIVATE KEY"
)
_SAMPLE = 50


def hidden_columns(table: DeclaredTable, entry: TableEntry) -> dict[str, str]:
    """The columns that are never even read, each with the reason."""
    nouns = [" ".join(split_name(name)) for name in (table.name, *table.columns)]
    holds_logins = any(word in noun for noun in nouns for word in ("user", "login", "password"))
    hidden = {name: SECRET for name in table.columns if _looks_secret(name, holds_logins)}
    if _looks_secret(singular(nouns[0]), holds_logins=False):
        hidden |= {name: SECRET for name in table.columns if name.lower() in SECRET_CONTENTS}
    for name, column in entry.columns.items():
        if column.hidden:
            hidden[name] = BY_OWNER
        elif column.hidden is False:
            hidden.pop(name, None)
    return hidden


def hidden_by_contents(
    table: DeclaredTable, entry: TableEntry, profiles: Mapping[str, Profile]
) -> dict[str, str]:
    """Pictures, files, and secrets under a harmless name. Keys stay, because joins need them."""
    kept = {*table.primary_key, *(name for key in table.foreign_keys for name in key.columns)}
    kept |= {name for name, column in entry.columns.items() if column.hidden is False}
    return {
        name: BINARY if found.binary else SECRET
        for name, found in profiles.items()
        if name not in kept and (found.binary or _holds_secrets(found))
    }


def _holds_secrets(profile: Profile) -> bool:
    return any(isinstance(v, str) and _SECRET_VALUE.match(v) for v in profile.values[:_SAMPLE])


def _looks_secret(name: str, holds_logins: bool) -> bool:
    """
    >>> [_looks_secret(name, False) for name in ("PasswordHash", "api_key", "token_count", "salt")]
    [True, True, False, False]
    """
    words = tuple(word for word in split_name(name) if not word.isdigit())
    if any(secret in "".join(words) for secret in SECRET_ANYWHERE):
        return True
    if not words or words[0] in COUNT_WORDS:
        return False
    if holds_logins and words[-1] in SECRET_BESIDE_USERS:
        return True
    noun = " ".join(("", *(word for word in words if word not in SECRET_WRAPPERS)))
    return any(noun.endswith(f" {ending}") for ending in SECRET_ENDINGS)
