"""A Spark cluster, through Spark Connect. Queries run there, and only their rows come back."""

from __future__ import annotations

import logging
import secrets
from contextlib import suppress
from itertools import islice
from typing import Any

import sqlalchemy as sa

from nlprov_core.errors import SetupError
from nlprov_core.sources.backend import (
    BATCH,
    Batches,
    RawColumn,
    RawTable,
    missing_driver,
    plain_rows,
)
from nlprov_core.sources.clock import Clock
from nlprov_core.sources.inline import SparkDialect, inline
from nlprov_core.sources.source import reason

_SETTINGS = {
    "spark.sql.ansi.enabled": "false",  # text that is no number is NULL, as on the other engines
    "spark.sql.variable.substitute": "false",
}
_TYPES = {"TIMESTAMP": "TIMESTAMPTZ", "TIMESTAMP_NTZ": "TIMESTAMP", "FLOAT": "REAL"}
_RETRIES = 3  # the client's own policy would wait ten minutes for a server that is down


class SparkBackend:
    def __init__(self, url: str, name: str) -> None:
        try:
            from grpc import RpcError
            from pyspark.errors import PySparkException
        except ImportError:
            raise missing_driver("Spark", "spark") from None
        logging.getLogger("SQLQueryContextLogger").disabled = True  # it prints whole query plans
        self.dialect = SparkDialect()
        self.errors = (PySparkException, RpcError, ConnectionError)
        self._url = url
        self._session: Any = None
        try:
            self._connected()
        except ImportError:
            raise missing_driver("Spark", "spark") from None
        except (*self.errors, ValueError) as error:
            cause = reason(error).replace(url, name)
            raise SetupError(
                f"Cannot connect to {name}: {cause}. Check the URL, and that the server is running."
            ) from None

    def batches(self, statement: sa.Executable, clock: Clock, is_long: bool) -> Batches:
        sql = inline(statement, self.dialect)
        if not isinstance(statement, sa.Select):  # Spark has no read-only session
            sql = f"SELECT * FROM (\n{sql.rstrip().rstrip(';')}\n)"
        session, tag = self._connected(), secrets.token_hex(8)
        with clock.enforced_by(lambda: session.interruptTag(tag)):
            try:
                session.addTag(tag)  # for this thread's next query
                try:
                    rows = session.sql(sql).toLocalIterator()
                    batch = list(islice(rows, BATCH))
                finally:
                    session.removeTag(tag)
                while batch:
                    yield plain_rows(batch)
                    batch = list(islice(rows, BATCH))
            except self.errors as error:
                if _is_lost(error):
                    self._session = None  # the next question starts a new one
                    raise ConnectionError from error
                raise

    def tables(self, clock: Clock) -> list[RawTable]:
        session = self._connected()
        default = session.catalog.currentDatabase()
        quote = self.dialect.identifier_preparer.quote
        found = []
        for (schema,) in session.sql("SHOW NAMESPACES").collect():
            schema = schema.strip("`")
            for table in session.catalog.listTables(quote(schema)):
                try:
                    fields = session.table(f"{quote(schema)}.{quote(table.name)}").schema.fields
                except self.errors:
                    fields = []
                columns = tuple(
                    RawColumn(f.name, _type_name(f.dataType), f.metadata.get("comment"))
                    for f in fields
                )
                named = None if schema == default else schema
                is_view = table.tableType == "VIEW"
                found.append(
                    RawTable(named, table.name, columns, is_view, comment=table.description)
                )
        return found

    def close(self) -> None:
        session, self._session = self._session, None
        if session is not None:
            with suppress(*self.errors):
                session.stop()

    def _connected(self) -> Any:
        if self._session is None:
            from pyspark.sql.connect.client.retries import DefaultPolicy
            from pyspark.sql.connect.session import SparkSession

            session = SparkSession(self._url)
            session.client.set_retry_policies([DefaultPolicy(max_retries=_RETRIES)])
            try:
                for key, value in _SETTINGS.items():
                    session.conf.set(key, value)
            except self.errors as error:
                raise ConnectionError("it does not answer, or refuses this account") from error
            self._session = session
        return self._session


def _is_lost(error: Exception) -> bool:
    return any(sign in str(error) for sign in ("UNAVAILABLE", "RETRIES_EXCEEDED", "INVALID_HANDLE"))


def _type_name(declared: Any) -> str:
    name: str = declared.typeName().upper()
    return _TYPES.get(name, name)
