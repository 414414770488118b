"""What users read, checked against plain SQL on seeded random databases."""

import random
import re

import pytest

from nlprov_core.provenance.factorize import factorize
from nlprov_core.provenance.outline import outline
from nlprov_core.sources import bundled
from tests.explain.paper_readings import RUNNING
from tests.instances import PAPER_VOCABULARY

SEEDS = range(8)
JOIN = """
    SELECT oname, aname, ptitle, cname, pyear FROM org JOIN author USING (oid)
    JOIN writes USING (aid) JOIN pub USING (wid) JOIN conf USING (cid)
    JOIN domainConf USING (cid) JOIN domain USING (did)
    WHERE dname = 'Databases' AND pyear > 2005 AND oname = ?
"""
WORDS = ("organization", "author", "paper", "conference", "year")
NAMES = {"author": r"Author\d+", "paper": r"Paper\d+", "conference": r"Conf\d+"}


def inserts(table, rows):
    values = ", ".join(f"({', '.join(map(repr, row))})" for row in rows)
    return f"INSERT INTO {table} VALUES {values.replace('None', 'NULL')};"


def bibliography(seed):
    pick = random.Random(seed)
    schema = bundled("data", "paper.sql").read_text(encoding="utf-8").partition("INSERT")[0]
    years = [None, *range(2004, 2010)]
    papers = [(n, pick.randrange(4), f"Paper{n}", pick.choice(years)) for n in range(40)]
    return schema + "".join(
        [
            inserts("org", [(n, f"Org{n}") for n in range(3)]),
            inserts("author", [(n, f"Author{n}", pick.randrange(3)) for n in range(12)]),
            inserts("conf", [(n, f"Conf{n}") for n in range(4)]),
            inserts("pub", papers),
            inserts("writes", {(pick.randrange(12), pick.randrange(40)) for _ in range(120)}),
            inserts("domain", [(0, "Databases"), (1, "Networks")]),
            inserts("domainConf", [(0, 0), (1, 0), (2, 0), (2, 1), (3, 1)]),
        ]
    )


def shop(seed):
    pick = random.Random(seed)
    totals = [None if n % 7 == 6 else pick.randrange(-500, 9000) / 100 for n in range(70)]
    return f"""
        CREATE TABLE customer (id INTEGER PRIMARY KEY, name TEXT);
        CREATE TABLE invoice (id INTEGER PRIMARY KEY, customer_id REFERENCES customer, total REAL);
        CREATE TABLE line (id INTEGER PRIMARY KEY, invoice_id INTEGER REFERENCES invoice);
        {inserts("customer", [(n, f"Customer{n}") for n in range(3)])}
        {inserts("invoice", [(n, pick.randrange(3), total) for n, total in enumerate(totals)])}
        {inserts("line", [(n, pick.randrange(70)) for n in range(120)])}
    """


def pages(answer, budget, path=""):
    offset = 0
    while offset is not None:
        detail = answer.detail(path, offset, budget)
        yield detail
        offset = detail.next_offset


def screens_from(answer, budget, path=""):
    """The text of every screen that a reader can reach."""
    for detail in pages(answer, budget, path):
        yield str(detail.text)
        for branch in detail.branches:
            yield from screens_from(answer, budget, branch.path)


def authorships(text):
    """Each paper belongs to the author named last before it."""
    author = None
    for name in re.findall(r"Author\d+|Paper\d+", text):
        if name.startswith("Author"):
            author = name
        else:
            yield author, name


@pytest.fixture(params=SEEDS)
def answers(request, build):
    """Each answer of the running example, with its rows in the raw join."""
    engine, connection = build(bibliography(request.param), PAPER_VOCABULARY)
    found = engine.run(RUNNING).answers()
    assert len(found) > 1
    order = outline(RUNNING, engine.catalog).order
    return [(a, set(connection.execute(JOIN, a.values)), order) for a in found]


def test_assignments_and_their_factorization_are_the_raw_join(answers):
    for answer, raw, order in answers:
        rows = [tuple(each[word] for word in WORDS) for each in answer.assignments()]
        assert sorted(rows) == sorted(raw)
        laid_out = [(*row[:3], row[4], row[3], "Databases") for row in rows]
        expanded = factorize(laid_out, order).expand()
        assert sorted((r[0], r[1], r[2], r[4], r[3]) for r in expanded) == sorted(raw)
        assert sorted(authorships(str(answer.factorized()))) == sorted(r[1:3] for r in raw)


def test_summary_counts_equal_what_the_detail_lists(answers):
    for answer, raw, _ in answers:
        summary, detail = str(answer.summary()), str(answer.factorized())
        for noun, pattern in NAMES.items():
            listed = set(re.findall(pattern, detail))
            assert (f" {len(listed)} {noun}s" if len(listed) > 1 else listed.pop()) in summary
        years = sorted({row[-1] for row in raw})
        assert summary.endswith("–".join(map(str, sorted({years[0], years[-1]}))) + ".")


def test_each_level_splits_the_same_assignments(answers):
    for answer, raw, _ in answers:
        for level in range(1, len(answer.levels) + 2):
            text = str(answer.summary(level))
            counted = sum(map(int, re.findall(r"(\d+) papers", text)))
            if "author" in answer.levels[:level]:
                assert counted + len(re.findall(r"Paper\d+", text)) == len(raw)


@pytest.mark.parametrize("budget", [120, 400])
def test_every_branch_is_reachable(answers, budget):
    answer, raw, _ = answers[0]
    reached = {pair for text in screens_from(answer, budget) for pair in authorships(text)}
    assert reached == {row[1:3] for row in raw}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("joined", ["", "JOIN line ON line.invoice_id = invoice.id"])
def test_a_total_equals_the_sum_of_its_detail(build, seed, joined):
    engine, connection = build(shop(seed))
    sql = f"""SELECT name, sum(total) FROM customer
        JOIN invoice ON invoice.customer_id = customer.id {joined} GROUP BY customer.id"""
    expected = dict(connection.execute(sql))

    def amounts(text):
        lines = [line for line in str(text).splitlines()[1:] if line[2] != " "]
        found = (
            re.search(r"adding (-?[\d.]+)", line) or re.search(r"total (-?[\d.]+)", line)
            for line in lines
        )
        return [float(match[1]) for match in found if match]

    for answer in engine.ask("", sql=sql).answers():
        total = pytest.approx(expected[answer.values[0]])
        assert float(re.search(r" is (-?\d+(\.\d+)?)", str(answer.summary()))[1]) == total
        in_full = amounts(answer.factorized())
        assert sum(in_full) == total
        assert in_full == sorted(in_full, reverse=True)
        screens = list(pages(answer, budget=400))
        assert len(screens) > 1
        assert all(sum(amounts(screen.text)) == total for screen in screens)
