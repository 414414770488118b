"""The paper's three instances as SQLite files."""

import sqlite3
from contextlib import closing
from pathlib import Path

from nlprov_core.sources import bundled

PAPER_VOCABULARY = bundled("config", "vocabularies", "paper.toml")


def instance_path(name, tmp_dir):
    """Builds "paper", "union" or "faulty" in a folder, and gives the file's path."""
    path = Path(tmp_dir) / f"{name}.sqlite"
    if not path.exists():
        with closing(sqlite3.connect(path)) as connection:
            connection.executescript(bundled("data", f"{name}.sql").read_text(encoding="utf-8"))
    return path
