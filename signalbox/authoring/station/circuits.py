"""Track circuits that follow the drawing: a joint at each signal, and none between the tracks of points (practice)."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator

from signalbox.authoring.station.draft import Draft, Ref, changed
from signalbox.authoring.station.sheet import place_along
from signalbox.authoring.station.splicing import split, split_midway
from signalbox.layout.geometry.shapes import length_of, pieces
from signalbox.layout.model.track import MAIN_KINDS

CLEAR_OF_POINTS = 4
"""On the grid: where a joint or a starter looks right."""


def is_joint(draft: Draft, node: str) -> bool:
    return len({draft.tracks[arm].circuit for arm in draft.arms[node]}) > 1


def set_circuit(draft: Draft, tracks: Iterable[str], circuit: str) -> None:
    for name in tracks:
        draft.tracks[name] = changed(draft.tracks[name], circuit=circuit)


def tracks_of(draft: Draft, circuit: str) -> list[str]:
    return [name for name, track in draft.tracks.items() if track.circuit == circuit]


def cut_at(draft: Draft, node: str) -> None:
    """Where a loop still joins the two sides, the joint takes effect once the loop has one too."""
    if len(draft.arms[node]) == 2 and not is_joint(draft, node):
        regroup(draft, draft.tracks[draft.arms[node][0]].circuit, {node})
        if not is_joint(draft, node):
            plain = {other for other, arms in draft.arms.items() if len(arms) == 2}
            regroup(draft, draft.tracks[draft.arms[node][0]].circuit, plain)


def regroup(draft: Draft, circuit: str, cuts: Iterable[str] = ()) -> None:
    """Give a circuit of its own to each part that these nodes, main signals or gaps set apart from the chief one."""
    signalled = (signal.node for signal in draft.signals.values() if signal.kind in MAIN_KINDS)
    joints = {*cuts, *signalled} - set(draft.junctions)
    left, parts = dict.fromkeys(tracks_of(draft, circuit)), []
    while left:
        part = [left.popitem()[0]]
        for name in part:
            for node in (draft.tracks[name].start, draft.tracks[name].to):
                reached = [arm for arm in draft.arms[node] if arm in left and node not in joints]
                part += reached
                for arm in reached:
                    del left[arm]
        parts.append(part)
    for part in sorted(parts, key=lambda part: _standing(draft, part))[:-1]:
        set_circuit(draft, part, draft.new_circuit())


def join_at(draft: Draft, node: str) -> None:
    """Make one circuit of the two at a joint. A name that the author knows it by is kept."""
    circuits = {draft.tracks[arm].circuit for arm in draft.arms[node]}
    *others, kept = sorted(
        circuits, key=lambda c: (Ref("circuits", c) not in draft.unnamed, _standing(draft, tracks_of(draft, c)), c)
    )
    for circuit in others:
        set_circuit(draft, tracks_of(draft, circuit), kept)


def share_at(draft: Draft, node: str) -> None:
    """Put the tracks of a new junction on one circuit, without joining circuits that were apart."""
    sizes = Counter(track.circuit for track in draft.tracks.values())
    tracks = {arm: draft.tracks[arm] for arm in draft.arms[node]}
    fresh = {arm for arm, t in tracks.items() if sizes[t.circuit] == 1 and Ref("circuits", t.circuit) in draft.unnamed}
    votes = Counter(track.circuit for arm, track in tracks.items() if arm not in fresh)
    ref = draft.junctions[node]
    if ref.table == "diamonds":
        roads = draft.diamonds[ref.name].a, draft.diamonds[ref.name].b
        votes = Counter(tracks[one].circuit for one, other in roads if tracks[one].circuit == tracks[other].circuit)
    berths = {track.circuit for track in tracks.values() if track.receiving}
    own = max(votes, key=lambda c: (votes[c], c not in berths)) if votes else draft.new_circuit()
    # A saved circuit does not spread onto another's track.
    saved = {track.circuit for track in tracks.values() if not track.receiving} & draft.spent
    between_saved = votes[own] < 2 and len(saved) > 1
    if (own in berths and votes[own] < 2) or between_saved:
        own = draft.new_circuit()
    for arm, track in tracks.items():
        if track.circuit != own and not track.receiving:
            joint = None if arm in fresh else split_midway(draft, arm)
            set_circuit(draft, set(draft.arms[node]) & set(draft.arms[joint]) if joint else [arm], own)
            if joint and between_saved:
                draft.incidental.discard(joint)


def add_joints(draft: Draft, node: str, arms: Iterable[str]) -> None:
    """Part a junction's circuit from a siding or line that leaves it, and from the far end of a crossover."""
    for arm in arms:
        far, line = draft.far_node(arm, node), draft.line(arm, node)
        if draft.tracks[arm].receiving:
            continue
        if far in draft.ends and length_of(line) > clear_distance(draft, node, arm) + 1:
            cut_at(draft, split(draft, arm, place_along(line, clear_distance(draft, node, arm))))
        elif len(line) == 2 and line[0][1] != line[1][1] and all(_turns_off(draft, end, arm) for end in (node, far)):
            cut_at(draft, split_midway(draft, arm))


