"""Several databases, who may use each, /refresh, and files sent to the chat."""

import sqlite3
from contextlib import closing, contextmanager

import pytest

from bot.conversation.dialogue import Conversation
from bot.conversation.replies import Speaker
from bot.conversation.state.database import StateDatabase
from bot.conversation.state.memory import Memory
from bot.opening import open_databases
from bot.settings import Settings
from tests.bot.bot_api import PATIENCE_SECONDS
from tests.bot.chatting import ANN, buttons_of, press
from tests.bot.file_api import MOST_BYTES, FileApi
from tests.bot.people import Person
from tests.bot.running import BotProcess

BOB, GROUP = Speaker(chat=2, user=2), Speaker(chat=-5, user=1)
CUSTOMERS = b"id,name,city\n1,Ada Byron,Oslo\n2,Max Born,Lima\n3,Kim Lee,Oslo\n"
ORDERS = "id;customer_id;total\n1;1;1.200,50 €\n2;1;9,50 €\n3;2;4,00 €\n".encode("utf-16")
STAFF = """
    CREATE TABLE employee (id INTEGER PRIMARY KEY, name TEXT, city TEXT, salary INTEGER);
    CREATE TABLE sanction (id INTEGER PRIMARY KEY, employee_id REFERENCES employee, reason TEXT);
    INSERT INTO employee VALUES (1, 'Eve Low', 'Oslo', 98765), (2, 'Joe Kay', 'Lima', 87654);
    INSERT INTO sanction VALUES (1, 1, 'Embezzlement')
"""


def change(path, script):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)
    return str(path)


@pytest.fixture
def staff(tmp_path):
    return change(tmp_path / "staff.sqlite", STAFF)


@pytest.fixture
def start(tmp_path):
    @contextmanager
    def started(**given):
        settings = Settings(state_dir=tmp_path / "state", **given)
        with (
            open_databases(settings, settings.state_dir / "uploads") as databases,
            StateDatabase(settings.state_dir / "state.sqlite") as state,
        ):
            yield Conversation(databases, Memory(state), 5)

    return started


def said(chat, message, speaker=ANN):
    return str(chat.say(speaker, message).text)


def send(chat, name, content, speaker=ANN):
    place = chat.databases.uploads.new_place(speaker.chat)
    place.write_bytes(content)
    return chat.receive(speaker, place, name)


def test_each_person_switches_among_the_databases_open_to_them(start, staff):
    databases = {"papers": {"db": "paper"}, "staff": {"db": staff, "users": [ANN.user]}}
    with start(databases=databases) as chat:
        authors = chat.say(ANN, "authors from TAU")
        assert "staff" in str(press(chat, chat.say(ANN, "/use"), "staff").text)
        employees = chat.say(ANN, "employees in Oslo")
        assert "Eve Low" in str(employees.text)
        for other in (BOB, GROUP):
            assert "staff" not in said(chat, "/use", other)
            chat.say(other, "/use staff")
            assert "Eve Low" not in said(chat, "employees in Oslo", other)
        older = str(press(chat, authors, "Tova M.").text)
        assert "papers" in older.splitlines()[0]
        chat.say(ANN, "/use staff")
    with start(databases=databases) as chat:
        assert "Joe Kay" in said(chat, "employees in Lima")
    databases["staff"]["users"] = [BOB.user]
    with start(databases=databases) as chat:
        assert "Eve Low" not in str(press(chat, employees, "Eve Low").text)
        assert "employees" not in said(chat, "/history")


def test_refresh_picks_up_a_changed_schema(start, staff):
    with start(db=staff) as chat:
        old = chat.say(ANN, "salary of employees")
        change(
            staff,
            "ALTER TABLE employee DROP salary; CREATE TABLE office (name TEXT);"
            "INSERT INTO office VALUES ('Annex')",
        )
        assert "office" in said(chat, "/refresh")
        assert "Annex" in said(chat, "offices")
        assert "again" in str(press(chat, old, "SQL").text)


