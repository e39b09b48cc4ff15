"""Signals that are clear when they should not be, or are put back when they should not be."""

from collections.abc import Container, Hashable, Iterable, Iterator
from functools import cached_property

from signalbox.i18n import text
from signalbox.interlocking.phases import Phase
from signalbox.interlocking.route_state import RouteState
from signalbox.layout.model.track import Edge, NodeId, RouteId, SignalId
from signalbox.layout.table.route import Route, RouteKind
from signalbox.railway.commands import Command, SceneCommand
from signalbox.railway.events import Event, PostPassed
from signalbox.railway.field.motion import KMH
from signalbox.railway.trains.lookout import ON_SIGHT_KMH
from signalbox.railway.trains.train import Train
from signalbox.rules.duty import Duty
from signalbox.rules.findings import Breach
from signalbox.rules.lapse import Standpoint
from signalbox.rules.patience import Patience
from signalbox.rules.rule import RuleId

DUE_WITHIN_MS = 300_000


class SignalRestored(Duty):
    @cached_property
    def _patience(self) -> Patience[SignalId]:
        return Patience(self.desk.clock, self.figures.restore_signal_s)

    def settled(self) -> Iterator[Breach]:
        for signal, since_ms in self._patience.overdue(self.plant.signals.left_clear):
            message = text("Signal {signal} stayed clear behind its train, and was not put back.", signal=signal)
            yield Breach(RuleId.SIGNAL_RESTORED, (signal, since_ms), message)


class SignalsAtDanger(Duty):
    @cached_property
    def _patience(self) -> Patience[RouteId]:
        return Patience(self.desk.clock, self.figures.idle_signal_s)

    @cached_property
    def _upstream(self) -> dict[Edge, set[Edge]]:
        return {}

    def settled(self) -> Iterator[Breach]:
        clear = (state.route for state in self.plant.routes.values() if state.phase is Phase.SIGNAL_CLEAR)
        signalled = (route for route in clear if route.kind is not RouteKind.SHUNT and route.signal)
        idle = (
            route.id
            for route in signalled
            if not any(self._due(train, route) for train in (*self.desk.present, *self.desk.expected))
        )
        for route, since_ms in self._patience.overdue(idle):
            message = text("The signal of route {route} stood clear for minutes with no train due.", route=route)
            yield Breach(RuleId.SIGNALS_AT_DANGER, (route, since_ms), message)

    def _due(self, train: Train, route: Route) -> bool:
        service = train.service
        if train.present:
            head = train.body.head.edge
            return head in self._leading_to(route) or (train.stop_booked and head.reversed in self._leading_to(route))
        soon = (
            service.at is None
            or self.desk.clock.ms_at(service.at) - service.recovers_min * 60_000 <= self.desk.now_ms + DUE_WITHIN_MS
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


class ClosedInTheFace(Duty):
    """With nothing to call for it, a signal is not put back so late that its train runs past it (RCT 5.17)."""

    def __init__(self, standpoint: Standpoint, charged: Container[tuple[RuleId, Hashable]]) -> None:
        super().__init__(standpoint, charged)
        self._open: list[RouteState] = []
        """The routes that showed something as the last command was given, with no news since they were set."""
        self._closed: dict[Edge, RouteId] = {}

    def before(self, command: Command) -> Iterable[Breach]:
        desk, self._open = self.desk, []
        for authority in () if isinstance(command, SceneCommand) else self.standing.routes:
            since_ms = max(authority.given_ms, desk.now_ms - desk.timings.time_to_act_ms)
            quiet = desk.last_upset_ms is None or desk.last_upset_ms < since_ms
            if quiet and authority.state and not authority.for_a_shunt and self._shows(authority.state):
                self._open.append(authority.state)
        return ()

    def happened(self, event: Event) -> Iterator[Breach]:
        if not (isinstance(event, PostPassed) and (route := self._closed.pop(event.edge, None))):
            return
        # An avanzamento or a form that comes as he brakes lets him pass, but he is no slower for it.
        speed = self.desk.trains[event.train].body.speed(self.desk.now_ms)
        if not event.allowed or (event.signal and speed > (ON_SIGHT_KMH + 1) * KMH):
            message = text(
                "The signal of route {route} was put back, with nothing to call for it, when train {train} could no "
                "longer stop before it.",
                route=route,
                train=event.train,
            )
            yield Breach(
                RuleId.ROUTE_CHANGE, (self.desk.trains[event.train], event.edge), message, movements=(event.train,)
            )

    def settled(self) -> Iterator[Breach]:
        for state in self.plant.routes.values() if self._closed else ():
            for edge in state.route.path if state.phase is Phase.SIGNAL_CLEAR else ():
                self._closed.pop(edge, None)
        for state in self._open:
            if not self._shows(state):
                self._closed.update(dict.fromkeys(state.route.path, state.route.id))
        self._open = []
        return iter(())

    def _shows(self, state: RouteState) -> bool:
        return state.phase is Phase.SIGNAL_CLEAR or state.calling_on or state.entered_on_clear
