"""Her files, each opened, or else with the reason why it cannot be."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Generic, TypeVar

from signalbox.authoring.library.folders import LibraryFolder
from signalbox.authoring.library.stations import open_station, station_file
from signalbox.files.errors import InputError, Mistake
from signalbox.files.reading import read_text
from signalbox.files.toml_file import TomlFile
from signalbox.files.writing import move
from signalbox.i18n import Text, text
from signalbox.layout.loading import Layout
from signalbox.rules.settings import RuleSettings, load_rule_settings
from signalbox.training.lesson import Lesson, lesson_on
from signalbox.training.schema import NEWEST_FORMAT, Chapter, LessonFile

Subject = TypeVar("Subject", Layout, Lesson, RuleSettings)
# The shelves are read again whenever their window comes forward.
LESSONS_KEPT = 500
_lesson_on = lru_cache(maxsize=LESSONS_KEPT)(lesson_on)


@dataclass(frozen=True, slots=True)
class LibraryFile(Generic[Subject]):
    kind: LibraryFolder
    path: Path
    opened: Subject | None
    error: InputError | None = None

    @property
    def title(self) -> object:
        if self.opened is None:
            return self.path.name
        return (self.opened.title if isinstance(self.opened, Lesson) else self.opened.name) or self.path.name


def own_stations() -> list[LibraryFile[Layout]]:
    return [_opened(LibraryFolder.STATIONS, path, open_station) for path in LibraryFolder.STATIONS.files()]


def own_lessons() -> list[LibraryFile[Lesson]]:
    """In the order of the course, with the broken ones last."""

    def place(each: LibraryFile[Lesson]) -> tuple[int, int]:
        entries = each.opened.entries if each.opened else None
        return (list(Chapter).index(entries.chapter), entries.order) if entries else (len(Chapter), 0)

    return sorted(
        (_opened(LibraryFolder.LESSONS, path, _open_lesson) for path in LibraryFolder.LESSONS.files()), key=place
    )


def own_rule_settings() -> list[LibraryFile[RuleSettings]]:
    return [_opened(LibraryFolder.RULES, path, load_rule_settings) for path in LibraryFolder.RULES.files()]


def written_station(content: str) -> str | None:
    """What a lesson gives as its `layout`, even if the rest of it is wrong."""
    try:
        data = TomlFile("lesson", content).data
    except InputError:
        return None
    return next((value for key, value in data.items() if key.strip().lower() == "layout" and type(value) is str), None)


def station_of(lesson: Path) -> Path | None:
    try:
        return station_file(written_station(read_text(lesson)) or "", lesson.parent)
    except InputError:
        return None


def lessons_on(station: Path) -> list[Path]:
    """Those of hers that could not be opened without it."""
    used = ((lesson, station_of(lesson)) for lesson in LibraryFolder.LESSONS.files())
    return [lesson for lesson, path in used if path and path.resolve() == station.resolve()]


def put_away(path: Path) -> Path:
    """Take a file off its shelf, into a folder from which it can be fetched back by hand. Raises OSError."""
    folder = path.parent / "removed"
    folder.mkdir(exist_ok=True)
    names = (path.name, *(f"{path.stem}-{number}.toml" for number in range(2, len(list(folder.iterdir())) + 3)))
    return move(path, next(folder / name for name in names if not (folder / name).exists()))


@lru_cache(maxsize=LESSONS_KEPT)
def _station_named(content: str, path: Path) -> str:
    return TomlFile(str(path), content).parse(LessonFile, NEWEST_FORMAT).layout


def _open_lesson(path: Path) -> Lesson:
    content = read_text(path)
    reference = _station_named(content, path)
    try:
        layout = open_station(station_file(reference, path.parent))
    except InputError as error:
        raise InputError(str(path), Mistake(unusable_station(error), key="layout", path=("layout",))) from error
    lesson = _lesson_on(layout, content, path)
    # The records know a lesson by its id, and a pass in hers is not a pass in the course.
    return replace(lesson, id=f"{lesson.id}-own") if lesson.id in LibraryFolder.LESSONS.shipped() else lesson


def unusable_station(error: InputError) -> Text:
    first = InputError(Path(error.source).name, error.mistakes[0])
    return text("its station cannot be opened ({why})", why=first)


def _opened(kind: LibraryFolder, path: Path, open_file: Callable[[Path], Subject]) -> LibraryFile[Subject]:
    try:
        return LibraryFile(kind, path, open_file(path))
    except InputError as error:
        return LibraryFile(kind, path, None, error)


def named_stations() -> list[tuple[Layout, str]]:
    """Those of hers that open, each with a name that tells it from a shipped one."""
    return [(each.opened, station_words(each.opened)) for each in own_stations() if each.opened]


def station_words(layout: Layout) -> str:
    return f"{layout.name} ({layout.id})"


def every_station() -> list[tuple[Path, str]]:
    """Those that a lesson can be set on, hers first, each with a name that tells it from the others."""
    own = [(each.path, station_words(each.opened)) for each in own_stations() if each.opened]
    return own + [(path, open_station(path).name) for path in LibraryFolder.STATIONS.shipped().values()]
