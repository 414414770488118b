"""Exports open safely in a spreadsheet, and charts are drawn whatever the numbers."""

import asyncio
import csv
import io
import sqlite3
import zipfile
from contextlib import closing
from datetime import datetime
from types import SimpleNamespace

import pytest
from PIL import Image

from bot.conversation.charts import draw
from bot.telegram import outbox
from nlprov_core import Engine
from nlprov_core.engine import Point, Series
from tests.bot.chatting import ANN, conversation_on, press

NAMES = ["=1+1", "+SUM(A1)", "-2+3", "@cmd", "\t=1", " =1", "00123", 'a,"b";=1\nc', "北京"]


@pytest.fixture(scope="module")
def ledger(tmp_path_factory):
    path = tmp_path_factory.mktemp("ledger") / "ledger.sqlite"
    names = [*NAMES, *(f"account {n}" for n in range(250))]
    entries = [(n, n - 200, f"{2000 + n % 5}-03-01") for n in range(1, len(names) + 1)]
    with closing(sqlite3.connect(path)) as db, db:
        db.executescript(
            "CREATE TABLE account (id INTEGER PRIMARY KEY, name TEXT);"
            "CREATE TABLE entry (id INTEGER PRIMARY KEY, account_id INTEGER REFERENCES account,"
            " amount INTEGER, date DATE);"
        )
        db.executemany("INSERT INTO account VALUES (NULL, ?)", zip(names))
        db.executemany("INSERT INTO entry VALUES (NULL, ?, ?, ?)", entries)
    return path


def export(ledger, question):
    with conversation_on(ledger) as conversation:
        return press(conversation, conversation.say(ANN, question), "Export")


def test_an_export_has_every_answer_and_no_formula(ledger):
    with export(ledger, "total amount per account").attachment.content as file:
        content = file.read()
    assert content.startswith(b"\xef\xbb\xbf")
    header, *rows = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))
    assert header == ["account", "total entry amount", "why it is an answer"]
    assert len(rows) == len(NAMES) + 250
    assert [row[0] for row in rows[: len(NAMES)]] == [f"'{n}" for n in NAMES[:-2]] + NAMES[-2:]
    assert rows[0][1] == "-199"
    assert not any(cell.lstrip()[0] in "=+-@" for row in rows for cell in (row[0], row[2]))
    assert rows[-1][2].startswith("account 249 has")


def test_a_file_too_large_for_telegram_is_zipped(ledger, monkeypatch):
    sent = []

    async def send_document(_chat, file, **_):
        sent.append((file.filename, file.input_file_content.read()))
        return SimpleNamespace(message_id=1)

    monkeypatch.setattr(outbox, "FileSizeLimit", SimpleNamespace(FILESIZE_UPLOAD=5000))
    bot = SimpleNamespace(send_document=send_document)
    asyncio.run(
        outbox.Outbox(bot, move=pytest.fail).send(ANN, export(ledger, "total amount per account"))
    )
    ((name, content),) = sent
    assert b"account 249" in zipfile.ZipFile(io.BytesIO(content)).read(name.removesuffix(".zip"))


def test_many_groups_are_cut_to_the_largest_and_say_so(ledger):
    with Engine.open(ledger) as engine:
        series = engine.ask("total amount per account").series()
        assert not engine.ask("accounts").has_series
        assert not engine.ask("how many accounts are there").has_series
    assert [point.value for point in series.points] == list(range(-180, -200, -1))
    assert series.note == "The largest 20 of 259. Export has them all."


def test_a_time_series_is_in_the_order_of_time(ledger):
    with Engine.open(ledger) as engine:
        by_year = engine.ask("number of entries per year")
        series = engine.ask("highest first", after=by_year).series()
    assert [point.time.year for point in series.points] == [2000, 2001, 2002, 2003, 2004]


@pytest.mark.parametrize(
    "points",
    [
        [Point("only", 0, "0")],
        [Point("2020", 5, "5", datetime(2020, 1, 1))],
        [Point("$\\frac{a$ \x00 北京 " * 40, -1e12, "-1e12"), Point("", 3, "3")],
        [Point(str(year), year % 7 - 3, "1", datetime(year, 1, 1)) for year in range(1, 300)],
    ],
    ids=["zero", "one date", "hostile label", "centuries"],
)
def test_any_points_are_drawn(points):
    picture = Image.open(io.BytesIO(draw(Series("$title$ " * 90, "x", "y", tuple(points)))))
    assert picture.format == "PNG"
    assert len(picture.convert("RGB").getcolors(100_000)) > 2
