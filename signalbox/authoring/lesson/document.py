"""A lesson that is open in the editor, with its station."""

from pathlib import Path

from signalbox.authoring.document import Document, is_shipped
from signalbox.authoring.lesson.changing import built, set_keys
from signalbox.authoring.lesson.keys import Written, written
from signalbox.authoring.lesson.review import LessonRemark, LessonReview, review
from signalbox.authoring.lesson.rewriting import as_text, rewritten
from signalbox.authoring.library.contents import unusable_station
from signalbox.authoring.library.folders import LibraryFolder
from signalbox.authoring.library.stations import open_station, reference_to, station_file
from signalbox.authoring.station.review import RemarkSeverity
from signalbox.files.errors import InputError
from signalbox.files.reading import decode_text, read_bytes
from signalbox.files.toml_file import TomlFile
from signalbox.i18n import Text, language, tr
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


class LessonDocument(Document[LessonFile]):
    def __init__(self, original: bytes, source: str = "lesson", path: Path | None = None) -> None:
        """Raises InputError."""
        self._content = TomlFile(source, decode_text(original, source)).content
        super().__init__(original, path, read_entries(self._content, source))
        self.folder = path.parent if path else LibraryFolder.LESSONS.folder
        """What its `layout` is relative to, wherever it is saved later."""
        self._station: tuple[str, Layout | Text] | None = None

    @classmethod
    def blank(cls, station: Path) -> "LessonDocument":
        """Raises InputError."""
        keys = {
            "format": NEWEST_FORMAT,
            "layout": reference_to(station, LibraryFolder.LESSONS.folder),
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
    def entries(self) -> LessonFile:
        return self._state

    @property
    def title(self) -> object:
        return self.entries.title.prose()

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

    def review(self) -> LessonReview:
        station = self._open_station()
        if isinstance(station, Text):
            return LessonReview(None, (LessonRemark(RemarkSeverity.ERROR, (), "layout", station),))
        return review(self.entries, station, (self.path or self.suggested_path()).stem)

    def on_station(self, station: Path) -> LessonFile:
        return set_keys(self.entries, (), layout=reference_to(station, self.folder))

    def content(self, folder: Path | None = None) -> bytes:
        """For a file in that folder, from which the way to its station may be another."""
        before, after = written(self._opened), written(self.entries)
        if folder and folder != self.folder and (station := self.station_path):
            after["layout"] = reference_to(station, folder)
        if after == before:
            return self.original
        return self._encoded(rewritten(self._content, before, after, lambda result: written(read_entries(result))))

    def save(self, path: Path | None = None) -> Path:
        path = (path or self.path or self.suggested_path()).absolute()
        self._write(path, self.content(path.parent))
        return path

    def suggested_path(self) -> Path:
        return LibraryFolder.LESSONS.free_path(str(self.title))

    def _same(self, one: LessonFile, other: LessonFile) -> bool:
        return written(one) == written(other)

    def _open_station(self) -> Layout | Text:
        if self._station is None or self._station[0] != self.entries.layout:
            try:
                self._station = self.entries.layout, open_station(station_file(self.entries.layout, self.folder))
            except InputError as error:
                self._station = self.entries.layout, unusable_station(error)
        return self._station[1]
