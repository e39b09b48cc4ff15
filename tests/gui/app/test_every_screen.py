"""Every screen, in both languages, on a 1366x768 desktop. SIGNALBOX_SHOTS names a folder to keep their pictures in."""

import os
from itertools import count
from pathlib import Path

import pytest
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAccessible
from PySide6.QtWidgets import (
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QCheckBox,
    QComboBox,
    QDialog,
    QLabel,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QTabBar,
    QTabWidget,
    QWidget,
)

from signalbox.gui.help.guide_window import open_help
from signalbox.gui.help.rulebook_window import open_reference
from signalbox.gui.kit.widgets import ElidedLabel, Label, column
from signalbox.i18n import LANGUAGES, language
from signalbox.shipped import shipped_files
from tests.gui.conftest import SMALL_SCREEN

SLACK_PX = 2
_shots = count()


def is_nameless(widget):
    # A tab is named by its text, a scroll area by what is in it, and the inside of a control by the control.
    inner = isinstance(widget.parent(), QComboBox | QAbstractSpinBox | QAbstractItemView | QLineEdit)
    if inner or isinstance(widget, QTabWidget | QTabBar | QScrollArea) or widget.focusProxy():
        return False
    if not widget.focusPolicy().value & Qt.FocusPolicy.TabFocus.value:
        return False
    name = widget.accessibleName()
    if not isinstance(widget, QComboBox):
        name = QAccessible.queryAccessibleInterface(widget).text(QAccessible.Text.Name)
    return not name.strip()


def is_clipped(widget):
    if isinstance(widget, ElidedLabel) or not isinstance(widget, QLabel | QPushButton | QCheckBox) or not widget.text():
        return False
    need = widget.sizeHint()
    if isinstance(widget, QLabel) and widget.wordWrap():
        need = QSize(0, widget.heightForWidth(widget.width()))
    squeezed = need.width() > widget.width() + SLACK_PX or need.height() > widget.height() + SLACK_PX
    return squeezed or widget.geometry().right() > widget.parentWidget().width() + SLACK_PX


def flaws_of(window):
    least = window.minimumSizeHint().expandedTo(window.minimumSize())
    if least.width() > SMALL_SCREEN[0] or least.height() > SMALL_SCREEN[1]:
        yield f"needs {least.width()}x{least.height()}"
    for widget in window.findChildren(QWidget):
        if widget.isVisible() and widget.window() is window:
            where = f"{type(widget).__name__} in {type(widget.parent()).__name__}"
            if is_nameless(widget):
                yield f"no name: {where}"
            if is_clipped(widget):
                yield f"clipped: {where}, {widget.text()[:40]!r}"


class Inspector:
    def __init__(self, user):
        self._user, self.flaws = user, set()

    def look(self, window, name):
        """At the window with each of its tabs in turn."""
        if not isinstance(window, QDialog):
            window.resize(*SMALL_SCREEN)
        self._note(window, name)
        self._turn_tabs(window, window, name)

    def look_and_close(self, name):
        dialog = QApplication.activeModalWidget()
        self.look(dialog, name)
        dialog.reject()

    def _turn_tabs(self, window, within, name):
        for tabs in [tabs for tabs in within.findChildren(QTabWidget) if tabs.isVisible() and tabs.window() is window]:
            for index in reversed(range(tabs.count())):
                if tabs.isTabVisible(index):
                    tabs.setCurrentIndex(index)
                    self._note(window, name)
                    self._turn_tabs(window, tabs.currentWidget(), name)

    def _note(self, window, name):
        self._user.settle()
        self.flaws |= {f"{name}: {flaw}" for flaw in flaws_of(window)}
        if folder := os.environ.get("SIGNALBOX_SHOTS"):
            window.grab().save(str(Path(folder) / f"{language()}-{next(_shots):03}-{name}.png"))


@pytest.fixture(params=LANGUAGES)
def inspector(request, trainee):
    trainee.window.preferences.choose_language(request.param)
    return Inspector(trainee)


def test_the_inspection_finds_each_kind_of_flaw(themed, qtbot):
    window, label = QWidget(), Label("Far too long for its place", wrap=False)
    label.setFixedWidth(30)
    window.setLayout(column(label, QLineEdit()))
    window.setMinimumHeight(800)
    qtbot.addWidget(window)
    window.show()
    assert {flaw.split()[0] for flaw in flaws_of(window)} == {"needs", "clipped:", "no"}


def test_the_trainees_screens(trainee, inspector):
    window = trainee.window
    inspector.look(window, "start")
    for opened, name in ((open_help(window), "help"), (open_reference(window), "rulebook")):
        inspector.look(opened, name)
        opened.close()
    for button, name in ((window.start.drill, "drill"), (window.start.join, "join")):
        button.click()
        inspector.look_and_close(name)
    trainee.open_lesson("occupied-circuit", start=False)
    inspector.look(window, "briefing")
    trainee.desk.shift.run()
    trainee.arrange("press 1-I", "unseal Tl 1")
    trainee.wait(200)
    trainee.desk.documents.click()
    inspector.look(window.documents, "documents")
    window.documents.close()
    inspector.look(window, "desk")
    trainee.desk.shift.finish()
    inspector.look(window, "result")
    window.result.debrief_wanted.emit()
    inspector.look(window, "debrief")
    window.open_progress()
    inspector.look(window, "progress")
    trainee.practise("montenovo", with_timetable=True)
    inspector.look(window, "large-desk")
    assert sorted(inspector.flaws) == []


def test_the_instructors_screens(trainee, inspector, new_instructor):
    window = trainee.window
    window.open_workshop()
    inspector.look(window, "workshop")
    window.editors.edit_station(shipped_files("layouts")["campolieto"])
    window.editors.edit_lesson(shipped_files("lessons")["occupied-circuit"])
    for editor in list(window.editors.open):
        inspector.look(editor, type(editor).__name__)
        editor.close()
    instructor = new_instructor()
    instructor.admit("Anna D'Amico", "Bruno")
    inspector.look(instructor.window, "console")
    inspector.look(instructor.open_assigning(), "assigning")
    instructor.hand_out()
    inspector.look(instructor.window, "class")
    assert sorted(inspector.flaws) == []
