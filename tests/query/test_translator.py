"""The translator, against a server of this test's own on loopback."""

import json
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from nlprov_core import Engine, NotUnderstood, SetupError
from nlprov_core.query.from_sql import lift
from nlprov_core.understanding.translator import Translator

SQL = "SELECT name FROM customer WHERE city = 'Paris'"
QUESTION = "which of our regulars hail from Paris?"


def completion(content):
    return json.dumps({"choices": [{"message": {"content": content}}]}).encode()


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        server = self.server
        body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        server.requests.append((self.path, self.headers, body))
        with suppress(OSError):
            if server.stalls:
                server.finished.wait()
            self.send_response(server.status)
            self.send_header("Location", "/elsewhere")
            self.end_headers()
            while server.trickles and not server.finished.wait(0.02):
                self.wfile.write(b" ")
            self.wfile.write(server.reply)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.reply, server.status = [], completion(SQL), 200
        server.stalls = server.trickles = False
        server.finished = threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}/v1"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.finished.set()
        server.shutdown()


def translate(server, catalog, question=QUESTION, timeout=20):
    translator = Translator(server.url, "small", "secret-key", timeout)
    return translator.translate(question, catalog, catalog.values.find("Paris"))


@pytest.mark.parametrize(
    "reply", [SQL, f"Here it is:\n```sql\n{SQL};\n```\nEnjoy!", f"<think>```x```</think>{SQL}"]
)
def test_its_sql_is_lifted_and_the_reply_says_so(server, catalog, reply):
    server.reply = completion(reply)
    reading = translate(server, catalog)
    assert reading == lift(SQL, catalog)
    assert reading.question == QUESTION
    assert len(reading.notes) == 1
    assert "a language model (small) wrote the query" in reading.notes[0]


def test_it_sees_the_question_the_schema_and_matched_values_only(server, catalog, run_text):
    translate(server, catalog)
    ((path, headers, body),) = server.requests
    assert (path, body["model"]) == ("/v1/chat/completions", "small")
    assert headers["Authorization"] == "Bearer secret-key"
    prompt, question = (message["content"] for message in body["messages"])
    assert question == QUESTION
    assert "FOREIGN KEY (customer_id) REFERENCES customer (id)" in prompt
    stored = run_text("SELECT name FROM customer UNION SELECT name FROM product")
    stored += run_text("SELECT DISTINCT city FROM customer WHERE city IS NOT NULL")
    assert [value for (value,) in stored if value in prompt] == ["Paris"]


def test_hidden_columns_are_neither_sent_nor_read(server, shop_path, tmp_path):
    vocabulary = tmp_path / "shop.toml"
    vocabulary.write_text("version = 1\n[tables.customer.columns.age]\nhidden = true\n")
    server.reply = completion("SELECT age FROM customer")
    with Engine.open(shop_path, vocabulary) as engine:
        assert translate(server, engine.catalog) is None
    assert " age " not in server.requests[0][2]["messages"][0]["content"]


@pytest.mark.parametrize(
    "reply",
    [
        *map(completion, ["NONE", "", None, 7, "DELETE FROM customer", f"{SQL}; DROP TABLE x"]),
        completion("SELECT load_extension('x')"),
        completion(f"```sql\nDELETE FROM invoice\n```\n```sql\n{SQL}\n```"),
        *(b"", b"<html>", b"[]", b'{"choices": []}', b"\xff", b"[" * 100_000, b" " * 2_000_000),
    ],
    ids=lambda reply: str(reply[-40:]),
)
def test_junk_gives_nothing(server, catalog, reply):
    server.reply = reply
    assert translate(server, catalog) is None


@pytest.mark.parametrize("status", [307, 401, 429, 500])
def test_an_error_gives_nothing_and_logs_no_key(server, catalog, status, caplog):
    server.status = status
    assert translate(server, catalog) is None
    assert len(server.requests) == 1
    assert f"status {status}" in caplog.text
    assert "secret-key" not in caplog.text + repr(Translator(server.url, "m", "secret-key"))


@pytest.mark.parametrize("fault", ["stalls", "trickles"])
def test_a_slow_server_is_given_up_on(server, catalog, fault):
    setattr(server, fault, True)
    assert translate(server, catalog, timeout=0.2) is None


@pytest.mark.parametrize(
    "question",
    [
        "delete the customers in Paris",
        "Could you please remove Bob Ray?",
        "I'd like to update Ann's age",
        "find old invoices and then delete them",
        "DROP TABLE customer;",
    ],
)
def test_a_request_to_change_data_is_not_sent(server, catalog, question):
    assert translate(server, catalog, question) is None
    assert not server.requests


def test_a_question_about_a_change_is_sent(server, catalog):
    assert translate(server, catalog, "what is the change in price?") is not None


@pytest.mark.parametrize(
    "settings", [("models", "m"), ("http://", "m"), ("http://x", " "), ("http://x", "m", "k\n")]
)
def test_bad_settings_are_refused_at_once(settings):
    with pytest.raises(SetupError, match="translator"):
        Translator(*settings)


def test_the_engine_asks_only_when_its_parser_gives_up(server, shop_path):
    with Engine.open(shop_path, translator=Translator(server.url, "small")) as engine:
        assert engine.ask("how many customers are there?").total == 1
        assert not server.requests
        result = engine.ask("zorble the quux blatherskites")
        assert set(result.rows()) == {("Ann Lee",), ("Dee Fox",)}
        assert "language model" in str(result.notes[0])
        server.status = 500
        with pytest.raises(NotUnderstood):
            engine.ask("zorble the quux blatherskites")
