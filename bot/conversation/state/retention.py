"""Deletes old state. Access and lessons stay until someone removes them."""

from __future__ import annotations

from datetime import UTC, datetime, timedelta

from bot.conversation.state.database import StateDatabase
from bot.conversation.state.tables import buttons, disputes, invitations, results, updates

UPDATES_KEPT = timedelta(days=2)  # Telegram stops delivering one after a day


def forget_old(state: StateDatabase, days: int, now: datetime | None = None) -> None:
    """With 0 `days`, questions are kept for ever. What refers to a result goes with it."""
    now = now or datetime.now(UTC)
    state.write(updates.delete().where(updates.c.created_at < now - UPDATES_KEPT))
    state.write(invitations.delete().where(invitations.c.expires_at < now))
    for table in (results, buttons, disputes) if days else ():
        state.write(table.delete().where(table.c.created_at < now - timedelta(days=days)))
