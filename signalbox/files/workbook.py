"""The sheets of an Excel workbook, with each cell as the words that its author saw in it."""

import datetime
import io
import re
import warnings
from collections.abc import Iterator
from typing import Any

from signalbox.files.archive import unpack
from signalbox.files.errors import InputError, Mistake
from signalbox.files.fields import SECONDS_A_DAY
from signalbox.i18n import text

MOST_UNPACKED_BYTES = 8_000_000
MOST_SHEETS, MOST_COLUMNS = 30, 100
LAST_ROW = 50_000
UNWORKED_FORMULA = "#FORMULA!"
"""In place of a formula that was saved without its result."""

Grid = list[tuple[int, list[str]]]
"""The rows that are not empty, each with its number."""


def read_workbook(raw: bytes, source: str) -> dict[str, Grid]:
    """The visible sheets, with the one that was on top first. Raises InputError."""
    members = unpack(raw, source, MOST_UNPACKED_BYTES)
    not_a_workbook = InputError(source, Mistake(text("cannot be read as a workbook; save it as .xlsx or .csv")))
    # No spreadsheet declares XML entities, and they can multiply a text many times over.
    if any(b"<!ENTITY" in content.replace(b"\0", b"") for _, content in members):
        raise not_a_workbook
    with_formulas = any(re.search(rb"<(\w+:)?f[ >]", content) for _, content in members)
    try:
        with warnings.catch_warnings(action="ignore"):
            sheets = dict(_sheets(raw, source, results=True))
            formulas = dict(_sheets(raw, source, results=False)) if with_formulas else {}
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever a malformed part happens to raise.
        raise not_a_workbook from error
    for name, cells in formulas.items():
        sheets[name] = dict.fromkeys(cells, UNWORKED_FORMULA) | sheets[name]
    return {name: _grid(cells) for name, cells in sheets.items()}


def _sheets(raw: bytes, source: str, results: bool) -> Iterator[tuple[str, dict[tuple[int, int], str]]]:
    from openpyxl import load_workbook

    book: Any = load_workbook(io.BytesIO(raw), read_only=True, data_only=results, keep_links=False)
    visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    for sheet in sorted(visible, key=lambda sheet: sheet is not book.active)[:MOST_SHEETS]:
        # The size that a sheet declares is often wrong.
        sheet.reset_dimensions()
        cells = {}
        for number, row in enumerate(sheet.iter_rows(max_col=MOST_COLUMNS), 1):
            if number > LAST_ROW:
                raise InputError(source, Mistake(text("has more than {most} rows", most=LAST_ROW)))
            for place, cell in enumerate(row):
                if cell.value is not None or cell.data_type == "str":
                    cells[number, place] = _shown(cell.value, cell.number_format or "")
        yield sheet.title, cells


def _grid(cells: dict[tuple[int, int], str]) -> Grid:
    rows: dict[int, list[str]] = {}
    for (number, place), words in sorted(cells.items()):
        row = rows.setdefault(number, [])
        row += [""] * (place - len(row)) + [words]
    return list(rows.items())


def _shown(value: object, number_format: str) -> str:
    if isinstance(value, datetime.datetime):
        if "h" not in number_format.lower() and value.time() == datetime.time():
            return f"{value:%d/%m/%Y}"
        value = value.time()
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        seconds = round(value.total_seconds()) % SECONDS_A_DAY
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    if isinstance(value, int | float) and not isinstance(value, bool):
        # As times, 8.50 and 8.5 are not the same.
        if re.fullmatch(r"[#,0]*0\.00", number_format) and round(value, 2) == value:
            return f"{value:.2f}"
        if re.fullmatch("0+", number_format) and value == int(value):
            return f"{int(value):0{len(number_format)}}"
        return str(value).removesuffix(".0")
    return "" if value is None else str(value)
