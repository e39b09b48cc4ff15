"""`crossing-closed`."""

from collections.abc import Iterator

from signalbox.i18n import text
from signalbox.layout.lines import Direction
from signalbox.layout.model import CrossingId
from signalbox.railway.events import Event, PostPassed
from signalbox.railway.orders import OrderKind
from signalbox.railway.train import Train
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
        """A signal that TcPL let clear protects the crossing no more than a form does."""
        if isinstance(event, PostPassed) and self.plant.crossings.waived:
            train = self.railway.trains[event.train]
            following = next((post.edge for post, _ in train.posts_ahead()), None)
            edges = [event.edge, *(step.edge for step, _ in self.railway.traffic.road(train.body))]
            stretch = edges[: edges.index(following)] if following in edges else edges
            ahead = [crossing.id for edge in stretch for crossing, _ in self.plan.crossings_on(edge)]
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
