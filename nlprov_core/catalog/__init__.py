"""What a database holds: its entities, links, labels, column types and values."""

from nlprov_core.catalog.catalog import Catalog
from nlprov_core.catalog.folding import fold
from nlprov_core.catalog.load import load_catalog

__all__ = ["Catalog", "fold", "load_catalog"]
