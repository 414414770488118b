"""Read-only connections to databases, with time limits."""

from nlprov_core.sources.backend import Row
from nlprov_core.sources.bundled import bundled
from nlprov_core.sources.clock import cancellable
from nlprov_core.sources.locate import open_source
from nlprov_core.sources.source import Source

__all__ = ["Row", "Source", "bundled", "cancellable", "open_source"]
