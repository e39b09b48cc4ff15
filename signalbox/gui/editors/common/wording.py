"""What the workshop, the editors and the console all say of her files."""

from collections.abc import Sequence

from signalbox.i18n import Joined, joined, text

READING = text("Reading the stations and the lessons…")
SPREADSHEETS = text("Spreadsheets (*.csv *.xlsx *.txt *.tsv);;All files (*)")


def first_lines(lines: Sequence[object], most: int) -> Joined:
    more = [text("and {count} more", count=len(lines) - most)] if len(lines) > most else []
    return joined((*lines[:most], *more), "\n")
