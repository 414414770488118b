"""What each result followed; history, lessons and disputes."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.add_column("results", sa.Column("typed", sa.Text, nullable=False, server_default=""))
    op.add_column("results", sa.Column("previous_id", sa.String(32)))
    result = sa.ForeignKey("results.id", ondelete="CASCADE")
    op.create_table(
        "history",
        sa.Column("id", sa.BigInteger().with_variant(sa.Integer, "sqlite"), primary_key=True),
        sa.Column("chat_id", sa.BigInteger, nullable=False, index=True),
        sa.Column("user_id", sa.BigInteger, nullable=False),
        sa.Column("result_id", sa.String(32), result, nullable=False, index=True),
    )
    op.create_table(
        "lessons",
        sa.Column("database", sa.String(64), primary_key=True),
        sa.Column("user_id", sa.BigInteger, primary_key=True),
        sa.Column("key", sa.Text, primary_key=True),
        sa.Column("word", sa.Text, nullable=False),
        sa.Column("meaning", sa.Text, nullable=False),
    )
    now = sa.func.now()
    op.create_table(
        "disputes",
        sa.Column("result_id", sa.String(32), primary_key=True),
        sa.Column("database", sa.String(64), nullable=False),
        sa.Column("case", sa.Text, nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False, server_default=now),
    )
