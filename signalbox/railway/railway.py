"""One running railway. Commands go in, time jumps from event to event, and the journal says what happened."""

from collections.abc import Callable
from functools import partial

from signalbox.i18n import Text, text
from signalbox.interlocking.commands import PressRoute, Refusal
from signalbox.interlocking.desk import operate
from signalbox.interlocking.plant import Interlocking
from signalbox.layout.loading import Layout
from signalbox.layout.model.timetable import TrainId
from signalbox.layout.model.track import LineId, PointsId, SignalId
from signalbox.layout.roads import roads_of
from signalbox.railway import failures
from signalbox.railway.causes import (
    GangNameTaken,
    NoSuchGang,
    NoSuchPost,
    NoSuchTrain,
    NothingToStop,
    SignalWorkedFromPost,
    SlowdownAlreadyThere,
)
from signalbox.railway.clock import Clock
from signalbox.railway.commands import (
    MAINTENANCE,
    NO_TRAIN,
    STAFF,
    AnnounceTrack,
    CallMaintenance,
    Command,
    DelayTrain,
    Dictate,
    EnterTrain,
    GiveOrders,
    HandOver,
    ImposeSlowdown,
    InjectFault,
    Later,
    Misread,
    OpenCabin,
    PlaceObstacle,
    PlaceShunt,
    PlaceTrain,
    RecordFault,
    RecordSeal,
    RepairFault,
    RequestShunt,
    SendDispatch,
    SendGang,
    SendStaff,
    ShuntWord,
    Speak,
    StopEverything,
    TellCabin,
    TellDriver,
    TellGang,
    TellShunter,
    Word,
)
from signalbox.railway.events import Accident, Call, Journal, Mishap, PostPassed, TrainLeft
from signalbox.railway.failures import Failures
from signalbox.railway.field.equipment import Field
from signalbox.railway.field.faults import Fault, FaultKind
from signalbox.railway.field.traffic import RollingStock
from signalbox.railway.fleet import Fleet
from signalbox.railway.people import staff
from signalbox.railway.people.cabin import Cabin
from signalbox.railway.people.dispatches import Book, Dispatch
from signalbox.railway.people.neighbour import Neighbour
from signalbox.railway.people.staff import Staff
from signalbox.railway.people.track_gang import TrackGang
from signalbox.railway.sensing import sense
from signalbox.railway.shunting.gang import Gang
from signalbox.railway.timings import BEHAVIOUR, TIMINGS
from signalbox.railway.trains.train import Train, trains_present
from signalbox.railway.works.lineside import Lineside
from signalbox.railway.works.slowdown import Slowdown
from signalbox.railway.world import World


