"""One real polling bot through faults, with its health check, its JSON log and its audit log."""

import json
import re
import resource
import time
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count
from pathlib import Path

import httpx
import pytest

from tests.bot.bot_api import ME, PATIENCE_SECONDS, TOKEN, BotApi
from tests.bot.people import Person
from tests.bot.running import BotProcess, free_port
from tests.bot.shop import SHOPS, execute, shop_in
from tests.bot.telegram_rules import Refusal

OWNERS = range(1, 30)
LISTED_GROUP = -50
_user_ids = count(OWNERS.start)


@dataclass
class Site:
    api: BotApi
    bot: BotProcess
    folder: Path
    port: int

    def health(self, status):
        """Waits for the check to give that status."""
        url, deadline = f"http://127.0.0.1:{self.port}/health", time.monotonic() + PATIENCE_SECONDS
        while (response := httpx.get(url, trust_env=False, timeout=60)).status_code != status:
            assert time.monotonic() < deadline, response.text
            time.sleep(0.05)
        return response.json()

    def audited(self, person):
        lines = map(json.loads, (self.folder / "audit.jsonl").read_text().splitlines())
        return [line for line in lines if line["user"] == person.id]

    @contextmanager
    def full_disk(self):
        """Every write of the bot's to any file fails."""
        if not hasattr(resource, "prlimit"):
            pytest.skip("needs Linux, to limit another process's files")
        pid, size = self.bot.process.pid, resource.RLIMIT_FSIZE
        usual = resource.prlimit(pid, size)
        resource.prlimit(pid, size, (0, usual[1]))
        try:
            yield
        finally:
            resource.prlimit(pid, size, usual)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("bot"), free_port()
    flags = ["--db", shop_in(folder), "--listen-port", port, f"--allowed-groups={LISTED_GROUP}"]
    flags += ["--log-format", "json", "--audit-log", "audit.jsonl"]
    flags += ["--owners", ",".join(map(str, OWNERS))]
    with BotApi() as api, BotProcess(api, folder, "bot", *flags, has_incidents=True) as bot:
        yield Site(api, bot, folder, port)


@pytest.fixture
def ann(site):
    return Person(site.api, next(_user_ids))


def test_the_audit_log_says_who_asked_what_and_holds_no_secret_or_answer(site, ann):
    ann.press(ann.say(SHOPS), "Export")
    ann.say(f"/sql {TOKEN}\nDELETE")
    ann.say("/start an-unused-code")
    ann.say("/allow 77")
    asked, exported, failed, started, allowed = site.audited(ann)
    assert (asked["outcome"], asked["said"], asked["database"]) == ("answered", SHOPS, "shop")
    assert (exported["pressed"], exported["read_as"]) == ("export", asked["read_as"])
    assert (failed["outcome"], failed["said"]) == ("failed", "/sql ***\nDELETE")
    assert (started["said"], allowed["outcome"]) == ("/start ***", "managed")
    assert "Acme" not in json.dumps(site.audited(ann))
    stranger = Person(site.api, 999)
    stranger.say(SHOPS)
    assert [line["outcome"] for line in site.audited(stranger)] == ["not allowed"]
    assert (site.folder / "audit.jsonl").stat().st_mode & 0o077 == 0
    assert "SELECT name" not in site.bot.console


def test_the_audit_log_can_be_rotated(site, ann):
    (site.folder / "audit.jsonl").rename(site.folder / "audit.1")
    ann.say(SHOPS)
    assert len(site.audited(ann)) == 1


def test_an_unexpected_error_gives_an_id_that_the_log_explains(site, ann):
    state = site.folder / "state" / f"bot-{ME['id']}.sqlite"
    execute(state, "ALTER TABLE history RENAME TO mislaid")
    apology = ann.say(SHOPS).text
    execute(state, "ALTER TABLE mislaid RENAME TO history")
    incident = re.fullmatch(r"Sorry, .* under (\w+)\.", apology)[1]
    lines = [json.loads(line) for line in site.bot.console.splitlines() if line.startswith("{")]
    [entry] = [line for line in lines if line.get("incident") == incident]
    assert (entry["level"], entry["user"]) == ("ERROR", ann.id)
    assert "no such table: history" in entry["exc_info"]
    assert "Acme" in ann.say(SHOPS).text


@pytest.mark.parametrize(
    "fault",
    [
        Refusal(409, "Conflict: terminated by other getUpdates request"),
        Refusal(429, "Too Many Requests", retry_after=1),
        Refusal(500, "Internal Server Error"),
    ],
    ids=lambda fault: fault.code,
)
def test_polling_outlasts_a_refusal_and_the_health_check_shows_it(site, ann, fault):
    site.api.faults["getUpdates"] += [fault] * 100
    ann.send("thanks")  # which ends the poll that is waiting
    assert site.health(503).items() >= {"ok": False, "state": True, "updates": False}.items()
    site.api.faults.clear()
    ann.send(SHOPS)
    assert ["Acme" in ann.reply().text for _ in range(2)] == [False, True]
    assert site.health(200)["ok"]
    assert fault.code != 409 or "Another program is using" in site.bot.console


def test_telegram_goes_away_with_a_reply_under_way_and_returns(site, ann):
    site.api.faults["sendMessage"] += [Refusal(502, "Bad Gateway")] * 100
    ann.send(SHOPS)
    site.api.wait(lambda: len(site.api.faults["sendMessage"]) < 100)
    with site.api.away():
        site.api.faults.clear()
        site.bot.wait_for(rf"Trying again in chat {ann.id}: httpx.ConnectError")
        ann.send("thanks")
    assert "Acme" in ann.reply().text
    assert "whenever you like" in ann.reply().text


def test_a_full_disk_gets_an_apology_and_passes_with_no_restart(site, ann):
    first = ann.say(SHOPS)
    with site.full_disk():
        assert ann.say(SHOPS).text.startswith("Sorry")
        assert ann.press(first, "Export").text.startswith("Sorry")
        assert "whenever you like" in ann.say("thanks").text
    assert ann.press(first, "Acme").text.startswith("Acme")
    assert "Bolt" in ann.say(SHOPS).text


@pytest.mark.parametrize("old", [-40, LISTED_GROUP], ids=["opened in the chat", "in the settings"])
def test_a_group_that_migrates_keeps_its_permission_context_and_buttons(site, ann, old):
    new = old - 10**12
    Person(site.api, ann.id, group=old).say("/allow")
    before, after = (Person(site.api, 500, group=chat) for chat in (old, new))
    first = before.say(SHOPS)
    site.api.moved[old] = new
    with site.api.changed:
        after.send(migrate_from_chat_id=old)
        after.send("/ask why 2")
        before.send(migrate_to_chat_id=new)
    assert after.reply().text.startswith("Bolt")
    assert after.tap(first.id, first.data("Acme"), is_accessible=False) is None
    assert after.reply().text.startswith("Acme")


def test_a_reply_follows_a_group_that_migrated_unannounced(site, ann):
    before, after = (Person(site.api, ann.id, group=chat) for chat in (-60, -(10**12) - 60))
    before.say("/allow")
    site.api.moved[-60] = -(10**12) - 60
    after.send("good morning")
    before.send(SHOPS)
    assert after.press(after.reply(), "Acme").text.startswith("Acme")
