import pytest

from nlprov_core.sources.files import Hints


def column(inbox, values, name="x"):
    lines = [f"who;{name}", *(f"Ann;{value}" for value in values)]
    (table,) = inbox.send("\n".join(lines)).tables
    return table.columns[1][1], [row[1] for row in inbox.rows()]


@pytest.mark.parametrize(
    ("values", "stored"),
    [
        (["1", "-2", "", "3.0"], [1, -2, None, 3]),
        (["1,234.5", "1,234"], [1234.5, 1234]),
        (["1.234,5", "1.234"], [1234.5, 1234]),
        (["1\N{NO-BREAK SPACE}234,5", "7"], [1234.5, 7]),
        (["1'234.50", "12,34,567"], [1234.5, 1234567]),
        (["$5", "-$7.50", "($1,200.00)"], [5, -7.5, -1200]),
        (["5,50 €", "3- €"], [5.5, -3]),
        (["15%", "2.5 %"], [15, 2.5]),
        (["−3", "１２", "1.5E+3", ".5"], [-3, 12, 1500, 0.5]),
        (["1", "n/a", "#DIV/0!"], [1, None, None]),
    ],
)
def test_numbers(inbox, values, stored):
    assert column(inbox, values) == ("number", stored)


@pytest.mark.parametrize(
    ("values", "stored"),
    [
        (["31/01/2024", "1/2/2024"], ["2024-01-31", "2024-02-01"]),
        (["1/31/24", "1/2/99"], ["2024-01-31", "1999-01-02"]),
        (["01.02.2024"], ["2024-02-01"]),
        (["2024/1/2", "2024年3月4日"], ["2024-01-02", "2024-03-04"]),
        (
            ["Jan 2nd, 2024", "3. März 2024", "04-May-24"],
            ["2024-01-02", "2024-03-03", "2024-05-04"],
        ),
        (["2024-01-02", "1/13/2024 12:05 AM"], ["2024-01-02 00:00:00", "2024-01-13 00:05:00"]),
        (["2024-01-02T03:04:05.500+0200"], ["2024-01-02 03:04:05.5+02:00"]),
    ],
)
def test_dates(inbox, values, stored):
    assert column(inbox, values) == ("date", stored)


@pytest.mark.parametrize(
    ("values", "note"),
    [
        (["007", "12"], "'007' are codes"),
        (["12345678901234567890", "1"], "are codes"),
        (["+4915112345678"], "are codes"),
        (["1", "2", "about 3"], "mixes numbers with 'about 3'"),
        (["$5", "€6"], "mixes the units"),
        (["1.5", "2,5"], "two spellings"),
        (["13/01/2024", "01/13/2024"], "two spellings"),
        (["2024-01-02", "2024-02-30"], "mixes dates with '2024-02-30'"),
        (["NA", "NO"], ""),
        (["192.168.100.200"], ""),
        (["12E5", "1990s", "1.2.10", "May 10-12"], ""),
    ],
)
def test_text_is_kept_as_written(inbox, values, note):
    assert column(inbox, values) == ("text", values)
    assert note in inbox.notes


def test_flags(inbox):
    assert column(inbox, ["TRUE", "no", ""]) == ("yes/no", [1, 0, None])


def test_the_name_tells_codes_and_dates_from_quantities(inbox):
    assert column(inbox, ["10001"], "Zip Code") == ("text", ["10001"])
    assert column(inbox, ["10001"], "lines of code") == ("number", [10001])
    assert column(inbox, ["45306"], "sales to date") == ("number", [45306])
    assert column(inbox, ["45306"], "orderDate") == ("date", ["2024-01-15"])
    assert "as dates" in inbox.notes


def test_a_stray_word_is_left_empty_and_named(inbox):
    assert column(inbox, [*"123456789", "pending"]) == ("number", [*range(1, 10), None])
    assert inbox.notes == "Left 1 cell of 'x' empty that said 'pending'."


def test_asks_one_question_after_another(inbox):
    text = "day;sum\n01/02/2024;1.234\n"
    first = inbox.refusal(text)
    assert str(first) == (
        "In data.csv, column 'day', is '01/02/2024' 1 February 2024 or 2 January 2024?"
    )
    second = inbox.refusal(text, hints=first.choices[1][1])
    assert (first.hint, second.hint) == ("date_order", "decimal_mark")
    assert second.choices == (
        ("1.234 (decimal)", Hints("month-first", ".")),
        ("1234 (thousands)", Hints("month-first", ",")),
    )
    assert inbox.read(text, hints=second.choices[1][1])[1] == [("2024-01-02", 1234)]


@pytest.mark.parametrize(
    ("text", "row"),
    [
        ("a;b\n01/02/2024;13/02/2024\n", ("2024-02-01", "2024-02-13")),
        ("a;b\n1.234;2,5\n", (1234, 2.5)),
        ('a,b\n1.234,"1,234"\n', (1.234, 1234)),
    ],
)
def test_the_rest_of_the_file_settles_a_doubt(inbox, text, row):
    assert inbox.read(text)[1] == [row]
    assert "Read 'a' as" in inbox.notes


def test_a_hint_does_not_overrule_the_values(inbox):
    _, rows = inbox.read("a;b\n13/02/2024;2,5\n", hints=Hints("month-first", "."))
    assert rows == [("2024-02-13", 2.5)]


def test_numbers_that_may_be_dates_are_pointed_out(inbox):
    assert inbox.read("signed,total\n45322,45306\n45245,45000\n")[1][0] == (45322, 45306)
    assert inbox.notes == "Kept 'signed' as numbers. If they are dates, end its name with 'date'."
