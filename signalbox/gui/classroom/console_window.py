"""The instructor's console."""

from functools import cached_property, partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QDeadlineTimer, QElapsedTimer, QPoint, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QMenu, QStackedWidget, QWidget

from signalbox.classroom.pupil import Attention, Pupil
from signalbox.classroom.work import Work
from signalbox.files.errors import InputError
from signalbox.gui.classroom.asking import causes_of
from signalbox.gui.classroom.banner import Banner, Poster
from signalbox.gui.classroom.closeup import Closeup
from signalbox.gui.classroom.controls import Controls
from signalbox.gui.classroom.host import Host, finish_marking
from signalbox.gui.classroom.next_step import next_step
from signalbox.gui.classroom.rulings import RulingsDialog
from signalbox.gui.classroom.seat_menu import fill_seat_menu
from signalbox.gui.classroom.wall import Wall
from signalbox.gui.classroom.wording import CALLS, name_of
from signalbox.gui.help.guides import Guide
from signalbox.gui.help.menu import add_help, add_help_key
from signalbox.gui.kit.dialogs import confirm, tell
from signalbox.gui.kit.full_screen import add_full_screen_key, toggle_full_screen
from signalbox.gui.kit.preferences import Preferences
from signalbox.gui.kit.theme import Tone, icon, style_sheet
from signalbox.gui.kit.widgets import (
    STRETCH,
    Button,
    ElidedLabel,
    Label,
    Tick,
    add_entry,
    add_switch,
    column,
    framed,
    menu_button,
    retranslate_within,
    row,
    size_to_screen,
)
from signalbox.gui.review.recorded_attempt import RecordedAttempt
from signalbox.i18n import joined, text, tr

if TYPE_CHECKING:
    from signalbox.gui.classroom.results_page import ResultsPage
    from signalbox.gui.editors.workshop.editors import Editors

REFRESH_MS = 200
RESULTS_EVERY_MS = 3000
HANDING_IN_MS = 4000
FIRST_SIZE = QSize(1500, 900)


