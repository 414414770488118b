"""The state in SQLite and in PostgreSQL: its schema, odd values, age, moves and kills."""

import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import UTC, datetime, timedelta

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from hypothesis import example, given, settings
from hypothesis import strategies as st

from bot.conversation import wording
from bot.conversation.databases import Database, Databases
from bot.conversation.dialogue import Conversation
from bot.conversation.replies import Speaker
from bot.conversation.state.connections import Server
from bot.conversation.state.database import StateDatabase
from bot.conversation.state.learning import Lesson
from bot.conversation.state.memory import Memory, StoredResult
from bot.conversation.state.retention import forget_old
from bot.conversation.state.roster import Member, Roster, Standing
from bot.conversation.state.tables import metadata
from bot.conversation.state.updates import Updates
from bot.conversation.uploads import Uploads
from bot.errors import StartupError
from bot.telegram.groups import move_group
from nlprov_core import Engine
from nlprov_core.sources.files import Limits
from tests.bot.chatting import ANN, buttons_of, press
from tests.bot.running import environment, free_port
from tests.bot.shop import SHOPS, shop_in
from tests.engines.servers import postgres_database

KILLED_IN_MID_WRITE = """
import os, pathlib, signal, sys
from bot.conversation.state.database import StateDatabase
from bot.conversation.state.tables import members
with StateDatabase(pathlib.Path(sys.argv[1])).transaction() as connection:
    connection.execute(members.delete())
    rows = [{"user_id": n, "role": "user", "name": "x" * 10_000} for n in range(1000)]
    connection.execute(members.insert(), rows)  # more than the cache holds, so it reaches the disk
    os.kill(os.getpid(), signal.SIGKILL)
"""


@pytest.fixture(scope="module")
def postgres():
    with postgres_database() as (url, _):
        yield url


@pytest.fixture(params=["sqlite", "postgres"])
def state(request, tmp_path):
    is_shared = request.param == "postgres"
    schema = f"bot_{abs(hash(request.node.name))}"
    place = Server(request.getfixturevalue("postgres"), schema) if is_shared else tmp_path / "state"
    with StateDatabase(place) as opened:
        yield opened


@pytest.fixture
def conversation(state, tmp_path):
    with Engine.open(shop_in(tmp_path)) as engine:
        yield Conversation(
            Databases([Database("shop", "shop", lambda _: engine)]), Memory(state), 5
        )


def filled(state):
    return {table.name for table in metadata.sorted_tables if state.read(sa.select(table))}


def test_the_migrations_give_the_tables_that_the_code_uses(state):
    with state.transaction() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []


def test_two_bots_on_one_server_share_nothing(postgres):
    with (
        StateDatabase(Server(postgres, "one")) as one,
        StateDatabase(Server(postgres, "two")) as two,
    ):
        Roster(one).add(Member(1, Standing.OWNER))
        assert (filled(one), filled(two)) == ({"members"}, set())


def test_a_state_server_that_is_down_is_named_without_its_password():
    with pytest.raises(StartupError, match="Set NLPROV_STATE_URL") as raised:
        StateDatabase(Server(f"postgresql://ann:hunter2@127.0.0.1:{free_port()}/state", "bot"))
    assert "hunter2" not in str(raised.value)


def test_of_many_who_claim_an_update_one_gets_it(state):
    with ThreadPoolExecutor(8) as pool:
        claims = pool.map(lambda _: Updates(state).claim(2**40, ANN), range(16))
        assert sum(claims) == 1


def test_any_text_and_any_telegram_id_can_be_stored(state):
    memory, roster = Memory(state), Roster(state)

    @settings(max_examples=25, derandomize=True, deadline=None, database=None)
    @given(st.text(), st.integers(-(2**52), 2**52))
    @example("a\0b" * 200, -(2**52))
    def check(text, number):
        kept = text.replace("\0", "\ufffd")
        result_id = memory.add_result(number, StoredResult("d", "{}", number, text))
        memory.tie_message(number, number, result_id)
        memory.lessons.add("d", Lesson(number, text, text, text))
        roster.add(Member(number, Standing.USER, text + "\ud800"))
        assert memory.result(number, memory.result_of_message(number, number)).typed == kept
        assert Lesson(number, kept, kept, kept) in memory.lessons.of("d", number)
        assert Member(number, Standing.USER, kept + "?") in roster.members()
        assert memory.button(number, text) is None

    check()


def test_retention_deletes_old_questions_and_keeps_access_and_lessons(state, conversation):
    first = conversation.say(ANN, SHOPS)
    conversation.memory.tie_message(ANN.chat, 7, first.result_id)
    conversation.memory.disputes.put("d", first.result_id, {})
    conversation.memory.lessons.add("d", Lesson(1, "store", "stores", "shops"))
    Roster(state).add(Member(1, Standing.OWNER))
    Roster(state).invite(Standing.USER, timedelta(days=7))
    Updates(state).claim(1, ANN)
    everything, now = filled(state), datetime.now(UTC)
    forget_old(state, days=1)
    assert filled(state) == everything
    for days, later in ((30, 29), (0, 9999)):
        forget_old(state, days, now + timedelta(days=later))
        assert filled(state) == everything - {"updates", "invitations"}
    forget_old(state, 30, now + timedelta(days=31))
    assert filled(state) == {"members", "lessons"}
    assert str(press(conversation, first, "Acme").text) == wording.EXPIRED_BUTTON


def test_a_groups_uploads_and_questions_move_with_it_however_often_it_is_told(state, tmp_path):
    old, new = Speaker(-1, 1), Speaker(-(10**12), 1)
    uploads = Uploads(tmp_path / "uploads", Limits(), lambda path, _: Engine.open(path))
    uploads.store(old.chat).parent.mkdir(parents=True)
    shop_in(tmp_path).rename(uploads.store(old.chat))
    conversation = Conversation(Databases([], uploads), Memory(state), 5)
    Roster(state).add(Member(old.chat, Standing.GROUP))
    button = buttons_of(conversation.say(old, SHOPS))[0]
    for _ in range(2):
        move_group(state, uploads, old.chat, new.chat)
        assert str(conversation.say(new, "why 2").text).startswith("Bolt")
    assert str(conversation.press(new, button.id).text).startswith("Acme")
    assert [member.user_id for member in Roster(state).members()] == [new.chat]
    assert uploads.database(old.chat) is None


def test_a_kill_in_mid_write_leaves_the_state_as_it_was(tmp_path):
    path = tmp_path / "state.sqlite"
    with StateDatabase(path) as state:
        Roster(state).add(Member(1, Standing.OWNER))
    killed = subprocess.run([sys.executable, "-c", KILLED_IN_MID_WRITE, path], env=environment())
    assert killed.returncode == -9
    assert path.with_name("state.sqlite-wal").stat().st_size > 1_000_000
    with StateDatabase(path) as state:
        assert Roster(state).members() == [Member(1, Standing.OWNER)]
    with closing(sqlite3.connect(path)) as db:
        assert db.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
