"""The demonstrator at a desk with no window: for rehearsing a class, trying a network, and measuring a console."""

from collections.abc import Sequence

from signalbox.classroom.exercise import Exercise
from signalbox.classroom.messages import Pace
from signalbox.railway.commands import SceneCommand
from signalbox.records.model import Annotation
from signalbox.training.demonstrator import demonstrate

LOOKS_EVERY_MS = 4000


class DemonstratorOperator:
    def __init__(self, plays: bool = True) -> None:
        """If it does not play, it only runs the clock."""
        self.plays = plays
        self.exercise: Exercise | None = None
        self.notes: list[str] = []
        self.remarks: Sequence[Annotation] = ()

    def begin(self, exercise: Exercise) -> None:
        self.exercise = exercise

    def execute(self, command: SceneCommand) -> None:
        if self.exercise:
            self.exercise.attempt.execute(command)

    def keep_pace(self, pace: Pace) -> None:
        if self.exercise:
            self.exercise.running, self.exercise.speed = pace.running, pace.speed

    def finish(self) -> None:
        if self.exercise:
            self.exercise.attempt.finish()

    def hear(self, note: str) -> None:
        self.notes.append(note)

    def read(self, remarks: Sequence[Annotation]) -> None:
        self.remarks = remarks

    def elapse(self, wall_ms: int) -> None:
        exercise = self.exercise
        if exercise is None or not exercise.running:
            return
        attempt = exercise.attempt
        until_ms = attempt.now_ms + wall_ms * exercise.speed
        while attempt.now_ms < until_ms and not attempt.finished:
            look_ms = (attempt.now_ms // LOOKS_EVERY_MS + 1) * LOOKS_EVERY_MS
            attempt.advance_to(min(look_ms, until_ms))
            if self.plays and attempt.now_ms == look_ms:
                demonstrate(attempt, look_ms + 1)
