"""From the layout's grid to the board.

A plan is not to scale, and a screen is narrow. So level track is given the length that its signals and names need,
and the drawing keeps the order of everything from left to right, the spacing of its rows and its straight slopes.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import accumulate, pairwise
from statistics import median_low

from signalbox.layout.geometry.lettering import Lettering, label_size
from signalbox.layout.geometry.masts import Mast
from signalbox.layout.geometry.shapes import length_of
from signalbox.layout.model.plan import Plan
from signalbox.layout.model.track import Edge, Point, Position, Side, SignalId, TrackId

WANTED_WIDTH = 820
PITCH = 66
"""Between parallel tracks: room for a signal beside each, and a name between."""
LEAST_RUN = 40
"""How far along a slope of 45 degrees goes in crossing one pitch, once it has been steepened to save width."""
LEAST_TRACK, LEAST_BLADE_LEG, LEAST_GAP, LEAST_RECEIVING = 22, 14, 2, 120
MOST_FLATTENING = 1.6
# However odd the coordinates, the work of drawing stays bounded.
LARGEST_SPAN = 30_000

Lines = dict[TrackId, tuple[Point, ...]]


@dataclass(frozen=True, slots=True)
class Drawing:
    """The centre lines of the tracks, in board units."""

    lines: Lines
    plan: Plan
    pitch: float

    def line(self, edge: Edge) -> tuple[Point, ...]:
        line = self.lines[edge.track]
        return line if edge.start == self.plan.tracks[edge.track].start else line[::-1]


def scale_plan(plan: Plan, masts: dict[SignalId, Mast], extra: Mapping[TrackId, float], growth: float) -> Drawing:
    """`extra` lengthens some level tracks, and a growth above 1 spreads out the whole plan."""
    lines = {
        track.id: tuple(
            (round(x, 4), round(y, 4)) for x, y in (plan.nodes[track.start], *track.via, plan.nodes[track.end])
        )
        for track in plan.tracks.values()
    }
    xs = sorted({x for line in lines.values() for x, _ in line})
    ys = [y for line in lines.values() for _, y in line]
    top, pitch = min(ys), _pitch(lines)
    scale = min(PITCH / pitch, LARGEST_SPAN / max(xs[-1] - xs[0], max(ys) - top, pitch))
    columns = _Columns(lines, xs, _needs(plan, masts, lines), extra)
    widths = columns.widths(scale)
    if sum(widths) > WANTED_WIDTH:
        legs = (length_of(lines[points.leg(position)]) for points in plan.points.values() for position in Position)
        for_blades = LEAST_BLADE_LEG / min(filter(None, legs), default=pitch)
        widths = columns.widths(min(max(scale * LEAST_RUN / PITCH, for_blades), scale))
    board_x = dict(zip(xs, accumulate(columns.filled_out(widths), initial=0), strict=True))
    placed = {
        track: tuple((board_x[x] * growth, (y - top) * scale * growth) for x, y in line)
        for track, line in lines.items()
    }
    return Drawing(placed, plan, PITCH * growth)


def _pitch(lines: Lines) -> float:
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


def _needs(plan: Plan, masts: dict[SignalId, Mast], lines: Lines) -> dict[TrackId, float]:
    """The length that each track needs for what stands along its two sides."""
    sides = {track: [0.0, 0.0] for track in lines}

    def add(edge: Edge, side: Side, length: float) -> None:
        forward = edge.start == plan.tracks[edge.track].start
        sides[edge.track][forward == (side is Side.LEFT)] += length

    taken = set()
    for signal in sorted(plan.signals.values(), key=lambda signal: not signal.main):
        mast = masts[signal.id]
        length = max(mast.length + mast.behind, label_size(signal.id, Lettering.SIGNAL)[0]) + 6
        # The first signal at a joint stands before it, and a second one after it where there is track for that.
        before = [edge for edge, _ in plan.behind(signal.edge)][:1]
        second = (signal.edge, signal.side) in taken and not any(map(plan.receiving, before))
        add(signal.edge if second or not before else before[0], signal.side, length)
        taken.add((signal.edge, signal.side))
    for crossed in (track for crossing in plan.crossings.values() for track in crossing.tracks):
        sides[crossed] = [length + 30 for length in sides[crossed]]
    for derailer in plan.derailers.values():
        for edge in plan.leaving[derailer.node]:
            sides[edge.track] = [length + 12 for length in sides[edge.track]]
    for circuit, tracks in plan.circuits.items():
        longest = max(tracks, key=lambda track: (_is_level(lines[track]), length_of(lines[track])))
        sides[longest].sort()
        # A long name on a short circuit is left to the tooltip, rather than stretch the whole plan.
        sides[longest][0] += min(label_size(circuit, Lettering.CIRCUIT)[0], 30) + 8
    needs = {track: max(*lengths, LEAST_TRACK) for track, lengths in sides.items()}
    for track in plan.tracks.values():
        if track.receiving:
            needs[track.id] = max(
                needs[track.id] + label_size(track.receiving, Lettering.TRACK)[0] + 30, LEAST_RECEIVING
            )
    return needs


def _is_level(line: tuple[Point, ...]) -> bool:
    return any(a[1] == b[1] and a != b for a, b in pairwise(line))


class _Columns:
    """The gaps between the grid's columns. Those that a slope crosses keep their proportions, so it stays straight."""

    def __init__(
        self, lines: Lines, xs: list[float], needs: dict[TrackId, float], extra: Mapping[TrackId, float]
    ) -> None:
        self._grid = [right - left for left, right in pairwise(xs)]
        column = {x: index for index, x in enumerate(xs)}
        self._sloping: set[int] = set()
        self._spans: list[tuple[range, float, float]] = []
        self._inside_slopes: set[int] = set()
        slope_starts, slope_ends = set(), set()
        for track, line in lines.items():
            level = []
            for (x1, y1), (x2, y2) in pairwise(line):
                gaps = range(column[min(x1, x2)], column[max(x1, x2)])
                if y1 == y2:
                    level.append((abs(x2 - x1), gaps))
                else:
                    self._sloping.update(gaps)
                    self._inside_slopes.update(gaps[1:])
                    if gaps:
                        slope_starts.add(min((x1, y1), (x2, y2)))
                        slope_ends.add(max((x1, y1), (x2, y2)))
            if level:
                self._spans.append((max(level, key=lambda run: run[0])[1], needs[track], extra.get(track, 0)))
        # A slope of several tracks is one slope too, but two that only start in the same column are not.
        self._inside_slopes.update(column[x] for x, _ in slope_starts & slope_ends)
        self._spans.sort(key=lambda span: len(span[0]))

    def widths(self, slope_scale: float) -> list[float]:
        widths = [grid * slope_scale if gap in self._sloping else LEAST_GAP for gap, grid in enumerate(self._grid)]
        for gaps, need, _ in self._spans:
            self._widen(widths, gaps, need)
        for gaps, _, extra in self._spans:
            if extra and gaps and self._sloping.issuperset(gaps):
                self._flatten(widths, gaps, extra)
            elif extra:
                self._widen(widths, gaps, extra + sum(widths[gap] for gap in gaps))
        return widths

    def filled_out(self, widths: list[float]) -> list[float]:
        self._widen(widths, range(len(widths)), WANTED_WIDTH)
        return widths

    def _flatten(self, widths: list[float], gaps: range, extra: float) -> None:
        """Lengthen a track that lies wholly over or under slopes, by making all of each slope less steep."""
        factor = min(1 + extra / sum(widths[gap] for gap in gaps), MOST_FLATTENING)
        first, end = gaps.start, gaps.stop
        while first in self._inside_slopes:
            first -= 1
        while end in self._inside_slopes:
            end += 1
        widths[first:end] = [width * factor for width in widths[first:end]]

    def _widen(self, widths: list[float], gaps: range, need: float) -> None:
        lacking = need - sum(widths[gap] for gap in gaps)
        level = [gap for gap in gaps if gap not in self._sloping] if lacking > 0 else []
        total = sum(self._grid[gap] for gap in level)
        for gap in level:
            widths[gap] += lacking * self._grid[gap] / total
