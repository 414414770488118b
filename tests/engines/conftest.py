import pytest

from tests.engines.cluster import spark_cluster


@pytest.fixture(scope="session")
def spark_url(tmp_path_factory):
    with spark_cluster(tmp_path_factory.mktemp("spark")) as url:
        yield url
