"""How much help an attempt may have, and how much it had."""

from dataclasses import dataclass
from enum import StrEnum

from signalbox.i18n import Text, joined, text
from signalbox.training.lesson import Lesson
from signalbox.training.schema import Chapter


class Mode(StrEnum):
    GUIDED = "guided"
    PRACTICE = "practice"
    EXAM = "exam"

    @property
    def label(self) -> Text:
        return {Mode.GUIDED: text("Guided"), Mode.PRACTICE: text("Practice"), Mode.EXAM: text("Exam")}[self]

    @property
    def description(self) -> Text:
        return {
            Mode.GUIDED: text("The next control is ringed, with the reason for it."),
            Mode.PRACTICE: text("Hints when you ask for them. Findings are shown at once."),
            Mode.EXAM: text("No help. Findings are shown only at the end."),
        }[self]


def usual_mode(lesson: Lesson | None) -> Mode:
    """The first chapter is for those who have never seen the desk."""
    by_chapter = {Chapter.NORMAL: Mode.GUIDED, Chapter.EXAMS: Mode.EXAM}
    return by_chapter.get(lesson.entries.chapter, Mode.PRACTICE) if lesson else Mode.PRACTICE


@dataclass(frozen=True, slots=True)
class Assistance:
    mode: Mode = Mode.PRACTICE
    hints: int = 0
    """The steps on which one was asked for, of whatever grade."""
    shown: bool = False
    """Whether "show me" worked the desk."""

    @property
    def unaided(self) -> bool:
        return self.mode is not Mode.GUIDED and not self.hints and not self.shown

    @property
    def description(self) -> object:
        parts = [text("Mode: {mode}.", mode=self.mode.label)]
        if self.hints:
            parts.append(text("Hints asked for: {count}.", count=self.hints))
        if self.shown:
            parts.append(text('"Show me" did some of the work.'))
        if self.unaided:
            parts.append(text("No help was used."))
        return joined(parts, " ")
