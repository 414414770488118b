"""The reading process: child.py READER ARGUMENTS BYTES SECONDS."""

from __future__ import annotations

import json
import pickle
import runpy
import sys
from collections.abc import Iterator
from contextlib import suppress


def _restrict(memory: int, seconds: float) -> None:
    if sys.platform != "win32":
        import resource

        # The limit on processor time ends a reader whose parent was killed.
        for kind, limit in (
            (resource.RLIMIT_CORE, 0),
            (resource.RLIMIT_AS, memory),
            (resource.RLIMIT_CPU, int(seconds) + 2),
        ):
            with suppress(ValueError, OSError, OverflowError):  # not every system has each
                resource.setrlimit(kind, (limit, limit))


def _messages(reader: str, arguments: str) -> Iterator[tuple[object, ...]]:
    try:
        yield from runpy.run_path(reader)["read"](**json.loads(arguments))
        yield ("done",)
    except MemoryError:
        yield ("exhausted",)
    except ImportError as error:
        yield "refused", f"needs the package {error.name}. Install NLProv again."
    except GeneratorExit:
        raise
    except BaseException:  # a panic in a native reader is not an Exception
        yield "refused", "is damaged. Open it in the program that made it, and save a new copy."


def main(reader: str, arguments: str, memory: str, seconds: str) -> None:
    _restrict(int(memory), float(seconds))
    for message in _messages(reader, arguments):
        pickle.dump(message, sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    main(*sys.argv[1:])
