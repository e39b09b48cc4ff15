"""One running railway. Commands go in, time jumps from event to event, and the journal says what happened."""

from collections.abc import Callable
from random import Random

from signalbox.i18n import text
from signalbox.interlocking.commands import Refusal
from signalbox.interlocking.desk import operate
from signalbox.interlocking.plant import Interlocking
from signalbox.layout.loading import Layout
from signalbox.railway.clock import Clock
from signalbox.railway.commands import (
    CallMaintenance,
    Command,
    EnterTrain,
    GiveOrders,
    InjectFault,
    PlaceTrain,
    RecordFault,
    RecordSeal,
    RepairFault,
    SendDispatch,
    SendStaff,
    TellDriver,
)
from signalbox.railway.dispatches import Dispatch
from signalbox.railway.events import Accident, Call, Journal, TrainLeft
from signalbox.railway.failures import Failures
from signalbox.railway.faults import Fault, FaultKind
from signalbox.railway.field import Field
from signalbox.railway.fleet import Fleet
from signalbox.railway.neighbour import Neighbour
from signalbox.railway.sensing import sense
from signalbox.railway.staff import Staff
from signalbox.railway.traffic import Traffic
from signalbox.railway.train import Train
from signalbox.railway.world import World

DEFAULT_REPAIR_S = 900


class Railway:
    def __init__(
        self, layout: Layout, seed: int = 0, start_s: int | None = None, repair_s: float = DEFAULT_REPAIR_S
    ) -> None:
        self.layout = layout
        self.clock = clock = Clock(layout.plan.settings.start if start_s is None else start_s)
        self.journal = journal = Journal(clock)
        self.interlocking = Interlocking(layout)
        self.field = Field(layout.plan, clock)
        self.traffic = Traffic(layout.plan, clock, self.field, journal)
        self.world = world = World(layout, clock, journal, self.interlocking, self.field, self.traffic)
        self.trains: dict[str, Train] = {}
        """Every train of the run: still to come, present or gone."""
        self.dispatches: list[Dispatch] = []
        self.neighbours = {
            line.id: Neighbour(world, line, self.trains, self.dispatches, Random(f"{seed} {line.id}").randint(11, 79))
            for line in layout.table.lines.values()
            if line.end
        }
        self.fleet = Fleet(world, self.trains, self.neighbours)
        self.staff = Staff(world, seed)
        self.failures = Failures(world, repair_s)
        self.register: list[tuple[int, RecordSeal | RecordFault]] = []
        self.forms: list[tuple[int, GiveOrders]] = []
        self.watchers: list[Callable[[], None]] = []
        """Called whenever the railway has settled after a change."""
        self._journal_read = 0

    @property
    def now_ms(self) -> int:
        return self.clock.now_ms

    def execute(self, command: Command) -> Refusal | None:
        refusal = self.apply(command)
        self.settle()
        return refusal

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
            case SendDispatch():
                if missing := [train for train in (command.train, command.after) if train and train not in self.trains]:
                    return Refusal(text("There is no train {train}.", train=missing[0]))
                return self.neighbours[command.line].hear(command)
            case CallMaintenance():
                self.failures.call_maintenance()
            case RecordSeal() | RecordFault():
                self.register.append((self.now_ms, command))
            case _:
                return operate(self.interlocking, command)
        return None

    def settle(self) -> None:
        plant = self.interlocking
        self.traffic.move()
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
        self._read_journal()
        self.staff.forget_stale()
        for train in self.trains.values():
            if train.standing_since_ms is not None and train.halt and (seen := train.halt.obstacle) and not seen.crew:
                self.staff.reports.obstructed.update(span.edge.track for span in seen.body)
        self.failures.notice()
        for watcher in self.watchers:
            watcher()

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
            elif isinstance(event, Accident) and event.train in self.trains:
                self.journal.add(Call(self.trains[event.train].party, event.message))
