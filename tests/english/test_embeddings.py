import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest

from nlprov_core.english import embeddings

LOAD_TWICE = """
from nlprov_core.english import embeddings
embeddings._DOWNLOAD_SECONDS = 2
first, second = embeddings.load_embedder(), embeddings.load_embedder()
print(type(first).__name__, first is second)
"""


@pytest.fixture(scope="module")
def files():
    return embeddings._cached_files() or pytest.skip("needs the model: run `make model`")


@pytest.fixture(scope="module")
def embedder(files):
    return embeddings.Embedder(*files)


@pytest.fixture
def hub():
    """A stand-in for the model hub that has no files, and never answers if `stalls` is set."""
    finished = threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_HEAD(self):
            server.requests.append(self.path)
            if server.stalls:
                finished.wait()
            else:
                self.send_error(404)

        do_GET = do_HEAD

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.stalls = [], False
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        finished.set()
        server.shutdown()


def load_in_new_process(hub, **settings):
    environment = os.environ | {
        "HF_ENDPOINT": f"http://127.0.0.1:{hub.server_port}",
        "HF_HUB_OFFLINE": "0",
        "HF_HUB_DISABLE_IMPLICIT_TOKEN": "1",
        "no_proxy": "127.0.0.1",
    }
    run = subprocess.run(
        [sys.executable, "-c", LOAD_TWICE],
        env=environment | settings,
        capture_output=True,
        text=True,
        timeout=60,
        check=True,
    )
    return run.stdout.strip(), run.stderr.splitlines()


def test_near_meanings_are_near(embedder):
    salary, pay, river = embedder.embed(["salary", "yearly pay", "river"])
    assert salary @ pay > salary @ river + 0.2


def test_any_phrase_gives_a_unit_row(embedder):
    rows = embedder.embed(["film", "", "word " * 2000, "映画 🎬", "\udcff"])
    assert np.allclose(np.linalg.norm(rows, axis=1), np.ones(5), atol=1e-5)
    assert embedder.embed([]).shape == (0, rows.shape[1])


def test_a_vector_depends_on_neither_batch_nor_thread(embedder, files):
    phrases = [f"the {'long ' * n}film" for n in range(12)]
    with ThreadPoolExecutor(4) as pool:
        alone = list(pool.map(lambda phrase: embedder.embed([phrase])[0], phrases))
    assert np.array_equal(alone, embeddings.Embedder(*files).embed(phrases))


def test_changing_a_result_does_not_change_the_cache(embedder):
    embedder.embed(["album"])[:] = 0
    assert embedder.embed(["album"]).any()


def test_a_cached_model_loads_once_with_no_request(files, hub):
    assert load_in_new_process(hub) == ("Embedder True", [])
    assert hub.requests == []


@pytest.mark.parametrize("trouble", ["offline", "missing", "stalled"])
def test_an_unavailable_model_is_one_line(trouble, hub, tmp_path):
    hub.stalls = trouble == "stalled"
    offline = str(int(trouble == "offline"))
    output, log = load_in_new_process(hub, HF_HUB_CACHE=str(tmp_path), HF_HUB_OFFLINE=offline)
    assert output == "NoneType True"
    assert len(log) == 1
    assert "huggingface.co" in log[0]
    if trouble == "offline":
        assert hub.requests == []
