"""The database of each button, and the one that each person has chosen."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.add_column("buttons", sa.Column("database", sa.String(64)))
    op.create_table(
        "choices",
        sa.Column("chat_id", sa.BigInteger, primary_key=True),
        sa.Column("topic_id", sa.BigInteger, primary_key=True),
        sa.Column("user_id", sa.BigInteger, primary_key=True),
        sa.Column("database", sa.String(64), nullable=False),
    )
