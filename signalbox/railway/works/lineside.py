"""The truth of obstacles, gangs and rallentamenti: who runs into one, and who comes too fast for it."""

from collections.abc import Iterable, Iterator
from itertools import chain, takewhile

from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.plan import Plan
from signalbox.layout.model.track import CircuitId
from signalbox.railway.clock import Clock
from signalbox.railway.events import Hazard, HazardKind, Journal, Mishap
from signalbox.railway.field.hazards import SPEEDOMETER_KMH
from signalbox.railway.field.motion import KMH, TINY
from signalbox.railway.field.rake import Rake, Span
from signalbox.railway.field.traffic import RollingStock
from signalbox.railway.works.blockage import Blockage
from signalbox.railway.works.slowdown import Slowdown


class Lineside:
    def __init__(self, plan: Plan, clock: Clock, journal: Journal, traffic: RollingStock, braking: float) -> None:
        self._plan = plan
        self._clock = clock
        self._journal = journal
        self._traffic = traffic
        self._braking = braking
        """The hardest that a driver can brake."""
        self.blockages: list[Blockage] = []
        self.slowdowns: dict[CircuitId, Slowdown] = {}
        self._noted: set[tuple[Rake, Blockage | Slowdown]] = set()

    def spots_on(self, spans: Iterable[Span]) -> Iterator[tuple[Blockage, Span, float]]:
        """Each with its place on the rake's own scale."""
        for span in spans:
            for blockage in self.blockages:
                if (into_m := blockage.spot_m(self._plan, span.edge)) is not None:
                    yield blockage, span, span.start_m + into_m

    def run_into(self) -> None:
        """The rakes have just moved, and have yet to plan their next motion."""
        for rake in [rake for rake in self._traffic.rakes if not rake.at_rest]:
            head_m = rake.head_m(self._clock.now_ms)
            for blockage, span, at_m in self.spots_on(rake.body):
                if rake.head_m(max(rake.motion.start_ms, blockage.since_ms)) + TINY < at_m <= head_m + TINY:
                    self._note(rake, blockage, span)
                    self._traffic.wreck(rake, Mishap.STRUCK, self._plan.circuit(span.edge))
                    break

    def look_round(self) -> None:
        """Find what has come within the distance that a movement needs to stop."""
        for rake in self._traffic.rakes:
            head_m, speed = rake.motion.at(self._clock.now_ms)
            if speed > 0:
                stops_m = head_m + speed**2 / (2 * self._braking)
                for blockage, span, at_m in self.spots_on(self._as_far_as(rake, stops_m)):
                    if head_m + TINY < at_m < stops_m:
                        self._note(rake, blockage, span)

    def check_speeds(self, trains: Iterable[Rake]) -> None:
        for rake in trains:
            slowdown = self.slowdowns.get(self._plan.circuit(rake.head.edge))
            too_fast = slowdown and rake.speed(self._clock.now_ms) > (slowdown.kmh + SPEEDOMETER_KMH) * KMH
            if slowdown and too_fast and (rake, slowdown) not in self._noted:
                self._noted.add((rake, slowdown))
                self._journal.add(
                    Hazard(HazardKind.SLOWDOWN, rake.name, (), (Item(ItemKind.CIRCUIT, slowdown.circuit),))
                )

    def _as_far_as(self, rake: Rake, until_m: float) -> Iterator[Span]:
        spans = chain([rake.head], (span for _, span in self._traffic.road(rake)))
        return takewhile(lambda span: span.start_m < until_m, spans)

    def _note(self, rake: Rake, blockage: Blockage, span: Span) -> None:
        if (rake, blockage) not in self._noted:
            self._noted.add((rake, blockage))
            circuit = Item(ItemKind.CIRCUIT, self._plan.circuit(span.edge))
            self._journal.add(
                Hazard(HazardKind.GANG if blockage.gang else HazardKind.OBSTACLE, rake.name, (), (circuit,))
            )
