"""The debrief: the panel as it was at any instant, with the findings, the timeline and the comparisons round it."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QHideEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QMenu, QSplitter, QWidget

from signalbox.gui.desk.banco.desk import Banco
from signalbox.gui.desk.quadro.view import Quadro
from signalbox.gui.desk.quadro.zoom import zoom_buttons
from signalbox.gui.desk.saving import SAVE_SCRIPT, save_script
from signalbox.gui.kit.dialogs import save_as, save_slowly
from signalbox.gui.kit.on_first_show import OnFirstShow
from signalbox.gui.kit.theme import Tone, icon
from signalbox.gui.kit.widgets import (
    Button,
    ElidedLabel,
    Label,
    Notice,
    Tabs,
    add_entry,
    column,
    framed,
    menu_button,
    row,
)
from signalbox.gui.review.comparison_pages import FormsPage, StepsPage
from signalbox.gui.review.findings_page import FindingsPage
from signalbox.gui.review.playback import Playback
from signalbox.gui.review.recorded_attempt import RecordedAttempt
from signalbox.gui.review.replay_controls import ReplayControls
from signalbox.gui.review.timeline_page import TimelinePage
from signalbox.i18n import text
from signalbox.records.account import AccountSource
from signalbox.records.attempt_file import attempt_file
from signalbox.records.errors import RecordsError
from signalbox.records.exports import file_name
from signalbox.records.location import ATTEMPT_SUFFIX
from signalbox.records.model import FindingKey
from signalbox.training.review.timeline import Moment

if TYPE_CHECKING:
    from signalbox.gui.review.graph_pages import GraphPage, SpeedPage

SIDE_PX = 420


class DebriefScreen(QWidget):
    left = Signal()
    branch_wanted = Signal(object)
    """Carries the instant, in milliseconds."""

    def __init__(self, recorded: RecordedAttempt) -> None:
        super().__init__()
        self.recorded = recorded
        self.playback = playback = Playback(recorded.account.layout, recorded.account.trace, self)
        self.chosen: FindingKey | None = None
        """The finding whose instant is on the panel."""
        self.quadro, self.banco = Quadro(playback), Banco(playback, only_watched=True)
        self.transport = ReplayControls(playback)
        self.findings, self.timeline = FindingsPage(recorded), TimelinePage(recorded)
        self.graph, self.speeds = OnFirstShow(self._graph), OnFirstShow(self._speeds)
        self.forms, self.steps = OnFirstShow(self._forms), OnFirstShow(self._steps)
        self.side, self.below = Tabs(), Tabs()
        self.warning, self.notice = Notice(), Notice()
        if words := recorded.account.warning:
            self.warning.refuse(words)
        self.back = Button(text("Back"), icon=icon("back", Tone.WHITE))
        self.outcome = Label(role="heading", wrap=False)
        self.save = menu_button(Button(text("Save…")), self._fill_save)
        tip = text("Take the desk at this instant, as practice. It will not count as a pass.")
        self.branch = Button(text("Try again from here"), "primary", tip=tip)
        titles = column(
            ElidedLabel(recorded.entry.name, "strong"), ElidedLabel(recorded.who_and_when, "muted"), spacing=0
        )
        self.bar = row(self.back, titles, self.outcome, self.save, self.branch, margin=6, spacing=12)
        """Whoever opens the debrief may add buttons of her own."""
        self.branch.setEnabled(recorded.account.source is not AccountSource.NOTHING)
        self._arrange()
        self._connect()
        self.refresh()
        if recorded.keys:
            self.show_finding(0)

    def reread(self) -> None:
        """After something has been written on the attempt."""
        self.recorded.reread()
        self.refresh()

    def refresh(self) -> None:
        """Show the annotations and score as they are now."""
        self.outcome.say(self.recorded.outcome)
        self.findings.refresh()
        self.timeline.retranslate()
        self.transport.scrubber.moments = self.recorded.moments()
        self.playback.moved.emit()

    def show_finding(self, index: int) -> None:
        self._stop_at(self.recorded.keys[index].time_ms)
        self.chosen = self.recorded.keys[index]
        self.findings.mark(index)

    def hideEvent(self, event: QHideEvent) -> None:
        self.playback.pause()

    def _arrange(self) -> None:
        self.side.add(self.findings, text("Findings"))
        self.side.add(self.timeline, text("Timeline"))
        self.side.setMinimumWidth(SIDE_PX)
        for page, title in (
            (self.graph, text("Train graph")),
            (self.speeds, text("Speed")),
            (self.forms, text("Forms")),
            (self.steps, text("Steps")),
            (self.banco, "Banco"),
        ):
            self.below.add(page, title)
        controls = row(self.transport, *zoom_buttons(self.quadro), spacing=2)
        controls.setStretch(0, 1)
        above = column(self.quadro, controls, spacing=0)
        above.setStretch(0, 1)
        down, across = QSplitter(Qt.Orientation.Vertical), QSplitter()
        for splitter, parts in ((down, (framed(above), self.below)), (across, (down, self.side))):
            for part in parts:
                splitter.addWidget(part)
            splitter.setChildrenCollapsible(False)
            splitter.setHandleWidth(3)
        across.setStretchFactor(0, 1)
        across.setSizes([1000, SIDE_PX])
        down.setSizes([1100, 900])
        self.bar.setStretch(1, 1)
        whole = column(framed(self.bar, "bar"), self.warning, self.notice, across, spacing=0)
        whole.setStretch(3, 1)
        self.setLayout(whole)

    def _connect(self) -> None:
        self.playback.moved.connect(self._follow)
        self.findings.chosen.connect(self.show_finding)
        self.timeline.chosen.connect(self._show_moment)
        self.back.clicked.connect(self.left)
        self.branch.clicked.connect(lambda: self.branch_wanted.emit(self.playback.time_ms))
        QShortcut(QKeySequence("F5"), self).activated.connect(self.transport.play.click)

    def _follow(self) -> None:
        self.quadro.highlight(())
        self.quadro.refresh()
        self.banco.refresh()
        self.timeline.follow(self.playback.time_ms)
        if self.chosen and self.chosen.time_ms != self.playback.time_ms:
            self.chosen = None
            self.findings.mark(None)

    def _stop_at(self, time_ms: int) -> None:
        self.playback.seek(time_ms)
        self.playback.pause()

    def _show_moment(self, moment: Moment) -> None:
        if moment.finding is None:
            self._stop_at(moment.time_ms)
        else:
            self.show_finding(moment.finding)
        self.quadro.highlight([moment.item] if moment.item else [])

    def _graph(self) -> "GraphPage":
        from signalbox.gui.review.graph_pages import GraphPage

        return GraphPage(self.playback)

    def _speeds(self) -> "SpeedPage":
        from signalbox.gui.review.graph_pages import SpeedPage

        return SpeedPage(self.playback)

    def _forms(self) -> FormsPage:
        page = FormsPage(self.recorded, self.playback)
        page.sought.connect(self._stop_at)
        return page

    def _steps(self) -> StepsPage:
        page = StepsPage(self.recorded)
        page.sought.connect(self._stop_at)
        return page

    def _hand_in(self) -> None:
        try:
            content = attempt_file(self.recorded.store, self.recorded.row)
        except RecordsError as error:
            self.notice.refuse(error.cause)
        else:
            save_as(self, file_name(self.recorded.entry), ATTEMPT_SUFFIX, lambda: content)

    def _fill_save(self, menu: QMenu) -> None:
        from signalbox.gui.review.reports import attempt_pdf

        recorded, save = self.recorded, partial(save_slowly, self, file_name(self.recorded.entry))
        add_entry(menu, text("Save a report as PDF…"), partial(save, "pdf", partial(attempt_pdf, recorded)))
        add_entry(menu, text("Save the attempt, to hand to an instructor…"), self._hand_in)
        add_entry(menu, SAVE_SCRIPT, partial(save_script, self, recorded.stored.transcript))
