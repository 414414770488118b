"""Read-only connections to databases, with time limits."""

from nlprov_core.sources.bundled import bundled
from nlprov_core.sources.locate import open_source
from nlprov_core.sources.source import Row, Source

__all__ = ["Row", "Source", "bundled", "open_source"]
