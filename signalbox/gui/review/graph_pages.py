"""The train graph and the speeds, each with its key, as pages of the debrief."""

from PySide6.QtWidgets import QWidget

from signalbox.gui.charts.trains import GRAPH_KEY, SpeedChart, TrainGraph
from signalbox.gui.kit.widgets import Choice, ElidedLabel, column, row
from signalbox.gui.review.playback import Playback
from signalbox.i18n import text

SPEED_KEY = text("In km/h. Solid: the train's speed. Dashed: its limit. Shaded: marcia a vista.")


class GraphPage(QWidget):
    def __init__(self, playback: Playback) -> None:
        super().__init__()
        self._playback, replay = playback, playback.replay
        self.graph = TrainGraph(replay.whole, replay.runs)
        self.graph.present(replay.end_ms)
        self.setLayout(column(self.graph, ElidedLabel(GRAPH_KEY, "muted"), margin=4, spacing=0))
        self.graph.sought.connect(playback.seek)
        playback.moved.connect(self._show_time)
        self._show_time()

    def _show_time(self) -> None:
        self.graph.show_time(self._playback.time_ms)


class SpeedPage(QWidget):
    def __init__(self, playback: Playback) -> None:
        super().__init__()
        self._playback, replay = playback, playback.replay
        self.chart = SpeedChart(replay.whole.railway.clock)
        names = (text("Train {train}", train=run.train) for run in replay.runs.runs)
        self.train = Choice[int](text("Train"), enumerate(names))
        self.train.setMinimumWidth(130)
        key = row(
            self.train, ElidedLabel(SPEED_KEY if replay.runs.runs else text("No train ran."), "muted"), spacing=10
        )
        key.setStretch(1, 1)
        self.setLayout(column(self.chart, key, margin=4, spacing=0))
        self.chart.sought.connect(playback.seek)
        self.train.currentIndexChanged.connect(self._present)
        playback.moved.connect(self._show_time)
        self.train.choose(0)

    def _present(self) -> None:
        replay = self._playback.replay
        if self.train.value is not None:
            self.chart.present(replay.runs, replay.runs.runs[self.train.value], replay.end_ms)
            self._show_time()

    def _show_time(self) -> None:
        self.chart.show_time(self._playback.time_ms)
