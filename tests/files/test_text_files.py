import random

import pytest

from nlprov_core.sources.files import Hints, Limits, Unclear

CLEAN = "name,city,price\nZoë,Köln,1.5\nJosé,Paris,20\nAnn,Oslo,3\n"
TABLE = ["name", "city", "price"], [("Zoë", "Köln", 1.5), ("José", "Paris", 20), ("Ann", "Oslo", 3)]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(inbox, encoding):
    assert inbox.read(CLEAN.encode(encoding)) == TABLE
    assert ("cp1252" in inbox.notes) == (encoding == "cp1252")


def test_one_windows_byte_in_utf8(inbox):
    assert inbox.read(CLEAN.encode().replace("ö".encode(), b"\xf6")) == TABLE
    assert "1 byte outside UTF-8" in inbox.notes


@pytest.mark.parametrize(
    ("encoding", "word"),
    [("cp1251", "Москва"), ("cp1250", "Dvořák"), ("cp1254", "Işık"), ("gbk", "北京")],
)
def test_asks_for_a_code_page_and_takes_the_answer(inbox, encoding, word):
    content = f"name,n\n{word},1\n".encode(encoding)
    question = inbox.refusal(content)
    assert question.hint == "encoding"
    hints = next(hints for label, hints in question.choices if label.endswith(word))
    assert inbox.read(content, hints=hints)[1] == [(word, 1)]


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "|"),
        CLEAN.replace(",", " , "),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",\r\n") + ",,,\r\n",
        CLEAN.replace("Köln", '"Köln" '),
        "sep=;\n" + CLEAN.replace(",", ";"),
        f"```csv\n{CLEAN}```\n",
    ],
)
def test_dialects(inbox, text):
    assert inbox.read(text) == TABLE


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("Price list\n\n" + CLEAN, "above the table: 'Price list'"),
        ("Price list,,\n" + CLEAN, "above the table: 'Price list'"),
        ("Exported,2024-01-02\nBy,Ann\nRows,3\n\n" + CLEAN, "3 rows above the table"),
        ("Who,,What\n" + CLEAN, "under 'Who What'"),
        (CLEAN.replace("price\n", "price\n,,EUR\n"), "units in row 2"),
        (CLEAN.replace("price\n", "price\n,,-\n"), "units in row 2"),
        (CLEAN.replace("Ann", "\nAnn"), "empty rows, the first at row 4"),
        (CLEAN.replace("Ann", "name,city,price\nAnn"), "repeated header, in row 4"),
        (CLEAN + "Total,,24.5\n", "totals row, in row 5"),
        (CLEAN + ",,24.5\n", "totals row, in row 5"),
        (CLEAN.replace("Ann", "Subtotal,,21.5\nAnn") + "Grand total,,24.5\n", "2 totals rows"),
        (CLEAN + "\nSource: our shop\n", "remark, in row 6"),
    ],
)
def test_what_is_not_data_is_skipped_and_told(inbox, text, note):
    assert inbox.read(text) == TABLE
    assert note in inbox.notes


def test_a_firm_called_total_is_kept(inbox):
    assert inbox.read("firm,sales\nShell,5\nBP,4\nTotal,3\n")[1][-1] == ("Total", 3)
    assert "Kept 1 possible totals row" in inbox.notes


@pytest.mark.parametrize(
    ("text", "names", "first"),
    [
        ("Ann,3\nBob,4\n", ["column_1", "column_2"], ("Ann", 3)),
        ("Ann,1990\nBob,1985\n", ["column_1", "column_2"], ("Ann", 1990)),
        ("land,2020,2021\nPeru,5,6\nChad,7,8\n", ["land", "2020", "2021"], ("Peru", 5, 6)),
        (",name\n0,Ann\n1,Bob\n", ["column_1", "name"], (0, "Ann")),
        ("a,A,a_2\n1,2,3\n", ["a", "A_3", "a_2"], (1, 2, 3)),
        ("a,b\nx,1,extra\ny,2\n", ["a", "b", "column_3"], ("x", 1, "extra")),
        ("a,b,c\nx,1\ny,2,z\n", ["a", "b", "c"], ("x", 1, None)),
        ("a,b,\nx,p,q\ny,r,s\n", ["a", "b", "column_3"], ("x", "p", "q")),
        ("a,b,c\nx,y,z\n\nu,v,1\nw,t,2\n", ["a", "b", "c"], ("x", "y", "z")),
        ("name\nLee, Ann\nBob\nCy\n", ["name"], ("Lee, Ann",)),
        ("price\n1,5\n2,25\n", ["price"], (1.5,)),
        ('a,b\n"x\ny, ""z""",1\n', ["a", "b"], ('x\ny, "z"', 1)),
        ('a\tb\n"Weird Al" Y.\t1\n', ["a", "b"], ('"Weird Al" Y.', 1)),
        ('a,b\n"say \\"hi\\", Al",1\n', ["a", "b"], ('say "hi", Al', 1)),
        ('a,b\n"open,1\nnext,2\n', ["a", "b"], ('"open', 1)),
        ('"x"" TEXT); --",表\n1,2\n', ['x" TEXT); --', "表"], (1, 2)),
    ],
)
def test_shapes(inbox, text, names, first):
    found, rows = inbox.read(text)
    assert (found, rows[0]) == (names, first)


def test_a_late_value_decides_the_whole_column(inbox):
    _, rows = inbox.read("day,n\n" + "01/02/2024,1\n" * 4500 + "01/13/2024,007\n")
    assert (len(rows), rows[0], rows[-1]) == (4501, ("2024-01-02", "1"), ("2024-01-13", "007"))


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ("", {}, "is empty"),
        ("a,b\n", {}, "no rows"),
        ('a,b\n1,"x,y\n2,z\n', {}, "unmatched quote in line 2"),
        ("<html><table>", {"name": "a.xls"}, "HTML"),
        (random.Random(1).randbytes(2000), {}, "does not hold text"),
        (CLEAN.encode("utf-16")[:-1], {}, "not valid utf-16"),
        (CLEAN, {"name": "a.pdf"}, "not a file I can read"),
        (CLEAN, {"limits": Limits(file_bytes=10)}, "limit of 10 bytes"),
        (CLEAN, {"limits": Limits(columns=2)}, "3 columns, and the limit is 2"),
        (CLEAN, {"limits": Limits(seconds=0)}, "more than 0 s"),
        (b"a\n\xff\xe0", {"hints": Hints(encoding="zip")}, "'zip' is unknown"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals(inbox, content, options, cause):
    error = inbox.refusal(content, **options)
    assert cause in str(error)
    assert not isinstance(error, Unclear)
