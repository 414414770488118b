import json
import os
import select
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from tests.bot.bot_api import PATIENCE_SECONDS
from tests.bot.running import NLPROV, environment, run

QUESTION = (
    "return the organization of authors who published papers in database conferences after 2005"
)
AUTHORS = ("ask", "--sql", "SELECT aname FROM author")


def test_help_imports_no_spacy_and_no_driver(tmp_path):
    command = [sys.executable, "-X", "importtime", "-m", "bot", "--help"]
    ended = subprocess.run(command, env=environment(), capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in ended.stderr.splitlines()}
    assert "bot.settings" in imported
    assert not imported & {"spacy", "sqlalchemy", "sqlite3", "psycopg", "pymysql", "telegram"}
    assert all(name in ended.stdout for name in ("bot", "chat", "ask", "inspect", "eval"))


def test_with_no_token_and_no_input_it_shows_an_example_and_ends(tmp_path):
    ended = run(cwd=tmp_path)
    assert ended.returncode == 0
    assert "Traceback" not in ended.stderr
    for part in (QUESTION, "TAU is the organization of", "[1] TAU: more detail", "@BotFather"):
        assert part in ended.stdout
    assert "\x1b" not in ended.stdout
    assert [path.name for path in tmp_path.iterdir()] == ["home-state"]


def test_a_pipe_survives_an_encoding_that_lacks_the_characters(tmp_path):
    typed = "/sql SELECT aname FROM author\nnext\nwhy שלום\n/quit\nwhy 1\n"
    ended = run("chat", cwd=tmp_path, env=environment(PYTHONIOENCODING="ascii"), typed=typed)
    assert (ended.returncode, ended.stderr) == (0, "")
    assert "7. Grace L." in ended.stdout
    assert "why 1" not in ended.stdout


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a pseudo-terminal")
def test_a_terminal_gets_a_greeting_a_prompt_and_colour():
    ours, theirs = os.openpty()
    env = environment(TERM="xterm", NO_COLOR="")
    with subprocess.Popen([*NLPROV, "chat"], stdin=theirs, stdout=theirs, env=env) as process:
        screen = b""
        try:
            for awaited, typed in ((b"Ctrl-D", b"1\n"), (b"more detail", b"/quit\n")):
                while awaited not in screen:
                    assert select.select([ours], [], [], PATIENCE_SECONDS)[0], screen
                    screen += os.read(ours, 4096)
                os.write(ours, typed)
            assert process.wait(PATIENCE_SECONDS) == 0
        finally:
            process.kill()
            os.close(ours)
            os.close(theirs)
    assert b"For example:" in screen
    assert b"\x1b[1m" in screen


@pytest.mark.parametrize(
    ("options", "part"),
    [
        ((), "1. TAU is the organization of 2 authors who published 4 papers in 2 conferences"),
        (("--detail",), "  Tova M. who published\n"),
        (("--level", "1"), "Tova M. who published 4 papers"),
        (("--example",), "1. TAU is the organization of Tova M. who published '"),
        (("--source-rows",), "writes"),
        (("--why", "upenn"), "UPENN is the organization of Susan D."),
        (("--why", "1"), "'Monitoring...' in 2007"),
        (("--why", "Atlantis"), "Atlantis"),
        (("--why-not", "Atlantis"), "Atlantis"),
        (("--show-sql",), "\nSELECT "),
        (("--limit", "1"), "Showing 1–1 of 2. --offset 1"),
        (("--offset", "1"), "2. UPENN"),
        (("--offset", "5"), "no answer number 6"),
    ],
    ids=lambda value: " ".join(value) if isinstance(value, tuple) else "",
)
def test_ask(nlprov, options, part):
    status, out, _ = nlprov("ask", "--db", "paper", QUESTION, *options)
    assert status == 0
    assert out.startswith("2 organizations")
    assert part in out


def test_json_holds_rows_and_explanations(nlprov):
    status, out, _ = nlprov(*AUTHORS, "--json", "--limit", "1", "--offset", "1", "--why", "susan")
    report = json.loads(out)
    assert (status, report["status"], report["total"]) == (0, "answered", 29)
    explanation = "Tova M. is an author."
    row = {"number": 2, "name": "Tova M.", "values": ["Tova M."], "explanation": explanation}
    assert report["answers"] == [row]
    assert report["why"].startswith("Susan D.")


def test_an_empty_result_says_why_and_what_comes_closest(nlprov):
    empty = ("ask", "--db", "paper", "--sql", "SELECT ptitle FROM pub WHERE pyear > 2030")
    report = json.loads(nlprov(*empty, "--json")[1])
    assert (report["total"], report["answers"]) == (0, [])
    assert "2030" in report["why_empty"]
    assert f"The closest question that has answers: {report['closest']}" in nlprov(*empty)[1]


def test_unknown_words_are_named(nlprov):
    question = "authors who won a zorblax"
    status, out, errors = nlprov("ask", question)
    assert (status, out) == (1, "")
    assert "zorblax" in errors
    status, out, _ = nlprov("ask", question, "--json")
    assert (status, json.loads(out)["status"]) == (1, "not_understood")
    assert "zorblax" in " ".join(json.loads(out)["unknown"])


@pytest.mark.parametrize(
    ("args", "status", "message"),
    [
        (("ask",), 2, "Give a question"),
        (("ask", "a" * 1001), 1, "at most 1,000"),
        (("ask", "--sql", "DROP TABLE author"), 1, "only read"),
        (("ask", "authors", "--db", "missing.sqlite"), 2, "does not exist"),
        (("--db", "missing.sqlite", "chat"), 2, "does not exist"),
        (("chat", "--page-size", "many"), 2, "NLPROV_PAGE_SIZE"),
        (("chat", "--config", "missing.toml"), 2, "Cannot read the settings file"),
        (("eval", "missing.jsonl"), 2, "Cannot read the questions"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_gets_one_line(nlprov, args, status, message):
    got, out, errors = nlprov(*args)
    assert (got, out, errors.count("\n")) == (status, "", 1)
    assert message in errors


def test_inspect_writes_a_vocabulary_that_loads_and_never_overwrites_one(nlprov, hostile_db):
    status, out, _ = nlprov("inspect", "--db", hostile_db)
    written = Path("shops.vocabulary.toml")
    assert status == 0
    assert "shop.password" in out.partition("Left out")[2]
    assert nlprov("inspect", "--db", hostile_db, "--output", "-")[1] == written.read_text()
    assert "product" in tomllib.loads(written.read_text())["tables"]

    edited = written.read_text().replace('noun = "shop"', 'noun = "boutique"', 1)
    written.write_text(edited)
    status, out, _ = nlprov("inspect", "--db", hostile_db, "--vocabulary", written)
    assert (status, "shop: boutique" in out, "left it as it is" in out) == (0, True, True)
    assert nlprov("inspect", "--db", hostile_db, "--output", written)[0] == 2
    assert written.read_text() == edited
