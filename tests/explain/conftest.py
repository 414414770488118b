import sqlite3
from contextlib import ExitStack, closing
from itertools import count

import pytest

from nlprov_core import Engine


@pytest.fixture(scope="session")
def paper():
    with Engine.open("paper") as engine:
        yield engine


@pytest.fixture(scope="session")
def demo():
    with Engine.open("demo") as engine:
        yield engine


@pytest.fixture
def build(tmp_path):
    """Makes a database from a script, and gives an Engine on it with a plain connection."""
    numbers = count()
    with ExitStack() as stack:

        def build(script, vocabulary=None, **options):
            path = tmp_path / f"{next(numbers)}.sqlite"
            connection = stack.enter_context(closing(sqlite3.connect(path)))
            connection.executescript(f"BEGIN; {script}; COMMIT;")
            return stack.enter_context(Engine.open(path, vocabulary, **options)), connection

        yield build
