"""Faults as they come and go, when they first show at the desk, and the maintenance that mends them."""

from functools import partial

from signalbox.i18n import text
from signalbox.interlocking.commands import Refusal
from signalbox.interlocking.hindrances import Lack
from signalbox.layout.model.items import Item
from signalbox.layout.model.track import CircuitId, CrossingId, PointsId, SignalId
from signalbox.railway.causes import NoRoomForWagon
from signalbox.railway.commands import InjectFault
from signalbox.railway.events import Call, FaultShowed, MaintenanceAttended
from signalbox.railway.field.faults import Fault, FaultKind
from signalbox.railway.field.rake import Rake
from signalbox.railway.world import World

WAGON_M = 14.0
PARTY = text("Maintenance")
NOTICES = {
    FaultKind.NO_LOCK: text("we have taken off their fermascambio di sicurezza, until further notice."),
    FaultKind.NO_LINK: text("we have taken off their collegamento di sicurezza, until further notice."),
}


class Failures:
    def __init__(self, world: World, repair_s: float) -> None:
        self._world = world
        self._repair_s = repair_s
        self.injected: dict[Fault, InjectFault] = {}
        """Those not yet repaired, including an intermittent one between its spells."""
        self.shown: dict[Fault, int] = {}
        """Those of them that have been plain to see from the desk, and since when."""
        self.unseen: set[Fault] = set()
        """Those that struck what already showed a fault, and so changed nothing at the desk."""
        self.maintenance_due_ms: int | None = None
        self._wagons: dict[Fault, Rake] = {}
        self._spell: dict[Fault, int] = {}

    def inject(self, command: InjectFault) -> Refusal | None:
        fault = command.fault
        if fault.kind is FaultKind.VEHICLE and fault not in self._wagons and not self._place_wagon(command):
            return Refusal(NoRoomForWagon(fault.target))
        if fault not in self.shown and any(
            other.item == fault.item for other in self.shown if other.kind not in NOTICES
        ):
            self.unseen.add(fault)
        self.injected[fault] = command
        self._spell[fault] = spell = self._spell.get(fault, 0) + 1
        self._begin(command, spell)
        if fault.kind in NOTICES:
            self._world.journal.add(
                Call(PARTY, text("Points {name}: {notice}", name=fault.target, notice=NOTICES[fault.kind]))
            )
        return None

    def repair(self, fault: Fault) -> None:
        self.injected.pop(fault, None)
        self.shown.pop(fault, None)
        self._spell[fault] = self._spell.get(fault, 0) + 1
        self._world.field.end(fault)
        self._world.journal.note_news()
        if wagon := self._wagons.pop(fault, None):
            self._world.traffic.remove(wagon)

    def call_maintenance(self) -> None:
        world = self._world
        world.journal.add(Call(PARTY, text("Please attend to the faults and broken seals here."), incoming=False))
        if self.maintenance_due_ms is None:
            self.maintenance_due_ms = world.clock.now_ms + round(self._repair_s * 1000)
            world.clock.at(self.maintenance_due_ms, self._attend)
        time = world.clock.time_of_day(self.maintenance_due_ms, seconds=False)
        world.journal.add(Call(PARTY, text("Understood. We will be with you at about {time}.", time=time)))

    def notice(self) -> None:
        for fault in self._world.field.faults:
            if fault not in self.shown and self._shows(fault):
                self.shown[fault] = self._world.clock.now_ms
                self._world.journal.note_news(upset=True)
                self._world.journal.add(FaultShowed(fault.item))

    def _begin(self, command: InjectFault, spell: int) -> None:
        if self._spell[command.fault] == spell:
            self._world.field.begin(command.fault)
            self._world.journal.note_news(upset=True)
            if command.for_s is not None:
                self._world.clock.after(command.for_s, partial(self._pause, command, spell))

    def _pause(self, command: InjectFault, spell: int) -> None:
        if self._spell[command.fault] != spell:
            return
        if command.every_s is None or command.for_s is None:
            self.repair(command.fault)
        else:
            self._world.field.end(command.fault)
            self._world.journal.note_news()
            self._world.clock.after(command.every_s - command.for_s, partial(self._begin, command, spell))

    def _place_wagon(self, command: InjectFault) -> bool:
        plan, traffic = self._world.layout.plan, self._world.traffic
        tracks = (plan.tracks[name] for name in plan.circuits[CircuitId(command.fault.target)])
        track = plan.tracks[command.track] if command.track else max(tracks, key=lambda track: track.length_m)
        length_m = min(WAGON_M, track.length_m / 2)
        for share in (0.5, 0.2, 0.8):
            if wagon := traffic.lay(
                "", track.leaving(track.start), (track.length_m - length_m) * share + length_m, length_m
            ):
                self._wagons[command.fault] = wagon
                traffic.add(wagon)
                return True
        return False

    def _attend(self) -> None:
        world = self._world
        self.maintenance_due_ms = None
        for fault in list(self.shown):
            self.repair(fault)
        world.plant.broken_seals.clear()
        world.journal.add(MaintenanceAttended())
        world.journal.add(Call(PARTY, text("The faults are mended, and the keys are sealed again.")))

    def _shows(self, fault: Fault) -> bool:
        world, plant, target = self._world, self._world.plant, fault.target
        if not plant.wires.powered:
            return fault.kind is FaultKind.POWER
        match fault.kind:
            case FaultKind.OCCUPIED | FaultKind.VEHICLE:
                rakes = (
                    rake
                    for track in world.layout.plan.circuits[CircuitId(target)]
                    for rake in world.traffic.on_track.get(track, ())
                )
                return not any(rake.crew for rake in rakes)
            case FaultKind.NO_RELEASE:
                return target not in plant.wires.occupied and self._left_locked(target)
            case FaultKind.STUCK | FaultKind.LINK:
                return self._holds_a_signal(fault.item)
            case FaultKind.STAYS_CLEAR:
                return SignalId(target) in plant.signals.left_clear
            case FaultKind.BARRIER:
                return CrossingId(target) in world.field.barriers_due()
            case FaultKind.DARK | FaultKind.BLOCK | FaultKind.MISCOUNT | FaultKind.NO_LOCK | FaultKind.NO_LINK:
                return True
            case _:
                return plant.points.has_lost_detection(PointsId(target))

    def _left_locked(self, circuit: str) -> bool:
        return any(
            state.route.sections[index].circuit == circuit
            for state in self._world.plant.routes.values()
            for index in (state.passage.reached if state.passage else ())
        )

    def _holds_a_signal(self, item: Item) -> bool:
        plant = self._world.plant
        if item.id in plant.signals.block_sections:
            return True
        waiting = (state for state in plant.routes.values() if state.locked and state.pressed)
        lacks = (Lack.SIGNAL_FAILED, Lack.LINK)
        return any(found.item == item and found.lack in lacks for state in waiting for found in plant.hindrances(state))
