"""From the checked entries of a layout file to a track plan."""

from collections import Counter
from dataclasses import replace
from typing import Any

from signalbox.layout.model.checking import meeting_node, operation_of, slip_ends
from signalbox.layout.model.plan import Plan
from signalbox.layout.model.schema import DerailerEntry, DiamondEntry, LayoutFile, PointsEntry, SignalEntry, TrackEntry
from signalbox.layout.model.track import (
    CircuitId,
    Crossing,
    CrossingId,
    Derailer,
    Diamond,
    LeverId,
    LineEnd,
    NodeId,
    Point,
    Points,
    PointsId,
    Position,
    Signal,
    SignalId,
    SignalKind,
    Slip,
    Track,
    TrackId,
)

SLIP_LINK_M = 0.001


def build_plan(entries: LayoutFile) -> Plan:
    nodes = {NodeId(name): place for name, place in entries.nodes.items()}
    tracks = build_tracks(entries)
    points_entries = dict(entries.points)
    diamonds, slips = {}, {}
    for name, diamond in entries.diamonds.items():
        node = NodeId(meeting_node(entries, *diamond.a, *diamond.b) or "")
        if diamond.slip:
            slips[name] = _split_slip(name, diamond, node, nodes, tracks, points_entries)
        else:
            a, b = ((TrackId(first), TrackId(second)) for first, second in (diamond.a, diamond.b))
            diamonds[name] = Diamond(name, node, (a, b), diamond.clearance_m)
    # The longer side of a derailer is the siding, where wagons stand for days.
    longest_first = sorted(tracks.values(), key=lambda track: track.length_m)[::-1]
    shortest_at = {node: track for track in longest_first for node in (track.start, track.end)}
    return Plan(
        settings=entries,
        nodes=nodes,
        tracks=tracks,
        points={PointsId(name): _points(name, entry, tracks) for name, entry in points_entries.items()},
        derailers={
            PointsId(name): _derailer(name, entry, shortest_at[NodeId(entry.node)])
            for name, entry in entries.derailers.items()
        },
        diamonds=diamonds,
        slips=slips,
        signals={SignalId(name): _signal(name, entry, entries, tracks) for name, entry in entries.signals.items()},
        crossings={
            CrossingId(name): Crossing(
                CrossingId(name),
                tuple(
                    (TrackId(site.track), entries.tracks[site.track].length_m / 2 if site.at_m is None else site.at_m)
                    for site in entry.sites
                ),
                entry.closing_s,
                entry.km,
            )
            for name, entry in entries.crossings.items()
        },
        line_ends=build_line_ends(entries),
        buffers=frozenset(NodeId(name) for name, end in entries.ends.items() if end.kind == "buffer"),
        timetable=tuple(entries.timetable),
    )


def build_tracks(entries: LayoutFile) -> dict[TrackId, Track]:
    return {TrackId(name): _track(name, entry) for name, entry in entries.tracks.items()}


def build_line_ends(entries: LayoutFile) -> dict[NodeId, LineEnd]:
    return {
        NodeId(name): LineEnd(NodeId(name), end.to, end.block, end.traffic, end.number, end.coded)
        for name, end in entries.ends.items()
        if end.kind == "line" and end.to and end.block
    }


def _track(name: str, entry: TrackEntry) -> Track:
    return Track(
        id=TrackId(name),
        start=NodeId(entry.start),
        end=NodeId(entry.to),
        length_m=entry.length_m,
        circuit=CircuitId(entry.circuit),
        receiving=entry.receiving,
        platform=entry.receiving is not None if entry.platform is None else entry.platform,
        gradient_permille=entry.gradient_permille,
        via=tuple(entry.via),
    )


def _split_slip(
    name: str,
    entry: DiamondEntry,
    node: NodeId,
    nodes: dict[NodeId, Point],
    tracks: dict[TrackId, Track],
    points: dict[str, PointsEntry],
) -> Slip:
    """Rebuild a slip's node as two sets of points, toe to toe."""
    # The leading space keeps these apart from the file's own ids, which are trimmed.
    twin, link = NodeId(f" {name}"), TrackId(f" {name}")
    nodes[twin] = nodes[node]
    for arm in (tracks[TrackId(entry.a[1])], tracks[TrackId(entry.b[1])]):
        tracks[arm.id] = replace(arm, start=twin) if arm.start == node else replace(arm, end=twin)
    circuit = Counter(tracks[TrackId(arm)].circuit for arm in (*entry.a, *entry.b)).most_common(1)[0][0]
    tracks[link] = Track(link, node, twin, SLIP_LINK_M, circuit, None, False, 0, ())
    ends = slip_ends(name)
    for end, normal, reverse in zip(ends, entry.a, entry.b, strict=True):
        points[end] = PointsEntry.model_construct(
            toe=link, normal=normal, reverse=reverse, clearance_m=entry.clearance_m
        )
    barred = (Position.REVERSE, Position.NORMAL) if entry.slip == "single" else None
    return Slip(name, (PointsId(ends[0]), PointsId(ends[1])), link, barred)


def _working(name: str, entry: PointsEntry | DerailerEntry) -> dict[str, Any]:
    return {
        "id": PointsId(name),
        "lever": LeverId(entry.lever or name),
        "operation": operation_of(entry),
        "key_in": entry.key_in,
        "fermascambio": entry.fermascambio,
        "interlocked": entry.interlocked,
        "lock_indicator": entry.lock_indicator,
    }


def _points(name: str, entry: PointsEntry, tracks: dict[TrackId, Track]) -> Points:
    toe, normal, reverse = arms = [tracks[TrackId(track)] for track in (entry.toe, entry.normal, entry.reverse)]
    (node,) = set.intersection(*({arm.start, arm.end} for arm in arms))
    # A vehicle on the blades stands on the toe and on a leg. A long track with a circuit of its own is left out,
    # or a train berthed on it would immobilise points that it is clear of.
    circuits = {normal.circuit} if normal.circuit == reverse.circuit else set()
    if not (circuits and toe.receiving):
        circuits.add(toe.circuit)
    if len({arm.circuit for arm in arms}) == len(arms):
        circuits |= {leg.circuit for leg in (normal, reverse) if leg.length_m <= entry.clearance_m}
    return Points(
        **_working(name, entry),
        node=node,
        circuits=frozenset(circuits),
        toe=toe.id,
        normal=normal.id,
        reverse=reverse.id,
        clearance_m=entry.clearance_m,
        reverse_kmh=entry.reverse_kmh,
        zone_position=entry.exit_zone,
    )


def _derailer(name: str, entry: DerailerEntry, short: Track) -> Derailer:
    return Derailer(
        **_working(name, entry), node=NodeId(entry.node), circuits=frozenset({short.circuit}), kind=entry.kind
    )


def _signal(name: str, entry: SignalEntry, entries: LayoutFile, tracks: dict[TrackId, Track]) -> Signal:
    track = tracks[TrackId(entry.into)]
    return Signal(
        id=SignalId(name),
        kind=entry.kind,
        edge=track.leaving(track.start if entry.node == entries.tracks[entry.into].start else track.end),
        side=entry.side,
        calling_on=entry.calling_on and entry.kind in (SignalKind.HOME, SignalKind.STARTER),
        rappel=entry.rappel,
        prosecuzione=entry.prosecuzione,
        imperative=entry.imperative,
        coupled=entry.coupled,
    )
