"""Gives a chat's state to its new id."""

from __future__ import annotations

import sqlalchemy as sa

from bot.conversation.state import tables
from bot.conversation.state.database import StateDatabase


def move_chat(state: StateDatabase, old: int, new: int) -> None:
    """Safe to repeat. What the new chat has already chosen or asked wins."""
    keys = [t.c.chat_id for t in (tables.contexts, tables.shortcuts, tables.choices)]
    keys.append(tables.members.c.user_id)
    others = [t.c.chat_id for t in (tables.results, tables.buttons, tables.history)]
    with state.transaction() as connection:
        # First, as its lock makes another worker with the same news wait.
        connection.execute(state.upsert(tables.moves, {"chat_id": new, "former_id": old}))
        connection.execute(tables.messages.delete().filter_by(chat_id=old))  # ids start anew
        for column in keys:
            if connection.scalar(sa.select(sa.exists().where(column == new))):
                connection.execute(sa.delete(column.table).where(column == old))
        for column in (*keys, *others):
            connection.execute(sa.update(column.table).where(column == old).values({column: new}))


def move_database(state: StateDatabase, old: str, new: str) -> None:
    """A chat's uploads are known by their path, which holds its id."""
    about = (tables.results, tables.buttons, tables.choices, tables.lessons, tables.disputes)
    state.write(*(table.update().filter_by(database=old).values(database=new) for table in about))
