"""Drawing a station in the real editor, with the mouse and the keyboard. Places are on the grid."""

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QKeySequence, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

from signalbox.authoring.station.draft import Ref
from signalbox.gui.editors.station.window import StationEditor

LEFT, PLAIN, SHIFT = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ShiftModifier
# What a desktop's title bar and task bar leave of a 1366x768 screen.
SMALL_SCREEN = 1366, 700


class Instructor:
    def __init__(self, qtbot, editor=None):
        self.qtbot = qtbot
        self.editor = editor or StationEditor(None)
        self.canvas, self.side, self.lists = self.editor.canvas, self.editor.side, self.editor.lists
        qtbot.addWidget(self.editor)
        self.editor.resize(*SMALL_SCREEN)
        with qtbot.waitActive(self.editor):
            self.editor.show()
            self.editor.activateWindow()
        QApplication.processEvents()

    @property
    def document(self):
        return self.editor.opened.document

    @property
    def draft(self):
        return self.document.draft

    def press(self, button):
        assert button.isVisible() and button.isEnabled()
        self.qtbot.mouseClick(button, LEFT)

    def take(self, tool):
        toolbox = self.editor.toolbox
        action = toolbox.usual_signals if tool == "usual-signals" else toolbox.choices[tool]
        self.press(button) if (button := toolbox.widgetForAction(action)) else action.trigger()
        return self

    def click(self, *places, modifier=PLAIN):
        for place in places:
            self.drag(place, modifier=modifier)
        return self

    def drag(self, *places, modifier=PLAIN):
        """The hand is a little off, as hands are."""
        points = [self.canvas.point_at((x + 0.12, y - 0.12)) for x, y in places]
        assert all(self.canvas.rect().contains(point) for point in points)
        self.canvas.setFocus()
        self.qtbot.mousePress(self.canvas, LEFT, modifier, points[0])
        for point in points[1:]:
            at = QPointF(point), QPointF(self.canvas.mapToGlobal(point))
            move = QMouseEvent(QEvent.Type.MouseMove, *at, Qt.MouseButton.NoButton, LEFT, modifier)
            QApplication.sendEvent(self.canvas, move)
        self.qtbot.mouseRelease(self.canvas, LEFT, modifier, points[-1])
        return self

    def select(self, table, name):
        self.take("select").click(self.canvas.place_of(Ref(table, name)))
        assert self.draft.selection == [Ref(table, name)]
        return self

    def keys(self, *sequences):
        for sequence in sequences:
            QTest.keySequence(QApplication.focusWidget(), QKeySequence(sequence))
        return self

    def type(self, key, words):
        """Into the form of the selected item, or with nothing selected into the station's."""
        line = (self.side.form or self.side.station).inputs[key].line
        assert line.isVisible()
        line.setFocus()
        line.selectAll()
        self.qtbot.keyClicks(line, words) if words else self.qtbot.keyClick(line, Qt.Key.Key_Delete)
        self.qtbot.keyClick(line, Qt.Key.Key_Return)
        return self

    def answer(self, words):
        (box,) = (box for box in self.editor.findChildren(QMessageBox) if box.isVisible())
        self.press(next(button for button in box.buttons() if button.text() == words))
        QApplication.processEvents()

    def try_it(self):
        with self.qtbot.waitSignal(self.editor.try_requested, timeout=60_000) as asked:
            self.press(self.editor.try_it)
        return asked.args[0]

    def save(self):
        self.press(self.editor.save)
        return self.document.path


def draw_crossing_station(instructor, name="Roccalta"):
    """From an empty sheet: tracks I and II, points 01 and 02, homes 1 and 2, starters Iw to IIe, line ends W and E.

    The routes are 1-I, 1-II, 2-I, 2-II, I-1, I-2, II-1 and II-2. Only the station's name is typed.
    """
    instructor.type("name", name)
    instructor.take("track").drag((0, 3), (50, 3)).drag((13, 3), (20, 0), (30, 0), (37, 3))
    instructor.take("line-end").click((0, 3), (50, 3))
    instructor.take("starter").click((20, 3), (30, 3), (20, 0), (30, 0))
    instructor.take("platform").click((25, 3), (25, 0))
    instructor.take("home").click((9, 3), (41, 3))
    instructor.take("distant").click((4, 3), (46, 3))
    return instructor
