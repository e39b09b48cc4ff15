"""The course's chapters, and opening a file of the user's that may be a lesson or a station."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from signalbox.files.reading import read_text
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


def open_lesson_or_layout(path: Path) -> Lesson | Layout:
    """A lesson is known by naming its layout. Raises InputError."""
    content = read_text(path)
    file = TomlFile(str(path), content)
    is_lesson = any(key.strip().lower() == "layout" for key in file.data)
    return parse_lesson(content, path) if is_lesson else layout_in(file)
