import sqlite3
from contextlib import closing

import pytest

from nlprov_core.catalog import load_catalog
from nlprov_core.query.to_sql import Ranking, answers_query
from nlprov_core.sources import open_source
from tests.query.shop import build_shop


@pytest.fixture(scope="package")
def shop_path(tmp_path_factory):
    return build_shop(tmp_path_factory.mktemp("shop"))


@pytest.fixture(scope="package")
def source(shop_path):
    with open_source(shop_path) as opened:
        yield opened


@pytest.fixture(scope="package")
def catalog(source):
    return load_catalog(source)


@pytest.fixture(scope="package")
def run_text(shop_path):
    """Runs SQL as it is written."""
    with closing(sqlite3.connect(shop_path)) as connection:
        yield lambda sql: connection.execute(sql).fetchall()


@pytest.fixture(scope="package")
def rows(source, catalog):
    """A Reading's rows, after checking that its ranked form gives the same."""

    def fetch(reading):
        found = source.fetch(answers_query(reading, catalog))
        ranking = Ranking(reading, catalog)
        assert [row.values for row in ranking.read(source.fetch(ranking.page()))] == found
        return found

    return fetch