def part_ways(draft: Draft, circuits: Container[str] | None = None) -> None:
    """Put a joint wherever two movements could be on one circuit, each on track of its own.

    That is between two junctions that are joined leg to leg, as the ends of a crossover are.
    """
    cuts: dict[str, set[str]] = defaultdict(set)
    for link in list(_links(draft)):
        circuit = draft.tracks[link[0][0]].circuit
        if circuits is None or circuit in circuits:
            joint = split_midway(draft, link[0][0]) if len(link) == 1 else link[(len(link) - 1) // 2][1]
            cuts[circuit].add(joint)
    for circuit, joints in cuts.items():
        regroup(draft, circuit, joints)


def _links(draft: Draft) -> Iterator[list[tuple[str, str]]]:
    """The runs on one circuit from leg to leg, but for those with no room for a joint outside both traverse limite."""
    for node, ref in draft.junctions.items():
        for arm in (arm for arm in draft.arms[node] if _is_leg(draft, node, arm)):
            run = list(draft.onward(node, arm))
            (last, far), tracks = run[-1], [draft.tracks[name] for name, _ in run]
            if far <= node or not _is_leg(draft, far, last) or len({track.circuit for track in tracks}) > 1:
                continue
            needed_m = 2 * max(draft.entry(end).clearance_m for end in (ref, draft.junctions[far]))
            roomy = any(name in draft.estimated for name, _ in run) or sum(t.length_m for t in tracks) >= needed_m
            if roomy and not any(track.receiving for track in tracks):
                yield run


def _is_leg(draft: Draft, node: str, track: str) -> bool:
    ref = draft.junctions.get(node)
    return ref is not None and (ref.table == "diamonds" or draft.points[ref.name].toe != track)


def clear_distance(draft: Draft, node: str, track: str) -> float:
    """How far from a junction, as drawn, its track has come out level and clear of the others."""
    passed = 0.0
    for following, far in draft.onward(node, track):
        for frame, length in pieces(draft.line(following, draft.far_node(following, far))):
            if frame.level:
                return max(passed + 1, CLEAR_OF_POINTS)
            passed += length
    return CLEAR_OF_POINTS


def _turns_off(draft: Draft, node: str, track: str) -> bool:
    ref = draft.junctions.get(node)
    return ref is not None and (ref.table == "diamonds" or draft.points[ref.name].reverse == track)


def _standing(draft: Draft, tracks: list[str]) -> tuple[float, ...]:
    """Which part of a circuit is best known by its name: by what has been saved, before what is new."""
    entries = [draft.tracks[name] for name in tracks]
    junctions = [draft.junctions[node] for t in entries for node in (t.start, t.to) if node in draft.junctions]
    return (
        any(track.receiving for track in entries),
        sum(ref not in draft.unnamed for ref in junctions),
        0 if entries[0].circuit in draft.spent else len(junctions),
        sum(length_of(draft.line(name)) for name in tracks),
    )
