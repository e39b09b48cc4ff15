"""A station that is open in the editor: its history, and the file that it came from."""

import os
import re
import unicodedata
from collections import deque
from collections.abc import Callable
from functools import cache
from itertools import count
from pathlib import Path

from signalbox.authoring.station.draft import Draft, Refused
from signalbox.authoring.station.lengths import still_estimated
from signalbox.authoring.station.notation import assignment, draft_of
from signalbox.authoring.station.rewriting import rewritten
from signalbox.authoring.station.tidying import tidy
from signalbox.files.reading import MOST_BYTES, decode_text, read_bytes, read_text
from signalbox.files.toml_file import TomlFile
from signalbox.files.writing import write_whole
from signalbox.home import home_folder
from signalbox.i18n import text, tr
from signalbox.layout.schema import NEWEST_FORMAT
from signalbox.shipped import shipped_files, shipped_folder

MOST_UNDO_STEPS = 200
LONGEST_FILE_NAME = 60
_WINDOWS_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)\d")


def own_layouts_folder() -> Path:
    return home_folder() / "layouts"


def templates() -> list[Path]:
    return sorted((shipped_folder("assets") / "templates").glob("*.toml"))


@cache
def station_name(path: Path) -> str:
    """Of a shipped station or a template."""
    return str(TomlFile(str(path), read_text(path)).data["name"])


def is_shipped(path: Path) -> bool:
    folders = (shipped_folder("layouts"), shipped_folder("lessons"), shipped_folder("assets"))
    return any(path.resolve().is_relative_to(folder.resolve()) for folder in folders)


class StationDocument:
    def __init__(self, original: bytes, source: str = "layout", path: Path | None = None) -> None:
        """Raises InputError."""
        self.original = original
        self.path = path
        """None until it has a file of the author's own."""
        self.on_disk = original if path else None
        file = TomlFile(source, decode_text(original, source))
        self._content = file.content
        self._opened = draft_of(file)
        self._opened.estimated = still_estimated(self._opened)
        self.draft = self._opened
        self._saved: Draft | None = self._opened
        self._past: deque[Draft] = deque(maxlen=MOST_UNDO_STEPS)
        self._future: list[Draft] = []

    @classmethod
    def blank(cls) -> "StationDocument":
        rows = (assignment("format", NEWEST_FORMAT), assignment("name", tr("New station")), "")
        return cls("\n".join(rows).encode())

    @classmethod
    def open(cls, path: Path) -> "StationDocument":
        """A shipped station or a template opens as a copy. Raises InputError."""
        return cls(read_bytes(path), str(path), None if is_shipped(path) else path)

    @property
    def modified(self) -> bool:
        return self._saved is None or not self.draft.same_station(self._saved)

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    @property
    def changed_on_disk(self) -> bool:
        """Whether another program has written to its file since it was opened or saved."""
        try:
            return self.path is not None and self.path.read_bytes() != self.on_disk
        except OSError:
            return False

    def trial(self, change: Callable[[Draft], object]) -> Draft:
        """What an edit would give. Raises Refused."""
        draft = self.draft.copy()
        change(draft)
        tidy(draft)
        return draft

    def edit(self, change: Callable[[Draft], object]) -> None:
        """One step of undo. Raises Refused, and then nothing has changed."""
        self.adopt(self.trial(change))

    def adopt(self, draft: Draft) -> None:
        if not draft.same_station(self.draft):
            self._past.append(self.draft)
            self._future.clear()
        self.draft = draft

    def undo(self) -> None:
        if self._past:
            self._future.append(self.draft)
            self.draft = self._past.pop()

    def redo(self) -> None:
        if self._future:
            self._past.append(self.draft)
            self.draft = self._future.pop()

    def forget_saving(self) -> None:
        """It counts as modified until it is saved, whatever it holds."""
        self._saved = None

    def content(self) -> bytes:
        if self.draft.same_station(self._opened):
            return self.original
        content = rewritten(self._content, self._opened, self.draft)
        return (content.replace("\n", "\r\n") if b"\r" in self.original else content).encode()

    def save(self, path: Path | None = None) -> Path:
        """To its own file, or a new one in the data folder. Raises Refused."""
        path = path or self.path or self.suggested_path()
        if is_shipped(path):
            raise Refused(text("That folder belongs to Signalbox itself. Save the station among your own."))
        content = self.content()
        if len(content) > MOST_BYTES:
            raise Refused(text("The file would be larger than the limit of {most} MB.", most=MOST_BYTES // 10**6))
        try:
            write_whole(path, content)
        except OSError as error:
            raise Refused(text("{file} was not saved: {why}", file=path, why=error.strerror)) from error
        # Lessons may now name these items, so the numbering must leave them alone.
        self.draft = self._saved = self.draft.copy()
        self.draft.unnamed = set()
        self.path, self.on_disk = path, content
        return path

    def suggested_path(self) -> Path:
        """Named after the station. It is no existing file, and has the id of no shipped station."""
        letters = unicodedata.normalize("NFKD", self.draft.settings.name).encode("ascii", "ignore").decode()
        stem = re.sub(r"[^a-z0-9]+", "-", letters.lower())[:LONGEST_FILE_NAME].strip("-") or "stazione"
        shipped = shipped_files("layouts")
        stems = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
        free = (name for name in stems if name not in shipped and not _WINDOWS_DEVICES.fullmatch(name))
        return next(path for name in free if not os.path.lexists(path := own_layouts_folder() / f"{name}.toml"))
