"""A trainee at a real window, in a process of her own. She joins, and answers a lost detection badly, by mouse."""

import json
import sys
import time

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from signalbox.gui.classroom.joining import JoinDialog
from signalbox.gui.kit.theme import apply_theme
from tests.gui.conftest import Trainee

PATIENCE_S = 120


class Hands:
    """As much of qtbot as a Trainee needs."""

    keyClicks, mouseMove = QTest.keyClicks, QTest.mouseMove

    def addWidget(self, widget):
        self.window = widget

    def mouseClick(self, widget, button, pos):
        QTest.mouseClick(widget, button, pos=pos)


class InClass(Trainee):
    @property
    def desk(self):
        return self.window.in_class and self.window.in_class.working


def until(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not condition():
        assert time.monotonic() < deadline
        QTest.qWait(20)


def main(*typed):
    application = QApplication([])
    apply_theme(application)
    ada = InClass(Hands())
    ada.click(ada.window.start.join)
    dialog = ada.dialog(JoinDialog)
    for blank, words in zip((dialog.address, dialog.code, dialog.name), typed, strict=True):
        ada.write(blank, words)
    ada.click(dialog.join)
    until(lambda: ada.desk and ada.attempt.railway.interlocking.points_alarm)
    ada.work("key TtD", "press 1-I")
    (train,) = ada.attempt.railway.trains.values()
    while not (train.present and train.body.at_rest):
        ada.skip()
    ada.give_form("Campolieto", train.number, "pass=1", "on-sight=arrival")
    screen = ada.window.in_class
    ada.click(screen.strip.hand)
    until(lambda: screen.outcome)
    print(json.dumps({"event": "finished", "shown": ada.reads(screen.outcome)}), flush=True)
    until(lambda: "Overruled" in ada.reads(screen.outcome))
    print(json.dumps({"event": "ruled", "shown": ada.reads(screen.outcome)}), flush=True)
    until(lambda: screen.desk.shut_out)
    ada.window.close()


if __name__ == "__main__":
    main(*sys.argv[1:])
