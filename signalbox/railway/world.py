"""What every person on the railway can see and use."""

from dataclasses import dataclass

from signalbox.interlocking.plant import Interlocking
from signalbox.layout.loading import Layout
from signalbox.layout.roads import RouteKnowledge
from signalbox.railway.clock import Clock
from signalbox.railway.events import Journal
from signalbox.railway.field.equipment import Field
from signalbox.railway.field.traffic import RollingStock
from signalbox.railway.timings import Timings
from signalbox.railway.works.lineside import Lineside


@dataclass(frozen=True, eq=False)
class World:
    layout: Layout
    timings: Timings
    clock: Clock
    journal: Journal
    plant: Interlocking
    field: Field
    traffic: RollingStock
    lineside: Lineside
    roads: RouteKnowledge
    misreading: set[str]
    """Whoever will get the next message wrong."""

    def mishears(self, party: str) -> bool:
        """Whether this is the message that someone gets wrong."""
        wrong = party in self.misreading
        self.misreading.discard(party)
        return wrong
