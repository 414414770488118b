"""Phrases as vectors, from a small sentence model that runs on the CPU."""

from __future__ import annotations

import logging
import os
import threading
from collections.abc import Sequence
from concurrent.futures import Future
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

MODEL = "Xenova/all-MiniLM-L6-v2"
_REVISION = "751bff37182d3f1213fa05d7196b954e230abad9"  # ranking weights fit these vectors
_FILES = ("tokenizer.json", "onnx/model_quantized.onnx")
_DOWNLOAD_SECONDS = 30.0
_CACHED_PHRASES = 16384  # 25 MB of vectors

_log = logging.getLogger(__name__)
_loading = threading.Lock()


class Embedder:
    """Safe to share between threads."""

    def __init__(self, tokenizer_file: str, model_file: str) -> None:
        # Unless told before it is imported, the runtime reports usage to its vendor.
        os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
        import onnxruntime
        from tokenizers import Tokenizer

        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1
        options.log_severity_level = 3  # errors only
        self._session = onnxruntime.InferenceSession(
            model_file, options, providers=["CPUExecutionProvider"]
        )
        self._width: int = self._session.get_outputs()[0].shape[-1]
        self._tokenizer = Tokenizer.from_file(tokenizer_file).compile()
        self._vector = lru_cache(_CACHED_PHRASES)(self._compute)

    def embed(self, phrases: Sequence[str]) -> NDArray[np.float32]:
        """One row of length 1 for each phrase, so that a dot product is a cosine."""
        rows = [self._vector(phrase) for phrase in phrases]
        return np.array(rows, dtype=np.float32).reshape(len(rows), self._width)

    def _compute(self, phrase: str) -> NDArray[np.float32]:
        # One phrase a run: the model quantizes over a whole batch, so neighbours would shift it.
        encodable = phrase.encode(errors="replace").decode()
        ids = np.array([self._tokenizer.encode(encodable, padding=None).ids], dtype=np.int64)
        inputs = {
            "input_ids": ids,
            "attention_mask": np.ones_like(ids),
            "token_type_ids": np.zeros_like(ids),
        }
        mean = self._session.run(None, inputs)[0][0].mean(axis=0)
        return np.asarray(mean / np.linalg.norm(mean), dtype=np.float32)


def load_embedder() -> Embedder | None:
    """The process's one Embedder, downloaded on first use; None if the model cannot be had."""
    with _loading:
        return _load()


@cache
def _load() -> Embedder | None:
    try:
        return Embedder(*(_cached_files() or _fetch_in_time()))
    except Exception as error:  # the hub and the runtime share no narrower base class
        _log.warning(
            "The word model %s is unavailable (%s), so fewer wordings will be understood. "
            "Start once with access to huggingface.co to get it.",
            MODEL,
            str(error).partition("\n")[0][:120] or type(error).__name__,
        )
        return None


def _cached_files() -> list[str] | None:
    from huggingface_hub import try_to_load_from_cache

    found = [try_to_load_from_cache(MODEL, name, revision=_REVISION) for name in _FILES]
    paths = [path for path in found if isinstance(path, str)]
    return paths if len(paths) == len(_FILES) else None


def fetch_model() -> list[str]:
    """The paths of the model's files, downloading them if need be, however long that takes."""
    from huggingface_hub import constants, hf_hub_download

    if paths := _cached_files():
        return paths
    if constants.is_offline_mode():
        raise ConnectionError("it is not cached and HF_HUB_OFFLINE is set")
    hub_log = logging.getLogger("huggingface_hub")
    level = hub_log.level
    hub_log.setLevel(logging.ERROR)  # it warns at every retry
    try:
        return [hf_hub_download(MODEL, name, revision=_REVISION) for name in _FILES]
    finally:
        hub_log.setLevel(level)


def _fetch_in_time() -> list[str]:
    paths: Future[list[str]] = Future()

    def fetch() -> None:
        try:
            paths.set_result(fetch_model())
        except Exception as error:
            paths.set_exception(error)

    # A daemon, so that a slow download goes on for the next start but never holds up exit.
    threading.Thread(target=fetch, name="model-download", daemon=True).start()
    try:
        return paths.result(_DOWNLOAD_SECONDS)
    except TimeoutError:
        raise TimeoutError(f"not downloaded within {_DOWNLOAD_SECONDS:g} s") from None
