"""The signals that nearly every station has, placed in one step (practice)."""

from signalbox.authoring.refusal import Refused
from signalbox.authoring.station.circuits import CLEAR_OF_POINTS
from signalbox.authoring.station.draft import Draft
from signalbox.authoring.station.placing import add_signal, arriving_side, is_taken, node_along, takes_arrivals
from signalbox.i18n import text
from signalbox.layout.geometry.shapes import length_of
from signalbox.layout.model.track import MAIN_KINDS, Side, SignalKind, Traffic

DISTANT_BEFORE_HOME = 5
"""On the grid."""


def add_usual_signals(draft: Draft) -> None:
    """A starter where a receiving track leads to a line; a home and its distant on each line that trains arrive by."""
    before = len(draft.signals)
    for node, arms in list(draft.arms.items()):
        berths = [arm for arm in arms if draft.tracks[arm].receiving]
        into = draft.other_arm(node, berths[0]) if len(berths) == 1 else None
        if into and not is_taken(draft, SignalKind.STARTER, node, into) and _leads_on(draft, node, into):
            add_signal(draft, SignalKind.STARTER, node, into, _starter_side(draft, node, into))
    for node, end in list(draft.ends.items()):
        if end.kind == "line" and takes_arrivals(draft, node):
            _protect(draft, node)
    if len(draft.signals) == before:
        raise Refused(text("There are none to add. Mark the line ends and the platforms first."))
    draft.selection = []


def _leads_on(draft: Draft, node: str, track: str) -> bool:
    """Whether a train that set off this way could reach a line that it may leave by."""
    seen, pending = {(node, track)}, [(node, track)]
    while pending:
        node, track = pending.pop()
        far = draft.far_node(track, node)
        if (end := draft.ends.get(far)) and end.kind == "line" and end.traffic is not Traffic.IN:
            return True
        onward = {(far, arm) for arm in _ways_on(draft, far, track)} - seen
        seen |= onward
        pending += onward
    return False


def _starter_side(draft: Draft, node: str, track: str) -> Side:
    """On the right if it leads straight on to the right-hand track of a reversible line."""
    for _ in draft.tracks:
        node = draft.far_node(track, node)
        ref = draft.junctions.get(node)
        if end := draft.ends.get(node):
            right = end.kind == "line" and end.traffic is not Traffic.IN and arriving_side(draft, node) is Side.LEFT
            return Side.RIGHT if right else Side.LEFT
        if ref and ref.table == "points" and draft.points[ref.name].reverse == track:
            break
        if ref and ref.table == "diamonds":
            road = next(road for road in (draft.diamonds[ref.name].a, draft.diamonds[ref.name].b) if track in road)
            track = road[road[0] == track]
        elif ways := _ways_on(draft, node, track):
            track = ways[0]
    return Side.LEFT


def _ways_on(draft: Draft, node: str, track: str) -> list[str]:
    ref = draft.junctions.get(node)
    if ref is None:
        return [arm for arm in draft.arms[node] if arm != track]
    if ref.table == "points":
        points = draft.points[ref.name]
        return [points.normal, points.reverse] if track == points.toe else [points.toe]
    diamond = draft.diamonds[ref.name]
    road = diamond.a if track in diamond.a else diamond.b
    far_side = road[0] == track
    return [diamond.a[far_side], diamond.b[far_side]] if diamond.slip else [road[far_side]]


def _protect(draft: Draft, end: str) -> None:
    drawn = 0.0
    for track, node in draft.onward(end, draft.arms[end][0]):
        if draft.tracks[track].receiving:
            break
        drawn += length_of(draft.line(track))
        if any(
            s.kind in MAIN_KINDS and s.into != track for s in map(draft.signals.__getitem__, draft.signals_at(node))
        ):
            return
    else:
        if node not in draft.junctions:
            return
    home_at = max(drawn - CLEAR_OF_POINTS, drawn * 2 / 3)
    for kind, at in ((SignalKind.HOME, home_at), (SignalKind.DISTANT, max(home_at - DISTANT_BEFORE_HOME, home_at / 3))):
        node = node_along(draft, end, draft.arms[end][0], round(at) if drawn >= 6 else at)
        before = next((track for track, far in draft.onward(end, draft.arms[end][0]) if far == node), None)
        into = draft.other_arm(node, before) if before else None
        if into and not is_taken(draft, kind, node, into):
            add_signal(draft, kind, node, into, arriving_side(draft, end) or Side.LEFT)
