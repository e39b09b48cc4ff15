"""`crossing-closed`."""

from collections.abc import Iterator

from signalbox.i18n import text
from signalbox.layout.model.lines import Direction
from signalbox.layout.model.track import CrossingId
from signalbox.railway.events import Accident, Event, Mishap, PostPassed
from signalbox.railway.orders import OrderKind
from signalbox.railway.trains.train import Train
from signalbox.rules.authority import Authority
from signalbox.rules.check import Check
from signalbox.rules.findings import Breach


class CrossingClosed(Check):
    def authorised(self, authority: Authority) -> Iterator[Breach]:
        crossings = [crossing for crossing, _ in authority.route.crossings] if authority.route else []
        if authority.route and authority.route.line:
            crossings += self.railway.layout.table.lines[authority.route.line].sections[Direction.OUT][0].crossings
        if authority.signal and authority.signal.id in self.plant.signals.block_sections:
            crossings += self.plant.signals.block_sections[authority.signal.id][2].crossings
        ordered = authority.form.values(OrderKind.CROSSING) if authority.form else []
        if authority.train:
            yield from self._unprotected(
                authority.train, [crossing for crossing in crossings if crossing not in ordered]
            )

    def happened(self, event: Event) -> Iterator[Breach]:
        """A shunt needs the barriers too; and a signal that TcPL let clear protects them no more than a form does."""
        if isinstance(event, Accident) and event.mishap is Mishap.OPEN_CROSSING and event.train in self.railway.shunts:
            if (
                event.place not in self.plant.crossings.called
                or CrossingId(event.place) not in self.railway.field.barriers_due()
            ):
                yield Breach("crossing-closed", event, event.message)
        elif isinstance(event, PostPassed) and self.plant.crossings.waived:
            train = self.railway.trains[event.train]
            ahead = [
                crossing.id
                for step in self.desk.stretch_after(event)
                for crossing, _ in self.plan.crossings_on(step.edge)
            ]
            yield from self._unprotected(
                train, [crossing for crossing in ahead if crossing in self.plant.crossings.waived]
            )

    def _unprotected(self, train: Train, crossings: list[CrossingId]) -> Iterator[Breach]:
        for crossing in crossings:
            if not (self.desk.crossing_shut(crossing) or train.careful_at(crossing)):
                message = text(
                    "Train {train} was sent over level crossing {crossing}, which was not proved shut, "
                    "with no order to run on sight at it.",
                    train=train.number,
                    crossing=crossing,
                )
                yield Breach("crossing-closed", (train, crossing), message)
