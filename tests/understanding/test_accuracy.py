"""Accuracy must not fall. The floors lie just under what the shipped weights reach."""

import importlib.util
from pathlib import Path

import pytest

from nlprov_core.sources import bundled

EVERY = 25
ACADEMIC = bundled("config", "vocabularies", "academic.toml")
SHOP = Path(__file__).parents[2] / "benchmarks" / "questions" / "shop.jsonl"


@pytest.fixture(scope="module")
def score(shared):
    spec = importlib.util.spec_from_file_location("score", shared / "score.py")
    scorer = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(scorer)

    def run(file, **options):
        file = shared / "data" / "questions" / file
        counts = scorer.score(file, shared / "data" / "databases", **options)
        assert not counts["all"]["crashed"]
        return counts

    return run


@pytest.fixture
def sample(shared, tmp_path):
    lines = (shared / "data/questions/spider-fit.jsonl").read_text(encoding="utf-8").splitlines()
    path = tmp_path / "sample.jsonl"
    path.write_text("\n".join(lines[::EVERY]), encoding="utf-8")
    return path


def test_the_bibliography_with_its_vocabulary(score):
    assert len(ACADEMIC.read_text(encoding="utf-8").splitlines()) <= 20
    assert score("bibliography.jsonl", vocabulary=ACADEMIC)["all"] == {"right": 22}


def test_the_bibliography_with_no_vocabulary(score):
    counts = score("bibliography.jsonl")["all"]
    assert counts["right"] + counts["asked-right"] >= 20
    assert not counts["wrong"]


def test_everyday_questions(score):
    counts = score("everyday.jsonl")
    assert counts["unanswerable"] == {"right": 4}
    assert counts["all"]["right"] >= 26


def test_shop_questions(score):
    counts = score(SHOP)["all"]
    assert counts["right"] >= 84
    assert counts["wrong"] <= 2


def test_a_sample_of_spider(score, sample):
    counts = score(sample)["all"]
    assert (counts["right"] + counts["asked-right"]) / counts.total() >= 0.76
    assert counts["right"] / counts.total() >= 0.6
    assert counts["wrong"] / counts.total() <= 0.09


def test_a_sample_of_given_sql(score, sample):
    counts = score(sample, given_sql=True)["all"]
    assert counts["right"] / counts.total() >= 0.97
