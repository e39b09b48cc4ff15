"""A trainee's progress: scores, reaction times, the mastery of each rule, and every attempt."""

from collections.abc import Sequence
from functools import partial
from typing import overload

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QHeaderView, QMenu, QWidget

from signalbox.gui.kit.dialogs import save_slowly
from signalbox.gui.kit.tables import Rows, RowTable
from signalbox.gui.kit.theme import Tone, icon
from signalbox.gui.kit.widgets import (
    STRETCH,
    Button,
    ElidedLabel,
    Label,
    add_entry,
    column,
    framed,
    menu_button,
    row,
    scrolling,
)
from signalbox.gui.review.wording import (
    ATTEMPT_HEADINGS,
    MASTERY_KEY,
    REACTIONS_KEY,
    SCORES_KEY,
    attempt_row,
    lessons_passed,
)
from signalbox.i18n import text
from signalbox.layout.documents import Row
from signalbox.records.exports import attempts_csv, attempts_xlsx
from signalbox.records.model import Entry
from signalbox.records.progress import Progress
from signalbox.training.lesson import Lesson
from signalbox.training.review.mastery import in_order_of_need


class _Worded(Sequence[Row]):
    """Of thousands of attempts, only those in view are put into words."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        self._entries = entries

    def __len__(self) -> int:
        return len(self._entries)

    @overload
    def __getitem__(self, index: int) -> Row: ...

    @overload
    def __getitem__(self, index: slice) -> Sequence[Row]: ...

    def __getitem__(self, index: int | slice) -> Row | Sequence[Row]:
        return _Worded(self._entries[index]) if isinstance(index, slice) else attempt_row(self._entries[index])


class ProgressScreen(QWidget):
    left = Signal()
    debrief_wanted = Signal(object)
    resume_wanted = Signal(object)
    """Each carries an Entry."""

    def __init__(self, name: str, entries: Sequence[Entry], course: Sequence[Lesson]) -> None:
        """The entries come oldest first."""
        super().__init__()
        from signalbox.gui.charts.history import MasteryChart, reactions_chart, scores_chart

        self._name, self._course, self._latest_first = name, course, entries[::-1]
        self.progress = progress = Progress(entries)
        self.back = Button(text("Back"), icon=icon("back", Tone.WHITE))
        self.save = menu_button(Button(text("Save…")), self._fill_save)
        self.scores, self.reactions = scores_chart(progress.entries), reactions_chart(progress.entries)
        self.mastery = MasteryChart(in_order_of_need(progress.rules.values()))
        self.table = RowTable(text("Attempts"), Rows(ATTEMPT_HEADINGS, _Worded(self._latest_first)))
        self.debrief, self.resume = Button(text("Open the debrief"), "primary"), Button(text("Resume"))
        self._arrange()
        self.back.clicked.connect(self.left)
        self.debrief.clicked.connect(lambda: self.debrief_wanted.emit(self.chosen))
        self.resume.clicked.connect(lambda: self.resume_wanted.emit(self.chosen))
        self.table.activated.connect(lambda: (self.resume if self.resume.isEnabled() else self.debrief).click())
        self.table.selectionModel().currentRowChanged.connect(self._offer)
        self.table.selectRow(0)
        self._offer()

    @property
    def chosen(self) -> Entry | None:
        index = self.table.currentIndex()
        return self._latest_first[index.row()] if index.isValid() else None

    def _arrange(self) -> None:
        title = ElidedLabel(text("Progress of {name}", name=self._name), "heading")
        passed = Label(lessons_passed(self.progress, self._course), wrap=False)
        bar = row(self.back, title, passed, self.save, margin=8, spacing=14)
        bar.setStretch(1, 1)
        header = self.table.horizontalHeader()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        header.resizeSection(len(ATTEMPT_HEADINGS) - 1, 170)
        caption = text("Attempts") if self._latest_first else text("No attempts yet")
        attempts = column(
            row(Label(caption, "strong", False), STRETCH, self.resume, self.debrief), self.table, margin=10
        )
        charts = row(spacing=12)
        charts.addWidget(_card(text("Scores"), self.scores, SCORES_KEY), 1)
        charts.addWidget(_card(text("Reaction times"), self.reactions, REACTIONS_KEY), 1)
        history = column(spacing=12)
        history.addLayout(charts, 4)
        history.addWidget(framed(attempts, "card"), 5)
        body = row(margin=12, spacing=12)
        body.addLayout(history, 3)
        body.addWidget(_card(text("Mastery of each rule"), scrolling(column(self.mastery, STRETCH)), MASTERY_KEY), 2)
        whole = column(framed(bar, "bar"), body, spacing=0)
        whole.setStretch(1, 1)
        self.setLayout(whole)

    def _offer(self) -> None:
        chosen = self.chosen
        # The debrief gives the answers away, so it waits until the attempt is finished or set aside.
        self.debrief.setEnabled(chosen is not None and not chosen.resumable)
        self.resume.setEnabled(chosen is not None and chosen.resumable)

    def _fill_save(self, menu: QMenu) -> None:
        from signalbox.gui.review.reports import progress_pdf

        entries = self.progress.entries
        for words, suffix, content in (
            (text("Save a report as PDF…"), "pdf", partial(progress_pdf, self._name, self.progress, self._course)),
            (text("Save the results for Excel…"), "xlsx", partial(attempts_xlsx, entries)),
            (text("Save the results as CSV…"), "csv", partial(attempts_csv, entries)),
        ):
            add_entry(menu, words, partial(save_slowly, self, f"signalbox {self._name}", suffix, content))


def _card(title: object, content: QWidget, key: object) -> QFrame:
    box = column(Label(title, "strong"), content, Label(key, "muted"), margin=10, spacing=4)
    box.setStretch(1, 1)
    return framed(box, "card")
