"""The desk screen: the quadro above, the banco below, and everything else round them."""

from functools import partial

from PySide6.QtCore import QPoint, QRect, QSize, Qt, Signal
from PySide6.QtGui import QKeySequence, QResizeEvent, QShortcut
from PySide6.QtWidgets import QFrame, QMenu, QSplitter, QWidget

from signalbox.gui.desk.arrangement import Arrangement
from signalbox.gui.desk.attempt.prompts import objectives_met
from signalbox.gui.desk.attempt.shift import Shift, Supervision
from signalbox.gui.desk.banco.desk import Banco
from signalbox.gui.desk.bells import Bells
from signalbox.gui.desk.callout import Callout
from signalbox.gui.desk.clock_controls import ClockControls
from signalbox.gui.desk.coaching.coach import Coach
from signalbox.gui.desk.coaching.show_me import ShowMe
from signalbox.gui.desk.guidance import WHY, GuidanceStrip
from signalbox.gui.desk.quadro.view import Quadro
from signalbox.gui.desk.quadro.zoom import zoom_buttons
from signalbox.gui.desk.saving import SAVE_LESSON, SAVE_SCRIPT, save_script, title_of
from signalbox.gui.desk.scene.menu import add_scene_entries
from signalbox.gui.desk.shunt_list import ShuntList
from signalbox.gui.desk.side_tabs import SideTabs
from signalbox.gui.desk.telephone.calls import errands_at
from signalbox.gui.desk.train_list import TrainList
from signalbox.gui.help.desk_tour import DeskParts, desk_stops
from signalbox.gui.help.menu import TOUR, add_help
from signalbox.gui.help.rulebook_window import rulebook_button
from signalbox.gui.help.tour import Tour, TourOffer
from signalbox.gui.kit.dialogs import confirm
from signalbox.gui.kit.gestures import Gesture, press
from signalbox.gui.kit.preferences import Preferences
from signalbox.gui.kit.settings import Switch
from signalbox.gui.kit.theme import Tone, icon
from signalbox.gui.kit.widgets import Button, ElidedLabel, add_entry, column, framed, literal, menu_button, row
from signalbox.i18n import text
from signalbox.interlocking.commands import DeskCommand, Refusal, Unseal
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.track import BOARD_KINDS, SignalId
from signalbox.railway.commands import Command, Errand
from signalbox.railway.people.staff import describe
from signalbox.records.transcript import Transcript
from signalbox.training.attempt import Attempt
from signalbox.training.modes import Mode

FINISH = text("Finish")
# A 1920x1080 screen at 200 % is 960x540. On less than ROOMY, what can best be spared gives way.
NARROWEST_PX = 900
ROOMY = QSize(1120, 620)


def _take_the_keyboard(part: QWidget) -> None:
    part.activateWindow()
    part.window().setAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange)
    part.setFocus(Qt.FocusReason.ShortcutFocusReason)


