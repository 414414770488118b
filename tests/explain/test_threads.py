import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from nlprov_core import Engine, QueryCancelled
from nlprov_core.lazy import cached_property
from nlprov_core.sources import cancellable


def test_two_objects_compute_a_cached_value_at_once():
    both = threading.Barrier(2, timeout=60)

    class Slow:
        @cached_property
        def place(self):
            return both.wait()

    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(lambda slow: slow.place, (Slow(), Slow()))) == [0, 1]


def test_a_cancelled_search_for_examples_is_not_taken_for_none():
    signal = threading.Event()
    signal.set()
    with Engine.open("paper") as engine:
        with cancellable(signal), pytest.raises(QueryCancelled):
            engine.examples()
        assert engine.examples()
