"""Many chats at once through a Bot API server on loopback, and memory over many questions.

Run it as `make bench BENCH=load.py`. Memory is read from /proc, so needs Linux.
"""

import argparse
import os
import statistics
import sys
import tempfile
import time
from itertools import cycle
from pathlib import Path

from bot.conversation.replies import Speaker
from bot.telegram.wording import STOPPED
from tests.bot.bot_api import BotApi
from tests.bot.chatting import buttons_of, conversation_on
from tests.bot.crowd import crowd_settings, rush
from tests.bot.running import BotProcess
from tests.bot.shop import priced, shop_in

SAMPLES = 10
PRESS_EVERY = 5
WORDINGS = ("products with price {}", "products with price under {}", priced("{}"))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--chats", type=int, default=200, help="0 leaves this part out")
    parser.add_argument("--each", type=int, default=3, help="questions of each chat")
    parser.add_argument("--questions", type=int, default=10_000, help="for memory; 0 leaves it out")
    args = parser.parse_args()
    if args.chats * args.each > 1000 or args.chats == 1 or not 0 < args.each <= 10:
        parser.error("use 2 or more chats, 1 to 10 questions each, and at most 1,000 in all")
    with tempfile.TemporaryDirectory() as name:
        shop = shop_in(Path(name))
        is_right = not args.chats or measure_chats(shop, args.chats, args.each)
        if args.questions:
            measure_memory(shop, args.questions)
    print(f"{os.cpu_count()} cores, load average {os.getloadavg()[0]:.1f}")
    return 0 if is_right else 1


def measure_chats(shop: Path, chats: int, each: int) -> bool:
    settings = crowd_settings(chats) | {"NLPROV_LOG_LEVEL": "info"}
    with BotApi() as api, BotProcess(api, shop.parent, "bot", "--db", shop, **settings) as bot:
        outcome = rush(api, bot, chats, each)
    wrong = [chat for chat, asked in outcome.asked.items() if outcome.answered[chat] != asked]
    waits = outcome.waits
    percentiles = statistics.quantiles(waits, n=100, method="inclusive")
    print(f"{chats} chats sent {each} questions each at once, beside an endless query")
    print(f"  chats with a reply lost, doubled, misdirected or out of order: {len(wrong)}")
    print(f"  requests that the Bot API refused: {len(api.refused)}")
    print(f"  {len(waits) / waits[-1]:.1f} replies a second")
    print(f"  wait for a reply: p50 {percentiles[49]:.1f} s, p99 {percentiles[98]:.1f} s")
    return not wrong and not api.refused and outcome.slow_chat == [STOPPED]


def measure_memory(shop: Path, questions: int) -> None:
    print(f"{questions:,} questions from 200 chats, with a press after every {PRESS_EVERY}th")
    with conversation_on(shop, shop.with_name("state.sqlite")) as conversation:
        start = time.monotonic()
        for number, wording in zip(range(1, questions + 1), cycle(WORDINGS)):
            speaker = Speaker(1 + number % 200, 1 + number % 200)
            reply = conversation.say(speaker, wording.format(2 + number % 999))
            if reply.result_id is None:
                sys.exit(f"Question {number} was not answered: {reply.text}")
            if number % PRESS_EVERY == 0:
                conversation.press(speaker, buttons_of(reply)[0].id)
            if number % max(questions // SAMPLES, 1) == 0:
                print(f"  after {number:>6,}: {resident_megabytes():.1f} MB", flush=True)
        print(f"  {questions / (time.monotonic() - start):.0f} questions a second, on one thread")


def resident_megabytes() -> float:
    pages = int(Path("/proc/self/statm").read_text().split()[1])
    return pages * os.sysconf("SC_PAGE_SIZE") / 1e6


if __name__ == "__main__":
    sys.exit(main())
