"""An instructor at a real console, for the classroom's tests."""

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QMenu

from signalbox.classroom.demonstrator_operator import DemonstratorOperator
from signalbox.classroom.desk import Desk
from signalbox.classroom.desk_records import DeskRecords
from signalbox.classroom.in_memory import Patch
from signalbox.classroom.ticket import ticket_for
from signalbox.gui.classroom.asking import Question
from signalbox.gui.classroom.assigning import WorkKind
from tests.classroom.processes import PATIENCE_MS
from tests.gui.conftest import SMALL_SCREEN, Trainee


class Instructor(Trainee):
    def __init__(self, qtbot, window):
        self.qtbot, self.window, self.patches = qtbot, window, []
        window.show()
        window.resize(*SMALL_SCREEN)
        self.settle()

    @property
    def controls(self):
        return self.window.controls

    @property
    def pupils(self):
        return self.window.console.pupils

    def close(self):
        for patch in self.patches:
            patch.desk.leave()
        self.window.close()

    def until(self, condition):
        def met():
            self.carry()
            self.window.refresh()
            return bool(condition())

        self.qtbot.waitUntil(met, timeout=PATIENCE_MS)
        self.settle()

    def carry(self):
        for patch in self.patches:
            patch.desk.keep_up(now=True)
            patch.desk.tick()
            patch.carry()

    def admit(self, *names):
        """Desks with no window and no socket, whose clocks only the test moves."""
        for name in names:
            ticket = ticket_for("127.0.0.1", 1, self.window.host.roll.code, name)
            self.patches.append(
                Patch(Desk(DeskRecords(*ticket), DemonstratorOperator()), self.window.console.reception)
            )
            self.patches[-1].plug_in()
            self.patches[-1].carry()
        self.click(self.window.to_wall)
        return [patch.desk for patch in self.patches[-len(names) :]]

    def open_assigning(self):
        self.click(self.controls.assign)
        return self.controls.dialog

    def hand_out(self, start=True):
        dialog = self.controls.dialog
        dialog.at_once.setChecked(start)
        self.click(dialog.assign)
        self.until(lambda: not self.window.host.still_to_hand_out)
        self.until(lambda: all(p.work.mirror.last_report for p in self.controls.targets if p.work and p.connected))

    def assign(self, lesson=None, mode=None, start=True, own_clock=None):
        """With no lesson, free practice at Campolieto."""
        dialog = self.open_assigning()
        dialog.kind.choose(WorkKind.LESSON if lesson else WorkKind.PRACTICE)
        choice = dialog.lesson if lesson else dialog.station
        choice.choose(next(option for option, _ in choice.options if option.id == (lesson or "campolieto")))
        dialog.mode.choose(mode or dialog.mode.value)
        if own_clock is not None:
            dialog.own_clock.setChecked(own_clock)
        self.hand_out(start)

    def enlarge(self, pupil):
        self.click(self.window.to_wall)
        self.click(self.window.wall.tiles[pupil])
        return self.window.closeup

    def tick_tile(self, pupil):
        self.click(self.window.wall.tiles[pupil], QPoint(10, 10))

    @property
    def menu(self):
        return next(menu for menu in self.window.findChildren(QMenu) if menu.isVisible())

    def click_item(self, item, *path):
        quadro = self.window.closeup.quadro
        self.click(quadro, quadro.point_of(item))
        self.choose(self.menu, *path)

    def reply(self, words):
        question = self.dialog(Question)
        self.write(question.blank, words)
        self.click(question.confirm)
