"""Imports CSV files, workbooks and SQLite files into one SQLite file, the store."""

from nlprov_core.sources.files.importer import SUFFIXES, import_file
from nlprov_core.sources.files.model import Hints, ImportedTable, Limits, Report, Unclear
from nlprov_core.sources.files.store import forget, stored_files

__all__ = [
    "SUFFIXES",
    "Hints",
    "ImportedTable",
    "Limits",
    "Report",
    "Unclear",
    "forget",
    "import_file",
    "stored_files",
]
