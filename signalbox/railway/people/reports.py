"""What the desk has been told from the ground, and when that stops being worth anything."""

from dataclasses import dataclass, field, replace

from signalbox.i18n import Text
from signalbox.layout.model.track import CircuitId, PointsId, Position
from signalbox.railway.works.blockage import Blockage
from signalbox.railway.world import World


@dataclass(frozen=True, slots=True)
class Telling:
    time_ms: int
    source: Text


@dataclass(frozen=True, slots=True)
class Inspection:
    told: Telling
    lie: Position | None
    """None if the blades are open."""
    locks: bool
    """The fermascambio was not seen to have failed."""
    proved_locked: bool
    driven_to: Position
    """What the machine was commanded to at the time."""
    detected: bool
    """The panel has shown them detected since."""


@dataclass(slots=True)
class GroundReports:
    """Those that the desk has no reason yet to doubt."""

    inspected: dict[PointsId, Inspection] = field(default_factory=dict)
    seen_clear: set[CircuitId] = field(default_factory=set)
    clear_points: set[PointsId] = field(default_factory=set)
    """Points seen with nothing standing on them."""
    walked: set[CircuitId] = field(default_factory=set)
    """Every circuit that has been looked at, however long ago."""
    attended: set[PointsId] = field(default_factory=set)
    jammed: dict[PointsId, Position] = field(default_factory=dict)
    """Points reported unable to reach a position."""
    obstructed: dict[CircuitId, Telling] = field(default_factory=dict)
    """Circuits on which someone has found vehicles that the desk had not known of."""
    blockages: list[Blockage] = field(default_factory=list)
    """Obstacles that have been reported, and track that has been granted to a gang."""

    def note_vehicles(self, world: World, circuit: CircuitId, source: Text) -> None:
        if circuit not in self.obstructed:
            self.obstructed[circuit] = Telling(world.clock.now_ms, source)
            world.journal.note_news(upset=True)

    def forget_stale(self, world: World) -> None:
        plan, plant = world.layout.plan, world.plant
        if self.jammed:
            self.jammed = {points: lie for points, lie in self.jammed.items() if points in world.field.obstructed_from}
        for points, report in list(self.inspected.items()):
            thrown = world.field.driven_to[points] is not report.driven_to
            if thrown or (report.detected and plant.points.has_lost_detection(points)):
                del self.inspected[points]
            elif not report.detected and plant.points.detected(points):
                self.inspected[points] = replace(report, detected=True)
        if self.seen_clear or self.obstructed or self.clear_points:
            rakes = world.traffic.rakes
            run_over = {plan.circuit(span.edge) for rake in rakes if rake.crew for span in rake.body}
            self.seen_clear = (self.seen_clear & plant.wires.occupied) - run_over
            doubtful = {points: plan.switchables[points].circuits for points in self.clear_points}
            self.clear_points = {
                points
                for points, circuits in doubtful.items()
                if circuits & plant.wires.occupied and not circuits & run_over
            }
            # Maintenance says so when it has taken them away.
            there = {plan.circuit(span.edge) for rake in rakes if not rake.name for span in rake.body}
            self.obstructed = {circuit: told for circuit, told in self.obstructed.items() if circuit in there}
