"""Copies a SQLite database into each other engine, with that engine's own types."""

import csv
import sqlite3
from contextlib import closing
from dataclasses import dataclass

import duckdb

TYPES = {"INT": "INTEGER", "DATE": "TIMESTAMP", "NUMERIC": "DECIMAL(10, 2)"}
_TEXT = {"mariadb": "VARCHAR(700)"}


@dataclass
class Copy:
    name: str
    columns: dict
    key: list
    links: list  # (column, target, its column)
    indexed: list
    rows: list

    def definition(self, engine):
        kinds = {"TEXT": _TEXT.get(engine, "TEXT")}
        kinds |= {"TIMESTAMP": "DATETIME"} if engine == "mariadb" else {}
        columns = [f'"{name}" {kinds.get(kind, kind)}' for name, kind in self.columns.items()]
        key = [f"PRIMARY KEY ({quoted(self.key)})"] if self.key else []
        return f'CREATE TABLE "{self.name}" ({", ".join(columns + key)})'

    def constraints(self):
        for column in self.indexed:
            yield f'CREATE INDEX "by_{self.name}_{column}" ON "{self.name}" ("{column}")'
        for column, target, theirs in self.links:
            yield (
                f'ALTER TABLE "{self.name}" '
                f'ADD FOREIGN KEY ("{column}") REFERENCES "{target}" ("{theirs}")'
            )


def quoted(names):
    return ", ".join(f'"{name}"' for name in names)


def read_tables(path):
    with closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as db:
        names = db.execute(
            "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'"
        )
        return [_read_table(db, name) for (name,) in names.fetchall()]


def _read_table(db, name):
    info = db.execute(f'PRAGMA table_info("{name}")').fetchall()
    columns = {c[1]: next((TYPES[t] for t in TYPES if t in c[2].upper()), "TEXT") for c in info}
    key = [c[1] for c in sorted(info, key=lambda c: c[5]) if c[5]]
    links = [(k[3], k[2], k[4]) for k in db.execute(f'PRAGMA foreign_key_list("{name}")')]
    rows = db.execute(f'SELECT * FROM "{name}"').fetchall()
    return Copy(name, columns, key, links, [column for column, _, _ in links], rows)


def load_postgres(connection, tables):
    for table in tables:
        connection.execute(table.definition("postgres"))
        with connection.cursor().copy(f'COPY "{table.name}" FROM STDIN') as copy:
            for row in table.rows:
                copy.write_row(row)
    for statement in (each for table in tables for each in table.constraints()):
        connection.execute(statement)
    connection.execute("VACUUM ANALYZE")


def load_mariadb(connection, tables):
    cursor = connection.cursor()
    cursor.execute("SET foreign_key_checks = 0")
    for table in tables:
        cursor.execute(table.definition("mariadb"))
        places = ", ".join(["%s"] * len(table.columns))
        cursor.executemany(f'INSERT INTO "{table.name}" VALUES ({places})', table.rows)
    for table in tables:
        for statement in (*table.constraints(), f'ANALYZE TABLE "{table.name}"'):
            cursor.execute(statement)


def load_duckdb(path, tables):
    """Keys are declared, and links are left to inference."""
    rows = path.with_suffix(".csv")
    with closing(duckdb.connect(path)) as db:
        for table in tables:
            db.execute(table.definition("duckdb"))
            with rows.open("w", encoding="utf-8", newline="") as file:
                csv.writer(file).writerows(
                    [r"\N" if v is None else v for v in r] for r in table.rows
                )
            options = r"""HEADER false, NULLSTR '\N', AUTO_DETECT false, QUOTE '"', ESCAPE '"'"""
            db.execute(f"COPY \"{table.name}\" FROM '{rows}' ({options})")
    rows.unlink()
    return path


def write_parquet(duck_file, folder):
    """Not even keys are declared."""
    folder.mkdir()
    with closing(duckdb.connect(duck_file, read_only=True)) as db:
        for (name,) in db.execute("SHOW TABLES").fetchall():
            db.execute(f"COPY \"{name}\" TO '{folder / name}.parquet'")
    return folder
