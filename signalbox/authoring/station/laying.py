"""Laying track along a stroke, joined to whatever it meets."""

import math
from itertools import pairwise

import shapely

from signalbox.authoring.refusal import Refused
from signalbox.authoring.station.circuits import add_joints
from signalbox.authoring.station.draft import Draft, Line, Ref, changed
from signalbox.authoring.station.junctions import check_meeting
from signalbox.authoring.station.sheet import TOUCHING, Sheet, cut, distance_along, rounded, straightened, string_of
from signalbox.authoring.station.splicing import node_on_track, split_midway
from signalbox.authoring.station.strokes import runs_along_track
from signalbox.i18n import text
from signalbox.layout.model.schema import MOST_BENDS, TrackEntry
from signalbox.layout.model.track import Point


def lay_track(draft: Draft, line: Line) -> None:
    sheet = Sheet(draft)
    if math.dist(line[0], line[-1]) <= 2 * TOUCHING:
        raise Refused(text("A track needs two different ends."))
    if runs_along_track(sheet, line):
        raise Refused(text("There is track there already. For a loop, drag away from the track and back to it."))
    places = _meetings(sheet, line)
    draft.selection = []
    if len(places) == 2 and (_lengthen(sheet, line) or _lengthen(sheet, line[::-1])):
        return
    nodes = [node_on_track(draft, place) or draft.add_node(place) for place in places]
    rest = line
    for start, end in pairwise(nodes):
        piece, rest = cut(rest, draft.nodes[end])
        if start != end:
            _add_track(draft, start, end, piece)
    for node in nodes:
        check_meeting(draft, node)


def _meetings(sheet: Sheet, line: Line) -> list[Point]:
    """The stroke's two ends, and between them each place where it meets a track."""
    string = string_of(line)
    meetings = (string.intersection(string_of(sheet.lines[track])) for track in sheet.tracks_near(string))
    met = {rounded((x, y)) for meeting in meetings for x, y in shapely.get_coordinates(meeting).tolist()}
    places = [line[0]]
    for place in sorted(met, key=lambda place: distance_along(line, place)):
        if min(math.dist(place, places[-1]), math.dist(place, line[-1])) > 2 * TOUCHING:
            places.append(place)
    return [*places, line[-1]]


def _lengthen(sheet: Sheet, line: Line) -> bool:
    """A stroke from a loose end into the open carries that end along, be it a buffer or a line."""
    draft, node = sheet.draft, sheet.node_at(line[0])
    if node is None or len(draft.arms[node]) != 1 or draft.signals_at(node) or sheet.track_at(line[-1]):
        return False
    (name,) = draft.arms[node]
    track, far = draft.tracks[name], draft.far_node(name, node)
    bends = straightened(draft.line(name, far) + line[1:])[1:-1]
    if len(bends) > MOST_BENDS:
        return False
    draft.nodes[node] = line[-1]
    draft.tracks[name] = changed(track, via=list(bends if node == track.to else bends[::-1]))
    if far in draft.junctions and name in draft.estimated:
        add_joints(draft, far, [name])
    return True


def _add_track(draft: Draft, start: str, end: str, line: Line) -> None:
    # Gradients and crossings are measured from a track's start, which is easiest to read if it is always on the left.
    if line[0] > line[-1]:
        start, end, line = end, start, line[::-1]
    twin = set(draft.arms.get(start, ())) & set(draft.arms.get(end, ()))
    name = draft.free_name("tracks", "t")
    keys = {"from": start, "to": end, "length_m": 1, "circuit": draft.new_circuit(), "via": line[1:-1]}
    draft.put_track(name, TrackEntry.model_validate(keys))
    draft.unnamed.add(Ref("tracks", name))
    draft.estimated.add(name)
    if twin and any(set(draft.arms[node]) <= {*twin, name} for node in (start, end)):
        split_midway(draft, name)
