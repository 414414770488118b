import zipfile
from datetime import date, datetime, time

import pytest
from openpyxl import Workbook

from nlprov_core.sources.files import Limits

ODS = """<office:document-content xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0"
 xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0"
 xmlns:text="urn:oasis:names:tc:opendocument:xmlns:text:1.0"><office:body><office:spreadsheet>
<table:table table:name="Stock">{}</table:table>
</office:spreadsheet></office:body></office:document-content>"""


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def send(inbox, book, **options):
    book.save(inbox.upload)
    return inbox.send(name="shop.xlsx", **options)


def write_ods(path, rows):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", ODS.format(rows))


def ods_row(kind, value, times=1, across=1):
    attribute = {"string": "string-value", "date": "date-value", "float": "value"}[kind]
    return (
        f'<table:table-row table:number-rows-repeated="{times}"><table:table-cell '
        f'table:number-columns-repeated="{across}" office:value-type="{kind}" '
        f'office:{attribute}="{value}"/></table:table-row>'
    )


def test_cells_keep_their_types(inbox):
    rows = [
        ["n", "day", "moment", "clock", "paid", "code"],
        [1.234, date(2024, 1, 2), datetime(2024, 1, 2, 3, 4), time(9, 30), True, "007"],
        ["5", "31 Jan 2024", datetime(2024, 1, 3), None, False, 12],
    ]
    (table,) = send(inbox, workbook(Sheet1=rows)).tables
    assert [kind for _, kind in table.columns] == [
        "number",
        "date",
        "date",
        "text",
        "yes/no",
        "text",
    ]
    assert inbox.rows("shop") == [
        (1.234, "2024-01-02", "2024-01-02 03:04:00", "09:30:00", 1, "007"),
        (5, "2024-01-31", "2024-01-03 00:00:00", None, 0, "12"),
    ]


def test_one_table_a_sheet_and_evidence_across_them(inbox):
    book = workbook(A=[["day"], ["01/02/2024"]], B=[["day"], ["01/13/2024"]], C=[], D=[["x"], [1]])
    book["D"].sheet_state = "hidden"
    assert [table.name for table in send(inbox, book).tables] == ["A", "B"]
    assert inbox.rows("A") == [("2024-01-02",)]
    assert "'C': it is without data rows" in inbox.notes
    assert "'D': it is hidden" in inbox.notes
    send(inbox, workbook(A=[["x"], [1]]))
    assert "Removed the table 'B'" in inbox.notes


def test_merges_and_padding_in_a_table_away_from_the_corner(inbox):
    rows = [[], [], [None, "area", "office"], [None, "East", 2134], [None, None, 10001]]
    book = workbook(A=rows)
    book["A"].merge_cells("B4:B5")
    book["A"]["C4"].number_format = "00000"
    send(inbox, book)
    assert inbox.rows("A") == [("East", "02134"), ("East", "10001")]


def test_errors_and_formulas_without_results_are_told(inbox):
    send(inbox, workbook(A=[["a", "b"], [1, "#DIV/0!"], [2, "=A3*2"], [3, 6]]))
    assert inbox.rows("A") == [(1, None), (2, None), (3, 6)]
    assert "1 cell with an error" in inbox.notes
    assert "1 formula with no saved result" in inbox.notes


def test_ods(inbox):
    write_ods(inbox.upload, ods_row("string", "day") + ods_row("date", "2024-01-02", times=2))
    assert inbox.read(name="a.ods") == (["day"], [("2024-01-02",)] * 2)


def test_xls(inbox):
    import xlwt

    book = xlwt.Workbook()
    sheet = book.add_sheet("Old")
    sheet.write(0, 0, "price")
    sheet.write(1, 0, 2.5)
    book.save(inbox.upload)
    assert inbox.read(name="a.xls") == (["price"], [(2.5,)])


@pytest.mark.parametrize(
    ("cell", "cause"), [("XFD1048576", "stray cells"), ("L1000000", "stray cells"), ("ZZ2", "702")]
)
def test_a_far_cell_is_refused(inbox, cell, cause):
    book = workbook(A=[["a"], [1]])
    book["A"][cell] = "x"
    book.save(inbox.upload)
    assert cause in str(inbox.refusal(name="a.xlsx", limits=Limits(unpacked_bytes=1_000_000)))


def test_repeated_cells_cannot_fill_memory(inbox):
    write_ods(inbox.upload, ods_row("float", 1, times=1_000_000, across=16_000))
    inbox.refusal(name="a.ods", limits=Limits(unpacked_bytes=1_000_000))


def test_a_zip_bomb_is_refused(inbox):
    with zipfile.ZipFile(inbox.upload, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", " " * 2_000_000)
    error = inbox.refusal(name="a.xlsx", limits=Limits(unpacked_bytes=1_000_000))
    assert "unpacks to more than the limit of 1 MB" in str(error)


def test_damaged_workbooks_are_refused(inbox):
    send(inbox, workbook(A=[["a"], [1]]))
    assert "damaged" in str(inbox.refusal(inbox.upload.read_bytes()[:-200], "shop.xlsx"))
    with zipfile.ZipFile(inbox.upload, "w") as archive:
        archive.writestr("xl/workbook.xml", "<broken")
    assert "damaged" in str(inbox.refusal(name="shop.xlsx"))
