import sqlite3
from contextlib import closing

import pytest

from nlprov_core.errors import SetupError
from nlprov_core.sources.files import import_file


class Inbox:
    """Sends files to one store, and reads the store back."""

    def __init__(self, folder):
        self.upload = folder / "upload"
        self.store = folder / "state" / "files.sqlite"
        self.notes = ""

    def send(self, content=None, name="data.csv", **options):
        """Without `content`, sends what was written to `upload`."""
        if content is not None:
            self.upload.write_bytes(content.encode() if isinstance(content, str) else content)
        report = import_file(self.upload, name, self.store, **options)
        self.notes = "\n".join(report.notes)
        return report

    def refusal(self, *arguments, **options):
        before = self.store.read_bytes() if self.store.exists() else None
        with pytest.raises(SetupError) as caught:
            self.send(*arguments, **options)
        assert (self.store.read_bytes() if self.store.exists() else None) == before
        assert not list(self.store.parent.glob("*.new"))
        assert "\n" not in str(caught.value)
        return caught.value

    def query(self, sql):
        with closing(sqlite3.connect(self.store)) as connection:
            return connection.execute(sql).fetchall()

    def rows(self, table="data"):
        return self.query(f'SELECT * FROM "{table}"')

    def read(self, content=None, name="data.csv", **options):
        """The column names and the rows of a file's only table."""
        (table,) = self.send(content, name, **options).tables
        return [column for column, _ in table.columns], self.rows(table.name)


@pytest.fixture
def inbox(tmp_path):
    return Inbox(tmp_path)
