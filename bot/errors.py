"""How the command can fail."""

from enum import IntEnum


class StartupError(Exception):
    """The program cannot start. The message is one line: the cause and the fix."""


class Exit(IntEnum):
    OK = 0
    NO_ANSWER = 1  # not understood, refused by the database, or too slow
    SET_UP = 2  # as argparse uses for a wrong flag
    AMBIGUOUS = 3
    INTERRUPTED = 130
