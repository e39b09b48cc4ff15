"""Making a lesson of what an instructor staged in free practice or at the console."""

from typing import NamedTuple

from signalbox.authoring.lesson.adding import append, number_after, propose_objectives
from signalbox.authoring.lesson.changing import built, put, set_keys
from signalbox.authoring.lesson.keys import Place, at, written
from signalbox.authoring.lesson.review import review
from signalbox.authoring.lesson.times import AFTERWARDS_MIN, LONGEST_MIN, long_enough, seconds_in, written_time
from signalbox.authoring.refusal import Refused
from signalbox.authoring.station.review import RemarkSeverity
from signalbox.i18n import Text, language, text
from signalbox.layout.model.track import CircuitId
from signalbox.railway.clock import clock_face
from signalbox.railway.commands import (
    DelayTrain,
    EnterTrain,
    ImposeSlowdown,
    InjectFault,
    Later,
    Misread,
    OpenCabin,
    PlaceObstacle,
    PlaceShunt,
    PlaceTrain,
    RepairFault,
    RequestShunt,
    SceneCommand,
    SendGang,
    Speak,
    Staging,
)
from signalbox.railway.events import PostPassed, TrainEntered, TrainLeft, TrainStopped
from signalbox.railway.field.faults import FaultKind
from signalbox.railway.narration import narrate
from signalbox.training.attempt import Attempt
from signalbox.training.schema import NEWEST_FORMAT, LessonFile


class Improvised(NamedTuple):
    entries: LessonFile
    notes: list[Text]
    """What was left out, or could be kept only in another form."""


def improvised_lesson(attempt: Attempt, station: str) -> Improvised:
    """`station` is how the lesson is to name its layout. What the trainee did shows where each train was to go."""
    scribe = _Scribe(attempt, station)
    for time_ms, command, trigger in _staged(attempt):
        try:
            scribe.take(time_ms, command, trigger)
        except Refused as refusal:
            scribe.leave_out(command, refusal.reason)
    return Improvised(scribe.finished(), scribe.notes)


def _staged(attempt: Attempt) -> list[tuple[int | None, Staging, Later | None]]:
    """What the railway accepted, in the order in which it took effect. One whose train never came has no time."""
    again = attempt.afresh()
    passings = attempt.railway.journal.entries_of(PostPassed)
    staged: list[tuple[int | None, Staging, Later | None]] = []
    for time_ms, command in attempt.log:
        again.advance_to(time_ms)
        if again.execute(command) or not isinstance(command, SceneCommand):
            continue
        if not isinstance(command, Later):
            staged.append((time_ms, command, None))
        elif command.at_ms is not None:
            staged.append((max(command.at_ms, time_ms), command.command, None))
        else:
            awaited = (command.train, command.signal)
            times = (when for when, event in passings if when >= time_ms and (event.train, event.signal) == awaited)
            staged.append((next(times, None), command.command, command))
    return sorted(staged, key=lambda each: (each[0] is None, each[0] or 0))


