"""The state's tables as they are now. Every change needs a revision in `migrations/`."""

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    DateTime,
    Dialect,
    ForeignKey,
    Integer,
    MetaData,
    String,
    Table,
    Text,
    TypeDecorator,
    func,
)


class AnyText(TypeDecorator[str]):
    """PostgreSQL refuses a NUL, and every driver half of a surrogate pair."""

    impl = Text
    cache_ok = True

    def process_bind_param(self, value: str | None, dialect: Dialect) -> str | None:
        return value and value.encode(errors="replace").decode().replace("\0", "\ufffd")


metadata = MetaData()

# A question as it was read. Answers are never stored: they are fetched again.
results = Table(
    "results",
    metadata,
    Column("id", String(32), primary_key=True),
    Column("database", String(64), nullable=False),
    Column("chat_id", BigInteger, nullable=False),
    Column("user_id", BigInteger, nullable=False),
    Column("reading", AnyText, nullable=False),
    Column("created_at", DateTime(timezone=True), nullable=False, server_default=func.now()),
    Column("typed", AnyText, nullable=False, server_default=""),
    Column("previous_id", String(32)),  # what "undo" goes back to
)

# The results that each person was shown, in order.
history = Table(
    "history",
    metadata,
    Column("id", BigInteger().with_variant(Integer, "sqlite"), primary_key=True),
    Column("chat_id", BigInteger, nullable=False, index=True),
    Column("user_id", BigInteger, nullable=False),
    Column("result_id", ForeignKey("results.id", ondelete="CASCADE"), nullable=False, index=True),
)

lessons = Table(
    "lessons",
    metadata,
    Column("database", String(64), primary_key=True),
    Column("user_id", BigInteger, primary_key=True),  # 0 for an owner's, which hold for everyone
    Column("key", AnyText, primary_key=True),  # the same for every form of `word`
    Column("word", AnyText, nullable=False),
    Column("meaning", AnyText, nullable=False),
)

# Presses of "Not what I meant". Each is whole by itself, so that it outlives its result.
disputes = Table(
    "disputes",
    metadata,
    Column("result_id", String(32), primary_key=True),
    Column("database", String(64), nullable=False),
    Column("case", AnyText, nullable=False),  # a line of JSON, as `nlprov eval` reads it
    Column("created_at", DateTime(timezone=True), nullable=False, server_default=func.now()),
)

buttons = Table(
    "buttons",
    metadata,
    Column("id", String(32), primary_key=True),
    Column("chat_id", BigInteger, nullable=False),
    Column("result_id", ForeignKey("results.id", ondelete="CASCADE"), index=True),
    Column("action", AnyText, nullable=False),
    Column("created_at", DateTime(timezone=True), nullable=False, server_default=func.now()),
    Column("database", String(64)),
)

# The database that each person is using, if they have switched.
choices = Table(
    "choices",
    metadata,
    Column("chat_id", BigInteger, primary_key=True),
    Column("topic_id", BigInteger, primary_key=True),
    Column("user_id", BigInteger, primary_key=True),
    Column("database", String(64), nullable=False),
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

# People, and groups by their negative ids.
members = Table(
    "members",
    metadata,
    Column("user_id", BigInteger, primary_key=True, autoincrement=False),
    Column("role", String(16), nullable=False),
    Column("name", AnyText, nullable=False),
)

# One-time links. Only a digest of each code is kept.
invitations = Table(
    "invitations",
    metadata,
    Column("digest", String(64), primary_key=True),
    Column("role", String(16), nullable=False),
    Column("expires_at", DateTime(timezone=True), nullable=False),
)

# Every update that a worker has taken in the last days.
updates = Table(
    "updates",
    metadata,
    Column("id", BigInteger, primary_key=True, autoincrement=False),
    Column("chat_id", BigInteger, nullable=False),
    Column("user_id", BigInteger, nullable=False),
    Column("is_cancel", Boolean, nullable=False),
    Column("created_at", DateTime(timezone=True), nullable=False, server_default=func.now()),
)

# Groups that became supergroups. The settings may still name them by their former ids.
moves = Table(
    "moves",
    metadata,
    Column("chat_id", BigInteger, primary_key=True, autoincrement=False),
    Column("former_id", BigInteger, nullable=False),
)

# Digests of what a result last showed, by which a change of the data is noticed.
sightings = Table(
    "sightings",
    metadata,
    Column("result_id", ForeignKey("results.id", ondelete="CASCADE"), primary_key=True),
    Column("subject", String(32), primary_key=True),
    Column("digest", String(32), nullable=False),
)
