"""Open an answer that has a million assignments.

    python benchmarks/open_answer.py [--authors 2000] [--rounds 3] [--last 30]

One organization's authors have 500 papers each. The first screen of detail is timed beside the
query that summarizes the answer. Then the pages of the `--last` authors are turned, and all the
branches of the very last are opened, down to each paper. Each page of authors groups all the
assignments, so turning every one takes minutes.
"""

from __future__ import annotations

import argparse
import random
import re
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from measuring import Times, middle, positive, print_header, print_row, ratio, timed, verdict

from nlprov_core import Engine
from nlprov_core.engine.answer import Answer
from nlprov_core.engine.detail import Detail

QUESTION = "return the organization of authors who wrote papers in conferences after 2005"
MOST_RATIO = 2
PAPERS_EACH, AUTHORS_A_PAPER, CONFERENCES = 500, 5, 20
SCHEMA = """
CREATE TABLE organization (oid INTEGER PRIMARY KEY, name TEXT NOT NULL);
CREATE TABLE conference (cid INTEGER PRIMARY KEY, name TEXT NOT NULL);
CREATE TABLE author (aid INTEGER PRIMARY KEY, name TEXT NOT NULL, oid INT REFERENCES organization);
CREATE TABLE paper (
    pid INTEGER PRIMARY KEY, title TEXT NOT NULL, year INT, cid INT REFERENCES conference
);
CREATE TABLE writes (aid INT REFERENCES author, pid INT REFERENCES paper, PRIMARY KEY (aid, pid));
CREATE INDEX author_by_organization ON author (oid);
CREATE INDEX paper_by_conference ON paper (cid);
CREATE INDEX writes_by_paper ON writes (pid);
"""


def generate(path: Path, authors: int) -> None:
    chance = random.Random(0)
    papers = range(max(PAPERS_EACH, authors * PAPERS_EACH // AUTHORS_A_PAPER))
    tables = {
        "organization VALUES (?, ?)": [(0, "Big University")],
        "conference VALUES (?, ?)": ((n, f"Venue{n}") for n in range(CONFERENCES)),
        "author VALUES (?, ?, 0)": ((n, f"Person{n}") for n in range(authors)),
        "paper VALUES (?, ?, ?, ?)": (
            (n, f"Study{n}", chance.randint(2006, 2025), chance.randrange(CONFERENCES))
            for n in papers
        ),
        "writes VALUES (?, ?)": (
            (n, paper) for n in range(authors) for paper in chance.sample(papers, PAPERS_EACH)
        ),
    }
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.executescript(SCHEMA)
        for target, rows in tables.items():
            connection.executemany(f"INSERT INTO {target}", rows)
        connection.execute("ANALYZE")


def one_round(engine: Engine) -> Times:
    times: Times = {}
    answer = engine.ask(QUESTION).answers()[0]
    with timed(times, "summary"):
        _ = answer._grounds
    with timed(times, "first screen"):
        str(answer.detail().text)
    return times


def pages(answer: Answer, path: str, offset: int | None = 0) -> Iterator[Detail]:
    while offset is not None:
        page = answer.detail(path, offset)
        yield page
        offset = page.next_offset


def papers_under(answer: Answer, path: str) -> set[str]:
    titles: set[str] = set()
    for page in pages(answer, path):
        titles.update(re.findall(r"Study\d+", str(page.text)))
        for branch in page.branches:
            titles |= papers_under(answer, branch.path)
    return titles


def main() -> int:
    parser = argparse.ArgumentParser(description="Open an answer with very many assignments.")
    parser.add_argument("--authors", type=positive, default=2000)
    parser.add_argument("--rounds", type=positive, default=3)
    parser.add_argument(
        "--last", type=positive, default=30, help="how many authors to page through"
    )
    args = parser.parse_args()
    if args.authors < 2:
        parser.error("--authors must be 2 or more")
    last = min(args.last, args.authors)
    with TemporaryDirectory() as folder:
        generate(path := Path(folder, "bibliography.sqlite"), args.authors)
        with Engine.open(path) as engine:
            runs = [one_round(engine) for _ in range(args.rounds)]
            answer = engine.ask(QUESTION).answers()[0]
            support = answer._grounds[0].summary.support
            turned = pages(answer, "", args.authors - last)
            paths = [branch.path for page in turned for branch in page.branches]
            papers = len(papers_under(answer, paths[-1]))
    cost, reached = ratio(runs, "first screen", "summary"), len(set(paths))
    print(f"Milliseconds of CPU time, median of {args.rounds}.\n")
    print_header("Assignments", "Summary", "First screen", "Ratio", "Authors reached", "Papers")
    times = (middle(runs, stage) for stage in ("summary", "first screen"))
    print_row(support, *times, f"{cost:.2f}", f"{reached} of {last}", f"{papers} of {PAPERS_EACH}")
    misses = [f"the first screen costs over {MOST_RATIO} times the summary"] * (cost > MOST_RATIO)
    if (reached, len(paths), papers) != (last, last, PAPERS_EACH):
        misses.append("a branch is out of reach, or listed twice")
    return verdict(misses)


if __name__ == "__main__":
    sys.exit(main())
