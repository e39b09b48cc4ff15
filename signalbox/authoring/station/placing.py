"""Putting signals, joints, derailers, platforms and line ends on the track."""

import math
import re
from itertools import count

from signalbox.authoring.refusal import Refused
from signalbox.authoring.station.circuits import clear_distance, cut_at, is_joint, regroup, set_circuit, tracks_of
from signalbox.authoring.station.draft import Draft, Ref, changed
from signalbox.authoring.station.numbering import free_receiving_name, middle_x
from signalbox.authoring.station.sheet import TOUCHING, Sheet, alignment, heading, place_along
from signalbox.authoring.station.splicing import node_on_track, split
from signalbox.i18n import text
from signalbox.layout.geometry.shapes import length_of
from signalbox.layout.model.schema import DerailerEntry, EndEntry, SignalEntry
from signalbox.layout.model.track import MAIN_KINDS, BlockKind, Point, Side, SignalKind, Traffic

DOUBLE_LINE_APART = 4.5
"""On the grid: line ends nearer than this are the two tracks of one line."""
_NOT_ON_TRACK = text("Click on a track.")


def place_signal(draft: Draft, kind: SignalKind, place: Point, turned: bool = False) -> None:
    """It faces the way that such a signal usually does, or with `turned` the other way."""
    node = _plain_node(draft, place)
    ways = sorted(draft.arms[node], key=lambda arm: _fitness(draft, kind, node, arm), reverse=not turned)
    into = next((arm for arm in ways if not is_taken(draft, kind, node, arm)), None)
    if into is None:
        raise Refused(text("There is such a signal here already."))
    add_signal(draft, kind, node, into)


def add_signal(draft: Draft, kind: SignalKind, node: str, into: str, side: Side = Side.LEFT) -> None:
    draft.selection = [draft.add("signals", SignalEntry(kind=kind, node=node, into=into, side=side))]
    cut_at(draft, node)


def is_taken(draft: Draft, kind: SignalKind, node: str, into: str) -> bool:
    alike = MAIN_KINDS if kind in MAIN_KINDS else (kind,)
    return any(draft.signals[n].into == into and draft.signals[n].kind in alike for n in draft.signals_at(node))


def place_joint(draft: Draft, place: Point) -> None:
    node = _plain_node(draft, place)
    if is_joint(draft, node) and node not in draft.incidental:
        raise Refused(text("There is a joint here already."))
    draft.incidental.discard(node)
    cut_at(draft, node)
    draft.selection = [Ref("nodes", node)]


def place_derailer(draft: Draft, place: Point) -> None:
    node = _plain_node(draft, place)
    if draft.derailer_at(node):
        raise Refused(text("There is a derailer here already."))
    draft.selection = [draft.add("derailers", DerailerEntry(node=node))]
    cut_at(draft, node)


def place_platform(draft: Draft, place: Point) -> None:
    """Make a receiving track of the track here, between its signals or joints, or else clear of its points."""
    name = Sheet(draft).track_at(place)
    if name is None:
        raise Refused(_NOT_ON_TRACK)
    if draft.tracks[name].receiving:
        raise Refused(text("This is receiving track {track} already.", track=draft.tracks[name].receiving))
    tracks, first = run_from(draft, draft.tracks[name].to, name)
    tracks, last = run_from(draft, first, tracks[-1])
    drawn = sum(length_of(draft.line(track)) for track in tracks)
    margins = [
        clear_distance(draft, n, t) * (n in draft.junctions) for n, t in ((first, tracks[0]), (last, tracks[-1]))
    ]
    if sum(margins) > drawn - 1:
        margins = [drawn / 4 * bool(margin) for margin in margins]
    # A split may rename the track at either end, but a track keeps the way that it leaves its node.
    way = heading(draft, first, tracks[0])
    end = node_along(draft, first, tracks[0], drawn - margins[1])
    start = node_along(draft, first, _leaving(draft, first, way), margins[0])
    berth, inside = [], start == first
    for track, node in draft.onward(first, _leaving(draft, first, way)):
        berth += [track] * inside
        inside = inside or node == start
        if node == end:
            break
    if not berth:
        raise Refused(text("This track is too short for a platform."))
    _receive(draft, berth)


def place_line_end(draft: Draft, place: Point) -> None:
    """Turn a buffer into the open line, or the open line back into a buffer."""
    node = Sheet(draft).node_at(place)
    if node is None or len(draft.arms[node]) != 1:
        raise Refused(text("Click on the loose end of a track."))
    is_line = node in draft.ends and draft.ends[node].kind == "line"
    draft.ends[node] = EndEntry(kind="buffer") if is_line else line_end_for(draft, node)
    draft.selection = [Ref("ends", node)]


def line_end_for(draft: Draft, node: str) -> EndEntry:
    """The other track of a double line, if it is drawn beside one; else a new line to a place named by the compass."""
    if re.fullmatch(r"n\d+", node) and Ref("nodes", node) not in draft.unnamed:
        for table in ("nodes", "ends"):
            draft.origins.setdefault(Ref(table, node), node)
        draft.unnamed.add(Ref("nodes", node))
    lines = {other: end for other, end in draft.ends.items() if end.kind == "line" and other != node}
    for other, end in lines.items():
        single = sum(each.to == end.to for each in lines.values()) == 1
        if single and math.dist(draft.nodes[node], draft.nodes[other]) < DOUBLE_LINE_APART:
            return _doubled(draft, node, other)
    stem = "Levante" if draft.nodes[node][0] > middle_x(draft) else "Ponente"
    names = (stem, *(f"{stem} {number}" for number in range(2, len(lines) + 2)))
    name = next(name for name in names if all(end.to != name for end in lines.values()))
    return EndEntry(kind="line", to=name, block=BlockKind.AXLE_COUNTER)


