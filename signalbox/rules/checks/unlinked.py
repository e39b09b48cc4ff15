"""`points-secured` under a clear signal: without their collegamento, points can lose detection and it still clears."""

from collections.abc import Iterator

from signalbox.i18n import joined, text
from signalbox.interlocking.commands import PressRoute
from signalbox.interlocking.phases import Phase
from signalbox.interlocking.route_state import RouteState
from signalbox.layout.model.items import ItemKind
from signalbox.layout.model.track import PointsId, RouteId
from signalbox.layout.table.route import Role, Route
from signalbox.railway.commands import Command
from signalbox.railway.events import Event, FaultShowed
from signalbox.rules.check import Check
from signalbox.rules.findings import Breach
from signalbox.rules.knowledge import Knowledge


class SignalledOverLoosePoints(Check):
    def __init__(self, desk: Knowledge) -> None:
        super().__init__(desk)
        self._showed_ms: dict[str, int] = {}
        self._pressed_ms: dict[RouteId, int] = {}
        self._clear: list[RouteState] = []

    def accepted(self, command: Command) -> None:
        if isinstance(command, PressRoute):
            self._pressed_ms[command.route] = self.railway.now_ms

    def happened(self, event: Event) -> Iterator[Breach]:
        if isinstance(event, FaultShowed) and event.item.kind is ItemKind.POINTS:
            self._showed_ms[event.item.id] = self.railway.now_ms
        return iter(())

    def settled(self) -> Iterator[Breach]:
        """It is judged as the move enters the route, since until then the signal can be put back."""
        for state in self._clear:
            if state.phase is Phase.ENTERED and (loose := list(self._loose(state.route))):
                message = text(
                    "Route {route} was signalled over facing points {points}, which had no detection and were not "
                    "clamped.",
                    route=state.route.id,
                    points=joined(loose),
                )
                yield Breach("points-secured", state, message)
        self._clear = [state for state in self.plant.routes.values() if state.phase is Phase.SIGNAL_CLEAR]

    def _loose(self, route: Route) -> Iterator[PointsId]:
        """Points on the open line come under `line-points`."""
        known_by_ms = max(self._pressed_ms.get(route.id, 0), self.railway.now_ms - self.railway.timings.time_to_act_ms)
        for setting in route.settings:
            points = setting.points
            if (
                setting.role is Role.RUN_OVER
                and setting.facing
                and points in self.plant.wires.unlinked
                and self.plant.points.has_lost_detection(points)
                and not self.desk.secured(points)
                and route.path[setting.index or 0].track not in self.railway.world.line_of
                and self._showed_ms.get(points, 0) <= known_by_ms
            ):
                yield points
