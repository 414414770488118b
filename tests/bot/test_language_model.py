"""The settings that turn the language model on, against a stand-in on loopback."""

import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

UNREADABLE = "zorblax the quuxes"


class _Model(BaseHTTPRequestHandler):
    def do_POST(self):
        request = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        self.server.requests.append((self.headers["Authorization"], request["model"]))
        body = json.dumps({"choices": [{"message": {"content": self.server.content}}]}).encode()
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def model(monkeypatch):
    with HTTPServer(("127.0.0.1", 0), _Model) as server:
        server.requests, server.content = [], "SELECT cname FROM conf"
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        monkeypatch.setenv("NO_PROXY", "127.0.0.1")
        monkeypatch.setenv("NLPROV_LLM_URL", f"http://127.0.0.1:{server.server_port}/v1")
        monkeypatch.setenv("NLPROV_LLM_MODEL", "small")
        monkeypatch.setenv("NLPROV_LLM_API_KEY", "made-up-key")
        yield server
        server.shutdown()


def test_it_is_asked_only_when_the_parser_gives_up_and_the_reply_says_so(nlprov, model):
    assert "Tova M." in nlprov("ask", "--db", "paper", "list the authors")[1]
    assert model.requests == []
    status, out, _ = nlprov("ask", "--db", "paper", UNREADABLE)
    assert (status, model.requests) == (0, [("Bearer made-up-key", "small")])
    assert "SIGMOD" in out
    assert "model" in out


def test_unusable_sql_leaves_the_ordinary_reply(nlprov, model):
    model.content = "DROP TABLE conf"
    status, out, errors = nlprov("ask", "--db", "paper", UNREADABLE, "--log-level", "debug")
    assert (status, out) == (1, "")
    assert "zorblax" in errors
    assert "made-up-key" not in errors
