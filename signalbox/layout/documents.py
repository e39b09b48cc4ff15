"""The station's documents as rows, for the screen, a PDF or a spreadsheet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from signalbox.i18n import Text, joined, text
from signalbox.layout.loading import Layout
from signalbox.layout.model.ordering import in_natural_order
from signalbox.layout.model.timetable import Service
from signalbox.layout.model.track import KeyHolder, LineId, NodeId, Operation, Switchable, TrackId
from signalbox.layout.table.conflicts import ConflictCause
from signalbox.layout.table.route import Role, Route, RouteKind

Row = tuple[object, ...]
"""A cell is a number, or anything whose `str()` is its words in the language of the moment."""

_KINDS = {
    RouteKind.ARRIVAL: text("arrival"),
    RouteKind.DEPARTURE: text("departure"),
    RouteKind.TRANSIT: text("transit"),
    RouteKind.SHUNT: text("manovra"),
}
_ROLES = {
    Role.RUN_OVER: text("Points run over"),
    Role.FLANK: text("Flank points"),
    Role.ZONE: text("In the zona di uscita"),
    Role.ZONE_FLANK: text("Flank to the zona di uscita"),
}
_HOLDERS = {KeyHolder.TRASMETTICHIAVE: "trasmettichiave", KeyHolder.UNITA_BLOCCABILE: "unità bloccabile"}
# The letters are the initials of the Italian words, in both languages.
_CAUSES = {
    ConflictCause.TRACK: ("B", text("shared track (binario)")),
    ConflictCause.POINTS: ("D", text("points in different positions (deviatoi)")),
    ConflictCause.DIAMOND: ("I", text("they cross (intersezione)")),
    ConflictCause.EXIT_ZONE: ("Z", text("zona di uscita")),
    ConflictCause.CONVERGENCE: ("C", text("convergence")),
    ConflictCause.CIRCUIT: ("T", text("one track circuit for two tracks (tratto isolato)")),
    ConflictCause.LINE: ("L", text("opposite ways on one line")),
}
ITSELF = "\\"
# Whatever its points would allow a train (TU-M 2.4).
SHUNTING_KMH = 30


@dataclass(frozen=True, slots=True)
class StationTable:
    title: Text
    headings: Row
    rows: Sequence[Row]
    note: object = ""
    routes: Sequence[Route] = ()
    """The route of each row, where rows are about routes."""


def routes_in_order(layout: Layout) -> list[Route]:
    routes = (layout.table.routes[name] for name in in_natural_order(layout.table.routes))
    return sorted(routes, key=lambda route: list(RouteKind).index(route.kind))


def line_name(layout: Layout, line_id: str) -> str:
    """The next station, with the number of the line's track where several lead there."""
    lines = layout.table.lines
    line = lines[LineId(line_id)]
    shared = any(other is not line and other.neighbour == line.neighbour for other in lines.values())
    return f"{line.neighbour} ({line.number})" if shared else line.neighbour


def service_headings() -> Row:
    return text("Train"), text("From"), text("To"), text("Track"), text("Announced"), text("Leaves")


def service_row(layout: Layout, service: Service) -> Row:
    plan = layout.plan
    stands_on = plan.tracks[TrackId(service.on)].receiving if service.on else None
    runs_through = service.origin and service.to and service.depart is None
    return (
        service.number,
        line_name(layout, NodeId(service.origin)) if service.origin else layout.name,
        line_name(layout, NodeId(service.to)) if service.to else text("ends here"),
        service.track or stands_on or "",
        _hour(service.at),
        text("no stop") if runs_through else _hour(service.depart),
    )


def timetable(layout: Layout) -> StationTable:
    rows = [(*service_row(layout, service), round(service.length_m)) for service in layout.plan.timetable]
    note = text("A train is announced as it enters the line.") if rows else text("This station has no timetable.")
    return StationTable(text("Timetable"), (*service_headings(), text("Length (m)")), rows, note)


