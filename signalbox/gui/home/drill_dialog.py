"""Asking for a drill. The demonstrator tries each draft, which takes a while, so that is done in the background."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QFormLayout, QProgressBar, QWidget

from signalbox.files.errors import InputError
from signalbox.gui.desk.mode_and_seed import SEED, SeedBlank
from signalbox.gui.kit import seeds
from signalbox.gui.kit.background import JobWatcher
from signalbox.gui.kit.widgets import STRETCH, Button, Choice, Label, Notice, column, row
from signalbox.i18n import text, tr
from signalbox.layout.loading import Layout
from signalbox.training.drafting import topics_for
from signalbox.training.drills import Drill, generate_drill
from signalbox.training.topics import Difficulty, Topic


def _drill_if_any(layout: Layout, seed: int, topic: Topic | None, difficulty: Difficulty) -> Drill | None:
    try:
        return generate_drill(layout, layout.id, seed, topic, difficulty)
    except InputError:
        return None


class DrillDialog(QDialog):
    made = Signal(object)
    """Carries the drill's Lesson."""

    def __init__(self, parent: QWidget, stations: Iterable[tuple[Layout, object]], chosen: Layout | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Drill"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.station = Choice[Layout](text("Station"), stations)
        self.topic = Choice[Topic | None](text("Topic"))
        self.difficulty = Choice[Difficulty](text("Difficulty"), ((level, level.label) for level in Difficulty))
        self.seed = SeedBlank(seeds.fresh())
        self.progress = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self.notice = Notice()
        self.make, self.cancel = Button(text("Make the drill"), "primary"), Button(text("Cancel"))
        self._working = Label(text("Drawing it up, and checking that it can be solved…"), "muted")
        self._making = JobWatcher(self)
        blanks = QFormLayout()
        for choice in (self.station, self.topic, self.difficulty):
            blanks.addRow(Label(choice.name, wrap=False), choice)
        blanks.addRow(Label(SEED, wrap=False), self.seed)
        about = Label(text("A fresh exercise each time, marked like a lesson."), "muted")
        foot = (self._working, self.progress, self.notice, STRETCH, row(STRETCH, self.cancel, self.make))
        self.setLayout(column(Label(text("Drill"), "heading"), about, blanks, *foot, margin=16, spacing=10))
        self.resize(480, 360)
        self.station.currentIndexChanged.connect(self._offer_topics)
        self.make.clicked.connect(self._make)
        self.cancel.clicked.connect(self.reject)
        self._making.done.connect(self._take)
        self.finished.connect(self._making.abandon)
        self.make.setDefault(True)
        self.difficulty.choose(Difficulty.MEDIUM)
        self.station.choose(chosen)
        self._show_work(False)

    def _offer_topics(self) -> None:
        topics = topics_for(self.station.value) if self.station.value else []
        self.topic.offer([(None, text("Any topic")), *((topic, topic.label) for topic in topics)])
        self.topic.choose(self.topic.value)
        self.notice.hide()

    def _make(self) -> None:
        layout, difficulty = self.station.value, self.difficulty.value
        seed = seeds.fresh() if self.seed.value is None else self.seed.value
        if layout and difficulty:
            self._making.start(partial(_drill_if_any, layout, seed, self.topic.value, difficulty))
            self.notice.hide()
            self._show_work(True)

    def _take(self, drill: Drill | None) -> None:
        self._show_work(False)
        if drill:
            self.accept()
            self.made.emit(drill.lesson)
        else:
            self.notice.refuse(text("No such drill could be made for this station. Try another topic, or seed."))

    def _show_work(self, working: bool) -> None:
        for control in (self.station, self.topic, self.difficulty, self.seed, self.make):
            control.setEnabled(not working)
        self._working.setVisible(working)
        self.progress.setVisible(working)
