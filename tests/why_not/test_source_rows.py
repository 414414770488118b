import pytest

from nlprov_core.text import Role

BUYERS = (
    "SELECT c.name FROM customer c JOIN invoice i ON i.customer_id = c.id "
    "JOIN invoice_product l ON l.invoice_id = i.id JOIN product p ON p.id = l.product_id "
    "WHERE p.price = 20"
)


def only(shop, sql, name):
    (answer,) = shop.ask("", sql=sql).find(name)
    return answer


def rows_in(text):
    return [str(line).strip() for line in text.lines if line.depth]


def test_each_row_is_listed_once_under_its_table(shop):
    detail = only(shop, BUYERS, "Bob Ray").source_rows()
    assert str(detail.text).splitlines() == [
        "Bob Ray rests on 6 rows: "
        "1 in customer, 2 in invoice, 2 in invoice_product and 1 in product.",
        "customer",
        "  id = 2: name = 'Bob Ray'",
        "invoice",
        "  id = 3: customer_id = 2",
        "  id = 7: customer_id = 2",
        "invoice_product",
        "  invoice_id = 3, product_id = 3",
        "  invoice_id = 7, product_id = 3",
        "product",
        "  id = 3: name = '100% Wool', price = 20.0",
    ]
    assert detail.next_offset is None
    assert {run.role for run in detail.text.lines[2].runs} >= {Role.CODE, Role.VALUE}


@pytest.mark.parametrize("limit", [1, 2, 4])
def test_pages_hold_every_row(shop, limit):
    answer = only(shop, BUYERS, "Bob Ray")
    found, offset = [], 0
    while offset is not None:
        page = answer.source_rows(offset, limit)
        assert 0 < len(rows_in(page.text)) <= limit
        found += rows_in(page.text)
        offset = page.next_offset
    assert found == rows_in(answer.source_rows().text)


def test_a_table_used_twice_is_one_list(shop):
    sql = "SELECT a.name FROM customer a JOIN customer b ON b.referrer_id = a.id"
    text = only(shop, sql, "Bob Ray").source_rows().text
    assert str(text.lines[0]) == "Bob Ray rests on 3 rows in customer."


def test_every_branch_of_a_union_gives_its_rows(shop):
    sql = f"SELECT name FROM customer WHERE city = 'Rome' UNION {BUYERS}"
    rows = rows_in(only(shop, sql, "Bob Ray").source_rows().text)
    assert rows[0] == "id = 2: name = 'Bob Ray', city = 'Rome'"
    assert len(rows) == 6


def test_a_left_join_adds_no_row_where_it_found_none(shop):
    sql = (
        "SELECT c.name, count(i.id) FROM customer c LEFT JOIN invoice i ON i.customer_id = c.id "
        "GROUP BY c.id"
    )
    assert rows_in(only(shop, sql, "Dee Fox").source_rows().text) == ["id = 5: name = 'Dee Fox'"]


def test_a_total_shows_the_values_that_it_adds(shop):
    (answer,) = shop.ask("", sql="SELECT sum(total) FROM invoice WHERE id > 5").answers()
    assert rows_in(answer.source_rows().text) == ["id = 6: total = NULL", "id = 7: total = 20"]


def test_a_count_of_nothing_has_no_rows(shop):
    (answer,) = shop.ask("", sql="SELECT count(*) FROM invoice WHERE id > 50").answers()
    assert str(answer.source_rows().text) == "No rows are behind this answer."


def test_a_bad_page_is_refused(shop):
    with pytest.raises(ValueError, match="offset"):
        only(shop, BUYERS, "Bob Ray").source_rows(-1)
