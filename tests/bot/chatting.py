"""The conversation with no front end."""

from contextlib import contextmanager

from bot.conversation.databases import Database, Databases
from bot.conversation.dialogue import Conversation
from bot.conversation.replies import Speaker
from bot.conversation.state.database import StateDatabase
from bot.conversation.state.memory import Memory
from nlprov_core import Engine

ANN = Speaker(chat=1, user=1)


@contextmanager
def conversation_on(db, state_path=None, page_size=5, **options):
    with Engine.open(db, **options) as engine, StateDatabase(state_path) as state:
        databases = Databases([Database("test", str(db), lambda _: engine)])
        yield Conversation(databases, Memory(state), page_size)


def buttons_of(reply):
    return [button for row in reply.buttons for button in row]


def press(conversation, reply, label):
    fitting = [button for button in buttons_of(reply) if label in button.label]
    assert fitting, f"no button has {label!r} under:\n{reply.text}"
    return conversation.press(ANN, fitting[0].id)
