"""The updates that were taken, so that each is answered once and /cancel reaches any worker."""

from __future__ import annotations

import sqlalchemy as sa

from bot.conversation.replies import Speaker
from bot.conversation.state.database import StateDatabase
from bot.conversation.state.tables import updates


class Updates:
    def __init__(self, state: StateDatabase) -> None:
        self._state = state
        self.is_shared = state.is_shared

    def claim(self, update_id: int, speaker: Speaker, is_cancel: bool = False) -> bool:
        """False if this or another worker has taken it before."""
        row = {"id": update_id, "chat_id": speaker.chat, "user_id": speaker.user}
        return self._state.add_if_new(updates, row | {"is_cancel": is_cancel})

    def cancels_after(self, update_id: int) -> list[tuple[int, Speaker]]:
        query = sa.select(updates).where(updates.c.id > update_id, updates.c.is_cancel)
        return [(row.id, Speaker(row.chat_id, row.user_id)) for row in self._state.read(query)]
