"""`signal-restored` and `signals-at-danger`: signals that are clear when they should not be."""

from collections.abc import Iterator
from functools import cached_property

from signalbox.i18n import text
from signalbox.interlocking.phases import Phase
from signalbox.layout.model.track import Edge, NodeId, RouteId, SignalId
from signalbox.layout.table.route import Route, RouteKind
from signalbox.railway.trains.train import Train
from signalbox.rules.check import Check
from signalbox.rules.findings import Breach
from signalbox.rules.patience import Patience

DUE_WITHIN_MS = 300_000


class SignalRestored(Check):
    @cached_property
    def _patience(self) -> Patience[SignalId]:
        return Patience(self.railway.clock, self.figures.restore_signal_s)

    def settled(self) -> Iterator[Breach]:
        for signal, since_ms in self._patience.overdue(self.plant.signals.left_clear):
            message = text("Signal {signal} stayed clear behind its train, and was not put back.", signal=signal)
            yield Breach("signal-restored", (signal, since_ms), message)


class SignalsAtDanger(Check):
    @cached_property
    def _patience(self) -> Patience[RouteId]:
        return Patience(self.railway.clock, self.figures.idle_signal_s)

    @cached_property
    def _upstream(self) -> dict[Edge, set[Edge]]:
        return {}

    def settled(self) -> Iterator[Breach]:
        clear = (state.route for state in self.plant.routes.values() if state.phase is Phase.SIGNAL_CLEAR)
        signalled = (route for route in clear if route.kind is not RouteKind.SHUNT and route.signal)
        idle = (
            route.id
            for route in signalled
            if not any(self._due(train, route) for train in (*self.railway.present, *self.railway.expected))
        )
        for route, since_ms in self._patience.overdue(idle):
            message = text("The signal of route {route} stood clear for minutes with no train due.", route=route)
            yield Breach("signals-at-danger", (route, since_ms), message)

    def _due(self, train: Train, route: Route) -> bool:
        service = train.service
        if train.present:
            head = train.body.head.edge
            return head in self._leading_to(route) or (train.stop_booked and head.reversed in self._leading_to(route))
        soon = (
            service.at is None
            or self.railway.clock.ms_at(service.at) - service.recovers_min * 60_000
            <= self.railway.now_ms + DUE_WITHIN_MS
        )
        return soon and self.plan.leaving[NodeId(service.origin or "")][0] in self._leading_to(route)

    def _leading_to(self, route: Route) -> set[Edge]:
        origin = route.path[0]
        if origin not in self._upstream:
            seen, pending = {origin}, [origin]
            while pending:
                before = {edge for edge, _ in self.plan.behind(pending.pop())} - seen
                seen |= before
                pending.extend(before)
            self._upstream[origin] = seen
        return self._upstream[origin]
