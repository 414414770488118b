"""Who gets answers: the ids in the settings, or else the owner and whoever they let in."""

from __future__ import annotations

import logging
import re
from datetime import timedelta

from bot.conversation.fitting import shorten, split_text
from bot.conversation.intents import Command
from bot.conversation.replies import Reply, Speaker, lines_of, notice
from bot.conversation.state.roster import Member, Roster, Standing
from bot.conversation.wording import ONLY_OWNER
from bot.settings import Settings
from bot.telegram import wording
from nlprov_core.text import Role, Run, Text

OWNER_LINK_LIFETIME = timedelta(days=1)
USER_LINK_LIFETIME = timedelta(days=7)

log = logging.getLogger(__name__)


class Access:
    """Every call blocks, and is safe from several threads."""

    def __init__(self, settings: Settings, roster: Roster, username: str) -> None:
        self._allowed = settings.allowed_users
        self._groups = settings.allowed_groups
        self._owners = settings.owners
        self._roster = roster
        self._username = username

    def allows(self, user_id: int) -> bool:
        if self._allowed or user_id in self._owners:
            return user_id in self._allowed | self._owners
        return self._roster.standing(user_id) is not None

    def allows_group(self, chat_id: int) -> bool:
        """All its members see what is said there, so all of them may ask."""
        was_opened = not self._allowed and self._roster.standing(chat_id) is Standing.GROUP
        return was_opened or self._is_listed(chat_id)

    def admits(self, speaker: Speaker) -> bool:
        is_private = speaker.chat == speaker.user
        return self.allows(speaker.user) if is_private else self.allows_group(speaker.chat)

    def is_owner(self, user_id: int) -> bool:
        has_claimed = not self._allowed and self._roster.standing(user_id) is Standing.OWNER
        return has_claimed or user_id in self._owners

    def owners(self) -> set[int]:
        return {
            m.user_id for m in self._roster.members() if self.is_owner(m.user_id)
        } | self._owners

    def manage_group(self, user_id: int, command: Command, chat_id: int, title: str) -> Reply:
        """Carries out one of the owner's commands that was sent in a group."""
        if not self.is_owner(user_id):
            return notice(ONLY_OWNER)
        if command.argument or command.name == "users":
            return notice(wording.ONLY_PRIVATE)
        if self._is_listed(chat_id):
            return notice(wording.GROUP_IS_FIXED)
        if self._allowed:
            return notice(wording.FIXED_GROUPS.format(chat_id=chat_id))
        log.info("Group %d: /%s", chat_id, command.name)
        if command.name == "remove":
            self._roster.remove(chat_id)
            return notice(wording.GROUP_REMOVED)
        self._roster.add(Member(chat_id, Standing.GROUP, title))
        return notice(wording.GROUP_ALLOWED)

    def owner_link(self) -> str | None:
        """A link that makes its opener the owner, if one is needed. Earlier links stop working."""
        self._roster.cancel_invitations(Standing.OWNER)
        if self._allowed or self.owners():
            return None
        return self._link(Standing.OWNER, OWNER_LINK_LIFETIME)

    def redeem(self, code: str, user_id: int, name: str) -> Standing | None:
        standing = None if self._allowed else self._roster.redeem(code, user_id, name)
        if standing:
            log.info("User %d opened a link and is now in as %s", user_id, standing)
        return standing

    def manage(self, user_id: int, command: Command) -> list[Reply]:
        """Carries out one of the owner's commands."""
        if self._allowed:
            return [notice(wording.FIXED_LIST)]
        if not self.is_owner(user_id):
            return [notice(ONLY_OWNER)]
        if command.name == "users":
            return [Reply(part) for part in split_text(self._listing())]
        words = command.argument.replace(",", " ").split()
        if command.name == "allow" and not words:
            return [self._invite()]
        sign = "-?" * (command.name == "remove")  # a group is opened only from inside it
        if not words or not all(re.fullmatch(rf"{sign}[0-9]{{1,18}}", word) for word in words):
            return [notice(wording.ID_USAGE.format(command=command.name))]
        change = self._allow if command.name == "allow" else self._remove
        outcomes = (change(int(word)).format(user_id=word) for word in words)
        return [Reply(part) for part in split_text(lines_of("\n".join(outcomes)))]

    def _is_listed(self, chat_id: int) -> bool:
        """In the settings, by its id or the one that it had before it became a supergroup."""
        groups = self._groups
        return bool(groups) and (chat_id in groups or self._roster.former_id(chat_id) in groups)

    def _allow(self, user_id: int) -> str:
        if self._roster.standing(user_id):
            return wording.ALREADY_ALLOWED
        self._roster.add(Member(user_id, Standing.USER))
        log.info("User %d was allowed", user_id)
        return wording.ALLOWED

    def _remove(self, user_id: int) -> str:
        standing = self._roster.standing(user_id)
        if standing not in (Standing.USER, Standing.GROUP):
            return wording.OWNER_STAYS if standing else wording.NOT_A_USER
        self._roster.remove(user_id)
        log.info("User %d was removed", user_id)
        return wording.REMOVED

    def _invite(self) -> Reply:
        link = Run(self._link(Standing.USER, USER_LINK_LIFETIME), Role.CODE)
        opening = wording.INVITATION.format(days=USER_LINK_LIFETIME.days)
        return Reply(Text.of(opening) + Text.of(link) + Text.of(wording.OR_BY_ID))

    def _listing(self) -> Text:
        text = Text.of(wording.USERS)
        for member in self._roster.members():
            name = Run(f" {shorten(member.name)}".rstrip(), Role.VALUE)
            standing = "" if member.standing is Standing.USER else f" ({member.standing})"
            text += Text.of(Run(str(member.user_id), Role.CODE), name, standing)
        return text

    def _link(self, standing: Standing, lifetime: timedelta) -> str:
        return f"https://t.me/{self._username}?start={self._roster.invite(standing, lifetime)}"
