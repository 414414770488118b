"""The people who were let in from the chat, and the one-time codes that let them in."""

from __future__ import annotations

import hashlib
import secrets
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from enum import StrEnum

import sqlalchemy as sa

from bot.conversation.state.database import StateDatabase
from bot.conversation.state.tables import invitations, members, moves

CODE_BYTES = 24


class Standing(StrEnum):
    OWNER = "owner"
    USER = "user"
    GROUP = "group"


@dataclass(frozen=True, slots=True)
class Member:
    user_id: int
    standing: Standing
    name: str = ""


class Roster:
    def __init__(self, state: StateDatabase) -> None:
        self._state = state

    def members(self) -> list[Member]:
        with self._state.transaction() as connection:
            rows = connection.execute(sa.select(members).order_by("role", "user_id"))
            return [Member(row.user_id, Standing(row.role), row.name) for row in rows]

    def standing(self, user_id: int) -> Standing | None:
        with self._state.transaction() as connection:
            role = connection.scalar(sa.select(members.c.role).filter_by(user_id=user_id))
        return Standing(role) if role else None

    def former_id(self, chat: int) -> int | None:
        """Of a group that became a supergroup."""
        rows = self._state.read(sa.select(moves.c.former_id).filter_by(chat_id=chat))
        return rows[0].former_id if rows else None

    def add(self, member: Member) -> None:
        with self._state.transaction() as connection:
            connection.execute(self._put(member))

    def remove(self, user_id: int) -> None:
        with self._state.transaction() as connection:
            connection.execute(members.delete().filter_by(user_id=user_id))

    def invite(self, standing: Standing, lifetime: timedelta) -> str:
        code = secrets.token_urlsafe(CODE_BYTES)
        row = {"digest": _digest(code), "role": standing, "expires_at": _now() + lifetime}
        with self._state.transaction() as connection:
            connection.execute(invitations.insert().values(row))
        return code

    def cancel_invitations(self, standing: Standing) -> None:
        with self._state.transaction() as connection:
            connection.execute(invitations.delete().filter_by(role=standing))

    def redeem(self, code: str, user_id: int, name: str) -> Standing | None:
        """Uses up a code and lets its bearer in, or gives None if the code is no good."""
        usable = (invitations.c.digest == _digest(code)) & (invitations.c.expires_at > _now())
        with self._state.transaction() as connection:
            role = connection.scalar(sa.select(invitations.c.role).where(usable))
            if not connection.execute(invitations.delete().where(usable)).rowcount:
                return None
            member = Member(user_id, Standing(str(role)), name)
            connection.execute(self._put(member))
        return member.standing

    def _put(self, member: Member) -> sa.Executable:
        row = {"user_id": member.user_id, "role": member.standing, "name": member.name}
        return self._state.upsert(members, row)


def _digest(code: str) -> str:
    return hashlib.sha256(code.encode(errors="replace")).hexdigest()


def _now() -> datetime:
    return datetime.now(UTC)
