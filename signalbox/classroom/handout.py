"""What an instructor sets for several desks at once."""

from dataclasses import dataclass
from functools import lru_cache, partial
from pathlib import Path

from signalbox.background import BackgroundJob, WorkerProcess
from signalbox.classroom.messages import Terms
from signalbox.layout.loading import Layout, parse_layout
from signalbox.rules.settings import STANDARD, RuleSettings
from signalbox.training.attempt import Attempt
from signalbox.training.drills import generate_drill
from signalbox.training.lesson import Lesson, lesson_on
from signalbox.training.topics import Difficulty, Topic


@dataclass(frozen=True)
class Handout:
    subject: Lesson | Layout
    """A station is for free practice, or for a drill if the terms say so."""
    terms: Terms
    seed: int = 0
    same_seed: bool = True
    rules: RuleSettings = STANDARD
    with_timetable: bool = False
    topic: Topic | None = None
    difficulty: Difficulty = Difficulty.MEDIUM

    def prepare(self, seat: int, background: WorkerProcess) -> BackgroundJob[str] | None:
        """A drill takes a while to make. Anything else is ready."""
        if not self.terms.drill:
            return None
        station = self.subject.content, self.subject.id
        return background.start(partial(_drill, *station, self._seed_of(seat), self.topic, self.difficulty))

    def attempt_for(self, seat: int, drill: BackgroundJob[str] | None) -> Attempt:
        """Raises InputError if the station has no such drill."""
        seed = self._seed_of(seat)
        if drill and isinstance(self.subject, Layout):
            # It was checked as it is written, so it is not varied further.
            return Attempt(lesson_on(self.subject, drill.outcome(), Path(f"drill-{seed}")), rules=self.rules)
        return Attempt(self.subject, seed, self.with_timetable, self.rules)

    def _seed_of(self, seat: int) -> int:
        return self.seed if self.same_seed else self.seed + seat


@lru_cache(maxsize=4)
def _drill(layout: str, name: str, seed: int, topic: Topic | None, difficulty: Difficulty) -> str:
    return generate_drill(parse_layout(layout, f"{name}.toml"), name, seed, topic, difficulty).content
