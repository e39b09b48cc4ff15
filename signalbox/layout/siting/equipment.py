"""What a plan must be fitted with: distants, boards, locks on its points, and a block fit for its speed."""

from collections.abc import Iterator

from signalbox.i18n import text
from signalbox.layout.model.lines import LONGEST_COUPLING_M, Direction, carries_distant, has_distant
from signalbox.layout.model.track import DIGITS, BlockKind, Edge, Points, PointsId, SignalId, SignalKind, Traffic
from signalbox.layout.siting.signals import Findings, shown_m
from signalbox.layout.table.control_table import ControlTable
from signalbox.layout.table.route import Role, Route, RouteKind

ALWAYS_COUPLED_M = 1500
FASTEST_UNCODED_KMH = 150
FASTEST_CODED_KMH = 250


def distant_coupling(table: ControlTable) -> Findings:
    plan = table.plan
    reported = set()
    for first, second, stretch in _signal_to_signal(table):
        signal, apart_m = plan.signals[first], round(plan.length_m(stretch), DIGITS)
        coupled = carries_distant(plan, signal, stretch)
        blanks = {"signal": first, "next": second, "metres": shown_m(apart_m)}
        if apart_m <= ALWAYS_COUPLED_M and not coupled:
            message = text(
                "signal {signal} is {metres} m before signal {next}; up to {most} m it must carry its distant",
                most=ALWAYS_COUPLED_M,
                **blanks,
            )
        elif apart_m > LONGEST_COUPLING_M and (coupled or not has_distant(plan, stretch)):
            message = text(
                "signal {signal} is {metres} m before signal {next}; beyond {most} m only an isolated distant will do",
                most=LONGEST_COUPLING_M,
                **blanks,
            )
        elif not (coupled or has_distant(plan, stretch)):
            message = text("nothing announces signal {next} to a train that passes signal {signal}", **blanks)
        else:
            continue
        if (first, second) not in reported:
            reported.add((first, second))
            yield first, message


def end_board(table: ControlTable) -> Findings:
    plan = table.plan
    left_by = {route.line for route in table.routes.values()}
    for line in table.lines.values():
        home = line.opposite_home
        if home is None or line.illegal or line.id not in left_by:
            continue
        following = (route.next_signal for route in table.of_signal.get(home, ()))
        several = any(name and plan.signals[name].kind is SignalKind.HOME for name in following)
        if several and not any(plan.signal_at(edge, SignalKind.END_BOARD) for edge in line.edges):
            message = text(
                "home signal {signal} is the outer one of several, so departures toward {line} need an end-board",
                signal=home,
                line=line.id,
            )
            yield home, message


def points_lock(table: ControlTable) -> Findings:
    on_the_line, facing_on_the_line = _line_points(table)
    locked = on_the_line | {
        setting.points
        for route in table.routes.values()
        if _carries_passengers(table, route)
        for setting in route.settings
        if setting.role is Role.RUN_OVER
    }
    linked = facing_on_the_line | {
        setting.points
        for route in _running_routes(table)
        for setting in route.settings
        if setting.role is Role.RUN_OVER and setting.facing
    }
    for name, points in table.plan.points.items():
        if name in locked and not points.fermascambio:
            yield name, text("points {points} need a fermascambio di sicurezza", points=name)
        if name in linked and not points.interlocked:
            message = text(
                "points {points} are facing on a running line, so they need a collegamento di sicurezza", points=name
            )
            yield name, message


def line_speed(table: ControlTable) -> Findings:
    line_kmh = table.plan.settings.line_kmh
    for end in table.plan.line_ends.values():
        most = FASTEST_CODED_KMH if end.coded and end.block is BlockKind.AUTOMATIC else FASTEST_UNCODED_KMH
        # The source sets no figure for telephone block.
        if end.block is not BlockKind.TELEPHONE and line_kmh > most:
            message = text(
                "the line runs at {kmh} km/h, but the block toward {station} allows {most}",
                kmh=format(line_kmh, "g"),
                station=end.to,
                most=most,
            )
            yield end.node, message


def _signal_to_signal(table: ControlTable) -> Iterator[tuple[SignalId, SignalId, tuple[Edge, ...]]]:
    """Each main signal, with one that a train can meet next and the track between them."""
    for route in table.routes.values():
        if route.kind is RouteKind.SHUNT or route.signal is None or route.prosecuzione:
            continue
        stretch = route.path[route.signal_index :]
        if route.next_signal:
            yield route.signal, route.next_signal, stretch
        elif route.line:
            section = table.lines[route.line].sections[Direction.OUT][0]
            if section.signal is None and section.next_signal:
                yield route.signal, section.next_signal, stretch + section.edges
        else:
            for onward in _continuing(table, route):
                if onward.signal:
                    yield route.signal, onward.signal, stretch + onward.path[: onward.signal_index]
    for line in table.lines.values():
        for sections in line.sections.values():
            yield from ((s.signal, s.next_signal, s.edges) for s in sections if s.signal and s.next_signal)


def _continuing(table: ControlTable, route: Route) -> Iterator[Route]:
    for step in table.plan.onward[route.path[-1]]:
        yield from (onward for onward in table.starting_at.get(step.edge, ()) if onward.continues(route))


def _carries_passengers(table: ControlTable, route: Route) -> bool:
    """Any train route may, save one that turns off to or from a track with no platform (practice)."""
    plan = table.plan
    if route.kind is RouteKind.SHUNT:
        return False
    tracks = (plan.tracks[edge.track] for edge in (*route.path, *(edge for edge, _ in plan.behind(route.path[0]))))
    return route.speed_kmh is None or not any(track.receiving and not track.platform for track in tracks)


def _running_routes(table: ControlTable) -> Iterator[Route]:
    """Those of the binari di corsa: straight on from the open line. At a junction every route is one."""
    entered = {s.next_signal for line in table.lines.values() for run in line.sections.values() for s in run}
    pending = [route for route in table.routes.values() if route.signal and route.signal in entered]
    seen = set()
    while pending:
        route = pending.pop()
        if route.id not in seen and (route.speed_kmh is None or route.kind is RouteKind.TRANSIT):
            seen.add(route.id)
            yield route
            pending.extend(_continuing(table, route))


def _line_points(table: ControlTable) -> tuple[set[PointsId], set[PointsId]]:
    """The points on the open line with the traps that guard it (RCT 4.12), and those that trains meet facing."""
    plan = table.plan
    found, facing = set(), set()
    for line in table.lines.values():
        run = {Direction.OUT: line.traffic is not Traffic.IN, Direction.IN: line.traffic is not Traffic.OUT}
        for section in (s for way, sections in line.sections.items() for s in sections if run[way]):
            for name, position in section.points:
                points = plan.points[name]
                found.add(name)
                if any(edge.track == points.toe and edge.end == points.node for edge in section.edges):
                    facing.add(name)
                *_, last = plan.plain_run(plan.tracks[points.leg(position.other)].leaving(points.node))
                found |= {
                    step.over.id for step in plan.onward[last] if isinstance(step.over, Points) and not step.facing
                }
    return found, facing
