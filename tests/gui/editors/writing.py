"""Writing a lesson in the real editor, with the mouse and the keyboard."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QMenu

from signalbox.gui.editors.common.inputs import Flag
from signalbox.gui.editors.lesson.inputs import OneOf, Several
from signalbox.layout.model.items import Item, ItemKind
from tests.gui.conftest import SMALL_SCREEN, Trainee


class Author(Trainee):
    """She has a trainee's hands, and the lesson editor for a window."""

    def __init__(self, qtbot, editor):
        self.qtbot, self.window, self.editor = qtbot, editor, editor
        editor.resize(*SMALL_SCREEN)
        with qtbot.waitActive(editor):
            editor.show()
            editor.activateWindow()
        self.settle()

    @property
    def entries(self):
        return self.editor.opened.entries

    @property
    def problems(self):
        return [words for _, words in self.rows(self.editor.problems)]

    def page(self, name):
        editor = self.editor
        return self.turn_to(editor.lists.get(name) or getattr(editor, name), editor.pages)

    def add(self, name):
        self.page("shunts" if name in ("requests", "moves") else name)
        self.click(self.editor.adders[name])
        return self

    def select(self, row):
        table = self.editor.pages.currentWidget().table
        self.click(table.viewport(), table.visualRect(table.model().index(row, 0)).center())
        return self

    def input(self, key):
        page = self.editor.pages.currentWidget()
        return (getattr(page, "form", None) or page).inputs[key]

    def fill(self, **keys):
        """In the form on show."""
        for key, value in keys.items():
            widget = self.input(key.rstrip("_"))
            if isinstance(widget, OneOf):
                self.pick(widget.choice, value)
            elif isinstance(widget, Several):
                self.choose_from(widget.another, value)
            elif isinstance(widget, Flag):
                self.tick(widget.box)
            else:
                self.type(widget.lines["en"] if hasattr(widget, "lines") else widget.line, value)
        return self

    def choose_from(self, choice, value):
        """For a list that empties itself again."""
        assert choice.isVisible() and choice.isEnabled()
        choice.choose(value)
        choice.activated.emit(choice.currentIndex())
        self.settle()

    def type(self, line, words):
        self.click(line)
        line.selectAll()
        self.qtbot.keyClicks(line, words) if words else self.qtbot.keyClick(line, Qt.Key.Key_Delete)
        self.qtbot.keyClick(line, Qt.Key.Key_Return)
        self.settle()

    def point_at(self, kind, name, words):
        """Click an item on the quadro, and choose from its menu."""
        quadro = self.editor.picker.quadro
        self.click(quadro, quadro.point_of(Item(ItemKind(kind), name)))
        menu = QApplication.activePopupWidget()
        assert isinstance(menu, QMenu)
        self.choose(menu, words)
        return self

    def check(self):
        checking = self.editor.checking
        self.click(self.editor.check)
        self.qtbot.waitUntil(lambda: not checking.work.busy, timeout=120_000)
        self.settle()
        return checking.verdict.text()
