"""What stands at a node follows from how many tracks meet there: a buffer, nothing, points or a diamond."""

from itertools import combinations

from signalbox.authoring.refusal import Refused
from signalbox.authoring.station.draft import Draft, Ref, arms_of, changed
from signalbox.authoring.station.sheet import alignment, heading, straightened
from signalbox.authoring.station.splicing import drop_node
from signalbox.i18n import text
from signalbox.layout.model.schema import DiamondEntry, EndEntry, PointsEntry

USUAL_CLEARANCE_M = 45
"""Practice."""
NEARLY_OPPOSITE = -0.7


def refit(draft: Draft, node: str) -> bool:
    """Returns whether it made points or a diamond."""
    arms = draft.arms.get(node, ())
    for name in draft.signals_at(node):
        if draft.signals[name].into not in arms:
            draft.remove(Ref("signals", name))
    if len(arms) != 2 and (derailer := draft.derailer_at(node)):
        draft.remove(Ref("derailers", derailer))
    if (ref := draft.junctions.get(node)) and set(arms_of(draft.entry(ref))) != set(arms):
        draft.remove(draft.junctions.pop(node))
        draft.incidental.add(node)
    if not arms:
        drop_node(draft, node)
    elif len(arms) == 1:
        draft.ends.setdefault(node, EndEntry(kind="buffer"))
    elif node in draft.ends:
        draft.remove(Ref("ends", node))
        draft.incidental.add(node)
    if node in draft.junctions or len(arms) not in (3, 4) or _shares_both_ends(draft, node):
        return False
    if len(arms) == 3:
        toe, normal, reverse = points_arms(draft, node)
        points = PointsEntry(toe=toe, normal=normal, reverse=reverse, clearance_m=USUAL_CLEARANCE_M)
        draft.junctions[node] = draft.add("points", points)
    else:
        a, b = _roads(draft, node)
        draft.junctions[node] = draft.add("diamonds", DiamondEntry(a=a, b=b, clearance_m=USUAL_CLEARANCE_M))
    return True


def points_arms(draft: Draft, node: str) -> tuple[str, str, str]:
    """The legs are the two tracks nearest each other, and the normal one is the straighter from the toe."""
    ways = {arm: heading(draft, node, arm) for arm in draft.arms[node]}
    legs = max(combinations(ways, 2), key=lambda pair: alignment(ways[pair[0]], ways[pair[1]]))
    (toe,) = set(ways) - set(legs)
    normal, reverse = sorted(legs, key=lambda leg: (alignment(ways[toe], ways[leg]), abs(ways[leg][1])))
    return toe, normal, reverse


def check_meeting(draft: Draft, node: str) -> None:
    """Refuse tracks that have just been brought together in a way that no points or diamond could join."""
    count = len(draft.arms[node])
    if count > 2 and (draft.signals_at(node) or draft.derailer_at(node)):
        raise Refused(text("A signal or derailer stands there. Join the track a square further on."))
    if count == 3:
        toe, normal, _ = (heading(draft, node, arm) for arm in points_arms(draft, node))
        if alignment(toe, normal) >= 0:
            raise Refused(text("No train could run between these tracks: they all leave on the same side."))
    if count > 4 or (count == 4 and any(_bend(draft, node, road) > NEARLY_OPPOSITE for road in _roads(draft, node))):
        raise Refused(text("Only points or a diamond can join tracks. Join this one a square further on."))
    if count > 2 and _shares_both_ends(draft, node):
        raise Refused(text("These tracks already join the same two nodes."))


def pair_crossover(draft: Draft, node: str) -> None:
    """New points whose reverse legs make one straight line are a comunicazione, and share a lever."""
    ref = draft.junctions[node]
    if ref.table != "points":
        return
    points = draft.points[ref.name]
    line, at, track = [draft.nodes[node]], node, points.reverse
    for _ in draft.tracks:
        line += draft.line(track, at)[1:]
        at = draft.far_node(track, at)
        far = draft.junctions.get(at)
        if far and far.table == "diamonds":
            road = next(road for road in (draft.diamonds[far.name].a, draft.diamonds[far.name].b) if track in road)
            track = road[road[0] == track]
        elif following := draft.other_arm(at, track):
            track = following
        else:
            break
    if not (far and far.table == "points" and far != ref and far in draft.unnamed):
        return
    other = draft.points[far.name]
    alike = points.lever is None and other.lever is None and points.operation == other.operation
    if alike and other.reverse == track and len(straightened(tuple(line))) == 2:
        draft.points[ref.name] = changed(points, lever=ref.name)
        draft.points[far.name] = changed(other, lever=ref.name)


def _shares_both_ends(draft: Draft, node: str) -> bool:
    return len({draft.far_node(arm, node) for arm in draft.arms[node]}) == 1


def _bend(draft: Draft, node: str, road: tuple[str, str]) -> float:
    return alignment(heading(draft, node, road[0]), heading(draft, node, road[1]))


def _roads(draft: Draft, node: str) -> tuple[tuple[str, str], tuple[str, str]]:
    """The more level road first, and the first tracks of both on the same side, as a slip needs."""
    first, *rest = draft.arms[node]
    pairings = [((first, rest[i]), (rest[i - 1], rest[i - 2])) for i in range(3)]
    roads = min(pairings, key=lambda pairing: sum(_bend(draft, node, road) for road in pairing))
    a, b = sorted(roads, key=lambda road: abs(heading(draft, node, road[0])[1]))
    a = a if heading(draft, node, a[0]) <= heading(draft, node, a[1]) else (a[1], a[0])
    return a, b if _bend(draft, node, (a[0], b[0])) >= 0 else (b[1], b[0])
