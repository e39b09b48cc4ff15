"""A lesson that is open in the editor: its station, its history, and the file that it came from."""

from collections import deque
from pathlib import Path

from signalbox.authoring.lesson.changing import built, set_keys
from signalbox.authoring.lesson.keys import Written, written
from signalbox.authoring.lesson.review import Remark, Review, review
from signalbox.authoring.lesson.rewriting import as_text, rewritten
from signalbox.authoring.library.folders import Shelf
from signalbox.authoring.library.shelves import unusable_station
from signalbox.authoring.library.stations import open_station, reference_to, station_file
from signalbox.authoring.station.document import MOST_UNDO_STEPS, is_shipped
from signalbox.authoring.station.draft import Refused
from signalbox.authoring.station.review import Severity
from signalbox.files.errors import InputError
from signalbox.files.reading import MOST_BYTES, decode_text, read_bytes
from signalbox.files.toml_file import TomlFile
from signalbox.files.writing import write_whole
from signalbox.i18n import Text, language, text, tr
from signalbox.layout.loading import Layout
from signalbox.railway.clock import clock_face
from signalbox.training.schema import NEWEST_FORMAT, LessonFile


def read_entries(content: str, source: str = "lesson") -> LessonFile:
    """They may not fit the station. Raises InputError."""
    return TomlFile(source, content).parse(LessonFile, NEWEST_FORMAT)


def restationed(content: str, reference: str) -> str:
    """The text of a lesson, with another `layout` and nothing else changed. Raises InputError."""
    file = TomlFile("lesson", content)
    return rewritten(file.content, _lowered(content), _lowered(content) | {"layout": reference}, _lowered)


def _lowered(content: str) -> Written:
    return {key.strip().lower(): value for key, value in TomlFile("lesson", content).data.items()}


class LessonDocument:
    def __init__(self, original: bytes, source: str = "lesson", path: Path | None = None) -> None:
        """Raises InputError."""
        self.original = original
        self.path = path
        """None until it has a file of the author's own."""
        self.on_disk = original if path else None
        self.folder = path.parent if path else Shelf.LESSONS.folder
        """What its `layout` is relative to, wherever it is saved later."""
        self._content = TomlFile(source, decode_text(original, source)).content
        self._opened = self.entries = read_entries(self._content, source)
        self._saved: LessonFile | None = self._opened
        self._past: deque[LessonFile] = deque(maxlen=MOST_UNDO_STEPS)
        self._future: list[LessonFile] = []
        self._station: tuple[str, Layout | Text] | None = None

    @classmethod
    def blank(cls, station: Path) -> "LessonDocument":
        """Raises InputError."""
        keys = {
            "format": NEWEST_FORMAT,
            "layout": reference_to(station, Shelf.LESSONS.folder),
            "title": {language(): tr("New lesson")},
            "start": clock_face(open_station(station).plan.settings.start),
        }
        return cls(as_text(written(built(LessonFile, keys))).encode())

    @classmethod
    def open(cls, path: Path) -> "LessonDocument":
        """A shipped lesson opens as a copy. Raises InputError."""
        return cls(read_bytes(path), str(path), None if is_shipped(path) else path.absolute())

    @classmethod
    def unsaved(cls, entries: LessonFile) -> "LessonDocument":
        document = cls(as_text(written(entries)).encode())
        document.forget_saving()
        return document

    @property
    def modified(self) -> bool:
        return self._saved is None or written(self.entries) != written(self._saved)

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

    @property
    def station_path(self) -> Path | None:
        try:
            return station_file(self.entries.layout, self.folder)
        except InputError:
            return None

    @property
    def layout(self) -> Layout | None:
        """None if its station cannot be opened."""
        station = self._open_station()
        return station if isinstance(station, Layout) else None

    def reread_station(self) -> bool:
        """Whether it has been changed, perhaps in the other editor."""
        before, self._station = self._open_station(), None
        return str(self._open_station()) != str(before) if isinstance(before, Text) else self.layout is not before

    def review(self) -> Review:
        station = self._open_station()
        if isinstance(station, Text):
            return Review(None, (Remark(Severity.ERROR, (), "layout", station),))
        return review(self.entries, station, (self.path or self.suggested_path()).stem)

    def on_station(self, station: Path) -> LessonFile:
        return set_keys(self.entries, (), layout=reference_to(station, self.folder))

    def adopt(self, entries: LessonFile) -> None:
        """One step of undo."""
        if written(entries) != written(self.entries):
            self._past.append(self.entries)
            self._future.clear()
            self.entries = entries

    def undo(self) -> None:
        if self._past:
            self._future.append(self.entries)
            self.entries = self._past.pop()

    def redo(self) -> None:
        if self._future:
            self._past.append(self.entries)
            self.entries = self._future.pop()

    def forget_saving(self) -> None:
        """It counts as modified until it is saved, whatever it holds."""
        self._saved = None

    def content(self, folder: Path | None = None) -> bytes:
        """For a file in that folder, from which the way to its station may be another."""
        before, after = written(self._opened), written(self.entries)
        if folder and folder != self.folder and (station := self.station_path):
            after["layout"] = reference_to(station, folder)
        if after == before:
            return self.original
        content = rewritten(self._content, before, after, lambda result: written(read_entries(result)))
        return (content.replace("\n", "\r\n") if b"\r" in self.original else content).encode()

    def save(self, path: Path | None = None) -> Path:
        """To its own file, or a new one in the data folder. Raises Refused."""
        path = (path or self.path or self.suggested_path()).absolute()
        if is_shipped(path):
            raise Refused(text("That folder belongs to Signalbox itself. Save the lesson among your own."))
        content = self.content(path.parent)
        if len(content) > MOST_BYTES:
            raise Refused(text("The file would be larger than the limit of {most} MB.", most=MOST_BYTES // 10**6))
        try:
            write_whole(path, content)
        except OSError as error:
            raise Refused(text("{file} was not saved: {why}", file=path, why=error.strerror)) from error
        self._saved, self.path, self.on_disk = self.entries, path, content
        return path

    def suggested_path(self) -> Path:
        return Shelf.LESSONS.free_path(str(self.entries.title.prose()))

    def _open_station(self) -> Layout | Text:
        if self._station is None or self._station[0] != self.entries.layout:
            try:
                self._station = self.entries.layout, open_station(station_file(self.entries.layout, self.folder))
            except InputError as error:
                self._station = self.entries.layout, unusable_station(error)
        return self._station[1]
