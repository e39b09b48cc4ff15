"""A table in a CSV or XLSX file, found by its headings however the file was saved."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from itertools import islice
from pathlib import Path

from signalbox.files.archive import is_archive
from signalbox.files.errors import InputError, Mistake
from signalbox.files.reading import decode_text, read_bytes
from signalbox.files.workbook import MOST_COLUMNS, UNWORKED_FORMULA, Grid, read_workbook
from signalbox.i18n import Text, joined, text

MOST_ROWS = 5000
MOST_ROWS_ABOVE = 30
# On a tie the first wins, so that a lone column of "Rossi, Mario" is not cut at its commas.
_SEPARATORS = ";\t,|"
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
_UNIT = re.compile(r"[(\[]\s*(m|metri|metres|km/?h|min|hh?[:.]mm(?:[:.]ss)?)\s*[)\]]")
_CELL_ERROR = re.compile(r"#(N/[AD]|[A-Z/0]+[!?]|#+)")
_INVISIBLE = re.compile("[\u200b-\u200f\u202a-\u202e\u2060\ufeff\xad]")

Columns = Mapping[str, Sequence[str]]
"""For each key, the headings that mean it, the usual one first."""


@dataclass(frozen=True, slots=True)
class Row:
    number: int
    cells: dict[str, str]
    """By key, trimmed, and without the empty ones."""


@dataclass(slots=True)
class Tabulated:
    """Collects mistakes, so that the author hears of them all at once."""

    source: str
    headings: dict[str, str] = field(default_factory=dict)
    """By key, as they were written."""
    rows: list[Row] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)
    """What was passed over."""
    mistakes: list[Mistake] = field(default_factory=list)

    def complain(self, line: int | None, key: str, cause: Text) -> None:
        self.mistakes.append(Mistake(cause, line, self.headings.get(key, "")))

    def stop_if_mistaken(self) -> None:
        if self.mistakes:
            raise InputError(self.source, *sorted(self.mistakes, key=lambda mistake: mistake.line or 0))


def folded(words: str) -> str:
    """Without letter case, accents, spaces or punctuation."""
    return "".join(letter for letter in unicodedata.normalize("NFKD", words.casefold()) if letter.isalnum())


def read_table(path: Path, columns: Columns, lone_column: str | None = None) -> Tabulated:
    """A file with no headings and one column is taken for `lone_column`, if that is given. Raises InputError."""
    raw, table = read_bytes(path), Tabulated(str(path))
    keys = {folded(heading): key for key, headings in columns.items() for heading in headings}
    if raw.startswith(_OLD_WORKBOOK):
        raise InputError(str(path), Mistake(text("is an old or locked Excel file; save it as .xlsx or .csv")))
    if is_archive(raw):
        grids = {name: _trimmed(grid) for name, grid in read_workbook(raw, str(path)).items()}
    else:
        grids = dict(_splittings(decode_text(raw, str(path)), str(path)))
    tops = {name: _heading_row(grid, keys) for name, grid in grids.items() if grid}
    if not tops:
        raise InputError(str(path), Mistake(text("is empty")))
    chosen = max(tops, key=lambda name: tops[name][0])
    grid, (found, top) = grids[chosen], tops[chosen]
    if len(grid) > MOST_ROWS:
        raise InputError(str(path), Mistake(text("has more than {most} rows", most=MOST_ROWS)))
    if is_archive(raw) and len(tops) > 1:
        table.notes.append(text("Only the sheet “{name}” was read.", name=chosen))
    if found:
        _take_rows(table, grid[top + 1 :], _places(table, grid[top], columns, keys), len(grid[top][1]), keys)
    elif lone_column and len({place for _, cells in grid for place, cell in enumerate(cells) if cell}) == 1:
        table.notes.append(text("The file has no headings, so every line was taken, the first too."))
        _take_rows(table, grid, {len(grid[0][1]) - 1: lone_column}, len(grid[0][1]), keys)
    else:
        usual = joined(headings[0] for headings in columns.values())
        raise InputError(str(path), Mistake(text("has no row of headings, such as: {headings}", headings=usual)))
    return table


def _splittings(content: str, source: str) -> Iterator[tuple[str, Grid]]:
    """The text as each separator would cut it. The headings then show which one was meant."""
    for separator in _SEPARATORS:
        reader = csv.reader(io.StringIO(content), delimiter=separator, skipinitialspace=True)
        grid, line = [], 1
        try:
            for cells in islice(reader, 20 * MOST_ROWS):
                grid.append((line, cells[:MOST_COLUMNS]))
                line = reader.line_num + 1
        except csv.Error as error:
            raise InputError(source, Mistake(text("has a quotation mark that is never closed"), line)) from error
        if any(cell.strip() for cells in reader for cell in cells):
            raise InputError(source, Mistake(text("has more than {most} rows", most=MOST_ROWS)))
        yield separator, _trimmed(grid)


def _trimmed(grid: Grid) -> Grid:
    rows = []
    for number, written in grid:
        cells = [_INVISIBLE.sub("", cell).strip() for cell in written]
        while cells and not cells[-1]:
            cells.pop()
        if cells and not re.fullmatch(r"sep=.?|[-=_:|+;, ]+", "".join(cells), re.IGNORECASE):
            rows.append((number, cells))
    return rows


def _key_of(heading: str, keys: Mapping[str, str]) -> str | None:
    return keys.get(folded(_UNIT.sub("", heading[:80].lower())))


def _heading_row(grid: Grid, keys: Mapping[str, str]) -> tuple[int, int]:
    """How many keys the likeliest row names, and its index. A title may name one, but has fewer cells."""
    rows = [cells for _, cells in grid[:MOST_ROWS_ABOVE]]
    scores = [(len({_key_of(cell, keys) for cell in cells} - {None}), sum(map(bool, cells))) for cells in rows]
    return max(scores)[0], scores.index(max(scores))


def _places(table: Tabulated, row: tuple[int, list[str]], columns: Columns, keys: Mapping[str, str]) -> dict[int, str]:
    (line, cells), places, strange = row, dict[int, str](), []
    for place, cell in enumerate(cells):
        heading, key = " ".join(cell.split())[:80], _key_of(cell, keys)
        if key in table.headings:
            cause = text(
                'the columns "{one}" and "{other}" mean the same; rename or delete one',
                one=table.headings[key or ""],
                other=heading,
            )
            table.complain(line, "", cause)
        elif key:
            places[place], table.headings[key] = key, heading
        elif heading:
            strange.append(heading)
    missing = {folded(name): name for key, names in columns.items() if key not in table.headings for name in names}
    for heading in strange:
        if near := get_close_matches(folded(heading), missing, n=1, cutoff=0.8):
            cause = text('heading "{name}" is unknown; did you mean "{near}"?', name=heading, near=missing[near[0]])
            table.complain(line, "", cause)
    if strange:
        table.notes.append(text("These columns were left out: {headings}.", headings=joined(strange)))
    return places


def _take_rows(table: Tabulated, grid: Grid, places: Mapping[int, str], width: int, keys: Mapping[str, str]) -> None:
    for line, cells in grid:
        # A printed list repeats its headings on each page.
        if all(_key_of(cell, keys) for cell in cells if cell) or (len(cells) == 1 and cells[0].startswith("# ")):
            continue
        taken = {places[place]: cell for place, cell in enumerate(cells) if cell and place in places}
        flaws = {key: flaw for key, cell in taken.items() if (flaw := _flaw(cell))}
        if len(cells) > width:
            flaws[""] = text("has more cells than there are headings; a value with a comma in it needs quotes")
        for key, flaw in flaws.items():
            table.complain(line, key, flaw)
        if taken and not flaws:
            table.rows.append(Row(line, {key: _as_meant(cell) for key, cell in taken.items()}))


def _flaw(cell: str) -> Text | None:
    if cell == UNWORKED_FORMULA:
        return text("is a formula with no result; open the file in a spreadsheet and save it again")
    if _CELL_ERROR.fullmatch(cell):
        return text("shows the spreadsheet's error {error}", error=cell[:20])
    if "\n" in cell:
        return text("runs over several lines; is a quotation mark left open?")
    return None


def _as_meant(cell: str) -> str:
    """Without the marks by which a spreadsheet is told to leave 0123 or =A1 as text."""
    guarded = re.fullmatch(r"""="(.*)"|'([\d=+@-].*)""", cell)
    return " ".join((guarded[1] or guarded[2] or "" if guarded else cell).split())
