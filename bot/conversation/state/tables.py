"""The state's tables as they are now. Every change needs a revision in `migrations/`."""

from sqlalchemy import BigInteger, Column, DateTime, ForeignKey, MetaData, String, Table, Text, func

metadata = MetaData()

# A question as it was read. Answers are never stored: they are fetched again.
results = Table(
    "results",
    metadata,
    Column("id", String(32), primary_key=True),
    Column("database", String(64), nullable=False),
    Column("chat_id", BigInteger, nullable=False),
    Column("user_id", BigInteger, nullable=False),
    Column("reading", Text, nullable=False),
    Column("created_at", DateTime(timezone=True), nullable=False, server_default=func.now()),
)

buttons = Table(
    "buttons",
    metadata,
    Column("id", String(32), primary_key=True),
    Column("chat_id", BigInteger, nullable=False),
    Column("result_id", ForeignKey("results.id", ondelete="CASCADE"), index=True),
    Column("action", Text, nullable=False),
    Column("created_at", DateTime(timezone=True), nullable=False, server_default=func.now()),
)

# The result that a follow-up refers to.
contexts = Table(
    "contexts",
    metadata,
    Column("chat_id", BigInteger, primary_key=True),
    Column("topic_id", BigInteger, primary_key=True),
    Column("user_id", BigInteger, primary_key=True),
    Column("result_id", ForeignKey("results.id", ondelete="CASCADE"), nullable=False, index=True),
)

# What can be typed in place of pressing one of a person's latest buttons: its number, or "yes".
shortcuts = Table(
    "shortcuts",
    metadata,
    Column("chat_id", BigInteger, primary_key=True),
    Column("topic_id", BigInteger, primary_key=True),
    Column("user_id", BigInteger, primary_key=True),
    Column("word", String(32), primary_key=True),
    Column("button_id", ForeignKey("buttons.id", ondelete="CASCADE"), nullable=False, index=True),
)

# The result that a reply to a message refers to.
messages = Table(
    "messages",
    metadata,
    Column("chat_id", BigInteger, primary_key=True),
    Column("message_id", BigInteger, primary_key=True),
    Column("result_id", ForeignKey("results.id", ondelete="CASCADE"), nullable=False, index=True),
)

members = Table(
    "members",
    metadata,
    Column("user_id", BigInteger, primary_key=True, autoincrement=False),
    Column("role", String(16), nullable=False),
    Column("name", Text, nullable=False),
)

# One-time links. Only a digest of each code is kept.
invitations = Table(
    "invitations",
    metadata,
    Column("digest", String(64), primary_key=True),
    Column("role", String(16), nullable=False),
    Column("expires_at", DateTime(timezone=True), nullable=False),
)
