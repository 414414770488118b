"""Gathers the candidates of every question of one database, round after round."""

from __future__ import annotations

import importlib.util
import random
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from nlprov_core.catalog import load_catalog
from nlprov_core.english.embeddings import load_embedder
from nlprov_core.query.reading import Reading
from nlprov_core.sources import open_source
from nlprov_core.understanding.meaning import Weights
from nlprov_core.understanding.ranking.syntax import load_pipeline
from nlprov_core.understanding.reader import Ranked, Reader
from scripts.training.cases import Case
from scripts.training.everyday import everyday_cases
from scripts.training.labels import Labeller, Matcher, Verdict

QUERY_SECONDS = 1
CLOSE_ENOUGH = 0.8  # to the known SQL; otherwise the search runs again, steered toward it


@dataclass(frozen=True)
class Entry:
    features: NDArray[np.int32]  # places in `Pool.names`
    verdict: Verdict
    is_found: bool  # by the search on its own, in the latest round
    reading: int  # its hash


@dataclass
class Pool:
    db: str
    cases: list[Case]
    every: int
    seed: int
    names: dict[str, int] = field(default_factory=dict)
    entries: dict[int, dict[bytes, Entry]] = field(default_factory=dict)  # by case
    ran: dict[tuple[str, Reading], bool] = field(default_factory=dict)


@contextmanager
def workbench(
    shared: Path, db: str, weights: Weights, spacy_model: str | None = None
) -> Iterator[tuple[Reader, Labeller]]:
    path = (shared / "data" / "databases" / f"{db}.sqlite").resolve()
    with (
        open_source(str(path), QUERY_SECONDS) as source,
        closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as connection,
    ):
        connection.text_factory = lambda raw: raw.decode(errors="replace")
        catalog = load_catalog(source, None)
        labeller = Labeller(source, catalog, connection, _matcher(shared))
        pipeline = load_pipeline(spacy_model) if spacy_model else None
        yield Reader(catalog, weights, load_embedder(), pipeline), labeller


def gather(pool: Pool, shared: Path, weights: Weights, spacy_model: str | None) -> Pool:
    with workbench(shared, pool.db, weights, spacy_model) as (reader, labeller):
        labeller.ran = pool.ran
        if not pool.entries:
            chance = random.Random(f"{pool.seed} {pool.db}")
            made = everyday_cases(reader.catalog, labeller.db, chance)
            pool.cases = [*pool.cases[:: pool.every], *made]
        for number, case in enumerate(pool.cases):
            old = pool.entries.get(number, {})
            entries = pool.entries[number] = {k: replace(e, is_found=False) for k, e in old.items()}
            doc = reader.mark(case.question)
            _add(pool, entries, reader.rank(doc), labeller, case, is_found=True)
            verdicts = (entry.verdict for entry in entries.values())
            is_solved = any(v.is_right and v.similarity >= CLOSE_ENOUGH for v in verdicts)
            if not is_solved and (known := labeller.known(case.sql)):
                guided = reader.rank(doc, partial(labeller.signer.bonus, known=known))
                _add(pool, entries, guided, labeller, case, is_found=False)
    return pool


def _add(
    pool: Pool,
    entries: dict[bytes, Entry],
    found: Sequence[Ranked],
    labeller: Labeller,
    case: Case,
    is_found: bool,
) -> None:
    names = pool.names
    for entry, verdict in zip(found, labeller.judge(case.sql, found), strict=True):
        places = sorted([names.setdefault(name, len(names)) for name in entry.features])
        key = np.array(places, dtype=np.int32).tobytes()
        if is_found or key not in entries:
            features = np.frombuffer(key, dtype=np.int32)
            entries[key] = Entry(features, verdict, is_found, hash(entry.candidate.reading))


def _matcher(shared: Path) -> Matcher:
    """The scorer's own comparison of rows."""
    spec = importlib.util.spec_from_file_location("score", shared / "score.py")
    assert spec is not None and spec.loader is not None
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    matches: Matcher = module.matches
    return matches
