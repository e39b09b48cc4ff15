"""The planned side of a train graph: each timetabled train at its booked times, with every signal clear.

A timetable gives when a train is ready at the next station and when it leaves this one. The running between them
is worked out from the line's speed and that of the routes to and from its track.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from math import ceil, sqrt
from typing import NamedTuple

from signalbox.layout.loading import Layout
from signalbox.layout.model.timetable import Service
from signalbox.layout.model.track import LineId, NodeId
from signalbox.layout.table.route import Route, RouteKind
from signalbox.railway.clock import Clock
from signalbox.railway.field.motion import KMH
from signalbox.railway.timings import Timings
from signalbox.training.attempt import Attempt
from signalbox.training.review.chainage import Chainage

STEP_M = 50


class Point(NamedTuple):
    time_ms: int
    at_m: float


class PlannedLeg(NamedTuple):
    to_m: float
    kmh: float


def planned_paths(attempt: Attempt, chainage: Chainage) -> dict[str, list[Point]]:
    layout, clock, timings = attempt.layout, attempt.railway.clock, attempt.railway.timings
    booked: Sequence[Service] = layout.plan.timetable if attempt.with_timetable else ()
    services = attempt.lesson.entries.trains if attempt.lesson else booked
    return {service.number: _path(layout, chainage, clock, timings, service) for service in services}


def _path(layout: Layout, chainage: Chainage, clock: Clock, timings: Timings, service: Service) -> list[Point]:
    place, line_kmh = chainage.of_node, layout.plan.settings.line_kmh
    top_kmh = min(service.kmh or line_kmh, line_kmh)
    start_ms = clock.ms_at(service.at) if service.origin and service.at is not None else 0
    path = [Point(start_ms, place[NodeId(service.origin or service.facing or "")])]
    arrival = _arrival(layout, chainage, service)
    legs = [] if arrival is None else _over(arrival, chainage, top_kmh)
    stops = service.on is not None or service.depart is not None or service.to is None
    if stops and service.origin and arrival is None:
        return path
    if stops:
        path += _run(timings, path[-1], legs, rolling=True, stopping=True)
        legs = []
        if service.to is None:
            return path
        ready_ms = path[-1].time_ms + (timings.dwell_ms if service.origin else 0)
        booked_ms = 0 if service.depart is None else clock.ms_at(service.depart)
        path.append(Point(max(ready_ms, booked_ms), path[-1].at_m))
    if departure := _departure(layout, service, arrival):
        legs.append(_over(departure, chainage, top_kmh)[-1])
    legs.append(PlannedLeg(place[NodeId(service.to or "")], top_kmh))
    return [*path, *_run(timings, path[-1], legs, not stops, stopping=False)]


def _fastest(routes: Iterable[Route]) -> Route | None:
    trains = (route for route in routes if route.kind is not RouteKind.SHUNT)
    return max(trains, key=lambda route: route.speed_kmh or float("inf"), default=None)


def _arrival(layout: Layout, chainage: Chainage, service: Service) -> Route | None:
    """The last route of its way in. From a line that has none, as on a wrong-line arrival, one from the same side."""
    if service.origin is None:
        return None
    place, home = chainage.of_node, layout.table.lines[LineId(service.origin)].home
    origin_m = place[NodeId(service.origin)]
    inward = [
        route
        for route in layout.table.routes.values()
        if route.track
        and service.track in (None, route.track)
        and abs(place[route.path[0].start] - origin_m) < abs(place[route.path[-1].end] - origin_m)
    ]
    return _fastest(route for route in inward if route.signal == home) or _fastest(inward)


def _departure(layout: Layout, service: Service, arrival: Route | None) -> Route | None:
    plan = layout.plan
    standing_on = next((track.receiving for name, track in plan.tracks.items() if name == service.on), None)
    track = arrival.track if arrival else standing_on
    leaving = (route for route in layout.table.routes.values() if route.line == service.to)
    return _fastest(r for r in leaving if any(plan.receiving(edge) == track for edge, _ in plan.behind(r.path[0])))


def _over(route: Route, chainage: Chainage, top_kmh: float) -> list[PlannedLeg]:
    start_m, end_m = chainage.of_node[route.path[0].start], chainage.of_node[route.path[-1].end]
    return [PlannedLeg(start_m, top_kmh), PlannedLeg(end_m, min(top_kmh, route.speed_kmh or top_kmh))]


def _run(timings: Timings, start: Point, legs: Sequence[PlannedLeg], rolling: bool, stopping: bool) -> Iterator[Point]:
    """The quickest run over the legs, by one pass forward for accelerating and one back for braking."""
    places, speeds = [start.at_m], [legs[0].kmh * KMH if legs and rolling else 0.0]
    for to_m, kmh in legs:
        from_m = places[-1]
        count = max(ceil(abs(to_m - from_m) / STEP_M), 2)
        speeds[-1] = min(speeds[-1], kmh * KMH)
        places += [from_m + (to_m - from_m) * step / count for step in range(1, count + 1)]
        speeds += [kmh * KMH] * count
    if stopping:
        speeds[-1] = 0
    gaps_m = [abs(after - before) for before, after in pairwise(places)]
    for index, gap_m in enumerate(gaps_m):
        speeds[index + 1] = min(speeds[index + 1], sqrt(speeds[index] ** 2 + 2 * timings.acceleration * gap_m))
    for index, gap_m in reversed(list(enumerate(gaps_m))):
        speeds[index] = min(speeds[index], sqrt(speeds[index + 1] ** 2 + 2 * timings.service_braking * gap_m))
    time_ms = float(start.time_ms)
    for at_m, gap_m, (before, after) in zip(places[1:], gaps_m, pairwise(speeds), strict=True):
        time_ms += 2000 * gap_m / (before + after) if gap_m else 0
        yield Point(round(time_ms), at_m)
