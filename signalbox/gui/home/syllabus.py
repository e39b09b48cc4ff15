"""The shipped lessons as their first lines describe them, read without pydantic or the core."""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from signalbox.i18n import Prose
from signalbox.shipped import shipped_files


class Listing(NamedTuple):
    id: str
    title: Prose
    summary: Prose
    station: str
    minutes: int


def read_syllabus() -> list[Listing]:
    """By `order`. A file that says too little in its first lines is left out."""
    found = []
    for name, path in shipped_files("lessons").items():
        try:
            head = _head(path)
            title, summary = Prose(**head["title"]), Prose(**head["summary"])
            station, minutes = _station_name(head["layout"]), round(head["duration_min"])
            found.append((float(head["order"]), Listing(name, title, summary, station, minutes)))
        except (OSError, ValueError, KeyError, TypeError):
            continue
    return [listing for _, listing in sorted(found, key=lambda pair: pair[0])]


@cache
def _station_name(layout: str) -> str:
    return str(_head(shipped_files("layouts")[layout])["name"])


def _head(path: Path) -> dict[str, Any]:
    """The keys above its first table."""
    return tomllib.loads(re.split(r"(?m)^\[", path.read_text(encoding="utf-8"), maxsplit=1)[0])
