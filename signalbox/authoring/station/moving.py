"""Moving what is drawn. Lengths stay as they are, since the drawing is not to scale."""

from collections.abc import Iterable

import shapely

from signalbox.authoring.refusal import Refused
from signalbox.authoring.station.draft import Draft, Ref, changed
from signalbox.authoring.station.junctions import check_meeting, points_arms
from signalbox.authoring.station.sheet import TOUCHING, Sheet, cut, rounded, straightened, string_of
from signalbox.authoring.station.splicing import drop_node, split
from signalbox.i18n import text
from signalbox.layout.geometry.shapes import length_of
from signalbox.layout.model.schema import MOST_BENDS
from signalbox.layout.model.track import Point


def nodes_of(draft: Draft, refs: Iterable[Ref]) -> set[str]:
    nodes: set[str] = set()
    for ref in refs:
        if ref.table == "tracks":
            nodes |= {draft.tracks[ref.name].start, draft.tracks[ref.name].to}
        elif node := draft.node_of(ref):
            nodes.add(node)
    return nodes


def move(draft: Draft, refs: Iterable[Ref], by: Point) -> None:
    """A loose end that lands on a track joins it."""

    def shifted(place: Point) -> Point:
        return rounded((place[0] + by[0], place[1] + by[1]))

    nodes = nodes_of(draft, refs)
    tracks = {arm for node in nodes for arm in draft.arms.get(node, ())}
    ends = {node for name in tracks for node in (draft.tracks[name].start, draft.tracks[name].to)}
    toes = {node: points_arms(draft, node)[0] for node in ends & draft.junctions.keys() if len(draft.arms[node]) == 3}
    if not (len(nodes) == 1 and _slide(draft, min(nodes), shifted(draft.nodes[min(nodes)]))):
        for node in nodes:
            draft.nodes[node] = shifted(draft.nodes[node])
        for name in tracks:
            track = draft.tracks[name]
            if {track.start, track.to} <= nodes:
                draft.tracks[name] = changed(track, via=[shifted(bend) for bend in track.via])
    if any(length_of(draft.line(name)) <= TOUCHING for name in tracks):
        raise Refused(text("A track needs two different ends."))
    for node, toe in toes.items():
        _follow_the_drawing(draft, node, toe)
    join_loose_ends(draft, nodes)


def move_bend(draft: Draft, track: str, index: int, place: Point) -> None:
    """A bend that is brought into line goes."""
    line = draft.line(track)
    line = straightened((*line[: index + 1], place, *line[index + 2 :]))
    draft.tracks[track] = changed(draft.tracks[track], via=list(line[1:-1]))


def join_loose_ends(draft: Draft, nodes: set[str]) -> None:
    """Join each of these that is a loose end to any other track that it lies on."""
    sheet = Sheet(draft)
    for node in sorted(node for node in nodes if len(draft.arms.get(node, ())) == 1):
        place, (name,) = draft.nodes[node], draft.arms[node]
        under = (draft.tracks[track] for track in sheet.tracks_near(shapely.Point(place)))
        other = next((track for track in under if not nodes & {track.start, track.to}), None)
        if other is None:
            continue
        target = next((end for end in (other.start, other.to) if draft.nodes[end] == place), None)
        if target == draft.far_node(name, node):
            continue
        if target is None:
            target = split(draft, next(t for t in draft.arms[other.start] if draft.tracks[t] is other), place)
        track = draft.tracks[name]
        draft.put_track(name, changed(track, start=target) if track.start == node else changed(track, to=target))
        for signal in draft.signals_at(node):
            draft.signals[signal] = changed(draft.signals[signal], node=target)
        drop_node(draft, node)
        check_meeting(draft, target)
        sheet = Sheet(draft)


def _slide(draft: Draft, node: str, place: Point) -> bool:
    """A signal or joint that is moved along its track leaves the track's shape alone."""
    if len(draft.arms.get(node, ())) != 2:
        return False
    one, other = draft.arms[node]
    line = straightened(draft.line(one, node)[::-1] + draft.line(other, node)[1:])
    if len(line) > MOST_BENDS or string_of(line).distance(shapely.Point(place)) > TOUCHING:
        return False
    before, after = cut(line, place)
    draft.nodes[node] = place
    for name, outward in ((one, before[::-1]), (other, after)):
        track = draft.tracks[name]
        draft.tracks[name] = changed(track, via=list(outward[1:-1] if track.start == node else outward[-2:0:-1]))
    return True


def _follow_the_drawing(draft: Draft, node: str, former_toe: str) -> None:
    """Points that faced as they were drawn still do."""
    name = draft.junctions[node].name
    toe, normal, reverse = points_arms(draft, node)
    if draft.points[name].toe == former_toe != toe:
        draft.points[name] = changed(draft.points[name], toe=toe, normal=normal, reverse=reverse)
