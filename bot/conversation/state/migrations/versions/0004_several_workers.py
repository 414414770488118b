"""The updates that were taken, groups' former ids, and what each result last showed."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    now = sa.func.now()
    op.create_table(
        "updates",
        sa.Column("id", sa.BigInteger, primary_key=True, autoincrement=False),
        sa.Column("chat_id", sa.BigInteger, nullable=False),
        sa.Column("user_id", sa.BigInteger, nullable=False),
        sa.Column("is_cancel", sa.Boolean, nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False, server_default=now),
    )
    op.create_table(
        "moves",
        sa.Column("chat_id", sa.BigInteger, primary_key=True, autoincrement=False),
        sa.Column("former_id", sa.BigInteger, nullable=False),
    )
    result = sa.ForeignKey("results.id", ondelete="CASCADE")
    op.create_table(
        "sightings",
        sa.Column("result_id", sa.String(32), result, primary_key=True),
        sa.Column("subject", sa.String(32), primary_key=True),
        sa.Column("digest", sa.String(32), nullable=False),
    )
