"""One run at a desk. Layout, lesson, seed and the log of timed commands reproduce it exactly."""

from dataclasses import dataclass, replace
from functools import cached_property

from signalbox.i18n import Text, text
from signalbox.interlocking.commands import Refusal
from signalbox.layout.loading import Layout
from signalbox.railway.commands import Command, SceneCommand, TellShunter
from signalbox.railway.events import Accident
from signalbox.railway.knowledge import Knowledge
from signalbox.railway.railway import Railway
from signalbox.railway.script.writing import as_script
from signalbox.railway.timings import BEHAVIOUR, TIMINGS
from signalbox.rules.assessor import Assessor
from signalbox.rules.findings import Finding
from signalbox.rules.settings import STANDARD, RuleSettings
from signalbox.training.causes import TracedHazard, trace_hazards
from signalbox.training.demonstrator import demonstrate
from signalbox.training.lesson import Lesson
from signalbox.training.objectives import Objective, objective
from signalbox.training.result import Result, objectives_cost
from signalbox.training.scene import set_scene
from signalbox.training.variation import varied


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
        instructed: bool = False,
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
        self.instructed = instructed
        """Whatever is added to the scene is an instructor's doing, and may excuse an objective."""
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
        self.knowledge = Knowledge(self.railway)
        self._assessor = Assessor(self.knowledge, rules, open_ended=lesson is None)
        self.railway.watchers.append(self._assessor.settled)
        self.railway.settle()

    @property
    def now_ms(self) -> int:
        return self.railway.now_ms

    @property
    def findings(self) -> list[Finding]:
        """Those that are final. The list only grows."""
        return self._assessor.findings

    def findings_so_far(self) -> list[Finding]:
        return self._assessor.findings_so_far()

    def hazards(self) -> tuple[TracedHazard, ...]:
        return trace_hazards(self.railway, self._assessor)

    @property
    def scene_changed(self) -> bool:
        added = any(isinstance(command, SceneCommand) for _, command in self.log)
        return added and self.lesson is not None and not self.instructed

    def afresh(self) -> "Attempt":
        """The same attempt at its start, with nothing done yet."""
        return Attempt(self.subject, self.seed, self.with_timetable, self.rules, self.behaviour, self.instructed)

    def execute(self, command: Command) -> Refusal | None:
        if self.finished:
            return Refusal(AttemptOver())
        self.log.append((self.now_ms, command))
        meant = self.railway.meaning_of(command)
        breaches = self._assessor.before(meant)
        if not (refusal := self.railway.apply(command)):
            self._assessor.accepted(meant, breaches)
            if isinstance(command, TellShunter):
                # A move may prove impossible, and be over, in the very instant that it is authorised.
                self._assessor.settled()
        self.railway.settle()
        self.advance_to(self.now_ms)
        return refusal

    def next_event_ms(self) -> int | None:
        return self.railway.next_event_ms()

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
        objectives = self._final_objectives if self.finished else tuple(self.objectives())
        idle = all(isinstance(command, SceneCommand) for _, command in self.log)
        return Result(
            pass_mark=self.rules.figures.pass_mark if own_mark is None else own_mark,
            rules=self.rules,
            findings=tuple(self.findings_so_far()),
            objectives=objectives,
            objectives_cost=objectives_cost(objectives, idle) if self.finished else 0,
            accidents=tuple(self.railway.journal.entries_of(Accident)),
            hazards=self.hazards(),
            taught=frozenset(self.lesson.entries.rules if self.lesson else ()),
            scene_changed=self.scene_changed,
        )

    @cached_property
    def _final_objectives(self) -> tuple[Objective, ...]:
        """One is excused if the demonstrator, taking over, meets it without the additions but not with them."""
        objectives = self.objectives()
        first = next((index for index, (_, command) in enumerate(self.log) if isinstance(command, SceneCommand)), None)
        if first is None or not self.instructed or all(objective.met for objective in objectives):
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
