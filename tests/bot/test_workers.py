"""Two real workers behind one webhook, with their state and their data in PostgreSQL."""

import json
import time
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import count

import httpx
import pytest

from bot.telegram import wording
from bot.telegram.web import SECRET_HEADER
from tests.bot.bot_api import PATIENCE_SECONDS, BotApi
from tests.bot.people import Person
from tests.bot.running import BotProcess, bot_environment, free_port, run
from tests.bot.shop import ENDLESS, SCHEMA, SHOPS, shop_in
from tests.engines.servers import postgres_database

SECRET = "made-up_secret-for-loopback"
WEBHOOK = {"NLPROV_WEBHOOK_URL": "https://bot.example/hook", "NLPROV_WEBHOOK_SECRET": SECRET}
USERS = range(2**40, 2**40 + 20)
OTHERS = "FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()"
_user_ids = count(USERS.start)


@dataclass
class Fleet:
    api: BotApi
    workers: list
    urls: list
    data: object  # the owner's connections
    state: object
    http: httpx.Client

    def deliver(self, *workers):
        update = self.api.take_update()
        for worker in workers:
            assert self.post(worker, json.dumps(update)).status_code == 200

    def post(self, worker, body, secret=SECRET):
        headers = {SECRET_HEADER: secret} if secret else {}
        return self.http.post(f"{self.urls[worker]}/hook", content=body, headers=headers)

    def ask(self, person, text, worker=0):
        person.send(text)
        self.deliver(worker)
        return person.reply()

    def wait_for_queries(self, number):
        running = f"SELECT count(*) {OTHERS} AND state = 'active' AND query ILIKE '%sum(%'"
        deadline = time.monotonic() + PATIENCE_SECONDS
        while min(self.data.execute(running).fetchone()[0], 1) != number:
            assert time.monotonic() < deadline
            time.sleep(0.05)


@pytest.fixture(scope="module")
def fleet(tmp_path_factory):
    with ExitStack() as stack:
        data_url, data = stack.enter_context(postgres_database())
        state_url, state = stack.enter_context(postgres_database())
        data.execute(SCHEMA)
        api, ports = stack.enter_context(BotApi()), [free_port(), free_port()]
        settings = WEBHOOK | {"NLPROV_DB": data_url, "NLPROV_STATE_URL": state_url}
        settings |= {"NLPROV_OWNERS": ",".join(map(str, USERS)), "NLPROV_TIME_LIMIT": "600"}
        workers = [  # both start at once, on an empty state
            BotProcess(api, tmp_path_factory.mktemp("w"), "bot", "--listen-port", port, **settings)
            for port in ports
        ]
        for worker in workers:
            stack.callback(worker.kill)
        for worker in workers:
            stack.enter_context(worker)
        http = stack.enter_context(httpx.Client(trust_env=False, timeout=PATIENCE_SECONDS))
        yield Fleet(api, workers, [f"http://127.0.0.1:{p}" for p in ports], data, state, http)
        assert not any(SECRET in worker.console for worker in workers)


@pytest.fixture
def ann(fleet):
    yield Person(fleet.api, next(_user_ids))
    assert fleet.api.refused == []


def test_the_webhook_takes_only_updates_that_carry_its_secret(fleet, ann):
    assert fleet.api.webhook["secret_token"] == SECRET
    ann.send(SHOPS)
    update = json.dumps(fleet.api.take_update())
    assert [fleet.post(0, update, wrong).status_code for wrong in (None, "wrong")] == [403, 403]
    for junk in ("", "[]", "null", "{}", '{"update_id": 1, "message": 3}', '{"update_id": "a"}'):
        assert fleet.post(0, junk).status_code == 400, junk
    assert "whenever you like" in fleet.ask(ann, "thanks").text


def test_a_button_or_a_follow_up_works_on_the_other_worker(fleet, ann):
    first = fleet.ask(ann, SHOPS, worker=0)
    assert fleet.ask(ann, "why 2", worker=1).text.startswith("Bolt")
    ann.touch(first.id, first.data("Acme"))
    fleet.deliver(1)
    detail = ann.reply()
    assert (detail.id, detail.text[:4]) == (first.id, "Acme")


def test_a_redelivered_update_is_answered_once(fleet, ann):
    ann.send(SHOPS)
    fleet.deliver(0, 1, 0)
    assert "Acme" in ann.reply().text
    for worker in (0, 1):
        assert "whenever you like" in fleet.ask(ann, "thanks", worker).text
    assert len(ann.received) == 3


def test_cancel_on_one_worker_stops_the_query_of_the_other_in_the_database(fleet, ann):
    ann.send(ENDLESS)
    fleet.deliver(0)
    fleet.wait_for_queries(1)
    assert fleet.ask(ann, "/cancel", worker=1).text == wording.STOPPED_ANY
    fleet.wait_for_queries(0)
    assert "Acme" in fleet.ask(ann, SHOPS).text


def test_both_databases_may_restart_in_mid_query(fleet, ann):
    ann.send(ENDLESS)
    fleet.deliver(0)
    fleet.wait_for_queries(1)
    for connection in (fleet.state, fleet.data):
        connection.execute(f"SELECT pg_terminate_backend(pid, 5000) {OTHERS}")
    assert "cannot reach the database" in ann.reply().text
    assert "Acme" in fleet.ask(ann, SHOPS).text
    assert fleet.http.get(f"{fleet.urls[0]}/health").json()["ok"]


def test_sigterm_finishes_what_the_webhook_has_taken(fleet, ann):
    for _ in range(5):  # more than go out at once
        ann.send(SHOPS)
        fleet.deliver(1)
    fleet.workers[1].process.terminate()
    assert fleet.workers[1].process.wait(60) == 0
    assert ["Acme" in shown.text for shown in ann.received] == [True] * 5
    assert fleet.api.webhook


def test_a_webhook_that_telegram_refuses_gets_one_line(api, tmp_path):
    settings = WEBHOOK | {"NLPROV_WEBHOOK_URL": "http://bot.example/hook"}
    env = bot_environment(api, tmp_path, NLPROV_LISTEN_PORT=str(free_port()), **settings)
    ended = run("bot", "--db", shop_in(tmp_path), cwd=tmp_path, env=env)
    [line] = ended.stderr.splitlines()
    assert (ended.returncode, "must be a public https://" in line) == (2, True)
