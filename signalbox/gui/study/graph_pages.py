"""The train graph and the speeds, each with its key: for the debrief, and live at the desk."""

from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from signalbox.gui.duty.shift import Shift
from signalbox.gui.study.charts.trains import SpeedChart, TrainGraph
from signalbox.gui.study.playback import Playback
from signalbox.gui.widgets import Choice, Label, Line, column, row
from signalbox.i18n import text
from signalbox.training.review.replay import runs_so_far

GRAPH_KEY = text("Dashed: planned. Solid: as the train ran.")
SPEED_KEY = text("In km/h. Solid: the train's speed. Dashed: its limit. Shaded: marcia a vista.")


class GraphPage(QWidget):
    def __init__(self, playback: Playback) -> None:
        super().__init__()
        self._playback, replay = playback, playback.replay
        self.graph = TrainGraph(replay.whole, replay.runs)
        self.graph.present(replay.end_ms)
        self.setLayout(column(self.graph, Line(GRAPH_KEY, "muted"), margin=4, spacing=0))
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
        key = row(self.train, Line(SPEED_KEY if replay.runs.runs else text("No train ran."), "muted"), spacing=10)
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


class LiveGraph(QWidget):
    def __init__(self, shift: Shift) -> None:
        super().__init__()
        self._shift = shift
        self._runs = runs_so_far(shift.attempt)
        self.graph = TrainGraph(shift.attempt, self._runs)
        box = column(self.graph, Label(GRAPH_KEY, "muted"), margin=6)
        box.setStretch(0, 1)
        self.setLayout(box)
        shift.railway.watchers.append(partial(self._runs.look, shift.railway))
        shift.ticked.connect(self._refresh)
        shift.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._present()

    def _refresh(self) -> None:
        if self.isVisible():
            self._present()

    def _present(self) -> None:
        self.graph.present(self._shift.attempt.now_ms, live=True)
        self.graph.show_time(self._shift.attempt.now_ms)
