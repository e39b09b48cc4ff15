"""The train graph at the desk, drawn as the trains run."""

from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from signalbox.gui.charts.trains import GRAPH_KEY, TrainGraph
from signalbox.gui.desk.attempt.shift import Shift
from signalbox.gui.kit.widgets import Label, column
from signalbox.training.review.replay import runs_so_far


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
