"""Level crossings that are entered apart, though they seem to be one road (practice)."""

import math
from collections import defaultdict
from itertools import product

from signalbox.layout.geometry.shapes import Frame, frame_along, length_of
from signalbox.layout.model.plan import Plan
from signalbox.layout.model.track import CrossingId, TrackId

# On the grid, where parallel tracks are three apart.
MOST_ALONG, MOST_ACROSS = 1.0, 4.5
# However many are heaped on one spot, the work stays bounded.
MOST_COMPARED = 8


def halves_of_one_road(plan: Plan) -> list[tuple[CrossingId, CrossingId]]:
    """The pairs that are drawn side by side on neighbouring tracks, or have the same kilometre."""
    pairs: list[tuple[CrossingId, CrossingId]] = []
    at_km: dict[str, CrossingId] = {}
    cells: dict[tuple[int, int], list[tuple[CrossingId, Frame]]] = defaultdict(list)
    for name, crossing in plan.crossings.items():
        if km := crossing.km.replace(" ", ""):
            pairs.append((at_km.setdefault(km, name), name))
        for site in crossing.sites:
            frame = _drawn_at(plan, *site)
            column, row = (math.floor(part / (MOST_ALONG + MOST_ACROSS)) for part in frame.origin)
            for dx, dy in product((-1, 0, 1), repeat=2):
                near = cells[column + dx, row + dy][-MOST_COMPARED:]
                pairs += [(other, name) for other, theirs in near if abreast(frame, theirs) or abreast(theirs, frame)]
            cells[column, row].append((name, frame))
    return [(one, other) for one, other in dict.fromkeys(pairs) if one != other]


def _drawn_at(plan: Plan, name: TrackId, at_m: float) -> Frame:
    track = plan.tracks[name]
    line = (plan.nodes[track.start], *track.via, plan.nodes[track.end])
    return frame_along(line, length_of(line) * at_m / track.length_m)


def abreast(one: Frame, other: Frame) -> bool:
    """Whether the second is on a neighbouring track, straight across from the first."""
    (x, y), (dx, dy) = (other.origin[0] - one.origin[0], other.origin[1] - one.origin[1]), one.heading
    along, across = abs(x * dx + y * dy), abs(y * dx - x * dy)
    return along <= MOST_ALONG and along < across <= MOST_ACROSS
