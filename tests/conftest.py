import os
from pathlib import Path

import pytest

os.environ.setdefault("HF_HUB_OFFLINE", "1")  # no test reaches the network

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The folder of benchmark data beside the checkout."""
    if not (SHARED / "data").is_dir():
        pytest.skip("needs the ../shared folder beside the checkout")
    return SHARED


@pytest.fixture(scope="session")
def database_path(shared):
    """Gives the path of a shared database by name, such as "chinook" or "spider/hr_1"."""
    return lambda name: shared / "data" / "databases" / f"{name}.sqlite"
