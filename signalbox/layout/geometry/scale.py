"""From the layout's grid to the board: one scale both ways, with long plain stretches shortened."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import accumulate, pairwise
from statistics import median_low

from signalbox.layout.geometry.shapes import length_of
from signalbox.layout.model import Edge, Point, TrackId
from signalbox.layout.plan import Plan

WANTED_WIDTH = 950
# Between parallel tracks: the least leaves room for a signal beside each.
LEAST_PITCH, MOST_PITCH = 50, 72
LEAST_LEG = 16
SHORT_STRETCH, SHORT_RECEIVING_STRETCH, LONGEST_STRETCH = 40, 150, 600
MOST_SHORTENING = 0.25
# However odd the coordinates, the work of drawing stays bounded.
LARGEST_BOARD = 30_000


@dataclass(frozen=True, slots=True)
class Drawing:
    """The centre lines of the tracks, in board units."""

    lines: dict[TrackId, tuple[Point, ...]]
    plan: Plan
    pitch: float

    def line(self, edge: Edge) -> tuple[Point, ...]:
        line = self.lines[edge.track]
        return line if edge.start == self.plan.tracks[edge.track].start else line[::-1]


def scale_plan(plan: Plan, growth: float = 1) -> Drawing:
    """With a growth above 1 the tracks are spread out, and so leave more room for what stands beside them."""
    lines = {
        track.id: tuple(
            (round(x, 4), round(y, 4)) for x, y in (plan.nodes[track.start], *track.via, plan.nodes[track.end])
        )
        for track in plan.tracks.values()
    }
    xs = sorted({x for line in lines.values() for x, _ in line})
    ys = [y for line in lines.values() for _, y in line]
    pitch = _pitch(lines)
    scale = min(max(LEAST_PITCH / pitch, WANTED_WIDTH / (xs[-1] - xs[0] or pitch)), MOST_PITCH / pitch)
    legs = (length_of(lines[leg]) for points in plan.points.values() for leg in (points.normal, points.reverse))
    scale = max(scale, min(LEAST_LEG / min(filter(None, legs), default=pitch), 2 * scale))
    scale = min(scale, LARGEST_BOARD / max(xs[-1] - xs[0], max(ys) - min(ys), pitch))
    board_x = dict(zip(xs, accumulate(_widths(plan, lines, xs, scale), initial=0), strict=True))
    top = min(ys)
    return Drawing(
        {
            track: tuple((board_x[x] * growth, (y - top) * scale * growth) for x, y in line)
            for track, line in lines.items()
        },
        plan,
        pitch * scale * growth,
    )


def _pitch(lines: dict[TrackId, tuple[Point, ...]]) -> float:
    """The usual distance between parallel tracks, on the grid."""
    level_lengths: dict[float, float] = defaultdict(float)
    for line in lines.values():
        for (x1, y1), (x2, y2) in pairwise(line):
            if y1 == y2:
                level_lengths[y1] += abs(x2 - x1)
    longest = max(level_lengths.values(), default=0)
    levels = sorted(y for y, length in level_lengths.items() if length >= longest / 12)
    if len(levels) > 1:
        return median_low(below - above for above, below in pairwise(levels))
    return median_low([length for length in map(length_of, lines.values()) if length] or [1]) / 1.5


def _widths(plan: Plan, lines: dict[TrackId, tuple[Point, ...]], xs: list[float], scale: float) -> list[float]:
    """The board width of each gap between grid columns. Gaps that a slope crosses keep theirs, so it stays straight."""
    column = {x: index for index, x in enumerate(xs)}
    sloping: set[int] = set()
    receiving: set[int] = set()
    for track, line in lines.items():
        for (x1, y1), (x2, y2) in pairwise(line):
            gaps = range(column[min(x1, x2)], column[max(x1, x2)])
            if y1 != y2:
                sloping.update(gaps)
            elif plan.tracks[track].receiving:
                receiving.update(gaps)
    full, least = [], []
    for gap, (left, right) in enumerate(pairwise(xs)):
        width = (right - left) * scale
        short = SHORT_RECEIVING_STRETCH if gap in receiving else SHORT_STRETCH
        full.append(width if gap in sloping else min(width, LONGEST_STRETCH))
        least.append(width if gap in sloping else min(full[-1], short + (full[-1] - short) * MOST_SHORTENING))
    slack = sum(full) - sum(least)
    kept = min(max((WANTED_WIDTH - sum(least)) / slack, 0), 1) if slack else 1
    return [short + (long - short) * kept for short, long in zip(least, full, strict=True)]
