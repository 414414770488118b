"""Every engine says what SQLite says, about Chinook and about the bibliography."""

import re
from contextlib import ExitStack, contextmanager
from functools import cache
from pathlib import Path

import pytest

from nlprov_core import Ambiguous, Engine
from nlprov_core.sources import bundled
from tests.engines import loading
from tests.engines.cluster import spark_tables
from tests.engines.servers import mariadb_database, postgres_database

ENGINES = (
    "postgres",
    "mariadb",
    "duckdb",
    "parquet",
    pytest.param("spark", marks=pytest.mark.spark),
)
_TEXT = Path(__file__).with_name("conformance.txt").read_text(encoding="utf-8")
QUESTIONS = {
    name: lines.strip().splitlines() for name, lines in re.findall(r"\[(\w+)]([^[]+)", _TEXT)
}
VOCABULARIES = {"academic": bundled("config", "vocabularies", "academic.toml")}


@contextmanager
def copy_on(engine, original, folder, request):
    """Gives what to pass as `db`."""
    tables = loading.read_tables(original)
    if engine in ("postgres", "mariadb"):
        is_postgres = engine == "postgres"
        with postgres_database() if is_postgres else mariadb_database() as (url, connection):
            (loading.load_postgres if is_postgres else loading.load_mariadb)(connection, tables)
            yield url
        return
    file = loading.load_duckdb(folder / "copy.duckdb", tables)
    if engine == "duckdb":
        yield file
    elif engine == "parquet":
        yield loading.write_parquet(file, folder / "tables")
    else:
        url = request.getfixturevalue("spark_url")
        with spark_tables(url, loading.write_parquet(file, folder / "tables")):
            yield url


@pytest.fixture(scope="module")
def on_sqlite(database_path):
    with ExitStack() as stack:

        @cache
        def engine(name):
            return stack.enter_context(Engine.open(database_path(name), VOCABULARIES.get(name)))

        yield cache(lambda name, line: transcript(engine(name), line))


def transcript(engine, line):
    question, *rest = line.split(" | ")
    result = ask(engine, question)
    said = everything(result)
    for turn in rest:
        if turn.startswith("why not "):
            said.append(result.why_not(turn.removeprefix("why not ")))
        elif turn.startswith("without "):
            said.append(result.answers(limit=1)[0].what_if(turn.removeprefix("without ")))
        else:
            result = ask(engine, turn, result)
            said += everything(result)
    return "\n".join(map(str, said))


def ask(engine, question, after=None):
    if question.startswith("SELECT"):
        return engine.ask("", sql=question)
    try:
        return engine.ask(question, after=after)
    except Ambiguous as doubt:
        return engine.run(doubt.readings[0])


def everything(result):
    rows = [[f"{v:.9g}" if isinstance(v, float) else str(v) for v in row] for row in result.rows()]
    answers = result.answers(limit=3)
    said = [result.heading, *result.notes, *rows, *(f"{a.name}: {a.summary()}" for a in answers)]
    if not answers:
        return [*said, result.why_empty().text, result.why_empty().closest_label]
    first = result.answer(answers[0].key)
    detail = first.detail(budget=600)
    deeper = [first.detail(branch.path, budget=600).text for branch in detail.branches[:1]]
    return [*said, first.single(), detail.text, *deeper]


@pytest.mark.parametrize("name", QUESTIONS)
@pytest.mark.parametrize("engine", ENGINES)
def test_an_engine_agrees_with_sqlite(
    engine, name, database_path, on_sqlite, tmp_path, request, subtests
):
    with (
        copy_on(engine, database_path(name), tmp_path, request) as db,
        Engine.open(db, VOCABULARIES.get(name), time_limit=300) as there,
    ):
        for line in QUESTIONS[name]:
            with subtests.test(line):
                assert transcript(there, line).splitlines() == on_sqlite(name, line).splitlines()
