"""Keys as text that can be stored: of an answer, or of the way to one of its branches.

>>> dump_keys([(4,), ("a", b"b")])
'1[[4],["a",{"bytes":"62"}]]'
>>> load_keys(_)
[(4,), ('a', b'b')]
"""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any
from uuid import UUID

from nlprov_core.errors import NLProvError
from nlprov_core.provenance.evaluate import Key

_VERSION = "1"
_READERS: dict[str, Callable[[str], object]] = {
    "bytes": bytes.fromhex,
    "Decimal": Decimal,
    "date": date.fromisoformat,
    "datetime": datetime.fromisoformat,
    "time": time.fromisoformat,
    "UUID": UUID,
    "str": str,
}


def dump_keys(keys: Iterable[Key]) -> str:
    return _VERSION + json.dumps(list(keys), separators=(",", ":"), default=_tagged)


def load_keys(text: str) -> list[Key]:
    try:
        keys = json.loads(text[1:], object_hook=_untagged) if text[:1] == _VERSION else None
        if isinstance(keys, list) and all(map(_is_key, keys)):
            return [tuple(key) for key in keys]
    except (ValueError, KeyError, TypeError, ArithmeticError, RecursionError):
        pass
    raise NLProvError("That is not a key that this version made. Ask the question again.")


def _is_key(key: object) -> bool:
    return isinstance(key, list) and not any(isinstance(part, list) for part in key)


def _tagged(value: object) -> dict[str, str]:
    if isinstance(value, bytes | memoryview):
        return {"bytes": value.hex()}
    name = type(value).__name__
    return {name if name in _READERS else "str": str(value)}


def _untagged(tagged: dict[str, Any]) -> object:
    ((name, text),) = tagged.items()
    return _READERS[name](text)