class ConsoleWindow(QWidget):
    closing = Signal()
    try_requested = Signal(object, object)
    """Carries a Lesson or a Layout, and the editor that it is in."""

    def __init__(self, host: Host, preferences: Preferences) -> None:
        super().__init__()
        self.host, self.console, self._preferences = host, host.console, preferences
        self.banner, self.poster, self.wall = Banner(host), Poster(host), Wall()
        self.controls = Controls(host, self.wall)
        self.closeup: Closeup | None = None
        self.results: ResultsPage | None = None
        self.pages, self.next_step = QStackedWidget(), ElidedLabel()
        self._guide = framed(row(self.next_step, margin=5), "guide")
        self.nothing = Label(text('This desk has no work. Press "Assign…" to give it some.'), "heading")
        self.to_poster, self.to_wall = Button(text("Joining")), Button(text("Desks"))
        self.to_results = Button(text("Results"))
        self.hide_names, self.calls = Tick(text("Hide names")), ElidedLabel(role="strong")
        self.notice, self.dismiss = (
            ElidedLabel(role="warning"),
            Button(role="flat", icon=icon("close"), tip=text("Close")),
        )
        self.more = menu_button(Button(role="tight", icon=icon("more", Tone.WHITE), tip=text("More")), self._fill_more)
        notices = row(self.notice, self.dismiss, margin=3)
        notices.setStretch(0, 1)
        self._notice_strip = framed(notices, "guide")
        self._view = self.to_wall if host.console.pupils or not host.networked else self.to_poster
        self._results_read = QElapsedTimer()
        self._closing: QDeadlineTimer | None = None
        self._timer = QTimer(self, interval=REFRESH_MS)
        self._arrange()
        self._connect()
        self.refresh()
        self._timer.start()

    @cached_property
    def editors(self) -> "Editors":
        from signalbox.gui.editors.workshop.editors import Editors

        editors = Editors(self)
        editors.try_requested.connect(self.try_requested)
        return editors

    def turn_to(self, view: Button) -> None:
        self._view, self.controls.enlarged = view, None
        self._results_read.invalidate()
        self.refresh()

    def enlarge(self, pupil: Pupil) -> None:
        self._view, self.controls.enlarged = self.to_wall, pupil
        self.refresh()

    def refresh(self) -> None:
        if self.host.stopped:
            return
        pupils, hidden = self.console.pupils, self.hide_names.isChecked()
        if self._closing and (self._closing.hasExpired() or not any(p.connected and p.owes_work for p in pupils)):
            self._dismiss()
            return
        if self.controls.enlarged not in pupils:
            self.controls.enlarged = None
        if self._view is self.to_wall and not self.host.networked and pupils:
            self.controls.enlarged = pupils[0]
        self.pages.setCurrentWidget(self._page())
        self.wall.refresh(pupils, hidden)
        self.next_step.say(next_step(pupils))
        self._guide.setVisible(self.pages.currentWidget() is self.wall)
        for part in (self.banner, self.poster, self.controls):
            part.refresh()
        for button in (self.to_poster, self.to_wall, self.to_results):
            button.setChecked(button is self._view and not (self.controls.enlarged and self.host.networked))
        if self.closeup:
            self.closeup.refresh(hidden)
        self._read_results()
        self._show_news()

    def replay(self, row_id: int) -> None:
        from signalbox.gui.classroom.projector import Projector

        if recorded := self._recorded(row_id):
            Projector(self, recorded).show()

    def rule_on(self, row_id: int) -> None:
        if recorded := self._recorded(row_id):
            RulingsDialog(self, recorded, partial(self.console.annotate_on_record, row_id)).open()

    def close_class(self) -> None:
        """The desks have a moment to hand in what they have not yet sent."""
        self.console.end(self.console.pupils)
        self._closing = QDeadlineTimer(HANDING_IN_MS)
        self.setEnabled(False)

    def close_beside(self) -> None:
        """Its one desk has left. The class is kept only if that has work to come back to."""
        self.host.book.save_all()
        if not any(pupil.owes_work for pupil in self.console.pupils):
            self.console.dismiss()
        if self._timer.isActive():
            self.closing.disconnect()
            self.close()

    def retranslate(self) -> None:
        self.setWindowTitle(f"Signalbox · {tr('Classroom')}")

    def closeEvent(self, event: QCloseEvent) -> None:
        if event.spontaneous() and self.console.pupils and not self.host.roll.dismissed:
            event.ignore()
            self._ask_to_close()
        elif self._timer.isActive():
            self._timer.stop()
            for window in self.findChildren(QWidget):
                if window.isWindow():
                    window.close()
            finish_marking(self, self.host.book)
            self.closing.emit()
            self.host.stop()

    def _dismiss(self) -> None:
        self._closing = None
        for pupil in self.console.pupils:
            self.console.mark_as_it_stands(pupil)
        finish_marking(self, self.host.book)
        self.console.dismiss()
        self.close()

    def _arrange(self) -> None:
        self.setStyleSheet(style_sheet())
        self.retranslate()
        for page in (self.poster, self.wall, self.nothing):
            self.pages.addWidget(page)
        self.nothing.setAlignment(Qt.AlignmentFlag.AlignCenter)
        views = row(self.to_poster, self.to_wall, self.to_results, spacing=2)
        bar = row(views, self.calls, self.banner, self.more, margin=6, spacing=8)
        bar.setStretch(1, 1)
        tray = framed(row(self.controls, STRETCH, self.hide_names, margin=5), "tray")
        whole = column(framed(bar, "bar"), tray, self.pages, self._guide, self._notice_strip, spacing=0)
        whole.setStretch(2, 1)
        self.setLayout(whole)
        for part in (self.banner, self.to_poster):
            part.setVisible(self.host.networked)
        size_to_screen(self, FIRST_SIZE)

    def _connect(self) -> None:
        for button in (self.to_poster, self.to_wall, self.to_results):
            button.setCheckable(True)
            button.clicked.connect(partial(self.turn_to, button))
        self._timer.timeout.connect(self.refresh)
        self.controls.assigned.connect(self._watch_the_desks)
        self.wall.opened.connect(self.enlarge)
        self.wall.menu_wanted.connect(self._open_seat_menu)
        self.hide_names.toggled.connect(self._results_read.invalidate)
        self.hide_names.toggled.connect(self.refresh)
        self.dismiss.clicked.connect(self._clear_notices)
        self._preferences.language_changed.connect(self._change_language)
        QShortcut(QKeySequence("Esc"), self).activated.connect(self.to_wall.click)
        add_full_screen_key(self)
        add_help_key(self, Guide.INSTRUCTOR)

    def _watch_the_desks(self) -> None:
        if self._view is not self.to_wall:
            self.turn_to(self.to_wall)

    def _recorded(self, row_id: int) -> RecordedAttempt | None:
        try:
            return RecordedAttempt(self.host.book.store, row_id, self.hide_names.isChecked())
        except InputError as error:
            tell(self, text("The attempt cannot be replayed"), causes_of(error))
            return None

    def _page(self) -> QWidget:
        pupil = self.controls.enlarged
        work = pupil.work if pupil else None
        if self.closeup and self.closeup.work is not work:
            self.pages.removeWidget(self.closeup)
            self.closeup.deleteLater()
            self.closeup = None
        if pupil and work and self.closeup is None:
            self.closeup = Closeup(self.console, pupil, work, lambda: self.controls.on_the_wall)
            self.closeup.replay_wanted.connect(self._replay_work)
            self.closeup.save_lesson.clicked.connect(lambda: self.editors.lesson_from(work.attempt))
            self.closeup.back.clicked.connect(self.to_wall.click)
            self.pages.addWidget(self.closeup)
            self.closeup.back.setVisible(self.host.networked)
        if pupil:
            return self.closeup or self.nothing
        if self._view is self.to_results:
            return self.results or self._make_results()
        return self.wall if self._view is self.to_wall else self.poster

    def _make_results(self) -> "ResultsPage":
        from signalbox.gui.classroom.results_page import ResultsPage

        self.results = ResultsPage(self.host.book)
        self.results.replay_wanted.connect(self.replay)
        self.results.rulings_wanted.connect(self.rule_on)
        self.pages.addWidget(self.results)
        return self.results

    def _read_results(self) -> None:
        due = not self._results_read.isValid() or self._results_read.hasExpired(RESULTS_EVERY_MS)
        if self.results and self._view is self.to_results and due:
            self._results_read.start()
            try:
                self.results.refresh(self.hide_names.isChecked())
            except InputError as error:
                self.host.book.trouble = error

    def _show_news(self) -> None:
        host, notices = self.host, self.console.reception.notices
        calls = [pupil.attention for pupil in self.console.pupils]
        counts = ((reason, sum(reason in attention for attention in calls)) for reason in Attention)
        news: list[object] = [joined((CALLS[reason], count), ": ") for reason, count in counts if count]
        if host.still_to_hand_out:
            news.insert(0, text("Handing out: {count} to go", count=host.still_to_hand_out))
        self.calls.say(joined(news, " · "))
        trouble = host.book.trouble
        unsaved = (
            [text("Not saved. {cause} ({file})", cause=causes_of(trouble), file=trouble.source)] if trouble else []
        )
        self.notice.say(joined((*unsaved, *dict.fromkeys(reversed(notices))), "  "))
        self._notice_strip.setVisible(bool(unsaved or notices))

    def _clear_notices(self) -> None:
        self.console.reception.notices.clear()
        self.refresh()

    def _replay_work(self, pupil: Pupil, work: Work) -> None:
        self.host.book.save(pupil, work)
        if work.recorder.id is not None:
            self.replay(work.recorder.id)

    def _open_seat_menu(self, pupil: Pupil, position: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        fill_seat_menu(menu, self, self.console, pupil, partial(name_of, hidden=self.hide_names.isChecked()))
        menu.popup(position)

    def _fill_more(self, menu: QMenu) -> None:
        if self.host.networked:
            add_entry(menu, text("Change the code"), self.console.change_code)
        add_entry(menu, text("Close the class…"), self._ask_to_close)
        add_entry(menu, text("Close the console, and go on with the class later"), self.close)
        menu.addSeparator()
        add_switch(menu, text("Full screen (F11)"), self.isFullScreen(), partial(toggle_full_screen, self))
        self._preferences.add_languages(menu)
        menu.addSeparator()
        add_help(menu, self)

    def _ask_to_close(self) -> None:
        words = [text("All work is marked as it stands, and the results stay in your records.")]
        if away := sum(not pupil.connected and pupil.owes_work for pupil in self.console.pupils):
            words.append(text("Desks that are not connected, and may have done more: {count}.", count=away))
        confirm(self, text("Close the class?"), joined(words, " "), text("Close the class"), self.close_class)

    def _change_language(self) -> None:
        retranslate_within(self)
        self.refresh()
