"""What the workshop, the editors and the console all say of her files."""

from collections.abc import Sequence
from pathlib import Path

from signalbox.i18n import Joined, Text, joined, text

READING = text("Reading the stations and the lessons…")
SPREADSHEETS = text("Spreadsheets (*.csv *.xlsx *.txt *.tsv);;All files (*)")


def opening(path: Path) -> Text:
    return text("Opening “{title}”…", title=path.name)


def first_lines(lines: Sequence[object], most: int) -> Joined:
    more = [text("and {count} more", count=len(lines) - most)] if len(lines) > most else []
    return joined((*lines[:most], *more), "\n")
