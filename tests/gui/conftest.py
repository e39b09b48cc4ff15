import pytest
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QLabel, QLineEdit, QMenu, QMessageBox

from signalbox.gui.office import shift
from signalbox.gui.theme import apply_theme
from signalbox.gui.window import Window
from signalbox.layout.loading import load_layout
from signalbox.railway.orders import OrderKind
from signalbox.railway.script.parsing import Parser

LEFT, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton
# What a desktop's title bar and task bar leave of a 1366x768 screen.
SMALL_SCREEN = 1366, 700


class Trainee:
    """Works the real window with the mouse, and only where something can be seen."""

    def __init__(self, qtbot):
        self.qtbot = qtbot
        self.window = Window()
        qtbot.addWidget(self.window)
        self.window.showNormal()
        self.window.resize(*SMALL_SCREEN)
        self.settle()

    @property
    def desk(self):
        return self.window.desk

    @property
    def attempt(self):
        return self.desk.shift.attempt

    @property
    def last_command(self):
        return self.attempt.log[-1][1]

    def settle(self):
        for _ in range(2):
            QApplication.processEvents()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def click(self, widget, point=None, button=LEFT):
        assert widget.isVisible() and widget.isEnabled()
        self.qtbot.mouseClick(widget, button, pos=widget.rect().center() if point is None else point)
        self.settle()

    def tick(self, box):
        self.click(box, QPoint(8, box.height() // 2))

    def pick(self, choice, value):
        index = choice.model().index([option for option, _ in choice.options].index(value), 0)
        self.click(choice)
        view = choice.view()
        view.scrollTo(index)
        # A list that has just opened ignores a release until the pointer has moved.
        for point in (QPoint(1, 1), view.visualRect(index).center()):
            self.qtbot.mouseMove(view.viewport(), point)
        self.click(view.viewport(), view.visualRect(index).center())
        assert choice.value == value

    def turn_to(self, page, tabs=None):
        tabs = tabs or self.desk.side
        self.click(tabs.tabBar(), tabs.tabBar().tabRect(tabs.indexOf(page)).center())
        assert page.isVisible()
        return page

    def open_lesson(self, name, start=True):
        self.click(self.window.start.cards[name])
        if start:
            self.click(self.desk.side.briefing.start)

    def practise(self, station, with_timetable=False):
        self.window.begin(load_layout(station), with_timetable)
        self.settle()

    def command(self, line):
        return Parser(self.attempt.layout, self.attempt.railway.trains).parse(line)

    def arrange(self, *lines):
        """Set a scene with script lines, where the clicks are not what is being tested."""
        for line in lines:
            assert self.desk.shift.execute(self.command(line)) is None
        self.settle()

    def work(self, *lines):
        for command in map(self.command, lines):
            sent = len(self.attempt.log)
            for _ in range(10):
                self.click(*self.desk.banco.locate(command))
                if len(self.attempt.log) > sent and self.last_command == command:
                    break
            assert self.last_command == command

    def wait(self, seconds):
        for _ in range(seconds):
            self.desk.shift.elapse(1000)
        self.settle()

    def skip(self):
        self.click(self.desk.clock.skip)

    def fill_form(self, place, train, *orders):
        sheet = self.turn_to(self.desk.side.pad).sheet
        self.pick(sheet.place, place)
        self.pick(sheet.train, train)
        for order in orders:
            kind, _, value = order.partition("=")
            line = sheet.lines[OrderKind(kind)]
            self.click(line.another) if line.tick.isChecked() else self.tick(line.tick)
            if line.written:
                self.qtbot.keyClicks(line.written, value)
            elif value:
                self.pick(line.choices[-1], value)
        return sheet

    def give_form(self, place, train, *orders):
        self.fill_form(place, train, *orders)
        self.click(self.desk.side.pad.hand_over)

    def ring(self, kind, **choices):
        telephone = self.turn_to(self.desk.side.telephone)
        self.click(telephone.parties[kind])
        for name, value in choices.items():
            self.pick(getattr(telephone.composer, name), value)
        self.click(telephone.call)
        return telephone

    def enter(self, line):
        register, entry = self.turn_to(self.desk.side.register), self.command(line)
        self.pick(register.subject, entry.key if hasattr(entry, "key") else entry.item.kind)
        self.pick(register.entry, entry)
        self.click(register.enter)

    def right_click(self, item):
        """The menu that opens, if one does. With no item, on the bare board."""
        self.click(self.desk.quadro, self.desk.quadro.point_of(item) if item else QPoint(12, 12), RIGHT)
        return next((menu for menu in self.desk.findChildren(QMenu) if menu.isVisible()), None)

    def open_menu(self, button):
        button.menu().popup(button.mapToGlobal(button.rect().bottomLeft()))
        return button.menu()

    def choose(self, menu, *path):
        for words in path:
            (action,) = (action for action in menu.actions() if words in action.text())
            submenu = action.menu()
            self.click(menu, menu.actionGeometry(action).center())
            if menu := submenu:
                self.qtbot.waitUntil(menu.isVisible)

    def dialog(self, kind=QMessageBox):
        return next((found for found in self.window.findChildren(kind) if found.isVisible()), None)

    def answer(self, words):
        (button,) = (button for button in self.dialog().buttons() if button.text() == words)
        self.click(button)

    def name_file(self, path):
        dialog = self.dialog(QFileDialog)
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()
        self.settle()

    def reads(self, widget):
        return "\n".join(label.text() for label in widget.findChildren(QLabel) if label.isVisible())

    def rows(self, table):
        model = table.model()
        return [[model.index(r, c).data() for c in range(model.columnCount())] for r in range(model.rowCount())]


@pytest.fixture(scope="session")
def themed(qapp):
    apply_theme(qapp)
    return qapp


@pytest.fixture
def new_trainee(themed, qtbot, monkeypatch):
    # The wall clock never ticks, so only the test moves time.
    monkeypatch.setattr(shift, "TICK_MS", 10**9)
    return lambda: Trainee(qtbot)


@pytest.fixture
def trainee(new_trainee):
    return new_trainee()