def test_what_is_hidden_shows_on_no_screen_and_in_no_file(start, staff, tmp_path):
    vocabulary = tmp_path / "staff.toml"
    vocabulary.write_text("[tables]\nsanction.hidden = true\nemployee.columns.salary.hidden = true")
    messages = ["/start", "/schema", "/refresh", "Eve Low", "employees in Oslo", "why not Joe Kay"]
    messages += ["/sql SELECT * FROM employee", "employees with the highest salery", "sanktions"]
    messages += ["/sql SELECT salar FROM employee", "/sql SELECT * FROM sanctio", "embezlement"]
    with start(db=staff, vocabulary=vocabulary) as chat:
        replies, pressed, seen = [chat.say(ANN, message) for message in messages], set(), ""
        for reply in replies:
            seen += f"{reply.text} {[button.label for button in buttons_of(reply)]}"
            if reply.attachment:
                with reply.attachment.content as content:
                    content.seek(0)
                    seen += content.read().decode(errors="ignore")
            for button in buttons_of(reply):
                if button.id not in pressed and len(pressed) < 150:
                    pressed.add(button.id)
                    replies.append(chat.press(ANN, button.id))
    assert any(reply.attachment for reply in replies) and "Source rows" in seen
    assert [w for w in ("salary", "98", "sanction", "embezzle") if w in seen.lower()] == []


def test_files_are_linked_replaced_kept_to_one_chat_and_forgotten(start, tmp_path):
    with start(db="paper") as chat:
        assert "customers: 3 rows" in str(send(chat, "customers.csv", CUSTOMERS).text)
        found = send(chat, "orders.csv", ORDERS)
        assert "orders.customer_id links to customers" in str(found.text)
        assert press(chat, found, "").result_id
        assert "1210 is the total" in said(chat, "total of the orders of Ada Byron")
        assert "uploads" not in said(chat, "/use", BOB)
        chat.say(BOB, "/use uploads")
        assert "Ada" not in said(chat, "customers in Oslo", BOB)
        assert "replace" in str(send(chat, "Customers.csv", CUSTOMERS.replace(b"Kim", b"Jo")).text)
    with start(db="paper") as chat:
        answers = chat.say(ANN, "customers in Oslo")
        assert "Jo Lee" in str(answers.text)
        assert "orders" in said(chat, "/forget orders.csv")
        assert "Jo Lee" in said(chat, "customers in Oslo")
        assert "Customers" in said(chat, "/forget")
        assert "Jo Lee" not in str(press(chat, answers, "Jo Lee").text)
        assert "Tova M." in said(chat, "authors from TAU")
    left = [path for path in (tmp_path / "state").rglob("*") if path.is_file()]
    assert [path.name for path in left if b"Jo Lee" in path.read_bytes()] == []


@pytest.mark.parametrize(("choice", "month"), [(0, "February"), (1, "January")])
def test_it_asks_which_is_the_day(start, choice, month):
    with start(db="paper") as chat:
        doubt = send(chat, "visits.csv", b"name,date\nAda,01/02/2024\nMax,03/04/2024\n")
        button = buttons_of(doubt)[choice]
        assert "2 rows" in str(chat.press(ANN, button.id).text)
        assert "Ada" in said(chat, f"visits in {month} 2024")
        assert "again" in str(chat.press(ANN, button.id).text)


def test_a_bad_or_excessive_file_leaves_earlier_data_as_it_was(start):
    big = b"id,name\n" + b"".join(b"%d,%s\n" % (n, b"name %d " % n * 20) for n in range(9000))
    with start(db="paper", upload_megabytes=1) as chat:
        send(chat, "customers.csv", CUSTOMERS)
        before = chat.databases.uploads.store(ANN.chat).read_bytes()
        assert "1 MB" in str(send(chat, "customers.csv", big).text)
        assert "customers.xlsx" in str(send(chat, "customers.xlsx", b"PK\x03\x04 cut").text)
        assert "CSV" in str(send(chat, "../../photo.png", b"\x89PNG\r\n\x1a\n\0\0").text)
        assert chat.databases.uploads.store(ANN.chat).read_bytes() == before
        assert "Kim Lee" in said(chat, "customers in Oslo")


def test_a_file_sent_in_telegram_outlives_a_kill_in_the_middle_of_the_next(tmp_path):
    with FileApi() as api:
        ann = Person(api, 1)
        with BotProcess(api, tmp_path, "bot", NLPROV_ALLOWED_USERS="1"):
            assert "20 MB" in ann.say(document=api.document("a.csv", bytes(MOST_BYTES + 1))).text
            found = ann.say(document=api.document("<b>customers.csv", CUSTOMERS))
            assert "3 rows" in found.text and found.labels
            api.flowing.clear()
            api.halfway.clear()
            ann.send(document=api.document("<b>customers.csv", CUSTOMERS.replace(b"Kim", b"Jo")))
            assert api.halfway.wait(PATIENCE_SECONDS)
            api.settle()
        api.flowing.set()
        with BotProcess(api, tmp_path, "bot", NLPROV_ALLOWED_USERS="1"):
            assert "Kim Lee" in ann.say("customers in Oslo").text
        assert api.refused == []