class Railway:
    def __init__(
        self,
        layout: Layout,
        seed: int = 0,
        start_s: int | None = None,
        repair_s: float | None = None,
        behaviour: int = BEHAVIOUR,
    ) -> None:
        self.layout = layout
        self.timings = timings = TIMINGS[behaviour]
        self.clock = clock = Clock(layout.plan.settings.start if start_s is None else start_s)
        self.journal = journal = Journal(clock)
        self.interlocking = Interlocking(layout, timings.plant)
        self.field = Field(layout.plan, clock)
        self.traffic = RollingStock(
            layout.plan, clock, self.field, journal, self.interlocking, timings.emergency_braking
        )
        self.lineside = Lineside(layout.plan, clock, journal, self.traffic, timings.emergency_braking)
        self.world = world = World(
            layout,
            timings,
            clock,
            journal,
            self.interlocking,
            self.field,
            self.traffic,
            self.lineside,
            roads_of(layout),
            set(),
        )
        self.trains: dict[TrainId, Train] = {}
        """Every train of the run: still to come, present or gone."""
        self._book = Book(clock, journal, seed)
        self.dispatches: list[Dispatch] = self._book.dispatches
        self.neighbours = {
            line.id: Neighbour(world, line, self.trains, self._book) for line in layout.table.lines.values() if line.end
        }
        self.gang = Gang(world)
        self.shunts = self.gang.shunts
        self.cabins: dict[str, Cabin] = {}
        self.gangs: dict[str, TrackGang] = {}
        self.fleet = Fleet(world, self.trains, self.neighbours)
        self.staff = Staff(world, seed)
        self.failures = Failures(world, timings.repair_s if repair_s is None else repair_s)
        self.register: list[tuple[int, RecordSeal | RecordFault]] = []
        self.forms: list[tuple[int, GiveOrders]] = []
        self.announced_tracks: dict[TrainId, str] = {}
        self.placed_ms: dict[str, int] = {}
        """When the scene put each train or shunt down on the track, out of nowhere."""
        self.handover: list[tuple[int, str]] = []
        self.watchers: list[Callable[[], None]] = []
        """Called whenever the railway has settled after a change."""
        self._journal_read = 0
        self._awaited: list[Later] = []

    @property
    def now_ms(self) -> int:
        return self.clock.now_ms

    @property
    def present(self) -> list[Train]:
        return trains_present(self.world)

    @property
    def expected(self) -> list[Train]:
        """The trains that have yet to enter."""
        self.fleet.expected = [train for train in self.fleet.expected if train.rake is None]
        return self.fleet.expected

    def execute(self, command: Command) -> Refusal | None:
        refusal = self.apply(command)
        self.settle()
        return refusal

    def meaning_of(self, command: Command) -> Command:
        """Confirming a read-back gives the form, as it was read back. Any other command is what it says."""
        if isinstance(command, TellDriver) and command.word is Word.CONFIRM:
            return self.fleet.dictations.read_back.get(command.train, command)
        return command

    def cabin_working(self, signal: str | None) -> Cabin | None:
        return next((cabin for cabin in self.cabins.values() if signal in cabin.entry.signals), None)

    def planned_track(self, train: Train) -> str | None:
        return self.announced_tracks.get(train.number, train.service.track)

    def next_event_ms(self) -> int | None:
        sources = (
            self.clock.next_due_ms,
            self.interlocking.next_deadline_ms,
            self.traffic.next_due_ms,
            self.field.next_due_ms,
        )
        return min((time for source in sources if (time := source()) is not None), default=None)

    def advance_to(self, time_ms: int) -> None:
        """Nothing is worked out between events, so how a stretch of time is cut up changes no result."""
        while (due_ms := self.next_event_ms()) is not None and due_ms <= time_ms:
            self.clock.now_ms = due_ms
            self.settle()
        self.clock.now_ms = max(time_ms, self.now_ms)

    def apply(self, command: Command) -> Refusal | None:
        """Carry out a command, leaving its consequences to `settle`."""
        self.interlocking.now_ms = self.interlocking.points.now_ms = self.now_ms
        command = self.meaning_of(command)
        if isinstance(command, PlaceTrain | PlaceShunt):
            self.placed_ms[command.train if isinstance(command, PlaceTrain) else command.entry.name] = self.now_ms
        if isinstance(command, PlaceTrain | PlaceShunt | Speak):
            self.journal.note_news(upset=True)
        match command:
            case EnterTrain() | PlaceTrain():
                return self.fleet.add(command)
            case InjectFault():
                return self.failures.inject(command)
            case RepairFault(fault):
                self.failures.repair(fault)
            case GiveOrders():
                if refusal := self.fleet.give(command):
                    return refusal
                self.forms.append((self.now_ms, command))
            case TellDriver():
                return self.fleet.tell(command)
            case SendStaff():
                return self.staff.send(command)
            case Dictate(form):
                return self.fleet.dictate(form)
            case SendDispatch():
                return self._no_train(command.train, command.after) or self.neighbours[command.line].hear(command)
            case PlaceShunt(entry):
                return self.gang.place(entry)
            case RequestShunt() | TellShunter():
                return self.gang.hear(command)
            case OpenCabin(cabin):
                self.cabins[cabin.name] = Cabin(self.world, cabin, self._book)
            case TellCabin():
                if command.cabin not in self.cabins:
                    return Refusal(NoSuchPost(command.cabin))
                return self.cabins[command.cabin].hear(command)
            case PlaceObstacle():
                return self.staff.report(command)
            case ImposeSlowdown():
                return self._impose(command)
            case SendGang(gang):
                if gang.name in self.gangs:
                    return Refusal(GangNameTaken(gang.name))
                self.gangs[gang.name] = TrackGang(self.world, gang, self._book, self.staff.reports.blockages)
            case TellGang(name, word):
                return self.gangs[name].hear(word) if name in self.gangs else Refusal(NoSuchGang(name))
            case StopEverything():
                return self._stop_everything()
            case Later():
                self._put_off(command)
            case Speak(party, words):
                self.journal.add(Call(self._party(party), text("{words}", words=words)))
            case DelayTrain():
                return self._no_train(command.train) or self.fleet.delay(command)
            case Misread(party):
                self.world.misreading.add(party)
            case CallMaintenance():
                self.failures.call_maintenance()
            case RecordSeal() | RecordFault():
                self.register.append((self.now_ms, command))
            case AnnounceTrack(train, track):
                if refusal := self._no_train(train):
                    return refusal
                self.announced_tracks[train] = track
            case HandOver(note):
                self.handover.append((self.now_ms, note))
            case PressRoute(route) if cabin_in_charge := self.cabin_working(self.layout.table.routes[route].signal):
                return Refusal(SignalWorkedFromPost(cabin_in_charge.entry.name))
            case _:
                return operate(self.interlocking, command)
        return None

    def settle(self) -> None:
        plant = self.interlocking
        self.traffic.move()
        if self.lineside.blockages:
            self.lineside.run_into()
        self._release_awaited()
        while job := self.clock.pop_due():
            job()
        self._read_journal()
        self._sense()
        changed = True
        while changed:
            plant.update(self.now_ms)
            for points in self.field.obey(plant):
                self.traffic.points_moved(points)
            while plant.counter_resets:
                self.failures.repair(Fault(FaultKind.MISCOUNT, plant.counter_resets.pop()))
            changed = self._sense() or any(neighbour.update() for neighbour in self.neighbours.values())
            if not changed:
                self.traffic.plan()
            changed = self._sense() or changed
        if self.lineside.blockages:
            self.lineside.look_round()
        if self.lineside.slowdowns:
            self.lineside.check_speeds(train.body for train in self.present)
        self._read_journal()
        self.staff.keep_watch()
        for train in self.present:
            if train.standing_since_ms is not None and train.halt and (seen := train.halt.obstacle) and not seen.name:
                for span in seen.body:
                    self.staff.reports.note_vehicles(self.world, self.layout.plan.circuit(span.edge), train.party)
        for cabin in self.cabins.values() if self.shunts else ():
            cabin.note_shunting()
        self.failures.notice()
        for watcher in self.watchers:
            watcher()

    def _impose(self, command: ImposeSlowdown) -> Refusal | None:
        if command.circuit in self.lineside.slowdowns:
            return Refusal(SlowdownAlreadyThere(command.circuit))
        slowdown = self.lineside.slowdowns[command.circuit] = Slowdown(command.circuit, command.kmh, self.now_ms)
        self.journal.add(Call(failures.PARTY, slowdown.notice))
        self.journal.note_news(upset=True)
        return None

    def _stop_everything(self) -> Refusal | None:
        refusals = [
            *(self.fleet.tell(TellDriver(train.number, Word.STOP)) for train in self.present),
            *(self.gang.hear(TellShunter(name, ShuntWord.STOP)) for name in self.shunts),
        ]
        return Refusal(NothingToStop()) if all(refusals) else None

    def _party(self, name: str) -> Text:
        person = self.trains.get(TrainId(name)) or self.neighbours.get(LineId(name))
        return (
            person.party if person else {STAFF: staff.PARTY, MAINTENANCE: failures.PARTY}.get(name, text("Instructor"))
        )

    def _put_off(self, later: Later) -> None:
        if later.at_ms is None:
            self._awaited.append(later)
        else:
            self.clock.at(later.at_ms, partial(self.apply, later.command))

    def _release_awaited(self) -> None:
        for later in list(self._awaited):
            train, edge = (
                self.trains.get(later.train or NO_TRAIN),
                self.layout.plan.signals[SignalId(later.signal or "")].edge,
            )
            if train and train.present and any(span.edge == edge for span in train.body.body):
                self._awaited.remove(later)
                self.clock.at(self.now_ms, partial(self.apply, later.command))

    def _no_train(self, *numbers: TrainId | None) -> Refusal | None:
        missing = [number for number in numbers if number and number not in self.trains]
        return Refusal(NoSuchTrain(missing[0])) if missing else None

    def _sense(self) -> bool:
        return sense(self.world, frozenset(line for line, neighbour in self.neighbours.items() if neighbour.offering))

    def _read_journal(self) -> None:
        """Pass on the news that people act on."""
        while self._journal_read < len(self.journal.entries):
            _, event = self.journal.entries[self._journal_read]
            self._journal_read += 1
            if isinstance(event, TrainLeft) and event.train in self.trains:
                self.trains[event.train].left_by = event.line
                self.neighbours[event.line].train_arrived_there(event.train)
            elif isinstance(event, Accident) and (
                crew := self.trains.get(TrainId(event.train)) or self.shunts.get(event.train)
            ):
                self.journal.add(Call(crew.party, event.message))
                self.journal.note_news(upset=True)
                if event.mishap in (Mishap.TRAILED, Mishap.DERAILED):
                    self.staff.reports.inspected.pop(PointsId(event.place), None)
            elif isinstance(event, PostPassed):
                for cabin in self.cabins.values():
                    cabin.note_passing(event)
