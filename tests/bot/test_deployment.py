"""No Docker engine or systemd runs in CI, so their files are only checked against the code."""

import re

import pytest

from bot.settings import Settings, load_settings, variable_of
from tests.bot.running import ROOT


@pytest.mark.parametrize("name", ["Dockerfile", "compose.yaml", "config/nlprov.service"])
def test_its_settings_exist_and_their_values_are_valid(name, monkeypatch):
    given = dict(re.findall(r"(NLPROV_\w+)=(\S+)", (ROOT / name).read_text()))
    assert given
    assert given.keys() <= set(map(variable_of, Settings.model_fields))
    for variable, value in given.items():
        monkeypatch.setenv(variable, value)
    assert load_settings({}).model_fields_set == {v[len("NLPROV_") :].lower() for v in given}


def test_what_enters_the_image_exists():
    wanted = re.findall(r"^!(.+)", (ROOT / ".dockerignore").read_text(), re.MULTILINE)
    assert "pyproject.toml" in wanted
    assert [pattern for pattern in wanted if not list(ROOT.glob(pattern))] == []
