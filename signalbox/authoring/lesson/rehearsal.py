"""Having the demonstrator play a lesson, to learn whether it can be passed and, if not, where it sticks."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from signalbox.authoring.lesson.keys import Place
from signalbox.authoring.lesson.times import LONGEST_MIN
from signalbox.i18n import Text, joined, text
from signalbox.railway.clock import clock_face
from signalbox.railway.commands import NO_TRAIN
from signalbox.railway.events import FaultShowed, ShuntDone
from signalbox.railway.field.faults import Fault
from signalbox.railway.shunting.gang import STATUS_WORDS
from signalbox.railway.trains.train import Train
from signalbox.rules.catalogue import RULES
from signalbox.rules.settings import STANDARD, RuleSettings
from signalbox.training.attempt import Attempt
from signalbox.training.demonstrator import Advice, advise, demonstrate
from signalbox.training.demonstrator.planning import chain_for
from signalbox.training.demonstrator.shunts import work_shunt
from signalbox.training.demonstrator.trains import work_train
from signalbox.training.demonstrator.view import View
from signalbox.training.lesson import Lesson
from signalbox.training.objectives import objective
from signalbox.training.schema import ObjectiveEntry
from signalbox.training.variation import varied

FEWEST_SEEDS, MOST_SEEDS, SEEDS_SEARCHED = 3, 8, 60
OVERTIME_MIN = 60


class Cancelled(Exception):
    pass


@dataclass(frozen=True, slots=True)
class Snag:
    time: str
    """On the clock of its own run; empty if it has no one moment."""
    place: Place
    message: object


@dataclass(frozen=True, slots=True)
class RehearsalRun:
    seed: int
    attempt: Attempt
    snags: tuple[Snag, ...]

    @property
    def passed(self) -> bool:
        return self.attempt.result().passed

    @property
    def variation(self) -> object:
        """How it differs from the lesson as it is written."""
        assert self.attempt.lesson and isinstance(self.attempt.subject, Lesson)
        if not self.seed:
            return text("As written")
        written, played = self.attempt.subject.entries, self.attempt.lesson.entries
        parts = [text("starts at {time}", time=clock_face(played.start))]
        pairs = zip(written.trains, played.trains, strict=True)
        parts += [text("{train} is {other}", train=a.number, other=b.number) for a, b in pairs if a.number != b.number][
            :3
        ]
        drawn = (b.target[0] for a, b in zip(written.faults, played.faults, strict=True) if len(a.target) > 1)
        parts += [text("fault on {item}", item=target) for target in drawn]
        return text("Variation {seed} ({changes})", seed=self.seed, changes=joined(parts))


@dataclass(frozen=True, slots=True)
class Rehearsal:
    runs: tuple[RehearsalRun, ...]
    warnings: tuple[Snag, ...]
    rules: tuple[str, ...]
    """Those that the demonstrator had to apply."""

    @property
    def passable(self) -> bool:
        return all(run.passed for run in self.runs)


class _Watched(Attempt):
    """It reports each stretch of time as it is played, which lets another thread follow or stop it."""

    tick: Callable[[], None] = staticmethod(lambda: None)

    def advance_to(self, time_ms: int) -> None:
        self.tick()
        super().advance_to(time_ms)


def rehearse(
    lesson: Lesson,
    rules: RuleSettings = STANDARD,
    progress: Callable[[float], object] = lambda share: None,
    cancelled: Callable[[], bool] = lambda: False,
) -> Rehearsal:
    """It stops at the first variation that cannot be passed. Raises Cancelled."""
    seeds, begun = seeds_for(lesson), 0

    def start(subject: Lesson, seed: int = 0) -> Attempt:
        nonlocal begun
        attempt, before = _Watched(subject, seed, rules=rules), begun
        begun += 1

        def tick() -> None:
            if cancelled():
                raise Cancelled
            progress(min((before + attempt.now_ms / subject.duration_ms) / (len(seeds) + 2), 1))

        attempt.tick = tick
        return attempt

    runs, applied = list[RehearsalRun](), set[str | None]()
    for seed in seeds:
        attempt = start(lesson, seed)
        applied |= {advice.rule_id for _, advice in demonstrate(attempt)}
        runs.append(RehearsalRun(seed, attempt, tuple(_snags(attempt, start))))
        if not runs[-1].passed:
            break
    warnings = tuple(_warnings(lesson, runs, start))
    return Rehearsal(tuple(runs), warnings, tuple(rule for rule in RULES if rule in applied))


def seeds_for(lesson: Lesson) -> list[int]:
    """A few, and then as many more as it takes for each item of each fault to have its turn."""
    seeds, struck = [], set[tuple[int, str]]()
    for seed in range(
        SEEDS_SEARCHED if any(len(fault.target) > 1 for fault in lesson.entries.faults) else FEWEST_SEEDS
    ):
        drawn = {(index, "".join(fault.target[:1])) for index, fault in enumerate(varied(lesson, seed).entries.faults)}
        if seed < FEWEST_SEEDS or not drawn <= struck:
            seeds.append(seed)
            struck |= drawn
    return seeds[:MOST_SEEDS]


def _snags(attempt: Attempt, start: Callable[[Lesson, int], Attempt]) -> Iterator[Snag]:
    assert attempt.lesson and isinstance(attempt.subject, Lesson)
    result, clock = attempt.result(), attempt.railway.clock
    for time_ms, accident in result.accidents:
        yield Snag(clock.time_of_day(time_ms), (), accident.message)
    for finding in result.findings:
        values = {"severity": finding.severity.label, "rule": finding.rule.title, "what": finding.message}
        yield Snag(clock.time_of_day(finding.time_ms), (), text("{rule} ({severity}): {what}", **values))
    unmet = [index for index, objective in enumerate(result.objectives) if not objective.met]
    for index in unmet:
        time, why = _hold_up(attempt, attempt.lesson.entries.objectives[index])
        words = text("Not met: {objective}. {why}", objective=result.objectives[index].description, why=why)
        yield Snag(time, ("objectives", index), words)
    if result.score < result.pass_mark and not unmet:
        yield Snag(
            "", (), text("It scored {score}; the pass mark is {mark}.", score=result.score, mark=result.pass_mark)
        )
    if unmet and (minutes := _minutes_needed(attempt.subject, attempt.seed, start)):
        yield Snag("", (), text("It meets every objective if the lesson lasts {minutes} min.", minutes=minutes))


def _minutes_needed(lesson: Lesson, seed: int, start: Callable[[Lesson, int], Attempt]) -> int | None:
    longest = int(min(lesson.entries.duration_min + OVERTIME_MIN, LONGEST_MIN))
    attempt = start(replace(lesson, entries=lesson.entries.model_copy(update={"duration_min": longest})), seed)
    for minutes in range(int(lesson.entries.duration_min) + 1, longest + 1):
        demonstrate(attempt, minutes * 60_000)
        if all(objective.met for objective in attempt.objectives()):
            return minutes
    return None


def _hold_up(attempt: Attempt, aim: ObjectiveEntry) -> tuple[str, object]:
    """Since when, and why."""
    assert attempt.lesson
    railway, clock = attempt.railway, attempt.railway.clock
    view = View(attempt.knowledge, attempt.lesson.entries.objectives, attempt.rules.figures)
    if aim.by is not None and objective(railway, aim.model_copy(update={"by": None})).met:
        return clock_face(aim.by, seconds=True), text("It was done, but not by then.")
    if gang := railway.gangs.get(aim.gang or ""):
        return clock.time_of_day(), gang.situation
    if shunt := railway.shunts.get(aim.shunt or ""):
        for time_ms, done in railway.journal.entries_of(ShuntDone):
            wanted = aim.requests is None or done.request in aim.requests
            if done.shunt == shunt.name and done.request and wanted and not done.made:
                words = text(
                    "Request {number} had to be refused, or could not be made. If that is the lesson, "
                    "leave it out of the objective's requests.",
                    number=done.request,
                )
                return clock.time_of_day(time_ms), words
        state = text("Shunt {shunt} is {status}.", shunt=shunt.name, status=STATUS_WORDS[shunt.status])
        return clock.time_of_day(), _waiting(state, next(work_shunt(view, shunt), None))
    return _train_s_hold_up(attempt, view, railway.trains[aim.train or NO_TRAIN])


def _train_s_hold_up(attempt: Attempt, view: View, train: Train) -> tuple[str, object]:
    clock, values = attempt.railway.clock, {"train": train.number}
    if train.rake is None and train.due_ms >= attempt.now_ms:
        return clock.time_of_day(train.due_ms), text("Train {train} is not due until after the end.", **values)
    if train.rake is None:
        state = text("The next station could not send train {train}.", **values)
        return clock.time_of_day(train.due_ms), _waiting(state, advise(attempt))
    if train.left_by:
        return "", text("Train {train} left by line end {end} without doing so.", end=train.left_by, **values)
    if train.standing_since_ms is None:
        return clock.time_of_day(), text("Train {train} was still running when the lesson ended.", **values)
    since, post = clock.time_of_day(train.standing_since_ms), train.post_at_hand()
    circuit = attempt.layout.plan.circuit(train.body.head.edge)
    if post and post.signal:
        state = text("Train {train} stood at signal {signal} until the end.", signal=post.signal.id, **values)
    else:
        state = text("Train {train} stood on circuit {circuit} until the end.", circuit=circuit, **values)
    if advice := None if train.body.wrecked else next(work_train(view, train), None):
        return since, _waiting(state, advice)
    if train.called_at and train.service.to is None and train.service.depart is None:
        why = text("Its timetable ends it here.")
    elif train.called_at and train.stop_booked and clock.ms_at(train.service.depart or clock.start_s) > attempt.now_ms:
        why = text("Its departure time comes after the end.")
    elif chain_for(view, train, mind_occupants=False):
        why = text("Every track that would do is taken, by vehicles that do not move.")
    else:
        why = text("No route leads from there to where it is to go.")
    return since, joined((state, why), " ")


def _waiting(state: Text, advice: Advice | None) -> object:
    idle = advice is None or (advice.rule_id is None and advice.command is None)
    return state if idle or advice is None else text("{state} Last seen: {why}", state=state, why=advice.situation)


def _warnings(lesson: Lesson, runs: list[RehearsalRun], start: Callable[[Lesson], Attempt]) -> Iterator[Snag]:
    idle = start(lesson)
    while not idle.finished:
        idle.advance_to(idle.now_ms + 60_000)
    if idle.result().passed:
        words = text(
            "A trainee who does nothing at all passes, with {score}. Add objectives.", score=idle.result().score
        )
        yield Snag("", ("objectives",), words)
    if not all(run.passed for run in runs):
        return
    unhurried = start(lesson)
    pace_ms = unhurried.railway.timings.person_s_pace_ms
    demonstrate(unhurried, pace_ms=pace_ms)
    if not unhurried.result().passed:
        words = text(
            "At a person's pace, of {seconds} s for each action, it was not passed. Allow more time.",
            seconds=pace_ms // 1000,
        )
        yield Snag("", (), words)
    showed = {event.item for _, event in runs[0].attempt.railway.journal.entries_of(FaultShowed)}
    for index, fault in enumerate(lesson.entries.faults):
        if (item := Fault(fault.kind, "".join(fault.target[:1])).item) not in showed:
            words = text("The fault on {item} never showed at the desk, so it teaches nothing.", item=item.label)
            yield Snag("", ("faults", index), words)
