import pytest

from nlprov_core import Engine
from tests.query.shop import build_shop


@pytest.fixture(scope="package")
def shop(tmp_path_factory):
    with Engine.open(build_shop(tmp_path_factory.mktemp("shop"))) as engine:
        yield engine
