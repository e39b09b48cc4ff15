"""The train graph and the speeds, each with its key, as pages of the debrief."""

from PySide6.QtWidgets import QWidget

from signalbox.gui.charts.trains import GRAPH_KEY, SpeedChart, TrainGraph
from signalbox.gui.kit.widgets import Choice, ElidedLabel, column, row
from signalbox.gui.review.playback import Playback
from signalbox.i18n import text
from signalbox.layout.loading import Layout
from signalbox.railway.clock import Clock
from signalbox.training.review.chainage import Chainage
from signalbox.training.review.trace import AttemptTrace

SPEED_KEY = text("In km/h. Solid: the train's speed. Dashed: its limit. Shaded: marcia a vista.")


def train_graph(layout: Layout, trace: AttemptTrace) -> TrainGraph:
    graph = TrainGraph(Clock(trace.start_s), Chainage(layout), trace.planned)
    graph.present(trace.movements, trace.end_ms)
    return graph


class GraphPage(QWidget):
    def __init__(self, playback: Playback) -> None:
        super().__init__()
        self._playback = playback
        self.graph = train_graph(playback.layout, playback.trace)
        self.setLayout(column(self.graph, ElidedLabel(GRAPH_KEY, "muted"), margin=4, spacing=0))
        self.graph.sought.connect(playback.seek)
        playback.moved.connect(self._show_time)
        self._show_time()

    def _show_time(self) -> None:
        self.graph.show_time(self._playback.time_ms)


class SpeedPage(QWidget):
    def __init__(self, playback: Playback) -> None:
        super().__init__()
        self._playback, journeys = playback, playback.trace.movements
        self.chart = SpeedChart(playback.clock)
        names = (text("Train {train}", train=journey.train) for journey in journeys)
        self.train = Choice[int](text("Train"), enumerate(names))
        self.train.setMinimumWidth(130)
        key = row(self.train, ElidedLabel(SPEED_KEY if journeys else text("No train ran."), "muted"), spacing=10)
        key.setStretch(1, 1)
        self.setLayout(column(self.chart, key, margin=4, spacing=0))
        self.chart.sought.connect(playback.seek)
        self.train.currentIndexChanged.connect(self._present)
        playback.moved.connect(self._show_time)
        self.train.choose(0)

    def _present(self) -> None:
        if self.train.value is not None:
            self.chart.present(self._playback.trace.movements[self.train.value])
            self._show_time()

    def _show_time(self) -> None:
        self.chart.show_time(self._playback.time_ms)
