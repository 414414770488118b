import pytest

from nlprov_core import Engine
from tests.query.shop import build_shop


@pytest.fixture(scope="package")
def shop_path(tmp_path_factory):
    return build_shop(tmp_path_factory.mktemp("shop"))


@pytest.fixture(scope="package")
def shop(shop_path):
    with Engine.open(shop_path) as engine:
        yield engine
