"""Tests that each need a bot process of their own: start-up, restarts, owners and slow work."""

import re
import sqlite3
from contextlib import closing

import pytest

from tests.bot.bot_api import ME, TOKEN, BotApi
from tests.bot.people import Person
from tests.bot.running import BotProcess, bot_environment, run

AUTHORS = "/sql SELECT aname FROM author"
OWNER_LINK = rf"https://t\.me/{ME['username']}\?start=([\w-]{{16,64}})\s"
ENDLESS = (
    "/sql SELECT sum(a.price * b.price * c.price * d.price) "
    "FROM product a, product b, product c, product d"
)


def test_the_link_makes_one_owner_who_lets_others_in_and_out(api, tmp_path):
    ann, bob, eve = Person(api, 1), Person(api, 2, "<Bob> @bobby"), Person(api, 3)
    with BotProcess(api, tmp_path, "bot") as bot:
        stale = bot.wait_for(OWNER_LINK)[1]
    with BotProcess(api, tmp_path, "bot") as bot:
        code = bot.wait_for(OWNER_LINK)[1]
        assert "private" in ann.say(AUTHORS).text
        assert "expired" in ann.say(f"/start {stale}").text
        assert "You now own this bot" in ann.say(f"/start {code}").text
        assert "has been used" in eve.say(f"/start {code}").text

        invitation = re.search(OWNER_LINK, ann.say("/allow").text)[1]
        assert "own this bot" not in bob.say(f"/start {invitation}").text
        answers = bob.say(AUTHORS)
        assert "Only the owner" in bob.say("/allow 3").text
        assert "numeric user id" in ann.say("/allow @eve").text
        assert "can now ask" in ann.say("/allow 3").text
        assert ann.say("/users").text.splitlines()[1:] == ["1 Ann (owner)", "2 <Bob> @bobby", "3"]

        assert "cannot be removed" in ann.say("/remove 1").text
        assert "no longer" in ann.say("/remove 2").text
        assert "private" in bob.tap(answers.id, answers.data("Susan"))
        assert "private" in bob.say("why 1").text
        api.settle()
    with BotProcess(api, tmp_path, "bot") as bot:
        assert "Susan D." in eve.say(AUTHORS).text
        assert "private" in bob.say(AUTHORS).text
        assert "start=" not in bot.console
    stored = b"".join(file.read_bytes() for file in (tmp_path / "state").glob("bot-*"))
    assert not any(secret.encode() in stored for secret in (TOKEN, code, invitation))
    assert api.refused == []


def test_buttons_and_follow_ups_outlive_a_kill(api, tmp_path):
    ann = Person(api, 1)
    with BotProcess(api, tmp_path, "bot", NLPROV_ALLOWED_USERS="1"):
        older = ann.say(AUTHORS)
        newer = ann.say("/sql SELECT cname FROM conf")
        api.settle()
    ann.send("why 1")  # while the bot is down
    with BotProcess(api, tmp_path, "bot", NLPROV_ALLOWED_USERS="1"):
        assert ann.reply().text.startswith("SIGMOD")
        assert ann.say("why 2", replying_to=older.id).text.startswith("Tova M.")
        detail = ann.press(newer, "VLDB")
        assert (detail.id, detail.text[:4]) == (newer.id, "VLDB")
        api.settle()
    with BotProcess(api, tmp_path, "bot", "--db", "paper", NLPROV_ALLOWED_USERS="1"):
        assert "expired" in ann.press(older, "Susan").text
    assert api.refused == []


def test_slow_work_shows_typing_holds_up_no_one_and_is_cancelled(api, tmp_path, hostile_db):
    ann, bob = Person(api, 1), Person(api, 2)
    settings = {"NLPROV_ALLOWED_USERS": "1,2", "NLPROV_TIME_LIMIT": "8"}
    with BotProcess(api, tmp_path, "bot", "--db", hostile_db, **settings) as bot:
        ann.send(ENDLESS)
        api.wait(lambda: ann.id in api.typing)
        assert "Ask a question first" in bob.say("why 1").text
        assert ann.received == []
        bot.process.terminate()  # the reply under way is still sent
        assert "more than 8 s" in ann.reply().text
        assert bot.process.wait(60) == 0
    assert api.typing.count(ann.id) > 1


def test_hostile_data_arrives_as_text(api, tmp_path, hostile_db):
    ann = Person(api, 1)
    settings = {"NLPROV_ALLOWED_USERS": "1", "NLPROV_PAGE_SIZE": "20"}
    with BotProcess(api, tmp_path, "bot", "--db", hostile_db, **settings):
        first = ann.say("/sql SELECT s.name FROM shop s JOIN product p ON p.shop_id = s.id")
        assert "<b>bold</b> & <a href='x'>link" in first.text
        assert "</code></pre> &nbsp; &lt;" in first.text
        detail = ann.press(first, "bold")
        ann.press(ann.press(detail, "Next"), "Source rows")
    assert [link for shown in ann.received for link in shown.parsed.links] == []
    assert api.refused == []


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"TELEGRAM_BOT_TOKEN": ""}, "No bot token is set"),
        ({"TELEGRAM_BOT_TOKEN": "99:not-the-token"}, "refused the bot token"),
        ({"TELEGRAM_BOT_TOKEN": "'99:not-the-token'"}, "no quotes or spaces"),
        ({"NLPROV_DB": "missing.sqlite"}, "missing.sqlite does not exist"),
        ({"NLPROV_DB": "junk"}, "junk"),
        ({"NLPROV_VOCABULARY": "junk"}, "junk"),
        ({"NLPROV_STATE_DIR": "junk"}, "Set NLPROV_STATE_DIR"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_start_gets_one_line(api, tmp_path, settings, message):
    (tmp_path / "junk").write_text("neither a database nor TOML, and long enough to be read")
    ended = run("bot", cwd=tmp_path, env=bot_environment(api, tmp_path, **settings))
    assert (ended.returncode, ended.stdout) == (2, "")
    [line] = ended.stderr.splitlines()
    assert message in line
    assert "not-the-token" not in line


def test_a_server_that_is_gone_gets_one_line(tmp_path):
    with BotApi() as api:
        pass
    ended = run("bot", cwd=tmp_path, env=bot_environment(api, tmp_path))
    [line] = ended.stderr.splitlines()
    assert f"Cannot reach the Bot API at {api.url}" in line
    assert TOKEN not in line


def test_state_from_a_newer_release_is_left_alone(api, tmp_path):
    (tmp_path / "state").mkdir()
    path = tmp_path / "state" / f"bot-{ME['id']}.sqlite"
    with closing(sqlite3.connect(path)) as db:
        db.executescript("CREATE TABLE alembic_version AS SELECT '9999' AS version_num")
    ended = run("bot", cwd=tmp_path, env=bot_environment(api, tmp_path))
    assert "newer release" in ended.stderr
    with closing(sqlite3.connect(path)) as db:
        assert db.execute("SELECT name FROM sqlite_master").fetchall() == [("alembic_version",)]
