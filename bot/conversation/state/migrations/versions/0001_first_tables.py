"""Results, buttons, contexts, shortcuts, messages, members and invitations."""

from datetime import datetime

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "results",
        sa.Column("id", sa.String(32), primary_key=True),
        sa.Column("database", sa.String(64), nullable=False),
        sa.Column("chat_id", sa.BigInteger, nullable=False),
        sa.Column("user_id", sa.BigInteger, nullable=False),
        sa.Column("reading", sa.Text, nullable=False),
        _created_at(),
    )
    op.create_table(
        "buttons",
        sa.Column("id", sa.String(32), primary_key=True),
        sa.Column("chat_id", sa.BigInteger, nullable=False),
        _result_id(nullable=True),
        sa.Column("action", sa.Text, nullable=False),
        _created_at(),
    )
    op.create_table(
        "contexts",
        sa.Column("chat_id", sa.BigInteger, primary_key=True),
        sa.Column("topic_id", sa.BigInteger, primary_key=True),
        sa.Column("user_id", sa.BigInteger, primary_key=True),
        _result_id(nullable=False),
    )
    button = sa.ForeignKey("buttons.id", ondelete="CASCADE")
    op.create_table(
        "shortcuts",
        sa.Column("chat_id", sa.BigInteger, primary_key=True),
        sa.Column("topic_id", sa.BigInteger, primary_key=True),
        sa.Column("user_id", sa.BigInteger, primary_key=True),
        sa.Column("word", sa.String(32), primary_key=True),
        sa.Column("button_id", sa.String(32), button, nullable=False, index=True),
    )
    op.create_table(
        "messages",
        sa.Column("chat_id", sa.BigInteger, primary_key=True),
        sa.Column("message_id", sa.BigInteger, primary_key=True),
        _result_id(nullable=False),
    )
    op.create_table(
        "members",
        sa.Column("user_id", sa.BigInteger, primary_key=True, autoincrement=False),
        sa.Column("role", sa.String(16), nullable=False),
        sa.Column("name", sa.Text, nullable=False),
    )
    op.create_table(
        "invitations",
        sa.Column("digest", sa.String(64), primary_key=True),
        sa.Column("role", sa.String(16), nullable=False),
        sa.Column("expires_at", sa.DateTime(timezone=True), nullable=False),
    )


def _result_id(*, nullable: bool) -> sa.Column[str]:
    target = sa.ForeignKey("results.id", ondelete="CASCADE")
    return sa.Column("result_id", sa.String(32), target, nullable=nullable, index=True)


def _created_at() -> sa.Column[datetime]:
    return sa.Column(
        "created_at", sa.DateTime(timezone=True), nullable=False, server_default=sa.func.now()
    )