class _Scribe:
    def __init__(self, attempt: Attempt, station: str) -> None:
        self._attempt = attempt
        self.notes: list[Text] = []
        self._struck: dict[object, tuple[Place, int]] = {}
        """Each fault in force, with when it began."""
        self._numbers: dict[str, str] = {}
        """A lesson cannot use a number twice, as free practice can."""
        if attempt.lesson:
            title = text("{title}, with additions", title=attempt.lesson.title)
            keys = written(attempt.lesson.entries) | {"chapter": None, "order": None, "core": None}
        else:
            title = text("Practice at {station}", station=attempt.layout.name)
            start = clock_face(attempt.railway.clock.start_s, seconds=True)
            repair_min = attempt.railway.timings.repair_s / 60
            keys = {"format": NEWEST_FORMAT, "start": start, "duration_min": 1, "repair_min": repair_min}
        self.lesson = built(LessonFile, keys | {"layout": station, "title": {language(): str(title)}, "jitter_s": 0})
        if attempt.with_timetable and not attempt.lesson:
            timetable = attempt.layout.plan.timetable
            due = [train for train in timetable if 1000 * seconds_in(self.lesson, train.at) <= attempt.now_ms]
            self.lesson = put(self.lesson, ("trains",), due)
            if later := len(timetable) - len(due):
                self.notes.append(text("Trains of the timetable left out, as not yet due: {count}.", count=later))

    def leave_out(self, command: Staging, why: object) -> None:
        self.notes.append(text("Left out: {what} {why}", what=narrate(command), why=why))

    def take(self, time_ms: int | None, command: Staging, trigger: Later | None) -> None:
        """Raises Refused."""
        if isinstance(command, InjectFault):
            self._fault(time_ms, command, trigger)
            return
        if isinstance(command, PlaceObstacle):
            self._add(
                ("obstacles",), {"kind": command.kind, "circuit": command.circuit} | self._moment(time_ms, trigger)
            )
            return
        if isinstance(command, Speak):
            raise Refused(text("A lesson cannot ring the desk in your words; put them in the briefing."))
        if time_ms is None:
            raise Refused(text("In a lesson only a fault or an obstacle can wait for a train to pass a signal."))
        time = written_time(self.lesson, time_ms / 1000)
        match command:
            case EnterTrain(number, line, length_m, kmh):
                self._train(time_ms, number, {"from": line, "at": time, "length_m": length_m, "kmh": kmh})
            case PlaceTrain(number, track, facing, length_m):
                self._train(time_ms, number, {"on": track, "facing": facing, "length_m": length_m})
            case RepairFault():
                self._repair(time_ms, command)
            case PlaceShunt(entry):
                self._add(("shunts",), written(entry))
            case RequestShunt(name, request):
                rows = (*self._find("shunts", "name", name), "requests")
                self._add(rows, {"at": time if time_ms else None} | written(request))
            case OpenCabin(post):
                self.lesson = put(self.lesson, ("posts",), [p for p in self.lesson.posts if p.name != post.name])
                self._add(("posts",), written(post))
            case ImposeSlowdown(circuit, limit):
                self._add(("slowdowns",), {"circuit": circuit, "kmh": limit, "at": time if time_ms else None})
            case SendGang(gang):
                self._add(("gangs",), written(gang) | {"at": time if time_ms else None})
            case Misread(party):
                parties = dict.fromkeys([*self.lesson.misreads, self._numbers.get(party, party)])
                self._adopt(set_keys(self.lesson, (), misreads=list(parties)))
            case DelayTrain():
                self._delay(time_ms, command)
        if time_ms and isinstance(command, PlaceTrain | PlaceShunt | OpenCabin | Misread):
            self.notes.append(text("From the start, not from {time}: {what}", time=time, what=narrate(command)))
        elif trigger:
            self.notes.append(text("At {time}, not as the train passes: {what}", time=time, what=narrate(command)))

    def finished(self) -> LessonFile:
        if self._attempt.lesson is None or self._numbers:
            self.lesson = long_enough(self.lesson)
        minutes = min(self._attempt.now_ms // 60_000 + AFTERWARDS_MIN // 2, LONGEST_MIN)
        lesson = set_keys(self.lesson, (), duration_min=max(self.lesson.duration_min, minutes))
        return propose_objectives(lesson)

    def _adopt(self, lesson: LessonFile) -> None:
        for remark in review(lesson, self._attempt.layout).remarks:
            if remark.severity is RemarkSeverity.ERROR:
                raise Refused(remark.message)
        self.lesson = lesson

    def _add(self, rows: Place, keys: dict[str, object]) -> Place:
        lesson, place = append(self.lesson, rows, keys)
        self._adopt(lesson)
        return place

    def _find(self, table: str, key: str, name: str) -> Place:
        for index, entry in enumerate(at(self.lesson, (table,))):
            if getattr(entry, key) == name:
                return table, index
        raise Refused(text("{name} is not in the lesson.", name=name))

    def _train(self, time_ms: int, number: str, keys: dict[str, object]) -> None:
        stopped_ms = None
        for when_ms, event in self._attempt.railway.journal.entries:
            if when_ms < time_ms or getattr(event, "train", None) != number:
                continue
            if isinstance(event, TrainStopped) and "from" in keys and "track" not in keys:
                keys["track"], stopped_ms = event.track, when_ms
            elif isinstance(event, PostPassed) and "depart" not in keys and (stopped_ms or "on" in keys):
                keys["depart"] = clock_face(self.lesson.start + when_ms // 1000)
            elif isinstance(event, TrainLeft):
                keys["to"] = event.line
                break
        used = any(train.number == number for train in self.lesson.trains)
        new = number_after(self.lesson, number) if used else number
        self._add(("trains",), {"number": new} | keys)
        self._numbers[number] = new
        if used:
            self.notes.append(text("The second train {train} is now {other}.", train=number, other=new))
        if "from" in keys and not keys.keys() & {"track", "to"}:
            self.notes.append(text("Train {train} had not yet gone anywhere: give it a track or a way out.", train=new))

    def _moment(self, time_ms: int | None, trigger: Later | None) -> dict[str, object]:
        if trigger:
            return {"when": {"train": self._numbers.get(trigger.train or "", trigger.train), "passes": trigger.signal}}
        return {"at": written_time(self.lesson, time_ms / 1000)} if time_ms else {}

    def _fault(self, time_ms: int | None, command: InjectFault, trigger: Later | None) -> None:
        fault = command.fault
        keys: dict[str, object] = {"kind": fault.kind, "target": fault.target or None}
        keys |= self._moment(time_ms, trigger)
        place = self._add(("faults",), keys | {"for_s": command.for_s, "every_s": command.every_s})
        if time_ms is not None:
            self._struck[fault] = place, time_ms
        if command.track and len(self._attempt.layout.plan.circuits[CircuitId(fault.target)]) > 1:
            self.notes.append(text("The wagon on circuit {circuit} stands on its longest track.", circuit=fault.target))

    def _repair(self, time_ms: int, command: RepairFault) -> None:
        for index, entry in enumerate(self.lesson.faults):
            if (entry.kind, "".join(entry.target)) == command.fault and not entry.when:
                self._struck.setdefault(command.fault, (("faults", index), 1000 * seconds_in(self.lesson, entry.at)))
        place, since_ms = self._struck.pop(command.fault, ((), time_ms + 1))
        if since_ms > time_ms or (entry := at(self.lesson, place)).every_s or entry.kind is FaultKind.VEHICLE:
            raise Refused(text("In a lesson, only maintenance mends this."))
        lasted_s = max(round((time_ms - since_ms) / 1000, 1), 0.1)
        self._adopt(set_keys(self.lesson, place, for_s=min(lasted_s, entry.for_s or lasted_s)))

    def _delay(self, time_ms: int, command: DelayTrain) -> None:
        place = self._find("trains", "number", self._numbers.get(command.train, command.train))
        entries = self._attempt.railway.journal.entries_of(TrainEntered)
        train = at(self.lesson, place)
        here = train.on or any(when_ms <= time_ms and event.train == command.train for when_ms, event in entries)
        key = "depart" if here else "at"
        due_s = max(seconds_in(self.lesson, getattr(train, key)), time_ms / 1000) + command.delay_s
        self._adopt(set_keys(self.lesson, place, **{key: written_time(self.lesson, due_s)}))
        self.notes.append(text("The delay of train {train} is now part of its timetable.", train=train.number))
