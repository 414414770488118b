"""What only a cluster needs to show. Its answers are checked in test_conformance.py."""

import pytest
from sqlalchemy import text

from nlprov_core import QueryFailed, QueryTimeout
from nlprov_core.sources import open_source

pytestmark = pytest.mark.spark


def test_only_queries_run_and_a_slow_one_is_stopped_on_the_cluster(spark_url):
    with open_source(spark_url, time_limit=300) as source:
        with pytest.raises(QueryFailed):
            source.fetch(text("CREATE TABLE t (a INT) USING parquet"))
        assert "t" not in [table.name for table in source.tables()]
        with pytest.raises(QueryTimeout):
            source.limited_to(3).fetch(text("SELECT sum(sin(id)) FROM range(1000000000000000)"))
        # It had every core, so this could not run if it still did.
        assert source.fetch(text("SELECT count(*) FROM range(5)")) == [(5,)]
