"""The train graph, and a train's speed against its limit."""

from collections.abc import Mapping, Sequence
from typing import Any

import pyqtgraph as pg  # type: ignore[import-untyped]
from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetrics

from signalbox.gui.charts.chart import SERIES, Axis, Ticks, TimeChart, band, pen, spaced, wash
from signalbox.gui.kit.theme import Tone
from signalbox.i18n import text, tr
from signalbox.railway.clock import Clock
from signalbox.railway.trains.lookout import ON_SIGHT_KMH
from signalbox.training.review.chainage import Chainage
from signalbox.training.review.planned import Point
from signalbox.training.review.runs import TrainJourney, on_sight_stretches_ms

GRAPH_KEY = text("Dashed: planned. Solid: as the train ran.")
LONGEST_NAME_PX = 96
LINE_PX = 14


class TrainGraph(TimeChart):
    """Distance runs down, as the quadro does from left to right."""

    def __init__(self, clock: Clock, chainage: Chainage, planned: Mapping[str, Sequence[Point]]) -> None:
        super().__init__(text("Train graph"), clock, left=Axis("left", self._place_ticks))
        self._colours: dict[str, str] = {}
        self.planned: dict[str, Any] = {}
        self.actual: list[Any] = []
        self._complete: set[int] = set()
        self.plot.invertY()
        self.plot.setYRange(min(chainage.of_node.values()), max(chainage.of_node.values()), padding=0.04)
        if station := chainage.station_m():
            self.plot.addItem(band(*station, wash(Tone.FAINT, 50), "horizontal"))
        metrics = QFontMetrics(self.small)
        self._places = [
            (at_m, metrics.elidedText(name, Qt.TextElideMode.ElideRight, LONGEST_NAME_PX))
            for at_m, name in chainage.landmarks()
        ]
        self.plot.getAxis("left").setWidth(max((metrics.horizontalAdvance(n) for _, n in self._places), default=0) + 12)
        for at_m, _ in self._places:
            self.plot.addItem(pg.InfiniteLine(at_m, angle=0, pen=pen(Tone.RULE)))
        for train, path in planned.items():
            xs, ys = [point.time_ms / 1000 for point in path], [point.at_m for point in path]
            self._name_train(train, xs[0], ys[0])
            self.planned[train] = self.draw(xs, ys, pen(self._colours[train], 1, Qt.PenStyle.DashLine))

    def present(self, journeys: Sequence[TrainJourney], until_ms: int) -> None:
        for index, (train, samples, left) in enumerate(journeys):
            if index not in self._complete:
                xs, ys = [sample.time_ms / 1000 for sample in samples], [sample.at_m for sample in samples]
                if index == len(self.actual):
                    if train not in self.planned:
                        self._name_train(train, xs[0], ys[0])
                    self.actual.append(self.draw([], [], pen(self._colours[train], 2)))
                self.actual[index].setData(xs, ys)
                if left:
                    self._complete.add(index)
        self.span(0, until_ms / 1000)

    def _name_train(self, train: str, time_s: float, at_m: float) -> None:
        colour = self._colours.setdefault(train, SERIES[len(self._colours) % len(SERIES)])
        low_m, high_m = self.plot.viewRange()[1]
        label = pg.TextItem(train, colour, anchor=(-0.2, 0.25 if at_m < (low_m + high_m) / 2 else 0.75))
        label.setFont(self.small)
        label.setPos(time_s, at_m)
        self.plot.addItem(label)

    def _place_ticks(self, low: float, high: float, size_px: float) -> Ticks:
        return spaced(self._places, (high - low) * LINE_PX / size_px)


class SpeedChart(TimeChart):
    def __init__(self, clock: Clock) -> None:
        super().__init__(text("Speed"), clock, left=Axis("left", self._speed_ticks))
        self.stretches: list[Any] = []
        self.plot.showGrid(x=True, y=True, alpha=0.2)
        self.plot.getAxis("left").setWidth(34)

    def present(self, journey: TrainJourney) -> None:
        samples = journey.samples
        times_s = [sample.time_ms / 1000 for sample in samples]
        self.plot.clear()
        self.stretches = []
        top_kmh = max(max(sample.limit_kmh, sample.kmh) for sample in samples)
        for from_ms, to_ms in on_sight_stretches_ms(samples):
            self.stretches.append(band(from_ms / 1000, to_ms / 1000, wash(Tone.AMBER, 90), "vertical"))
            label = pg.TextItem(tr("marcia a vista, {kmh} km/h", kmh=ON_SIGHT_KMH), Tone.INK.value, anchor=(0, 1))
            label.setFont(self.small)
            label.setPos(from_ms / 1000, ON_SIGHT_KMH)
            self.plot.addItem(self.stretches[-1])
            self.plot.addItem(label)
        self.limit = self.draw(times_s, [s.limit_kmh for s in samples], pen(Tone.BAD, 1.5, Qt.PenStyle.DashLine))
        self.speed = self.draw(times_s, [s.kmh for s in samples], pen(Tone.ACCENT, 2))
        self.plot.setYRange(0, top_kmh, padding=0.06)
        # A train that ends its run here may stand for the rest of the lesson.
        moved_s = max(
            (time_s for time_s, sample in zip(times_s, samples, strict=True) if sample.kmh), default=times_s[-1]
        )
        self._zoomed = False
        self.span(times_s[0], min(moved_s + 60, times_s[-1]))

    def _speed_ticks(self, low: float, high: float, size_px: float) -> Ticks:
        return spaced(((kmh, str(kmh)) for kmh in range(0, int(high) + 1, 30)), (high - low) * LINE_PX / size_px)