def _doubled(draft: Draft, node: str, other: str) -> EndEntry:
    """Trains keep to the left, and no route leads onto the illegal track until the author makes the line reversible."""
    first = draft.ends[other]
    draft.ends[node] = EndEntry(kind="line", to=first.to, block=first.block, coded=first.coded)
    if first.traffic is None:
        ways = {end: Traffic.IN if takes_arrivals(draft, end) else Traffic.OUT for end in (node, other)}
        for end, traffic in ways.items() if len(set(ways.values())) == 2 else ():
            # Numbers 1 and 2 are left for the home signals.
            taken = {*draft.signals, *(each.number for each in draft.ends.values())}
            numbers = map(str, count(4 if heading(draft, end, draft.arms[end][0])[0] > 0 else 3, 2))
            number = next(n for n in numbers if n not in taken) if traffic is Traffic.OUT else None
            draft.ends[end] = changed(draft.ends[end], traffic=traffic, number=draft.ends[end].number or number)
    return draft.ends[node]


def run_from(draft: Draft, node: str, track: str) -> tuple[list[str], str]:
    """The tracks from a node that the author would see as one, and the node where they end."""
    run = []
    for following, far in draft.onward(node, track):
        if draft.tracks[following].receiving != draft.tracks[track].receiving:
            break
        run.append(following)
        node = far
        if not (node in draft.incidental and draft.is_bare(node)):
            break
    return run, node


def node_along(draft: Draft, node: str, track: str, distance: float) -> str:
    """The node at a drawn distance along plain track, which is made if there is none."""
    for following, far in list(draft.onward(node, track)):
        line = draft.line(following, node)
        if distance <= TOUCHING:
            break
        if distance < length_of(line) - TOUCHING:
            return split(draft, following, place_along(line, distance))
        node, distance = far, distance - length_of(line)
    return node


def _leaving(draft: Draft, node: str, way: Point) -> str:
    return max(draft.arms[node], key=lambda arm: alignment(heading(draft, node, arm), way))


def _receive(draft: Draft, berth: list[str]) -> None:
    name = free_receiving_name(track.receiving for track in draft.tracks.values())
    former = sorted({draft.tracks[track].circuit for track in berth})
    if not (former[0] in draft.spent and set(tracks_of(draft, former[0])) == set(berth)):
        set_circuit(draft, berth, draft.new_circuit())
    for track in berth:
        draft.tracks[track] = changed(draft.tracks[track], receiving=name)
    for circuit in former:
        regroup(draft, circuit)
    draft.selection = [Ref("tracks", track) for track in berth]


def _plain_node(draft: Draft, place: Point) -> str:
    node = node_on_track(draft, place)
    if node is None:
        raise Refused(_NOT_ON_TRACK)
    if len(draft.arms[node]) != 2:
        raise Refused(text("Leave at least a square between this and the points, diamond or end of the track."))
    return node


def _fitness(draft: Draft, kind: SignalKind, node: str, arm: str) -> tuple[float, ...]:
    """How likely a signal here is to be for trains that enter this track: the greater, the likelier."""
    run = list(draft.onward(node, arm))
    last = run[-1][1]
    drawn = sum(length_of(draft.line(track)) for track, _ in run)
    berth_ahead = any(draft.tracks[track].receiving for track, _ in run)
    end = draft.ends.get(last)
    to_line = end is not None and end.kind == "line"
    to_junction = last in draft.junctions
    if kind is SignalKind.STARTER:
        return not draft.tracks[arm].receiving, not berth_ahead, to_line, to_junction, -drawn
    if kind in (SignalKind.END_BOARD, SignalKind.SHUNT_LIMIT):
        return to_line, not to_junction, drawn
    if kind in (SignalKind.SHUNT, SignalKind.HIGH_SHUNT):
        return not draft.tracks[arm].receiving, to_junction, -drawn
    if end and to_line and kind is SignalKind.BLOCK and not takes_arrivals(draft, last):
        return (2,)
    return not to_line, to_junction or berth_ahead, -drawn if to_junction else drawn


def takes_arrivals(draft: Draft, node: str) -> bool:
    """Of a line end. On a double line, unless it says otherwise, trains keep to the left."""
    end = draft.ends[node]
    return end.traffic is not Traffic.OUT if end.traffic else arriving_side(draft, node) is not Side.RIGHT


def arriving_side(draft: Draft, node: str) -> Side | None:
    """Which track of a double line this end is to a train that comes in by it; None on a single line."""
    (x, y), inward, end = draft.nodes[node], draft.line(draft.arms[node][0], node)[-1], draft.ends[node]
    beside = [draft.nodes[other][1] for other, each in draft.ends.items() if each.to == end.to and other != node]
    if not beside:
        return None
    return Side.LEFT if (y <= min(beside) if inward[0] > x else y >= max(beside)) else Side.RIGHT
