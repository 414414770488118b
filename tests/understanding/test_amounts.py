import pytest

from nlprov_core import Engine
from tests.engines.test_conformance import ask


@pytest.fixture(scope="module")
def club(tmp_path_factory):
    folder = tmp_path_factory.mktemp("club")
    (folder / "members.csv").write_text("id,name,city\n1,Ada,Leeds\n2,Tom,York\n3,Sue,Leeds\n")
    (folder / "donations.csv").write_text("id,member_id,amount\n1,1,50\n2,1,20\n3,2,300\n4,3,10\n")
    with Engine.open(folder) as engine:
        yield engine


@pytest.mark.parametrize(
    ("question", "rows"),
    [
        ("total amount of donations per city", [("Leeds", 80), ("York", 300)]),
        ("number of donations per city", [("Leeds", 3), ("York", 1)]),
    ],
)
def test_an_amount_is_first_read_as_the_one_that_is_stored(club, question, rows):
    found = [tuple(sorted(row, key=str, reverse=True)) for row in ask(club, question).rows()]
    assert sorted(found) == rows
