"""Where each kind of her files is kept, and what a new one may be called."""

import os
import re
import unicodedata
from collections.abc import Collection
from enum import StrEnum
from itertools import count
from pathlib import Path

from signalbox.home import home_folder
from signalbox.i18n import Text, text
from signalbox.shipped import shipped_files

LONGEST_FILE_NAME = 60
_WINDOWS_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)\d")


class LibraryFolder(StrEnum):
    STATIONS = "layouts"
    LESSONS = "lessons"
    RULES = "rules"

    @property
    def folder(self) -> Path:
        """It may not exist yet."""
        return home_folder().absolute() / self

    @property
    def label(self) -> Text:
        labels = {
            LibraryFolder.STATIONS: text("Station"),
            LibraryFolder.LESSONS: text("Lesson"),
            LibraryFolder.RULES: text("Rule settings"),
        }
        return labels[self]

    def files(self) -> list[Path]:
        try:
            found = [path for path in self.folder.iterdir() if path.suffix.lower() == ".toml" and path.is_file()]
        except OSError:
            return []
        return sorted(path for path in found if not path.name.startswith("."))

    def shipped(self) -> dict[str, Path]:
        return (
            {}
            if self is LibraryFolder.RULES
            else shipped_files("layouts" if self is LibraryFolder.STATIONS else "lessons")
        )

    def free_path(self, words: str, taken: Collection[Path] = ()) -> Path:
        """Named after any words at all. It is no existing file, and has the id of nothing shipped."""
        stem, shipped = file_stem(words) or self.value, self.shipped()
        stems = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
        paths = (self.folder / f"{s}.toml" for s in stems if s not in shipped and not _WINDOWS_DEVICES.fullmatch(s))
        return next(path for path in paths if path not in taken and not os.path.lexists(path))


def file_stem(words: str) -> str:
    letters = unicodedata.normalize("NFKD", words).encode("ascii", "ignore").decode()
    return re.sub(r"[^a-z0-9]+", "-", letters.lower()).strip("-")[:LONGEST_FILE_NAME].strip("-")
