"""Scratch databases on the machine's own PostgreSQL and MariaDB, which listen on loopback."""

import os
import secrets
from contextlib import closing, contextmanager

import psycopg
import pymysql
import pytest

HOST = "127.0.0.1"


def absent(what):
    if os.environ.get("CI"):
        pytest.fail(f"CI must provide {what}")
    pytest.skip(f"needs {what}")


def connect_postgres(database="postgres"):
    try:
        return psycopg.connect(host=HOST, user="postgres", dbname=database, autocommit=True)
    except psycopg.OperationalError:
        absent(f"PostgreSQL on {HOST}:5432, where the user postgres needs no password")


def connect_mariadb(database=None):
    try:
        return pymysql.connect(
            host=HOST, user="root", database=database, autocommit=True, sql_mode="ANSI_QUOTES"
        )
    except pymysql.OperationalError:
        absent(f"MariaDB on {HOST}:3306, where root needs no password")


@contextmanager
def postgres_database():
    """Gives its URL and an owner's connection."""
    name = f"nlprov_test_{secrets.token_hex(4)}"
    with connect_postgres() as admin:
        admin.execute(f"CREATE DATABASE {name} TEMPLATE template0 ENCODING 'UTF8' LOCALE 'C.UTF-8'")
        try:
            with connect_postgres(name) as connection:
                yield f"postgresql://postgres@{HOST}/{name}", connection
        finally:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def mariadb_database(collation="utf8mb4_nopad_bin"):
    name = f"nlprov_test_{secrets.token_hex(4)}"
    with closing(connect_mariadb()) as admin:
        admin.cursor().execute(f"CREATE DATABASE {name} COLLATE {collation}")
        try:
            with closing(connect_mariadb(name)) as connection:
                yield f"mysql://root@{HOST}/{name}", connection
        finally:
            admin.cursor().execute(f"DROP DATABASE {name}")
