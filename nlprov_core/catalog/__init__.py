"""What a database holds: its entities, links, labels, column types and values."""

from nlprov_core.catalog.cache import Indexing, Progress
from nlprov_core.catalog.catalog import Catalog
from nlprov_core.catalog.describe import describe_catalog
from nlprov_core.catalog.folding import fold
from nlprov_core.catalog.load import load_catalog
from nlprov_core.catalog.write_vocabulary import vocabulary_text

__all__ = [
    "Catalog",
    "Indexing",
    "Progress",
    "describe_catalog",
    "fold",
    "load_catalog",
    "vocabulary_text",
]