def control_table(layout: Layout) -> StationTable:
    headings = (
        *(text("Route"), text("Kind"), text("Signal"), "km/h", _ROLES[Role.RUN_OVER], _ROLES[Role.FLANK]),
        *(text("Circuits"), text("Zona di uscita (m)"), _ROLES[Role.ZONE], _ROLES[Role.ZONE_FLANK]),
        *(text("Circuits of the zona di uscita"), text("Level crossings"), text("Line")),
    )
    routes = routes_in_order(layout)
    note = text("N: normal. R: reverse. A derailer is normal when it is on the rail. No speed: that of the line.")
    return StationTable(text("Control table"), headings, [_conditions(layout, route) for route in routes], note, routes)


def conflict_matrix(layout: Layout) -> StationTable:
    routes, rows = routes_in_order(layout), list[Row]()
    for route in routes:
        marks = {other: _CAUSES[found.cause][0] for other, found in layout.table.conflicts[route.id].items()}
        marks[route.id] = ITSELF
        rows.append((route.id, *(marks.get(other.id, "") for other in routes)))
    legend = joined((joined(cause, ": ") for cause in _CAUSES.values()), "; ")
    note = text("An empty cell: the two routes can be set together. {legend}.", legend=legend)
    return StationTable(text("Conflict matrix"), (text("Route"), *(route.id for route in routes)), rows, note, routes)


def key_schedule(layout: Layout) -> StationTable:
    """The prospetto ritiro chiavi, which covers the routes of trains (D43 art. 2)."""
    title = text("Prospetto ritiro chiavi")
    headings = text("Route"), text("Points or derailer"), text("Position"), text("Role"), text("Key held in")
    if not any(item.operation is Operation.HAND for item in layout.plan.switchables.values()):
        return StationTable(
            title, headings, [], text("This station has no hand-worked points, so no route needs a key.")
        )
    found = [
        (route, row)
        for route in routes_in_order(layout)
        if route.kind is not RouteKind.SHUNT
        for row in list(_keys(layout, route)) or [(route.id, text("no key"), "", "", "")]
    ]
    note = text("The keys to withdraw for each arrival and departure (D43 art. 2). N: normal. R: reverse.")
    return StationTable(title, headings, [row for _, row in found], note, [route for route, _ in found])


def conflicts_of(layout: Layout, route: Route) -> list[tuple[str, Text]]:
    """Each route that cannot be set with this one, and why."""
    found = layout.table.conflicts[route.id]
    return [(other.id, found[other.id].reason) for other in routes_in_order(layout) if other.id in found]


def _hour(time_of_day_s: int | None) -> str:
    return "" if time_of_day_s is None else f"{time_of_day_s // 3600:02}:{time_of_day_s // 60 % 60:02}"


def _conditions(layout: Layout, route: Route) -> Row:
    def points(role: Role) -> str:
        return ", ".join(f"{name}\u00a0{position}" for name, position in route.with_role(role).items())

    zone = route.zone
    crossings = (*(crossing for crossing, _ in route.crossings), *(zone.crossings if zone else ()))
    return (
        route.id,
        _KINDS[route.kind],
        route.signal or "",
        SHUNTING_KMH if route.kind is RouteKind.SHUNT else route.speed_kmh or "",
        points(Role.RUN_OVER),
        points(Role.FLANK),
        ", ".join(dict.fromkeys(section.circuit for section in route.sections)),
        zone.length_m if zone else "",
        points(Role.ZONE),
        points(Role.ZONE_FLANK),
        ", ".join(zone.circuits) if zone else "",
        ", ".join(dict.fromkeys(crossings)),
        line_name(layout, route.line) if route.line else "",
    )


def _keys(layout: Layout, route: Route) -> Iterator[Row]:
    for role, name in _ROLES.items():
        for points, position in route.with_role(role).items():
            item = layout.plan.switchables[points]
            if item.operation is Operation.HAND:
                yield route.id, points, str(position), name, _holder(item)


def _holder(item: Switchable) -> object:
    return _HOLDERS[item.key_in] if item.interlocked else text("none: not interlocked")
