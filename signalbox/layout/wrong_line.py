"""Routes to and from the illegal track of a double line. They have no button and no signal: they are set by hand."""

from dataclasses import replace
from functools import lru_cache

from signalbox.layout.limits import TooManyRoutes
from signalbox.layout.loading import Layout
from signalbox.layout.model import RouteId, Side, Signal, SignalId, SignalKind, Traffic
from signalbox.layout.route import Route, RouteKind
from signalbox.layout.table import ControlTable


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
