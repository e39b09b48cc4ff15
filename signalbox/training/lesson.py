"""Opening a lesson. It sets the scene and says what to achieve; it never says which controls to work."""

from collections.abc import Iterable
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass
from functools import reduce
from operator import getitem
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from signalbox.files.errors import InputError
from signalbox.files.reading import find_file, read_text
from signalbox.files.toml_file import TomlFile
from signalbox.i18n import Prose
from signalbox.layout.loading import Layout, load_layout
from signalbox.shipped import shipped_files
from signalbox.training.checking import check_lesson
from signalbox.training.schema import NEWEST_FORMAT, Chapter, LessonFile


@dataclass(frozen=True, eq=False)
class Lesson:
    id: str
    entries: LessonFile
    layout: Layout
    content: str
    """The file, as it was read."""

    @property
    def title(self) -> Prose:
        return self.entries.title.prose()

    @property
    def summary(self) -> Prose:
        return self.entries.summary.prose()

    @property
    def briefing(self) -> Prose:
        """Markdown."""
        return self.entries.briefing.prose()

    @property
    def duration_ms(self) -> int:
        return round(self.entries.duration_min * 60_000)


def load_lesson(name: str) -> Lesson:
    """Open a path, or a shipped lesson by its id. Raises InputError."""
    path = find_file(name, "lessons")
    return parse_lesson(read_text(path), path)


def shipped_lessons() -> list[Lesson]:
    """In the order of the course."""
    layouts: dict[Path, Layout] = {}
    lessons = [parse_lesson(read_text(path), path, layouts) for path in shipped_files("lessons").values()]
    return sorted(lessons, key=lambda lesson: (list(Chapter).index(lesson.entries.chapter), lesson.entries.order))


def shipped_stations(course: Iterable[Lesson]) -> list[Layout]:
    """Those that the course has opened are not read again."""
    opened = {lesson.layout.id: lesson.layout for lesson in course}
    return [opened.get(name) or load_layout(str(path)) for name, path in shipped_files("layouts").items()]


def parse_lesson(content: str, path: Path, layouts: dict[Path, Layout] | None = None) -> Lesson:
    """`layouts` keeps those already opened, for reading many lessons at once."""
    file = TomlFile(str(path), content)
    try:
        entries = file.parse(LessonFile, NEWEST_FORMAT)
    except InputError as error:
        raise _with_deeper_mistakes(error, file, path) from error
    return _on_its_layout(file, entries, path, content, layouts)


def _with_deeper_mistakes(error: InputError, file: TomlFile, path: Path) -> InputError:
    """Check what is left without the faulty keys, so that the author hears of unknown names in the same round."""
    data: Any = deepcopy(file.data)
    for mistake in error.mistakes:
        with suppress(LookupError, TypeError, ValueError):
            *within, key = mistake.path
            del reduce(getitem, within, data)[key]
    try:
        _on_its_layout(file, LessonFile.model_validate(data), path, "", None)
    except (InputError, ValidationError):
        faulty = {mistake.path[:2] for mistake in error.mistakes}
        deeper = [mistake for mistake in file.error().mistakes if mistake.path[:2] not in faulty]
        return InputError(error.source, *sorted([*error.mistakes, *deeper], key=lambda mistake: mistake.line or 0))
    return error


def _on_its_layout(
    file: TomlFile, entries: LessonFile, path: Path, content: str, layouts: dict[Path, Layout] | None
) -> Lesson:
    try:
        layout_path = find_file(entries.layout, "layouts", beside=path.parent)
    except InputError as error:
        file.complain(("layout",), error.mistakes[0].cause)
        raise file.error() from error
    opened = {} if layouts is None else layouts
    if layout_path not in opened:
        opened[layout_path] = load_layout(str(layout_path))
    return _checked(file, entries, opened[layout_path], path, content)


def lesson_on(layout: Layout, content: str, path: Path) -> Lesson:
    """A lesson on a layout that is open already, whatever its own `layout` key says."""
    file = TomlFile(str(path), content)
    return _checked(file, file.parse(LessonFile, NEWEST_FORMAT), layout, path, content)


def _checked(file: TomlFile, entries: LessonFile, layout: Layout, path: Path, content: str) -> Lesson:
    check_lesson(file, entries, layout)
    return Lesson(path.stem, entries, layout, content)
