"""Many chats that ask at once, beside one whose query never ends."""

import re
import time
from dataclasses import dataclass

from tests.bot.people import Person
from tests.bot.shop import ENDLESS, priced

SLOW_USER = 1


def crowd_settings(chats):
    users = ",".join(map(str, range(SLOW_USER, SLOW_USER + chats + 1)))
    return {"NLPROV_ALLOWED_USERS": users, "NLPROV_TIME_LIMIT": "3600"}


@dataclass(frozen=True)
class Rush:
    asked: dict  # by chat: the items that it asked for, in order
    answered: dict  # by chat: the item that each of its replies names
    slow_chat: list  # all that the slow chat was sent
    waits: list  # seconds from the start until each reply


def rush(api, bot, chats, questions):
    """Stops the bot before it counts, so that a doubled reply cannot come later."""
    slow = Person(api, SLOW_USER)
    slow.send(ENDLESS)
    api.wait(lambda: slow.id in api.typing)
    people = [Person(api, SLOW_USER + 1 + n) for n in range(chats)]
    asked = {p.id: [1 + n * questions + q for q in range(questions)] for n, p in enumerate(people)}
    with api.changed:  # so that they all arrive at once
        for turn in range(questions):
            for person in people:
                person.send(priced(asked[person.id][turn]))
        start = time.monotonic()
    for person in people:
        for _ in range(questions):
            person.reply()
    slow.say("/cancel")
    bot.process.terminate()
    assert bot.process.wait(60) == 0
    return Rush(
        asked,
        {person.id: [_item_in(shown.text) for shown in person.received] for person in people},
        [shown.text for shown in slow.received],
        sorted(shown.at - start for person in people for shown in person.received),
    )


def _item_in(text):
    found = re.search(r"item (\d+)", text, re.I)
    return int(found[1]) if found else text
