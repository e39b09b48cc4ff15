"""A station that is open in the editor."""

from collections.abc import Callable
from functools import cache
from pathlib import Path

from signalbox.authoring.document import Document, is_shipped
from signalbox.authoring.library.folders import LibraryFolder, file_stem
from signalbox.authoring.station.draft import Draft
from signalbox.authoring.station.lengths import still_estimated
from signalbox.authoring.station.notation import assignment, draft_of
from signalbox.authoring.station.rewriting import rewritten
from signalbox.authoring.station.tidying import tidy
from signalbox.files.reading import decode_text, read_bytes, read_text
from signalbox.files.toml_file import TomlFile
from signalbox.i18n import tr
from signalbox.layout.model.schema import NEWEST_FORMAT
from signalbox.shipped import shipped_folder


def templates() -> list[Path]:
    return sorted((shipped_folder("assets") / "templates").glob("*.toml"))


@cache
def station_name(path: Path) -> str:
    """Of a shipped station or a template."""
    return str(TomlFile(str(path), read_text(path)).data["name"])


class StationDocument(Document[Draft]):
    def __init__(self, original: bytes, source: str = "layout", path: Path | None = None) -> None:
        """Raises InputError."""
        file = TomlFile(source, decode_text(original, source))
        opened = draft_of(file)
        opened.estimated = still_estimated(opened)
        opened.spent = {track.circuit for track in opened.tracks.values()}
        super().__init__(original, path, opened)
        self._content = file.content

    @classmethod
    def blank(cls) -> "StationDocument":
        rows = (assignment("format", NEWEST_FORMAT), assignment("name", tr("New station")), "")
        return cls("\n".join(rows).encode())

    @classmethod
    def open(cls, path: Path) -> "StationDocument":
        """A shipped station or a template opens as a copy. Raises InputError."""
        return cls(read_bytes(path), str(path), None if is_shipped(path) else path)

    @property
    def draft(self) -> Draft:
        return self._state

    @property
    def title(self) -> str:
        return self.draft.settings.name

    def trial(self, change: Callable[[Draft], object]) -> Draft:
        """What an edit would give. Raises Refused."""
        draft = self.draft.copy()
        change(draft)
        tidy(draft)
        return draft

    def edit(self, change: Callable[[Draft], object]) -> None:
        """One step of undo. Raises Refused, and then nothing has changed."""
        self.adopt(self.trial(change))

    def content(self) -> bytes:
        if self.draft.same_station(self._opened):
            return self.original
        return self._encoded(rewritten(self._content, self._opened, self.draft))

    def save(self, path: Path | None = None) -> Path:
        path = path or self.path or self.suggested_path()
        self._write(path, self.content())
        # Lessons may now name these items, so the numbering must leave them alone.
        self._state = self._saved = self.draft.copy()
        spent = self.draft.spent | {track.circuit for track in self.draft.tracks.values()}
        for state in (self.draft, *self._past, *self._future):
            state.unnamed, state.spent = set(), set(spent)
        return path

    def suggested_path(self) -> Path:
        return LibraryFolder.STATIONS.free_path(file_stem(self.title) or "stazione")

    def _same(self, one: Draft, other: Draft) -> bool:
        return one.same_station(other)
