"""The train graph at the desk, drawn as the trains run."""

from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from signalbox.gui.charts.trains import GRAPH_KEY, TrainGraph
from signalbox.gui.desk.attempt.shift import Shift
from signalbox.gui.kit.widgets import Label, column
from signalbox.training.review.planned import planned_paths
from signalbox.training.review.replay import runs_so_far

AHEAD_MS = 1_200_000


class LiveGraph(QWidget):
    def __init__(self, shift: Shift) -> None:
        super().__init__()
        self._shift = shift
        self._runs = runs_so_far(shift.attempt)
        planned = planned_paths(shift.attempt, self._runs.chainage)
        self.graph = TrainGraph(shift.railway.clock, self._runs.chainage, planned)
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
        now_ms, end_ms = self._shift.attempt.now_ms, self._shift.attempt.end_ms
        # It leaves room for what is to come.
        self.graph.present(self._runs.journeys(now_ms), end_ms or (now_ms // AHEAD_MS + 2) * AHEAD_MS)
        self.graph.show_time(now_ms)
