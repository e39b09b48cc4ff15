"""What the wires make of the truth. Every fault of detection is applied here."""

from dataclasses import fields

from signalbox.interlocking.wires import Wires
from signalbox.layout.model.lines import Direction
from signalbox.layout.model.track import CircuitId, LineId, PointsId, SignalId
from signalbox.railway.field.faults import FaultKind
from signalbox.railway.world import World


def sense(world: World, offered: frozenset[LineId]) -> bool:
    """Bring the plant's wires up to date, and say whether any changed."""
    plan, field, wires = world.layout.plan, world.field, world.plant.wires
    rakes = world.traffic.rakes
    moving = {plan.circuit(span.edge) for rake in rakes if not rake.at_rest for span in rake.body}
    standing = {plan.circuit(span.edge) for rake in rakes if rake.at_rest and rake.crew for span in rake.body}
    occupied = {plan.tracks[track].circuit for track in world.traffic.on_track}
    powered = not field.has("", FaultKind.POWER)
    struck = field.struck_by
    read = Wires(
        powered=powered,
        detected={points: field.detection(points) if powered else None for points in plan.switchables},
        # A track circuit fails safe: with no power it shows occupied.
        occupied=frozenset((*occupied, *map(CircuitId, struck(FaultKind.OCCUPIED))) if powered else plan.circuits),
        standing=frozenset(standing - moving),
        not_releasing=frozenset(map(CircuitId, struck(FaultKind.NO_RELEASE))),
        motors_running=len(field.running_until_ms),
        link_failed=frozenset(map(PointsId, struck(FaultKind.LINK))),
        unlinked=frozenset(map(PointsId, struck(FaultKind.NO_LINK))),
        unlit=frozenset(map(SignalId, struck(FaultKind.DARK))),
        not_clearing=frozenset(map(SignalId, struck(FaultKind.STUCK))),
        not_returning=frozenset(map(SignalId, struck(FaultKind.STAYS_CLEAR))),
        shut=frozenset(field.barriers_down() if powered else ()),
        block_failed=frozenset(map(LineId, struck(FaultKind.BLOCK))),
        miscounted=frozenset(map(LineId, struck(FaultKind.MISCOUNT))),
        trains_on_line=_trains_on_lines(world),
        offered=offered,
    )
    if read == wires:
        return False
    for wire in fields(Wires):
        setattr(wires, wire.name, getattr(read, wire.name))
    return True


def _trains_on_lines(world: World) -> dict[LineId, Direction]:
    found: dict[LineId, Direction] = {}
    for line in world.layout.table.lines.values():
        for edge in line.edges:
            for rake in world.traffic.on_track.get(edge.track, ()):
                if rake.crew:
                    outward = any(span.edge == edge for span in rake.body)
                    found.setdefault(line.id, Direction.OUT if outward else Direction.IN)
    return found
