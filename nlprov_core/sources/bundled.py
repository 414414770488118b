"""Finds the files that ship with the package."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]


def bundled(*parts: str) -> Path:
    """A path under `data/` or `config/`, in an installed wheel or in a checkout.

    >>> bundled("data", "paper.sql").is_file()
    True
    """
    in_wheel = _PACKAGE / "_bundled"
    return (in_wheel if in_wheel.is_dir() else _PACKAGE.parent).joinpath(*parts)
