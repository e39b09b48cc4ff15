import pytest
from PySide6.QtCore import QEvent, QObject, QPoint, Qt
from PySide6.QtWidgets import QApplication, QCheckBox, QComboBox, QFileDialog, QLabel, QLineEdit, QMenu, QMessageBox

from signalbox.gui.app.main_window import MainWindow
from signalbox.gui.desk.attempt import shift
from signalbox.gui.desk.coaching import show_me
from signalbox.gui.desk.forms.m40_items import Edition
from signalbox.gui.kit import seeds
from signalbox.gui.kit.preferences import Preferences
from signalbox.gui.kit.settings import UserSettings
from signalbox.gui.kit.theme import apply_theme
from signalbox.layout.loading import load_layout
from signalbox.railway.orders import OrderKind, limit_of
from signalbox.railway.script.parsing import Parser
from signalbox.training.lesson import shipped_lessons
from signalbox.training.modes import Mode
from tests.gui.leaks import pytest_runtest_call, pytest_runtest_teardown  # noqa: F401

LEFT, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton
# What a desktop's title bar and task bar leave of a 1366x768 screen.
SMALL_SCREEN = 1366, 700


class Trainee:
    """Works the real window with the mouse, and only where something can be seen."""

    def __init__(self, qtbot):
        self.qtbot = qtbot
        self.window = MainWindow()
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

    def write(self, blank, words):
        self.click(blank)
        blank.selectAll()
        self.qtbot.keyClicks(blank, words)

    def follow(self):
        """Do whatever is ringed, knowing nothing of why. False if nothing is."""
        desk = self.desk
        for _ in range(2):
            desk.coach.point()
            self.settle()
        ring, gesture = desk.coach.spotlight, desk.coach.spotlight.gesture
        if desk.banco.ring.click:
            self.click(*desk.banco.ring.click)
        elif not ring.isVisible():
            return False
        elif isinstance(gesture.widget, QComboBox):
            self.pick(gesture.widget, gesture.widget.options[gesture.widget.findText(ring.tag.text())][0])
        elif isinstance(gesture.widget, QLineEdit):
            self.write(gesture.widget, ring.tag.text())
        elif isinstance(gesture.widget, QCheckBox):
            self.tick(gesture.widget)
        else:
            self.click(gesture.widget, gesture.widget.mapFrom(desk, ring.geometry().center()))
        return True

    def follow_to_the_end(self):
        for _ in range(600):
            if not self.follow():
                if "Press Finish" in self.desk.guide.action.text():
                    self.click(self.desk.finish)
                    return self.window.result
                assert self.desk.guide.action.text() == "Wait, or skip ahead."
                self.skip()
        raise AssertionError(self.attempt.script())

    def watch(self, most=2000):
        """Let "show me" go on until it stops by itself."""
        for _ in range(most):
            if self.desk.shift.demonstrating:
                self.desk.show_me.step()
                self.settle()

    def turn_to(self, page, tabs=None):
        if tabs is None and self.desk.side.books.indexOf(page) >= 0:
            tabs = self.turn_to(self.desk.side.books)
        tabs = tabs or self.desk.side
        self.click(tabs.tabBar(), tabs.tabBar().tabRect(tabs.index_holding(page)).center())
        assert page.isVisible()
        return page

    def open_lesson(self, name, start=True, mode=Mode.PRACTICE):
        self.click(self.window.start.cards[name])
        if mode:
            self.click(self.desk.side.briefing.terms.modes[mode])
        if start:
            self.click(self.desk.side.briefing.start)

    def practise(self, station, with_timetable=False):
        self.window.begin(load_layout(station), with_timetable)
        self.settle()

    def command(self, line):
        railway = self.attempt.railway
        return Parser(railway.layout, railway.trains, railway.shunts, railway.cabins, railway.gangs).parse(line)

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

    def wait_until(self, condition):
        for _ in range(300):
            if condition():
                return
            self.wait(5)
        raise AssertionError(self.attempt.script())

    def skip(self):
        self.click(self.desk.clock.skip)

    def fill_form(self, place, train, *orders, edition=Edition.MANUAL):
        pad = self.turn_to(self.desk.side.pad)
        self.pick(pad.leaf, edition)
        sheet = pad.sheet
        self.pick(sheet.place, place)
        self.pick(sheet.train, train)
        for order in orders:
            kind, _, value = order.partition("=")
            line = sheet.lines[OrderKind(kind)]
            self.click(line.another) if line.tick.isChecked() else self.tick(line.tick)
            if line.written and line.choices:
                points, kmh = limit_of(value)
                self.write(line.written, str(kmh))
                self.pick(line.choices[-1], points)
            elif line.written:
                self.qtbot.keyClicks(line.written, value)
            elif value:
                self.pick(line.choices[-1], value)
        return sheet

    def give_form(self, place, train, *orders, edition=Edition.MANUAL):
        self.fill_form(place, train, *orders, edition=edition)
        self.click(self.desk.side.pad.hand_over)

    def ring(self, kind, **choices):
        telephone = self.turn_to(self.desk.side.telephone)
        self.click(telephone.parties[kind])
        for name, value in choices.items():
            self.pick(getattr(telephone.composer, name), value)
        self.click(telephone.call)
        return telephone

    def enter(self, line):
        register, entry = self.turn_to(self.desk.side.books.register), self.command(line)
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
            # In older PySide, action.menu() ties the submenu's life to that of this variable.
            submenu = next((child for child in menu.findChildren(QMenu) if child.menuAction() is action), None)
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


@pytest.fixture(scope="session")
def course():
    return shipped_lessons()


@pytest.fixture
def new_trainee(themed, qtbot, monkeypatch, course):
    monkeypatch.setattr("signalbox.gui.app.main_window.shipped_lessons", lambda: course)
    # The wall clock never ticks, so only the test moves time.
    monkeypatch.setattr(shift, "TICK_MS", 10**9)
    for name in ("GESTURE_MS", "WAITING_MS"):
        monkeypatch.setattr(show_me, name, 10**9)
    monkeypatch.setattr(seeds, "fresh", lambda: 0)
    return lambda: Trainee(qtbot)


@pytest.fixture
def trainee(new_trainee):
    return new_trainee()


@pytest.fixture
def new_instructor(themed, qtbot, monkeypatch, course):
    """At a given console, or at a new one that listens on a free port of loopback."""
    from signalbox.gui.classroom.console_window import ConsoleWindow
    from signalbox.gui.classroom.host import Host
    from signalbox.gui.classroom.trials import Trials
    from tests.gui.classroom.instructor import Instructor

    monkeypatch.setattr("signalbox.gui.classroom.assigning.shipped_lessons", lambda: course)
    monkeypatch.setattr(seeds, "fresh", lambda: 0)
    opened, owner = [], QObject()

    def open_console(window=None):
        if window is None:
            window = ConsoleWindow(Host(port=0), Preferences(UserSettings(), None, owner))
            Trials(window, MainWindow)
        qtbot.addWidget(window)
        opened.append(Instructor(qtbot, window))
        return opened[-1]

    yield open_console
    for instructor in opened:
        instructor.close()


@pytest.fixture
def instructor(new_instructor):
    return new_instructor()
