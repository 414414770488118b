"""Tell SQLite how few rows pass an equality, which it knows only for indexed columns."""

from __future__ import annotations

import sqlalchemy as sa

from nlprov_core.provenance.outline import is_pin
from nlprov_core.query.reading import Comparison, Condition
from nlprov_core.query.to_sql import Scope
from nlprov_core.query.to_sql.dialects import ByDialect, Expression

_RARE = 0.01  # above this share, SQLite's own guess is near enough


class EstimatedScope(Scope):
    """Expecting many rows, SQLite would scan a whole table to build a Bloom filter for them."""

    def condition(self, condition: Condition) -> Expression:
        test = super().condition(condition)
        if not (isinstance(condition, Comparison) and is_pin(condition)):
            return test
        column = self.column_behind(condition.term)
        share = len(condition.operands) / (column.distinct_count or 1) if column else 1
        if share > _RARE:
            return test
        estimated = sa.func.likelihood(test, sa.literal_column(f"{share:.9f}"))
        return ByDialect(estimated, sa.Grouping(test))
