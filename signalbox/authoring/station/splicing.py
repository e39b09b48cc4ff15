"""Cutting a track in two and making two into one, with everything that stands on them."""

from signalbox.authoring.refusal import Refused
from signalbox.authoring.station.draft import Draft, Line, Ref, changed, with_arms
from signalbox.authoring.station.sheet import Sheet, cut, place_along, straightened
from signalbox.i18n import text
from signalbox.layout.geometry.shapes import length_of
from signalbox.layout.model.schema import MOST_BENDS, MOST_METRES
from signalbox.layout.model.track import Point

SHORTEST_M = 0.001


def node_on_track(draft: Draft, place: Point) -> str | None:
    """The node at a place, which is made if a track passes there without one."""
    sheet = Sheet(draft)
    if node := sheet.node_at(place):
        return node
    track = sheet.track_at(place)
    return split(draft, track, place) if track else None


def split(draft: Draft, name: str, place: Point) -> str:
    """The longer part keeps the track's id, and together they keep its length. Returns the new node.

    Of a siding it is the part at the buffer, after which shunt routes are named.
    """
    track, node = draft.tracks[name], draft.add_node(place)
    first, second = cut(draft.line(name), place)
    share = length_of(first) / (length_of(first) + length_of(second) or 1)
    first_m = max(round(track.length_m * share, 0 if track.length_m * min(share, 1 - share) >= 2 else 3), SHORTEST_M)
    second_m = max(round(track.length_m - first_m, 6), SHORTEST_M)
    new = draft.free_name("tracks", "t")
    buffers = [] if track.receiving else draft.buffers_of(name)
    first_keeps = buffers == [track.start] if len(buffers) == 1 else share >= 0.5
    names = (name, new) if first_keeps else (new, name)
    for crossing, at_m in crossings_on(draft, name).items():
        on, at_m = (names[0], at_m) if at_m <= first_m else (names[1], round(at_m - first_m, 6))
        draft.move_site(crossing, name, on, at_m)
    draft.put_track(names[0], changed(track, to=node, via=list(first[1:-1]), length_m=first_m))
    draft.put_track(names[1], changed(track, start=node, via=list(second[1:-1]), length_m=second_m))
    hand_over(draft, draft.far_node(new, node), name, new)
    draft.unnamed.add(Ref("tracks", new))
    draft.incidental.add(node)
    if name in draft.estimated:
        draft.estimated.add(new)
    return node


def split_midway(draft: Draft, name: str) -> str:
    line = draft.line(name)
    return split(draft, name, place_along(line, length_of(line) / 2))


def can_merge(draft: Draft, node: str) -> bool:
    """Points are found by the one node that their tracks share, so no two tracks may end up between the same nodes."""
    one, other = draft.arms[node]
    start, end = draft.far_node(one, node), draft.far_node(other, node)
    tracks = draft.tracks[one], draft.tracks[other]
    fits = sum(len(track.via) + 1 for track in tracks) <= MOST_BENDS and sum(t.length_m for t in tracks) <= MOST_METRES
    return fits and start != end and not set(draft.arms[start]) & set(draft.arms[end])


def merge(draft: Draft, node: str) -> str:
    """Of the two tracks at a bare node, the one that has a name of its own, or else the longer, takes over."""
    if not can_merge(draft, node):
        raise Refused(text("This joint cannot go: the track needs a node here."))
    name, gone = sorted(draft.arms[node], key=lambda t: (Ref("tracks", t) in draft.unnamed, -draft.tracks[t].length_m))
    track, other = draft.tracks[name], draft.tracks[gone]
    far, onward = draft.far_node(gone, node), node == track.to
    same_way = (other.start == node) == onward
    length_m = round(track.length_m + other.length_m, 6)
    rise = track.gradient_permille * track.length_m + other.gradient_permille * other.length_m * (same_way or -1)
    for crossing, at_m in crossings_on(draft, name).items():
        draft.move_site(crossing, name, name, round(at_m + (0 if onward else other.length_m), 6))
    for crossing, at_m in crossings_on(draft, gone).items():
        moved_m = (at_m if same_way else other.length_m - at_m) + (track.length_m if onward else 0)
        draft.move_site(crossing, gone, name, max(round(moved_m, 6), 0))
    own, rest = draft.line(name), draft.line(gone, node if onward else far)
    line: Line = straightened(own + rest[1:] if onward else rest + own[1:])
    for index, service in enumerate(draft.timetable):
        if service.facing == node and service.on in (name, gone):
            facing = far if service.on == name else draft.far_node(name, node)
            draft.timetable[index] = changed(service, on=name, facing=facing)
    draft.drop_track(gone)
    track = changed(track, to=far) if onward else changed(track, start=far)
    gradient = round(rise / length_m, 6) + 0.0
    draft.put_track(name, changed(track, via=list(line[1:-1]), length_m=length_m, gradient_permille=gradient))
    hand_over(draft, far, gone, name)
    drop_node(draft, node)
    return name


def hand_over(draft: Draft, node: str, old: str, new: str) -> None:
    """Another track has taken the place of one at this node."""
    if ref := draft.junctions.get(node):
        draft.table(ref.table)[ref.name] = with_arms(draft.entry(ref), {old: new})
    for name in draft.signals_at(node):
        if draft.signals[name].into == old:
            draft.signals[name] = changed(draft.signals[name], into=new)
    for index, service in enumerate(draft.timetable):
        if (service.on, service.facing) == (old, node):
            draft.timetable[index] = changed(service, on=new)


def drop_node(draft: Draft, node: str) -> None:
    draft.remove(Ref("nodes", node))
    draft.remove(Ref("ends", node))
    draft.arms.pop(node, None)
    draft.incidental.discard(node)
    draft.touched.discard(node)


def crossings_on(draft: Draft, track: str) -> dict[str, float]:
    """Each with its distance from the track's start."""
    midway_m = draft.tracks[track].length_m / 2
    sites = ((name, site) for name, crossing in draft.crossings.items() for site in crossing.sites)
    return {name: midway_m if site.at_m is None else site.at_m for name, site in sites if site.track == track}
