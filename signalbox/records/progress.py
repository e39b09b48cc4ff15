"""A trainee's standing, from her finished attempts."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from signalbox.records.model import Entry, State
from signalbox.training.lesson import Lesson
from signalbox.training.modes import Mode
from signalbox.training.review.mastery import Mastery, Trial, mastery_of, next_lesson


@dataclass(slots=True)
class Standing:
    """In one lesson."""

    attempts: int = 0
    best_score: int | None = None
    """Of her own work, among the attempts that met their objectives."""
    passed: bool = False


class Progress:
    def __init__(self, entries: Iterable[Entry]) -> None:
        """The entries come oldest first."""
        self.entries = [entry for entry in entries if entry.state is State.FINISHED]
        self.lessons: dict[str, Standing] = {}
        self._telling = [entry for entry in self.entries if entry.telling]
        for entry in self._telling:
            standing = self.lessons.get(entry.lesson) or self.lessons.setdefault(entry.lesson, Standing())
            standing.attempts += 1
            standing.passed = standing.passed or entry.counts_as_pass
            if entry.circumstances.own_work and entry.objectives_met:
                standing.best_score = max(entry.score, standing.best_score or 0)

    @cached_property
    def rules(self) -> dict[str, Mastery]:
        # A branch repeats the findings of the attempt that it came from.
        return mastery_of([_trial(entry) for entry in self._telling if entry.circumstances.branched_from is None])

    def standing(self, lesson: Lesson) -> Standing:
        return self.lessons.get(lesson.id, Standing())

    def passed(self, course: Sequence[Lesson]) -> list[Lesson]:
        return [lesson for lesson in course if self.standing(lesson).passed]

    def next_lesson(self, course: Sequence[Lesson]) -> Lesson | None:
        names = {lesson.id for lesson in course}
        latest = next((entry.lesson for entry in reversed(self.entries) if entry.lesson in names), "")
        return next_lesson(course, (lesson.id for lesson in self.passed(course)), latest)


def _trial(entry: Entry) -> Trial:
    """Doing nothing breaks few rules, so a rule is kept only in an attempt that she saw through by herself."""
    proves = entry.objectives_met and entry.circumstances.own_work and entry.circumstances.mode is not Mode.GUIDED
    return Trial(
        entry.layout, [rule for rule in entry.taught if rule not in entry.missed] if proves else (), entry.missed
    )
