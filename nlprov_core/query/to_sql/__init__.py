"""Compile Readings to SQLAlchemy Core statements, one layer for each step of their meaning.

`Scope` joins and filters, `Groups` makes answers of the rows, and `Ranking` orders and pages them.
"""

from nlprov_core.query.to_sql.answers import answers_query
from nlprov_core.query.to_sql.groups import Groups
from nlprov_core.query.to_sql.ranking import RankedRow, Ranking
from nlprov_core.query.to_sql.rendering import render
from nlprov_core.query.to_sql.scope import Scope

__all__ = ["Groups", "RankedRow", "Ranking", "Scope", "answers_query", "render"]
