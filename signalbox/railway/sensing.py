"""What the wires make of the truth. Every fault of detection is applied here."""

from functools import lru_cache
from typing import Any

from signalbox.interlocking.wires import Wires
from signalbox.layout.model.lines import Direction
from signalbox.layout.model.track import CircuitId, LineId
from signalbox.railway.field.equipment import NO_DETECTION
from signalbox.railway.field.faults import Fault, FaultKind
from signalbox.railway.world import World


def sense(world: World, offered: frozenset[LineId]) -> bool:
    """Bring the plant's wires up to date, and say whether any changed."""
    plan, field, wires = world.layout.plan, world.field, world.plant.wires
    moving, standing, occupied = set[CircuitId](), set[CircuitId](), set[CircuitId]()
    for rake in world.traffic.rakes:
        under = [plan.tracks[span.edge.track].circuit for span in rake.body]
        occupied.update(under)
        if not rake.at_rest:
            moving.update(under)
        elif rake.crew:
            standing.update(under)
    struck = _struck(tuple(field.faults))
    powered = not struck[FaultKind.POWER]
    detected = {**field.blades, **field.clamps} if powered else dict.fromkeys(plan.switchables)
    for kind in NO_DETECTION:
        for points in struck[kind] if powered else ():
            detected[points] = field.detection(points)
    read = Wires(
        powered=powered,
        detected=detected,
        # A track circuit fails safe: with no power it shows occupied.
        occupied=struck[FaultKind.OCCUPIED].union(occupied) if powered else frozenset(plan.circuits),
        standing=frozenset(standing - moving),
        not_releasing=struck[FaultKind.NO_RELEASE],
        motors_running=len(field.running_until_ms),
        link_failed=struck[FaultKind.LINK],
        unlinked=struck[FaultKind.NO_LINK],
        unlit=struck[FaultKind.DARK],
        not_clearing=struck[FaultKind.STUCK],
        not_returning=struck[FaultKind.STAYS_CLEAR],
        shut=frozenset(field.barriers_down() if powered and plan.crossings else ()),
        block_failed=struck[FaultKind.BLOCK],
        miscounted=struck[FaultKind.MISCOUNT],
        trains_on_line=_trains_on_lines(world),
        offered=offered,
    )
    if vars(read) == vars(wires):
        return False
    vars(wires).update(vars(read))
    return True


@lru_cache(maxsize=64)
def _struck(faults: tuple[Fault, ...]) -> dict[FaultKind, frozenset[Any]]:
    """The ids that each kind of fault has struck."""
    return {kind: frozenset(fault.target for fault in faults if fault.kind is kind) for kind in FaultKind}


def _trains_on_lines(world: World) -> dict[LineId, Direction]:
    """Of several on one line, the nearest to the station gives the direction."""
    found: dict[LineId, tuple[int, Direction]] = {}
    places = world.roads.places_on_lines
    for rake in world.traffic.rakes:
        for span in rake.body if rake.crew else ():
            for line, place, outward in places.get(span.edge.track, ()):
                if line not in found or place < found[line][0]:
                    found[line] = place, Direction.OUT if span.edge == outward else Direction.IN
    return {line: direction for line, (_, direction) in found.items()}