class DeskScreen(QWidget):
    left = Signal()
    documents_wanted = Signal(object)
    """Carries the Layout."""
    lesson_wanted = Signal(object)
    """Carries the Attempt whose scene is to become a lesson."""

    def __init__(
        self,
        attempt: Attempt,
        preferences: Preferences,
        mode: Mode = Mode.PRACTICE,
        supervision: Supervision | None = None,
    ) -> None:
        super().__init__()
        self._preferences = preferences
        self.shift = shift = Shift(attempt, self, mode, supervision)
        self.quadro, self.banco = Quadro(attempt.railway), Banco(attempt.railway)
        self.clock = ClockControls(shift)
        self.bells = Bells(shift, preferences.sounds)
        self._lists = QSplitter()
        self.trains, self.shunts = TrainList(shift), ShuntList(shift, self._lists)
        self.side = SideTabs(shift)
        self.coach = Coach(shift, self.banco, self._way_to, self)
        self.show_me = ShowMe(shift, self.banco, self.coach)
        self.guide = GuidanceStrip(shift, self.coach, self.show_me)
        self.rulebook = rulebook_button()
        self.zoom = zoom_buttons(self.quadro)
        self.home = Button(
            text("Leave"), icon=icon("back", Tone.WHITE), tip=text("Back to the start screen, where you can resume")
        )
        self.documents = Button(text("Documents"), tip=text("Station documents"))
        self.mute = Button(role="tight", tip=text("Turn the sound on or off"))
        self.more = menu_button(Button(role="tight", icon=icon("more", Tone.WHITE), tip=text("More")), self._fill_more)
        self.finish = Button(FINISH, tip=text("End the attempt and see the result"))
        self.widen = Button(role="flat", icon=icon("side"), tip=text("Hide or show the tabs on the right"))
        self.tour_offer = TourOffer()
        self.arrangement = Arrangement(self, self.quadro, preferences.settings)
        self._arrange()
        self.callout = Callout(self)
        self._connect()
        self._show_sound()
        if shift.started:
            shift.pause()
        elif attempt.lesson is None:
            shift.run()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.clock.set_narrow(self.width() < ROOMY.width())
        if self.height() < ROOMY.height():
            self.arrangement.favour_the_quadro()

    def offer_tour(self) -> None:
        self.tour_offer.setVisible(not self._preferences.settings.is_on(Switch.TOUR_OFFERED))

    def start_tour(self) -> None:
        self._answer_offer(False)
        self.show_me.stop()
        tour = Tour(self, desk_stops(DeskParts(self.quadro, self.banco, self.guide, self.bells, self.side, self.clock)))
        if self.shift.running and self.clock.play.isEnabled():
            self.shift.pause()
            tour.ended.connect(lambda: self.shift.run())

    def _answer_offer(self, accepted: bool) -> None:
        self._preferences.settings.turn(Switch.TOUR_OFFERED, True)
        self.tour_offer.hide()
        if accepted:
            self.start_tour()

    def _make_room_for_news(self) -> None:
        if self.width() < ROOMY.width():
            self.tour_offer.hide()

    def _arrange(self) -> None:
        instrument = QSplitter(Qt.Orientation.Vertical)
        news = row(self.bells, self.tour_offer, *self.zoom, self.widen, margin=3, spacing=2)
        news.setStretch(0, 1)
        above = column(news, self.arrangement.holder, self.guide, spacing=0)
        above.setStretch(1, 1)
        self._lists.insertWidget(0, self.trains)
        self._lists.setSizes([610, 330])
        for part in (framed(above), self.banco, self._lists):
            instrument.addWidget(part)
        across = QSplitter()
        across.addWidget(instrument)
        across.addWidget(self.side)
        for splitter in (instrument, across, self._lists):
            splitter.setChildrenCollapsible(False)
            splitter.setStretchFactor(0, 1)
            splitter.setHandleWidth(3)
        self._lists.setStretchFactor(1, 1)
        self.arrangement.remember(instrument=instrument, across=across)
        whole = column(self._bar(), across, spacing=0)
        whole.setStretch(1, 1)
        self.setLayout(whole)

    def _bar(self) -> QFrame:
        title = ElidedLabel(title_of(self.shift.attempt), "strong")
        bar = row(
            self.home, title, self.clock, self.rulebook, self.documents, self.mute, self.more, self.finish, margin=6
        )
        bar.insertSpacing(3, 8)
        bar.insertSpacing(1, 6)
        bar.setStretchFactor(title, 1)
        frame = framed(bar, "bar")
        frame.setMinimumWidth(NARROWEST_PX)
        return frame

    def _connect(self) -> None:
        self.shift.changed.connect(self._refresh)
        self.banco.commanded.connect(self._work_the_banco)
        self.quadro.item_menu_requested.connect(self._open_item_menu)
        self.side.ringing.connect(self.bells.keep_ringing)
        self.side.ringing.connect(self.guide.hear_telephone)
        self.bells.answer.clicked.connect(self.side.answer)
        for source in (self.guide.answered, self.shunts.chosen, self.side.call_edited, self.side.currentChanged):
            source.connect(self._ring_places)
        self.home.clicked.connect(self.left)
        self.documents.clicked.connect(lambda: self.documents_wanted.emit(self.shift.attempt.layout))
        self.mute.clicked.connect(self._toggle_sound)
        self.finish.clicked.connect(self._finish)
        self.widen.clicked.connect(lambda: self.side.setVisible(self.side.isHidden()))
        for key, button in (("F2", self.bells.answer), ("F5", self.clock.play), ("F6", self.clock.skip)):
            QShortcut(QKeySequence(key), self).activated.connect(button.click)
        QShortcut(QKeySequence("Esc"), self).activated.connect(self.show_me.stop)
        self.tour_offer.answered.connect(self._answer_offer)
        self.shift.happened.connect(self._make_room_for_news)
        for key, part in (
            ("Ctrl+1", self.quadro),
            ("Ctrl+2", self.banco.first_control),
            ("Ctrl+3", self.side.tabBar()),
        ):
            QShortcut(QKeySequence(key), self).activated.connect(partial(_take_the_keyboard, part))

    def _refresh(self) -> None:
        self.quadro.refresh()
        self.banco.refresh()
        self.finish.setEnabled(not self.shift.held)
        self.finish.say(FINISH, "primary" if objectives_met(self.shift.attempt) else "")

    def _ring_places(self) -> None:
        asked = [reason.item for reason in self.guide.reasons if reason.item]
        self.quadro.highlight(asked or self.side.places_of_the_call() or self.shunts.places())

    def _way_to(self, command: Command | None) -> Gesture | None:
        if not self.bells.answer.isHidden():
            return press(self.bells.answer)
        if command is None or isinstance(command, DeskCommand):
            return None
        return press(self.widen) if self.side.isHidden() else self.side.way_to(command)

    def _work_the_banco(self, command: Command) -> None:
        control = self.banco.focusWidget()
        worked = control if control and control.isVisible() else self.banco
        self._send(command, QRect(worked.mapTo(self, QPoint()), worked.size()))

    def _send(self, command: Command, place: QRect) -> Refusal | None:
        if refusal := self.shift.execute(command):
            self.callout.point_at(place, refusal.reason)
        elif isinstance(command, Unseal):
            self.callout.point_at(place, text("The key is free, but has done nothing yet. Click it again to work it."))
        else:
            self.callout.hide()
        return refusal

    def _open_item_menu(self, item: Item, position: QPoint) -> None:
        attempt = self.shift.attempt
        send = partial(self._send, place=QRect(self.mapFromGlobal(position), QSize(1, 1)))
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction(literal(self.quadro.describe(item)[0])).setEnabled(False)
        menu.addSeparator()
        signal = attempt.layout.plan.signals[SignalId(item.id)] if item.kind is ItemKind.SIGNAL else None
        if signal and signal.kind not in BOARD_KINDS and self.shift.explains:
            add_entry(menu, WHY, partial(self.guide.ask, SignalId(item.id)))
        obstructed = any(blockage.item == item for blockage in attempt.knowledge.blockages)
        for job in (
            job for job in errands_at(attempt.layout, item) if obstructed or job.errand is not Errand.CLEAR_AWAY
        ):
            add_entry(menu, text("To the staff: {errand}", errand=describe(job)), partial(send, job))
        menu.addSeparator()
        if self.shift.own_scene:
            add_scene_entries(menu, attempt.railway, item, send)
        if any(action.isEnabled() and not action.isSeparator() for action in menu.actions()):
            menu.popup(position)
        else:
            menu.deleteLater()

    def _fill_more(self, menu: QMenu) -> None:
        attempt = self.shift.attempt
        add_entry(menu, SAVE_SCRIPT, lambda: save_script(self, Transcript.of(attempt)))
        if self.shift.own_scene:
            add_entry(menu, SAVE_LESSON, self._save_lesson)
            menu.addSeparator()
            send = partial(self._send, place=self.more.geometry())
            add_scene_entries(menu, attempt.railway, Item(ItemKind.PLANT, ""), send)
        menu.addSeparator()
        self.arrangement.add_entry(menu)
        self._preferences.add_looks(menu, self)
        menu.addSeparator()
        self._preferences.add_languages(menu)
        menu.addSeparator()
        add_entry(menu, TOUR, self.start_tour)
        add_help(menu, self)

    def _save_lesson(self) -> None:
        self.shift.pause()
        self.lesson_wanted.emit(self.shift.attempt)

    def _toggle_sound(self) -> None:
        self._preferences.mute(not self._preferences.sounds.muted)
        self._show_sound()

    def _show_sound(self) -> None:
        self.mute.setIcon(icon("muted" if self._preferences.sounds.muted else "sound", Tone.WHITE))

    def _finish(self) -> None:
        if all(objective.met for objective in self.shift.attempt.objectives()):
            self.shift.finish()
        else:
            words = text("Not every objective is met, so the lesson would not be passed.")
            confirm(self, text("Finish now?"), words, FINISH, self.shift.finish)
