"""The course's chapters and core path, and opening a file of the user's that may be a lesson or a station."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from pathlib import Path

from signalbox.files.reading import read_text
from signalbox.files.syntax import read_toml
from signalbox.files.toml_file import TomlFile
from signalbox.i18n import Text
from signalbox.layout.loading import Layout, layout_in
from signalbox.training.lesson import Lesson, parse_lesson


@dataclass(frozen=True, slots=True)
class CourseChapter:
    title: Text
    lessons: tuple[Lesson, ...]


def chapters(lessons: Iterable[Lesson]) -> list[CourseChapter]:
    """The lessons come in the order of the course."""
    grouped = groupby(lessons, lambda lesson: lesson.entries.chapter.label)
    return [CourseChapter(title, tuple(members)) for title, members in grouped]


def core_path(lessons: Iterable[Lesson]) -> list[Lesson]:
    return [lesson for lesson in lessons if lesson.entries.core]


def lesson_after(course: Sequence[Lesson], name: str | None) -> Lesson | None:
    """A core lesson leads to the next core one, while there is one. Any other leads to the next in the course."""
    steps = (*pairwise(core_path(course)), *pairwise(course))
    return next((later for lesson, later in steps if lesson.id == name), None)


def without_core_key(content: str) -> str:
    """A lesson's file as the first release can read it."""
    import tomlkit

    document = tomlkit.parse(read_toml("", content)[1])
    for key in [key for key in document if key.strip().lower() == "core"]:
        del document[key]
    return document.as_string()


def open_lesson_or_layout(path: Path) -> Lesson | Layout:
    """A lesson is known by naming its layout. Raises InputError."""
    content = read_text(path)
    file = TomlFile(str(path), content)
    is_lesson = any(key.strip().lower() == "layout" for key in file.data)
    return parse_lesson(content, path) if is_lesson else layout_in(file)
