"""Scores and reaction times from one attempt to the next, and the mastery of each rule."""

from collections.abc import Sequence
from datetime import datetime
from itertools import accumulate

import pyqtgraph as pg  # type: ignore[import-untyped]
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFontMetrics, QResizeEvent

from signalbox.gui.charts.chart import TICK_ROOM_PX, Axis, Chart, Ticks, pen, spaced
from signalbox.gui.kit.theme import Tone
from signalbox.i18n import text
from signalbox.records.model import Entry
from signalbox.rules.findings import FULL_MARKS
from signalbox.training.review.mastery import MASTERED, Mastery

MOST_DOTS = 400
TREND_POINTS = 60
RULE_PX, LEVEL_PX = 22, 32
LEARNING = "#d99a1c"


class HistoryChart(Chart):
    """The attempts stand side by side in order, under their dates."""

    def __init__(self, name: object, entries: Sequence[Entry]) -> None:
        super().__init__(name, bottom=Axis("bottom", self._date_ticks))
        self._entries = entries
        self.plot.showGrid(y=True, alpha=0.2)
        self.plot.getAxis("left").setWidth(30)
        self.plot.setXRange(-0.5, max(len(entries), 1) - 0.5, padding=0.02)

    def dots(self, values: dict[int, float], colour: str, symbol: str = "o") -> None:
        size = 8 if len(self._entries) <= MOST_DOTS else 2
        # Of thousands, those that would fall on one spot are drawn once.
        stride = len(self._entries) // MOST_DOTS + 1
        spots = {(place // stride, round(value)): (place, value) for place, value in values.items()}.values()
        xs, ys = [place for place, _ in spots], [value for _, value in spots]
        self.plot.addItem(pg.ScatterPlotItem(xs, ys, size=size, symbol=symbol, pen=None, brush=QColor(colour)))

    def trend(self, values: dict[int, float]) -> None:
        """The mean of the last few."""
        places, sums = list(values), [0, *accumulate(values.values())]
        stride = max(len(places) // TREND_POINTS, 1)
        ends = range(len(places), 0, -stride)
        means = [(sums[end] - sums[max(end - 5 * stride, 0)]) / min(end, 5 * stride) for end in ends]
        self.draw([places[end - 1] for end in ends], means, pen(Tone.INK, 1.5))

    def _date_ticks(self, low: float, high: float, size_px: float) -> Ticks:
        step = int((high - low) * TICK_ROOM_PX / size_px) + 1
        places = range(step // 2, len(self._entries), step)
        return [(at, f"{datetime.fromtimestamp(self._entries[at].started_s):%d/%m/%y}") for at in places]


def scores_chart(entries: Sequence[Entry]) -> Chart:
    """Of lessons and drills."""
    marked = [entry for entry in entries if entry.lesson]
    chart = HistoryChart(text("Scores"), marked)
    passed: dict[int, float] = {}
    failed: dict[int, float] = {}
    helped: dict[int, float] = {}
    for place, entry in enumerate(marked):
        counts = entry.circumstances.own_work and entry.telling
        (helped if not counts else passed if entry.passed else failed)[place] = entry.score
    for values, colour, symbol in ((helped, Tone.FAINT, "s"), (failed, Tone.BAD, "t"), (passed, Tone.GOOD, "o")):
        chart.dots(values, colour, symbol)
    chart.trend(dict(sorted((passed | failed).items())))
    chart.plot.setYRange(0, FULL_MARKS, padding=0.06)
    return chart


def reactions_chart(entries: Sequence[Entry]) -> Chart:
    timed = [entry for entry in entries if entry.reaction_ms is not None and entry.circumstances.own_work]
    chart = HistoryChart(text("Reaction times"), timed)
    seconds = {place: (entry.reaction_ms or 0) / 1000 for place, entry in enumerate(timed)}
    chart.dots(seconds, Tone.ACCENT)
    chart.trend(seconds)
    chart.plot.setYRange(0, max([10, *seconds.values()]), padding=0.06)
    return chart


class MasteryChart(Chart):
    """A bar for each rule. It is as tall as its rules need."""

    def __init__(self, rules: Sequence[Mastery]) -> None:
        self.rules = rules
        self._names_px = 200
        axes = {"left": Axis("left", self._rule_ticks), "top": Axis("top", self._level_ticks)}
        super().__init__(text("Mastery of each rule"), **axes)
        places = list(range(len(rules)))
        colours = [QColor(Tone.GOOD if r.mastered else Tone.BAD if r.urgency else LEARNING) for r in rules]
        # A rule that has only ever been missed still shows its colour.
        widths = [max(known.level, 0.02) if known.kept or known.missed else 0 for known in rules]
        if rules:
            ground, none = QColor(Tone.GROUND), pg.mkPen(None)
            self.plot.addItem(pg.BarGraphItem(x0=0, width=1, y=places, height=0.6, brush=ground, pen=none))
            self.plot.addItem(pg.BarGraphItem(x0=0, width=widths, y=places, height=0.6, brushes=colours, pen=none))
        self.plot.addItem(pg.InfiniteLine(MASTERED, pen=pen(Tone.MUTED, 1, Qt.PenStyle.DotLine)))
        self.plot.hideAxis("bottom")
        self.plot.getAxis("left").setStyle(tickLength=0)
        self.plot.invertY()
        self.plot.setContentsMargins(4, 2, 20, 2)
        self.plot.setRange(xRange=(0, 1), yRange=(-0.5, max(len(rules), 1) - 0.5), padding=0)
        self.setFixedHeight(RULE_PX * len(rules) + 30)

    def resizeEvent(self, event: QResizeEvent) -> None:
        longest_px = max((QFontMetrics(self.small).horizontalAdvance(str(r.rule.title)) for r in self.rules), default=0)
        self._names_px = min(longest_px + 16, self.width() * 2 // 3)
        self.plot.getAxis("left").setWidth(self._names_px)

    def _rule_ticks(self, low: float, high: float, size_px: float) -> Ticks:
        metrics, room_px = QFontMetrics(self.small), self._names_px - 12
        names = (metrics.elidedText(str(r.rule.title), Qt.TextElideMode.ElideRight, room_px) for r in self.rules)
        return list(enumerate(names))

    def _level_ticks(self, low: float, high: float, size_px: float) -> Ticks:
        return spaced(((level, f"{level:.0%}") for level in (MASTERED, 0, 1)), (high - low) * LEVEL_PX / size_px)
