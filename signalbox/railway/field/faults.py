"""Everything that can go wrong with the equipment."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from signalbox.i18n import Text, text
from signalbox.layout.loading import Layout
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.track import BOARD_KINDS, BlockKind, Operation


class FaultKind(StrEnum):
    OCCUPIED = "occupied"
    VEHICLE = "vehicle"
    NO_RELEASE = "no-release"
    DETECTION = "detection"
    GAPING = "gaping"
    OBSTRUCTED = "obstructed"
    TRAILED = "trailed"
    LOCK = "lock"
    LINK = "link"
    NO_LOCK = "no-lock"
    NO_LINK = "no-link"
    DARK = "dark"
    STUCK = "stuck"
    STAYS_CLEAR = "stays-clear"
    BARRIER = "barrier"
    BLOCK = "block"
    MISCOUNT = "miscount"
    POWER = "power"


@dataclass(frozen=True, slots=True)
class FaultSpec:
    strikes: ItemKind
    label: Text


FAULTS = {
    FaultKind.OCCUPIED: FaultSpec(ItemKind.CIRCUIT, text("Shows occupied, with nothing there")),
    FaultKind.VEHICLE: FaultSpec(ItemKind.CIRCUIT, text("A wagon really stands there")),
    FaultKind.NO_RELEASE: FaultSpec(ItemKind.CIRCUIT, text("Fails to release its route")),
    FaultKind.DETECTION: FaultSpec(ItemKind.POINTS, text("No detection, though the blades are sound")),
    FaultKind.GAPING: FaultSpec(ItemKind.POINTS, text("No detection, and a blade really stands open")),
    FaultKind.OBSTRUCTED: FaultSpec(ItemKind.POINTS, text("Obstructed: cannot finish the next throw")),
    FaultKind.TRAILED: FaultSpec(ItemKind.POINTS, text("Trailed")),
    FaultKind.LOCK: FaultSpec(ItemKind.POINTS, text("Fermascambio failed")),
    FaultKind.LINK: FaultSpec(ItemKind.POINTS, text("Collegamento di sicurezza failed")),
    FaultKind.NO_LOCK: FaultSpec(ItemKind.POINTS, text("Fermascambio taken off by maintenance")),
    FaultKind.NO_LINK: FaultSpec(ItemKind.POINTS, text("Collegamento di sicurezza taken off by maintenance")),
    FaultKind.DARK: FaultSpec(ItemKind.SIGNAL, text("Dark")),
    FaultKind.STUCK: FaultSpec(ItemKind.SIGNAL, text("Will not clear")),
    FaultKind.STAYS_CLEAR: FaultSpec(ItemKind.SIGNAL, text("Stays clear behind the train")),
    FaultKind.BARRIER: FaultSpec(ItemKind.CROSSING, text("Barriers will not shut")),
    FaultKind.BLOCK: FaultSpec(ItemKind.LINE, text("Block out of order")),
    FaultKind.MISCOUNT: FaultSpec(ItemKind.LINE, text("An axle miscounted")),
    FaultKind.POWER: FaultSpec(ItemKind.PLANT, text("Power cut")),
}


class Fault(NamedTuple):
    kind: FaultKind
    target: str

    @property
    def item(self) -> Item:
        return Item(FAULTS[self.kind].strikes, self.target)


def items_of(layout: Layout, kind: ItemKind) -> list[str]:
    """The ids of everything of one kind that can fail."""
    plan = layout.plan
    match kind:
        case ItemKind.CIRCUIT:
            return list(plan.circuits)
        case ItemKind.POINTS:
            return [item.id for item in plan.switchables.values() if item.operation is not Operation.IMMOBILISED]
        case ItemKind.SIGNAL:
            return [signal.id for signal in plan.signals.values() if signal.kind not in BOARD_KINDS]
        case ItemKind.CROSSING:
            return list(plan.crossings)
        case ItemKind.LINE:
            return list(layout.table.lines)
        case ItemKind.PLANT:
            return [""]


def fault_targets(layout: Layout, kind: FaultKind) -> list[str]:
    table = layout.table
    if kind is FaultKind.MISCOUNT:
        return [line.id for line in table.lines.values() if line.block is BlockKind.AXLE_COUNTER]
    if kind is FaultKind.STAYS_CLEAR:
        return list(table.of_signal)
    return items_of(layout, FAULTS[kind].strikes)


def faults_for(layout: Layout, item: Item) -> list[Fault]:
    """What can be injected on one item."""
    kinds = (kind for kind, spec in FAULTS.items() if spec.strikes is item.kind)
    return [Fault(kind, item.id) for kind in kinds if item.id in fault_targets(layout, kind)]
