import datetime
import io
import zipfile

import pytest
from openpyxl import Workbook

from signalbox.files.errors import InputError
from signalbox.files.tabular import MOST_ROWS, read_table
from signalbox.files.workbook import MOST_UNPACKED_BYTES

COLUMNS = {"place": ("Località", "Place"), "time": ("Ora", "Time"), "length": ("Lunghezza", "Length")}
PLAIN = 'Località,Ora,Lunghezza\nCantù,08:05,"12,5"\nD\'Amico,09:00,\n'
ROWS = [{"place": "Cantù", "time": "08:05", "length": "12,5"}, {"place": "D'Amico", "time": "09:00"}]


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "list.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        table = read_table(path, COLUMNS, **options)
        table.stop_if_mistaken()
        return table

    return read


def cells(table):
    return [row.cells for row in table.rows]


def workbook(*rows, formats=(), before=None):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    for cell, number_format in formats:
        book.active[cell].number_format = number_format
    if before:
        book.create_sheet("Note", 0).append(before)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def repacked(raw, name, change):
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(raw)) as old, zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as new:
        for member in old.namelist():
            new.writestr(member, change(old.read(member)) if member == name else old.read(member))
    return content.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN.encode("utf-8-sig"),
        PLAIN.encode("utf-16"),
        PLAIN.encode("cp1252"),
        PLAIN.replace("\n", "\r\n"),
        "LOCALITA' ; ora ; Lunghezza (m) \n Cantù ; 08:05 ; 12,5 \nD'Amico;09:00\n",
        "Time\tPlace\tLength\n08:05\tCantù\t12,5\n09:00\tD'Amico\t\n",
        "sep=;\nOra\n;;\nScuola di Bologna;;\n;Località;Ora;Lunghezza;\n\n;Cantù;08:05;12,5;\n;;;;\n;D'Amico;09:00;;\n",
        "Località;Ora;Lunghezza\nCantù;08:05;12,5\nLocalità;Ora;Lunghezza\nD'Amico;09:00;\n",
        "| Place | Time | Length |\n|---|---|---|\n| Cantù | 08:05 | 12,5 |\n| D'Amico | 09:00 | |\n",
        workbook(["Elenco"], [], ["Località", "Ora", "Lunghezza"], ["Cantù ", "08:05", "12,5"], ["D'Amico", "09:00"]),
    ],
    ids=range(11),
)
def test_a_table_reads_the_same_however_it_was_saved(read, content):
    assert cells(read(content)) == ROWS


def test_a_cell_of_a_workbook_reads_as_it_is_shown(read):
    times = [
        datetime.time(8, 5),
        datetime.time(8, 4, 59, 999_000),
        datetime.datetime(2026, 3, 1, 8, 5),
        datetime.timedelta(hours=8, minutes=5),
    ]
    rows = [["Place", "Time"], *([4107.0, time] for time in times), [7, 8.5], [7, 8.5]]
    table = read(workbook(*rows, formats=[("B6", "0.00"), ("A6", "000")]))
    assert cells(table) == [
        *[{"place": "4107", "time": "08:05:00"}] * 4,
        {"place": "007", "time": "8.50"},
        {"place": "7", "time": "8.5"},
    ]


def test_rows_keep_their_numbers_and_what_was_passed_over_is_said(read):
    table = read(workbook(["Title"], [], ["Place", "Remarks"], [], ["Cantù", "x"], before=["nothing here"]))
    assert [(row.number, row.cells) for row in table.rows] == [(5, {"place": "Cantù"})]
    assert list(map(str, table.notes)) == ["Only the sheet “Sheet” was read.", "These columns were left out: Remarks."]


def test_a_list_without_headings_is_taken_only_where_one_column_is_expected(read):
    assert cells(read("Cantù\nComo\n", lone_column="place")) == [{"place": "Cantù"}, {"place": "Como"}]
    for content, options in (("Cantù\nComo\n", {}), ("Cantù;1\nComo;2\n", {"lone_column": "place"})):
        with pytest.raises(InputError, match="no row of headings, such as: Località, Ora, Lunghezza"):
            read(content, **options)


def test_every_mistake_is_told_at_once_with_its_line(read):
    with pytest.raises(InputError) as raised:
        read('Place,Time,Ora,Lenght\nA,8:00,,12,5\n#REF!,8:00\n"B,9:00\nC,9:30\n')
    assert [(mistake.line, str(mistake.cause).split(";")[0]) for mistake in raised.value.mistakes] == [
        (1, 'the columns "Time" and "Ora" mean the same'),
        (1, 'heading "Lenght" is unknown'),
        (2, "has more cells than there are headings"),
        (3, "shows the spreadsheet's error #REF!"),
        (4, "runs over several lines"),
    ]
    assert 'did you mean "Length"?' in str(raised.value)


SHEET = "xl/worksheets/sheet1.xml"
SMALL = workbook(["Place"], ["Como"])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("\n ; \n", "is empty"),
        ("Place\n" + "Como\n" * MOST_ROWS, f"more than {MOST_ROWS} rows"),
        (b"\xd0\xcf\x11\xe0" + bytes(100), "old or locked Excel file"),
        (SMALL[: len(SMALL) // 2], "is damaged"),
        (repacked(SMALL, SHEET, lambda xml: xml[:200]), "cannot be read as a workbook"),
        (repacked(SMALL, SHEET, lambda xml: xml + b" " * MOST_UNPACKED_BYTES), "unpacks to more than the limit"),
        (repacked(SMALL, SHEET, lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml), "cannot be read as a workbook"),
        (repacked(SMALL, SHEET, lambda xml: xml.replace(b'<row r="2"', b'<row r="999999999"')), "more than"),
        (workbook(["Place", "Time"], ["Como", "=1+1"]), "line 2: Time: is a formula with no result"),
    ],
    ids=range(9),
)
def test_a_file_that_cannot_be_a_table_says_why(read, content, cause):
    with pytest.raises(InputError, match=cause.replace("+", r"\+")):
        read(content)
