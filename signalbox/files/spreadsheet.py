"""CSV and XLSX that an Italian Excel opens with a double click, and in which text stays text."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from itertools import zip_longest

# Excel would run the first as a formula. It would turn route 1-2 into a date, points 01 into 1 and 2E1 into 20.
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r\n]")
_MISREAD = re.compile(r"\d+([-/]\d+){1,2}|0\d+|\d+[eE]\d+")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
WIDEST_COLUMN = 50


def as_csv(rows: Iterable[Iterable[object]]) -> bytes:
    """UTF-8 with its mark, semicolons and decimal commas.

    Numbers and dates stay so, None is an empty cell, and anything else is text.
    """
    content = io.StringIO()
    csv.writer(content, delimiter=";").writerows(map(_cell, row) for row in rows)
    return content.getvalue().encode("utf-8-sig")


def as_xlsx(sheets: Mapping[str, Sequence[Sequence[object]]]) -> bytes:
    """The first row of each sheet is its headings. Cells are as in `as_csv`."""
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook()
    book.remove(book.worksheets[0])
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for number, row in enumerate(rows, 1):
            for place, value in enumerate(row, 1):
                cell = sheet.cell(number, place)
                if isinstance(value, datetime):
                    cell.value, cell.number_format = value, "dd/mm/yyyy hh:mm"
                elif isinstance(value, int | float):
                    cell.value = value
                elif value is not None:
                    cell.value = _NOT_IN_XML.sub("\ufffd", str(value))
                    # The first keeps =1+1 from being saved as a formula, and the second from becoming one on editing.
                    cell.data_type, cell.quotePrefix = "s", True
        for place, values in enumerate(zip_longest(*rows), 1):
            sheet.cell(1, place).font = Font(bold=True)
            width = max(len(_cell(value)) for value in values) + 4
            sheet.column_dimensions[get_column_letter(place)].width = min(width, WIDEST_COLUMN)
        sheet.freeze_panes, sheet.auto_filter.ref = "A2", sheet.dimensions
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, int | float):
        return str(value).removesuffix(".0").replace(".", ",")
    if isinstance(value, datetime):
        return f"{value:%d/%m/%Y %H:%M}"
    words = str(value)
    return f"'{words}" if _FORMULA.match(words) or _MISREAD.fullmatch(words) else words
