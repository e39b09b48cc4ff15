"""What the editor has to say of a draft: its errors and warnings, what to do next, and its working layout."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum

from signalbox.authoring.station.circuits import tracks_of
from signalbox.authoring.station.draft import SETTINGS, TABLES, Draft, Ref
from signalbox.authoring.station.notation import as_text
from signalbox.authoring.station.numbering import is_internal
from signalbox.authoring.station.sheet import Sheet
from signalbox.files.errors import InputError, Mistake
from signalbox.i18n import Text, joined, text
from signalbox.layout.loading import Layout, parse_layout
from signalbox.layout.model.track import Point, SignalId, SignalKind
from signalbox.layout.siting.warnings import SitingWarning, siting_warnings
from signalbox.layout.table.route import Route, RouteKind

MOST_CROSSINGS_NOTED = 50


class RemarkSeverity(IntEnum):
    ERROR = 0
    """The station cannot be worked."""
    WARNING = 1
    """It breaks a siting rule."""
    NOTE = 2
    """It is probably not what was meant."""


@dataclass(frozen=True, slots=True)
class StationRemark:
    severity: RemarkSeverity
    ref: Ref
    message: object
    source: object = ""
    place: Point | None = None
    """Where to mark it, if not on the item."""


@dataclass(frozen=True, slots=True)
class StationReview:
    layout: Layout | None
    remarks: tuple[StationRemark, ...]
    next_step: Text


def review(draft: Draft, layout_id: str = "layout") -> StationReview:
    """It only reads the draft, so it may run on another thread."""
    layout, remarks = None, list[StationRemark]()
    if draft.tracks:
        try:
            layout = parse_layout(as_text(draft), f"{layout_id}.toml")
        except InputError as error:
            remarks += map(_error, error.mistakes)
    if layout:
        remarks += (*_warnings(draft, layout), *_idle_signals(draft, layout), *_nameless(layout))
    for one, other, place in Sheet(draft).unjoined()[:MOST_CROSSINGS_NOTED]:
        message = text("tracks {one} and {other} touch on the drawing, but are not joined", one=one, other=other)
        remarks.append(StationRemark(RemarkSeverity.NOTE, Ref("tracks", one), message, place=place))
    return StationReview(layout, tuple(remarks), _next_step(draft, layout))


def _error(mistake: Mistake) -> StationRemark:
    table, name, *keys = (*map(str, mistake.path), "", "")
    ref = Ref(table, name) if name and table in (*TABLES, "timetable") else SETTINGS
    return StationRemark(RemarkSeverity.ERROR, ref, joined(filter(None, (*keys, mistake.cause)), ": "))


def _warnings(draft: Draft, layout: Layout) -> Iterator[StationRemark]:
    for warning in siting_warnings(layout):
        ref = next(filter(draft.has, _at_fault(draft, warning)), SETTINGS)
        yield StationRemark(RemarkSeverity.WARNING, ref, warning.message, warning.source)


def _at_fault(draft: Draft, warning: SitingWarning) -> Iterator[Ref]:
    item = warning.item
    match warning.rule:
        case "shared-circuit":
            yield from (Ref("tracks", name) for name in tracks_of(draft, item))
        case "train-length":
            yield from (Ref("timetable", str(i)) for i, train in enumerate(draft.timetable) if train.number == item)
        case "points-lock" | "joint-clearance":
            # The end of a slip is named after it, with a letter.
            yield from (Ref("points", item), Ref("diamonds", item), Ref("diamonds", item[:-1]))
        case rule:
            yield Ref({"line-speed": "ends", "one-road": "crossings"}.get(rule, "signals"), item)


def _idle_signals(draft: Draft, layout: Layout) -> Iterator[StationRemark]:
    for name, signal in draft.signals.items():
        if signal.kind in (SignalKind.HOME, SignalKind.STARTER) and not any(
            map(_serves_the_station, layout.table.of_signal.get(SignalId(name), ()))
        ):
            message = text("signal {signal} leads nowhere useful; does it face the right way?", signal=name)
            yield StationRemark(RemarkSeverity.NOTE, Ref("signals", name), message)


def _nameless(layout: Layout) -> Iterator[StationRemark]:
    routes = (route for route in layout.table.routes.values() if route.destination == route.path[-1].track)
    for track, route in {route.destination: route.id for route in routes if is_internal(route.destination)}.items():
        message = text(
            "the button of route {route} shows the id of track {track}; give it a name", route=route, track=track
        )
        yield StationRemark(RemarkSeverity.NOTE, Ref("tracks", track), message)


def _serves_the_station(route: Route) -> bool:
    """A home signal that faces outward has a route too, over plain track to the line."""
    return route.kind is not RouteKind.TRANSIT or bool(route.settings or route.crossings)


def _next_step(draft: Draft, layout: Layout | None) -> Text:
    if not draft.tracks:
        return text("Drag across the sheet to draw the running line.")
    if layout is None:
        return text("Mend the errors marked in red.")
    if layout.table.routes and draft.signals:
        return _how_it_works(draft, layout)
    if not layout.plan.line_ends:
        return text("Draw any loops and sidings. Then take “Line end” and click the ends that lead to other stations.")
    if not any(track.receiving for track in draft.tracks.values()):
        return text("Take “Platform” and click each track where trains stop.")
    return text("Place the home signals and starters, or press “Usual signals”.")


def _how_it_works(draft: Draft, layout: Layout) -> Text:
    if layout.plan.points and not any(track.receiving for track in draft.tracks.values()):
        return text("Trains can only run through. If they are to stop, take “Platform” and click their tracks.")
    if any(route.kind is RouteKind.DEPARTURE and route.signal is None for route in layout.table.routes.values()):
        return text("The station works, but a track has no starter. Press “Usual signals” for one, or “Try it”.")
    return text("The station works. Press “Try it” to sit at its desk.")
