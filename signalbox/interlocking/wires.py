"""All that the plant is told of the railway. A fault is a gap between this and the truth."""

from dataclasses import dataclass, field

from signalbox.layout.model.lines import Direction
from signalbox.layout.model.track import CircuitId, CrossingId, LineId, PointsId, Position, SignalId


@dataclass
class Wires:
    detected: dict[PointsId, Position | None]
    powered: bool = True
    occupied: frozenset[CircuitId] = frozenset()
    standing: frozenset[CircuitId] = frozenset()
    """Circuits on which a train is at rest. It stands in for the timers by which real plants infer that (practice)."""
    not_releasing: frozenset[CircuitId] = frozenset()
    motors_running: int = 0
    link_failed: frozenset[PointsId] = frozenset()
    unlinked: frozenset[PointsId] = frozenset()
    """Points that maintenance has taken out of their signals' conditions (RCT 4.10)."""
    unlit: frozenset[SignalId] = frozenset()
    not_clearing: frozenset[SignalId] = frozenset()
    not_returning: frozenset[SignalId] = frozenset()
    shut: frozenset[CrossingId] = frozenset()
    block_failed: frozenset[LineId] = frozenset()
    miscounted: frozenset[LineId] = frozenset()
    trains_on_line: dict[LineId, Direction] = field(default_factory=dict)
    """What the counting heads or treadles at the ends of each line have seen go in and not yet come out."""
    offered: frozenset[LineId] = frozenset()
    """Lines whose direction the next station has taken for a train that is about to leave."""
