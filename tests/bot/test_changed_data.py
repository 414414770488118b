"""The data changes between a summary and what is opened from it."""

import pytest

from bot.conversation import wording
from tests.bot.chatting import ANN, conversation_on, press
from tests.bot.shop import SHOPS, execute, shop_in

JOINED = "FROM shop s JOIN product p ON p.shop_id = s.id WHERE p.price <= 6"
LISTED = f"/sql SELECT DISTINCT s.name {JOINED}"
TOTALS = f"/sql SELECT s.name, sum(p.price) {JOINED} GROUP BY s.id"
RANKED = f"{TOTALS} ORDER BY sum(p.price) DESC LIMIT 1"
ADD = "INSERT INTO product VALUES (5000, 'novelty', 1, 5)"
REPRICE = "UPDATE product SET price = 5 WHERE id = 2"


@pytest.mark.parametrize("question", [LISTED, TOTALS, RANKED])
@pytest.mark.parametrize("change", [ADD, "DELETE FROM product WHERE id = 2", REPRICE])
def test_the_detail_says_so_and_is_that_of_a_new_question(tmp_path, question, change):
    shop = shop_in(tmp_path)
    with conversation_on(shop) as conversation:
        first = conversation.say(ANN, question)
        before = str(press(conversation, first, "Acme").text)
        execute(shop, change)
        detail = str(press(conversation, first, "Acme").text)
        again = str(press(conversation, first, "Acme").text)
        anew = str(press(conversation, conversation.say(ANN, question), "Acme").text)
    assert wording.DATA_CHANGED not in before
    assert again == anew
    assert detail == (anew if anew == before else f"{wording.DATA_CHANGED}\n{anew}")


def test_it_is_noticed_after_a_restart_too(tmp_path):
    shop, state = shop_in(tmp_path), tmp_path / "state.sqlite"
    with conversation_on(shop, state) as conversation:
        first = conversation.say(ANN, TOTALS)
    execute(shop, ADD)
    with conversation_on(shop, state) as conversation:
        assert wording.DATA_CHANGED not in str(press(conversation, first, "Bolt").text)
        assert str(conversation.say(ANN, "why acme").text).startswith(wording.DATA_CHANGED)


def test_an_answer_that_is_gone_is_said_to_be(tmp_path):
    shop = shop_in(tmp_path)
    with conversation_on(shop) as conversation:
        first = conversation.say(ANN, SHOPS)
        execute(shop, "DELETE FROM shop WHERE id = 1")
        assert str(press(conversation, first, "Acme").text) == wording.ANSWER_GONE
