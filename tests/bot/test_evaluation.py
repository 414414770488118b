import json
import re
from pathlib import Path

import pytest

from bot.evaluation.cases import read_cases
from bot.evaluation.expected import expected_of
from nlprov_core.sources import open_source

NUMBERS = (
    "SELECT name, n AS size FROM (SELECT 'a' AS name, 3 AS n UNION SELECT 'b', 2"
    " UNION SELECT 'c', 2 UNION SELECT 'd:e', 1)"
)
A, B, C, D = ("a", 3), ("b", 2), ("c", 2), ("d:e", 1)


def questions(*cases):
    path = Path("questions.jsonl")
    lines = (case if isinstance(case, str) else json.dumps(case) for case in cases)
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


@pytest.mark.parametrize(
    ("ending", "rows", "is_right"),
    [
        ("", [D, C, B, A, A], True),
        ("", [(3.0, "a"), ("2", "b"), (2, "c"), (1, "d:e")], True),
        ("", [A, B, C], False),
        ("", [("a", 2), ("b", 3), C, D], False),
        ("", [(*row, 0) for row in (A, B, C, D)], False),
        ("", [], False),
        ("WHERE n > 9", [], True),
        ("ORDER BY n DESC", [A, C, B, D], True),
        ("ORDER BY size DESC", [A, C, B, D], True),
        ("ORDER BY 2 DESC", [A, C, B, D], True),
        ("ORDER BY n DESC", [D, B, C, A], False),
        ("ORDER BY n DESC LIMIT 2", [A, C, B], True),
        ("ORDER BY n DESC LIMIT 2", [A, C], True),
        ("ORDER BY n DESC LIMIT 2", [B, C], False),
        ("ORDER BY n DESC LIMIT 2", [A, B, C, D], False),
        ("ORDER BY n DESC LIMIT 2", [A], False),
    ],
)
def test_which_rows_count_as_right(ending, rows, is_right):
    [case], _ = read_cases(questions({"question": "q", "sql": f"{NUMBERS} {ending}"}), "", "sqlite")
    with open_source("paper") as source:
        assert expected_of(case, source).is_met_by(rows) is is_right


def test_the_report_lists_misses_and_counts_by_kind(nlprov):
    file = questions(
        {"db": "paper", "question": "list the authors", "sql": "SELECT aname FROM author"},
        {"question": "list the conferences", "sql": "SELECT aname FROM author"},
        {"question": "how many papers are there?", "sql": "SELECT count(*) FROM pub;"},
        "",
        {"question": "what is the weather in Paris?", "sql": None},
        {"db": "shop", "question": "list the products", "sql": "SELECT name FROM product"},
    )
    status, out, _ = nlprov("eval", "--db", "paper", file)
    assert status == 0
    assert out.startswith("wrong: list the conferences  (questions.jsonl, line 2)\n  read as: ")
    assert re.findall(r"^(\w+) +(\d+) +([\d.]+)%", out, re.M) == [
        ("aggregate", "1", "100.0"),
        ("plain", "2", "50.0"),
        ("unanswerable", "1", "100.0"),
        ("all", "4", "75.0"),
    ]
    assert "another database: 1." in out


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("{not json", "line 1: Invalid JSON"),
        ({"question": "q"}, "line 1: sql: Field required"),
        ({"question": "q", "sql": "SELECT ("}, "line 1: the SQL is not valid"),
        ({"question": "q", "sql": "DELETE FROM author"}, "should be one SELECT"),
        ({"question": "q", "sql": "SELECT 1; SELECT 2"}, "should be one SELECT"),
        ({"question": "q", "sql": "SELECT nope FROM author"}, "line 1: its SQL does not run"),
        ("", "has no questions"),
    ],
)
def test_a_bad_file_gets_one_line(nlprov, line, message):
    status, out, errors = nlprov("eval", "--db", "paper", questions(line))
    assert (status, out, errors.count("\n")) == (2, "", 1)
    assert message in errors
