"""Runs the readers of binary formats in a process of their own.

A hostile file can then exhaust only that process, which is killed at the time limit. The readers
import nothing from NLProv, so that it starts fast. Each yields messages, tuples that open with
their kind.
"""

from __future__ import annotations

import json
import pickle
import subprocess
import sys
import threading
from collections.abc import Generator
from pathlib import Path
from typing import IO, Any

from nlprov_core.sources.files.job import Job, size

_HERE = Path(__file__).parent
_LONGEST_WAIT = 1_000_000  # seconds; a timer cannot take infinity
_LEAST_MEMORY = 400_000_000
_MEMORY_PER_UNPACKED_BYTE = 3


def messages(job: Job, reader: str, **options: object) -> Generator[tuple[Any, ...], None, None]:
    memory = _LEAST_MEMORY + _MEMORY_PER_UNPACKED_BYTE * job.limits.unpacked_bytes
    seconds = min(job.seconds_left(), _LONGEST_WAIT)
    arguments = json.dumps({"path": str(job.path.resolve()), **options})
    command = [sys.executable, "-P", str(_HERE / "child.py"), str(_HERE / f"{reader}.py")]
    with subprocess.Popen(
        [*command, arguments, str(memory), str(seconds)],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
    ) as child:
        assert child.stdout
        timer = threading.Timer(seconds, child.kill)
        timer.daemon = True
        timer.start()
        try:
            while (message := _receive(child.stdout))[0] != "done":
                job.check_time()
                if message[0] == "refused":
                    raise job.refusal(message[1])
                if message[0] == "exhausted":
                    raise job.refusal(
                        f"needs more than {size(memory)} of memory to read. Delete any stray cells "
                        "far from the table, or save it as CSV."
                    )
                yield message
        finally:
            timer.cancel()
            child.kill()


def _receive(pipe: IO[bytes]) -> tuple[Any, ...]:
    try:
        return tuple(pickle.load(pipe))
    except (EOFError, pickle.UnpicklingError):
        # Native code aborts when it is denied memory.
        return ("exhausted",)
