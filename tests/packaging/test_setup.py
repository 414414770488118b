import subprocess
import tomllib
from itertools import chain
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
NEEDS = [*PROJECT["dependencies"], *chain(*PROJECT["optional-dependencies"].values())]
PIN_LINES = (ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines()
PINS = [Requirement(line) for line in PIN_LINES if not line.lstrip().startswith("#")]


def test_pins_are_exact_and_name_no_place():
    assert all([each.operator for each in pin.specifier] == ["=="] for pin in PINS)
    assert not [line for line in PIN_LINES if "/" in line]


@pytest.mark.parametrize("python", ["3.11", "3.12", "3.13"])
def test_every_dependency_has_one_pin_that_fits(python):
    machine = {"python_version": python, "python_full_version": f"{python}.0"}
    pins = [pin for pin in PINS if not pin.marker or pin.marker.evaluate(machine)]
    for need in map(Requirement, NEEDS):
        name = canonicalize_name(need.name)
        versions = [each.version for pin in pins if pin.name == name for each in pin.specifier]
        assert len(versions) == 1, f"{need} is not pinned: run `make pins`"
        assert versions[0] in need.specifier, f"{need} has outgrown its pin: run `make pins`"


@pytest.mark.parametrize("installed", [True, False])
def test_an_old_or_missing_python_is_named(installed, tmp_path):
    python, venv = tmp_path / "python", tmp_path / "venv"
    if installed:
        python.write_text('#!/bin/sh\n[ "$1" = --version ] && echo Python 3.9.2\n')
        python.chmod(0o755)
    command = ["make", "run", f"PYTHON={python}", f"VENV={venv}"]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert run.returncode != 0
    assert "needs Python 3.11 or newer" in run.stderr
    assert ("3.9.2" if installed else "missing") in run.stderr
    assert not venv.exists()
