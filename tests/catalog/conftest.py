import sqlite3
from contextlib import ExitStack, closing
from itertools import count

import pytest

from nlprov_core.catalog import load_catalog
from nlprov_core.sources import open_source


@pytest.fixture
def catalog_of(tmp_path):
    """Gives the catalog of a database built by an SQL script, with a vocabulary as TOML text."""
    numbers = count()

    def load(script, vocabulary=None):
        path = tmp_path / f"{next(numbers)}.sqlite"
        with closing(sqlite3.connect(path)) as connection:
            connection.executescript(script)
        if vocabulary is not None:
            path.with_suffix(".toml").write_text(vocabulary, encoding="utf-8")
        source = sources.enter_context(open_source(path))
        return load_catalog(source, None if vocabulary is None else path.with_suffix(".toml"))

    with ExitStack() as sources:
        yield load
