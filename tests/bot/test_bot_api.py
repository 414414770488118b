"""The server is worth testing against only if it refuses what Telegram refuses."""

import json

import httpx
import pytest

from tests.bot.bot_api import TOKEN
from tests.bot.people import Person
from tests.bot.telegram_rules import parse_text


def keyboard(rows, width, data="d"):
    return json.dumps({"inline_keyboard": [[{"text": "b", "callback_data": data}] * width] * rows})


@pytest.fixture
def post(api):
    Person(api, 1).send("hello")
    with httpx.Client(base_url=f"{api.url}/bot{TOKEN}/", trust_env=False) as client:
        yield lambda method, **fields: client.post(method, data={"chat_id": 1, **fields}).json()


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"text": "a" * 4097}, "message is too long"),
        ({"text": "&#1234567;" * 4000}, "text is too long"),
        ({"text": "<b> </b>"}, "text is empty"),
        ({"text": "1 < 2"}, "can't parse entities"),
        ({"text": "a<br>b"}, "can't parse entities"),
        ({"text": "<b>a"}, "can't parse entities"),
        ({"text": "<b><i>a</b></i>"}, "can't parse entities"),
        ({"text": "<b>a</b>" * 101}, "100 entities"),
        ({"reply_markup": keyboard(1, 1, "é" * 33)}, "BUTTON_DATA_INVALID"),
        ({"reply_markup": keyboard(1, 9)}, "reply markup is too long"),
        ({"reply_markup": keyboard(101, 1)}, "reply markup is too long"),
        ({"chat_id": 2}, "chat not found"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_it_refuses_a_bad_message(post, fields, reason):
    reply = post("sendMessage", **{"text": "a", "parse_mode": "HTML", **fields})
    assert reply["error_code"] == 400
    assert reason in reply["description"]


def test_it_refuses_bad_edits_stale_presses_and_floods(post):
    sent = post("sendMessage", text="😀" * 4096)["result"]["message_id"]
    for message, text, reason in [
        (sent, "😀" * 4096, "not modified"),
        (sent, "a" * 4097, "MESSAGE_TOO_LONG"),
        (sent + 1, "a", "not found"),
    ]:
        assert reason in post("editMessageText", message_id=message, text=text)["description"]
    assert "too old" in post("answerCallbackQuery", callback_query_id="9")["description"]
    burst = [post("sendMessage", text="a") for _ in range(60)]
    assert any(reply.get("parameters", {}).get("retry_after") for reply in burst)


def test_only_code_stops_auto_links():
    parsed = parse_text("<b>users.id</b> <code>orders.total</code> /go #12 @someone")
    assert parsed.links == ("users.id", "/go", "@someone")
