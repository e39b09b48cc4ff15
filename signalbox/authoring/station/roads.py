"""Level crossings: one road, over as many tracks as it is drawn across."""

import math
from collections.abc import Iterable
from itertools import combinations

import shapely

from signalbox.authoring.refusal import Refused
from signalbox.authoring.station.draft import Draft, Line, Ref, with_sites
from signalbox.authoring.station.sheet import TOUCHING, Sheet, distance_along, rounded, string_of
from signalbox.i18n import text
from signalbox.layout.geometry.shapes import Frame, distance_to, frame_along, length_of
from signalbox.layout.model.schema import MOST_TRACKS_CROSSED, CrossingEntry, CrossingSite
from signalbox.layout.model.track import Point
from signalbox.layout.siting.roads import MOST_ALONG, abreast

PAST_THE_TRACK = 0.5
"""On the grid: a stroke that stops this short of a track still crosses it."""


def place_crossing(draft: Draft, place: Point) -> None:
    """Beside a crossing of the next track, it carries that road on."""
    site = _site_at(draft, place)
    frame = drawn_at(draft, site)
    _add(draft, [site], [name for name in draft.crossings if any(abreast(frame, f) for f in frames_of(draft, name))])


def draw_road(draft: Draft, start: Point, end: Point) -> None:
    """The crossings that it is drawn over become part of it."""
    sites = _sites_along(draft, start, end)
    frames = [drawn_at(draft, site) for site in sites]
    met = [
        name
        for name in draft.crossings
        if any(
            abreast(ours, theirs) or distance_to((start, end), theirs.origin) <= MOST_ALONG
            for ours in frames
            for theirs in frames_of(draft, name)
        )
    ]
    _add(draft, sites, met)


def move_crossing(draft: Draft, name: str, place: Point) -> None:
    """A road over several tracks slides along them."""
    if draft.crossings[name].also:
        start, end = ends_of(draft, name)
        dx, dy = place[0] - (start[0] + end[0]) / 2, place[1] - (start[1] + end[1]) / 2
        dx, dy = (dx, 0) if abs(end[1] - start[1]) >= abs(end[0] - start[0]) else (0, dy)
        sites = _sites_along(draft, (start[0] + dx, start[1] + dy), (end[0] + dx, end[1] + dy))
    else:
        sites = [_site_at(draft, place)]
    _put(draft, name, sites)


def cross_new_tracks(draft: Draft) -> None:
    """Track that is laid between the barriers of a road is guarded by them too."""
    roads = [name for name, crossing in draft.crossings.items() if crossing.also]
    for name in roads if draft.touched else ():
        places = [frame.origin for frame in frames_of(draft, name)]
        new = [
            _site(draft, track, place)
            for track, place in _meetings(Sheet(draft), ends_of(draft, name))
            if {draft.tracks[track].start, draft.tracks[track].to} <= draft.touched
            and all(math.dist(place, other) > PAST_THE_TRACK for other in places)
        ]
        _put(draft, name, [*draft.crossings[name].sites, *new])


def keep_on_tracks(draft: Draft) -> None:
    """A road goes with the last of its tracks."""
    for name, crossing in list(draft.crossings.items()):
        if sites := [site for site in crossing.sites if site.track in draft.tracks]:
            _put(draft, name, sites)
        else:
            draft.remove(Ref("crossings", name))


def drawn_at(draft: Draft, site: CrossingSite) -> Frame:
    line = draft.line(site.track)
    share = 0.5 if site.at_m is None else site.at_m / draft.tracks[site.track].length_m
    return frame_along(line, share * length_of(line))


def frames_of(draft: Draft, name: str) -> list[Frame]:
    return [drawn_at(draft, site) for site in draft.crossings[name].sites]


def ends_of(draft: Draft, name: str) -> tuple[Point, Point]:
    """Where it meets its two outermost tracks."""
    places = sorted(frame.origin for frame in frames_of(draft, name))
    return max(combinations(places, 2), key=lambda pair: math.dist(*pair), default=(places[0], places[0]))


def _add(draft: Draft, sites: list[CrossingSite], joined: list[str]) -> None:
    """Of the crossings that become one, the first with a name of its own keeps it."""
    joined.sort(key=lambda name: Ref("crossings", name) in draft.unnamed)
    places = [drawn_at(draft, site).origin for site in sites]
    for site in (site for name in joined for site in draft.crossings[name].sites):
        if all(math.dist(drawn_at(draft, site).origin, place) > MOST_ALONG for place in places):
            sites.append(site)
    for name in joined[1:]:
        draft.remove(Ref("crossings", name))
    ref = Ref("crossings", joined[0]) if joined else draft.add("crossings", CrossingEntry(track=sites[0].track))
    _put(draft, ref.name, sorted(sites, key=lambda site: drawn_at(draft, site).origin[::-1]))
    draft.selection = [ref]


def _put(draft: Draft, name: str, sites: Iterable[CrossingSite]) -> None:
    crossing = with_sites(draft.crossings[name], sites)
    if len(crossing.sites) > MOST_TRACKS_CROSSED:
        raise Refused(text("A road may cross at most {most} tracks.", most=MOST_TRACKS_CROSSED))
    draft.crossings[name] = crossing


def _sites_along(draft: Draft, start: Point, end: Point) -> list[CrossingSite]:
    sheet, way = Sheet(draft), Frame.between(start, end)
    found: dict[Point, CrossingSite] = {}
    for track, place in _meetings(sheet, (way.at(-PAST_THE_TRACK), way.at(math.dist(start, end) + PAST_THE_TRACK))):
        node = sheet.node_at(place)
        if node in draft.junctions:
            raise Refused(text("Draw the road a little to one side of the points or diamond."))
        found.setdefault(draft.nodes[node] if node else place, _site(draft, track, place))
    if not found:
        raise Refused(text("Drag across the tracks that the road crosses."))
    return list(found.values())


def _meetings(sheet: Sheet, line: Line) -> list[tuple[str, Point]]:
    """A track that the line only runs along is not crossed."""
    string = string_of(line)
    met = ((track, string.intersection(string_of(sheet.lines[track]))) for track in sheet.tracks_near(string))
    return [
        (track, rounded((x, y)))
        for track, meeting in met
        if meeting.length <= TOUCHING
        for x, y in shapely.get_coordinates(meeting).tolist()[:1]
    ]


def _site_at(draft: Draft, place: Point) -> CrossingSite:
    track = Sheet(draft).track_at(place)
    if track is None:
        raise Refused(text("Click on a track."))
    return _site(draft, track, place)


def _site(draft: Draft, track: str, place: Point) -> CrossingSite:
    line, length_m = draft.line(track), draft.tracks[track].length_m
    at_m = round(length_m * distance_along(line, place) / (length_of(line) or 1))
    return CrossingSite(track=track, at_m=min(at_m, length_m))
