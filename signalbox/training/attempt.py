"""One run at a desk. Layout, lesson, seed and the log of timed commands reproduce it exactly."""

from dataclasses import dataclass, replace
from functools import cached_property

from signalbox.i18n import Text, text
from signalbox.interlocking.commands import Refusal
from signalbox.layout.loading import Layout
from signalbox.railway.commands import Command, SceneCommand
from signalbox.railway.events import Accident
from signalbox.railway.railway import Railway
from signalbox.railway.script.writing import as_script
from signalbox.railway.timings import BEHAVIOUR, TIMINGS
from signalbox.rules.assessor import Assessor
from signalbox.rules.catalogue import Severity
from signalbox.rules.findings import Finding, score
from signalbox.rules.settings import STANDARD, RuleSettings
from signalbox.training.demonstrator import demonstrate
from signalbox.training.lesson import Lesson
from signalbox.training.objectives import Objective, objective
from signalbox.training.scene import set_scene
from signalbox.training.variation import varied


@dataclass(frozen=True, slots=True)
class Result:
    score: int
    pass_mark: int
    rules: RuleSettings
    findings: tuple[Finding, ...]
    objectives: tuple[Objective, ...]
    accidents: tuple[tuple[int, Accident], ...]

    @property
    def caused_accident(self) -> bool:
        """One that no mistake of the trainee's could have led to is not held against her."""
        grave_ms = [finding.time_ms for finding in self.findings if finding.severity is not Severity.MINOR]
        return any(time_ms >= min(grave_ms) for time_ms, _ in self.accidents if grave_ms)

    @property
    def passed(self) -> bool:
        safe = not self.caused_accident and all(finding.severity is not Severity.CRITICAL for finding in self.findings)
        return (
            safe
            and self.score >= self.pass_mark
            and all(objective.met or objective.excused for objective in self.objectives)
        )


@dataclass(frozen=True, slots=True)
class AttemptOver:
    @property
    def message(self) -> Text:
        return text("The attempt is over.")


class Attempt:
    def __init__(
        self,
        subject: Lesson | Layout,
        seed: int = 0,
        with_timetable: bool = False,
        rules: RuleSettings = STANDARD,
        behaviour: int = BEHAVIOUR,
    ) -> None:
        """A lesson, or free practice on a layout, with or without that layout's own timetable."""
        self.lesson = lesson = varied(subject, seed) if isinstance(subject, Lesson) else None
        """As the seed has varied it."""
        self.layout = subject.layout if isinstance(subject, Lesson) else subject
        self.subject = subject
        """As it was written: with the seed, it starts the same attempt again."""
        self.seed = seed
        self.with_timetable = with_timetable
        self.rules = rules
        self.behaviour = behaviour
        """The version whose timings it runs at: a key of TIMINGS."""
        self.log: list[tuple[int, Command]] = []
        self.finished = False
        self.end_ms = lesson.duration_ms if lesson else None
        if lesson:
            # Unless the lesson says when maintenance comes, waiting for it is no way through.
            repair_min = lesson.entries.repair_min
            if repair_min is None:
                repair_min = lesson.entries.duration_min + TIMINGS[behaviour].repair_past_lesson_min
            self.railway = Railway(self.layout, seed, lesson.entries.start, repair_min * 60, behaviour)
            set_scene(self.railway, lesson.entries)
        else:
            self.railway = Railway(self.layout, seed, behaviour=behaviour)
            for service in self.layout.plan.timetable if with_timetable else ():
                self.railway.fleet.book(service)
        self._assessor = Assessor(self.railway, rules, open_ended=lesson is None)
        self.railway.settle()

    @property
    def now_ms(self) -> int:
        return self.railway.now_ms

    @property
    def findings(self) -> list[Finding]:
        return self._assessor.findings

    def afresh(self) -> "Attempt":
        """The same attempt at its start, with nothing done yet."""
        return Attempt(self.subject, self.seed, self.with_timetable, self.rules, self.behaviour)

    def execute(self, command: Command) -> Refusal | None:
        if self.finished:
            return Refusal(AttemptOver())
        self.log.append((self.now_ms, command))
        refusal = self._assessor.execute(command)
        self.advance_to(self.now_ms)
        return refusal

    def advance_to(self, time_ms: int) -> None:
        if not self.finished:
            self.railway.advance_to(time_ms if self.end_ms is None else min(time_ms, self.end_ms))
            if self.now_ms == self.end_ms:
                self.finish()

    def finish(self) -> None:
        if not self.finished:
            self.finished = True
            self._assessor.finish()

    def objectives(self) -> list[Objective]:
        return [objective(self.railway, entry) for entry in self.lesson.entries.objectives] if self.lesson else []

    def result(self) -> Result:
        own_mark = self.lesson.entries.pass_mark if self.lesson else None
        return Result(
            score=score(self.findings, self.rules.figures),
            pass_mark=self.rules.figures.pass_mark if own_mark is None else own_mark,
            rules=self.rules,
            findings=tuple(self.findings),
            objectives=self._final_objectives if self.finished else tuple(self.objectives()),
            accidents=tuple(self.railway.journal.entries_of(Accident)),
        )

    @cached_property
    def _final_objectives(self) -> tuple[Objective, ...]:
        """One is excused if the demonstrator, taking over, meets it without the additions but not with them."""
        objectives = self.objectives()
        first = next((index for index, (_, command) in enumerate(self.log) if isinstance(command, SceneCommand)), None)
        if first is None or all(objective.met for objective in objectives):
            return tuple(objectives)
        added = [(time_ms, command) for time_ms, command in self.log[first:] if isinstance(command, SceneCommand)]
        outcomes = zip(objectives, self._taken_over(first, []), self._taken_over(first, added), strict=True)
        return tuple(replace(own, excused=not own.met and plain.met and not hard.met) for own, plain, hard in outcomes)

    def _taken_over(self, actions: int, added: list[tuple[int, SceneCommand]]) -> list[Objective]:
        other, pace_ms = self.afresh(), self.railway.timings.person_s_pace_ms
        for time_ms, command in self.log[:actions]:
            other.advance_to(time_ms)
            other.execute(command)
        other.advance_to(self.log[actions][0])
        for time_ms, command in added:
            demonstrate(other, time_ms, pace_ms)
            other.execute(command)
        demonstrate(other, pace_ms=pace_ms if added else 0)
        return other.objectives()

    def script(self) -> str:
        """The action script that replays this attempt up to now."""
        return as_script(self.log, self.now_ms) + ("finish\n" if self.finished else "")
