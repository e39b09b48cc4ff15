"""The two tracks of a double line, and the routes of the illegal one, which have no button and no signal."""

from dataclasses import replace
from functools import lru_cache

from signalbox.layout.loading import Layout
from signalbox.layout.model.limits import TooManyRoutes
from signalbox.layout.model.lines import Line
from signalbox.layout.model.track import RouteId, Side, Signal, SignalId, SignalKind, Traffic
from signalbox.layout.table.control_table import ControlTable
from signalbox.layout.table.route import Route, RouteKind


@lru_cache(maxsize=16)
def wrong_line_routes(layout: Layout) -> tuple[Route, ...]:
    """The routes that the table would gain if every line were reversible."""
    plan = layout.plan
    one_way = [line for line in layout.table.lines.values() if line.end and line.traffic is not Traffic.BOTH]
    homes = {}
    for line in one_way:
        inward = plan.onward[line.edges[0].reversed] if line.edges and not line.home else ()
        if len(inward) == 1:
            # The leading space keeps the id apart from the file's own, which are trimmed.
            name = SignalId(f" {line.number}")
            homes[name] = Signal(name, SignalKind.HOME, inward[0].edge, Side.RIGHT, False, False, False, False, None)
    ends = {node: replace(end, traffic=Traffic.BOTH) for node, end in plan.line_ends.items()}
    try:
        reversible = ControlTable(replace(plan, signals=plan.signals | homes, line_ends=ends)) if one_way else None
    except TooManyRoutes:
        reversible = None
    signalled = {route.path for route in layout.table.routes.values() if route.kind is not RouteKind.SHUNT}
    return tuple(
        replace(
            route,
            id=RouteId(f"({route.id.replace('- ', '-').strip()})"),
            origin=route.origin.strip(),
            signal=None if route.signal in homes else route.signal,
        )
        for route in (reversible.routes.values() if reversible else ())
        if route.kind is not RouteKind.SHUNT and route.path not in signalled
    )


def side_of(layout: Layout, line: Line) -> Side | None:
    """Which track of a double line this is to a departing train, by the drawing; None on a single line."""
    plan = layout.plan
    others = [other for other in layout.table.lines.values() if other is not line and other.neighbour == line.neighbour]
    if len(others) != 1 or not line.edges:
        return None
    if Traffic.BOTH not in (line.traffic, others[0].traffic):
        return Side.LEFT if line.traffic is Traffic.OUT else Side.RIGHT
    (x0, y0), (x1, y1), (x, y) = (plan.nodes[node] for node in (line.limit, line.edges[-1].end, others[0].limit))
    # The drawing's y runs down, so a positive product puts the other track on the driver's right.
    return Side.LEFT if (x1 - x0) * (y - y0) - (y1 - y0) * (x - x0) > 0 else Side.RIGHT
