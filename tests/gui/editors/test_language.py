import pytest
from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QAbstractItemView, QApplication, QTabBar, QWidget

from signalbox.authoring.lesson.document import LessonDocument
from signalbox.authoring.station.draft import Ref
from signalbox.gui.editors.lesson.window import LessonEditor
from signalbox.gui.editors.station.window import StationEditor
from signalbox.gui.kit.preferences import Preferences
from signalbox.gui.kit.settings import UserSettings
from signalbox.shipped import shipped_files

WORDED = ("text", "toolTip", "accessibleName", "placeholderText", "windowTitle")


def station_editor():
    editor = StationEditor(shipped_files("layouts")["campolieto"])
    editor.opened.select([Ref("points", "01")])
    return editor


def lesson_editor():
    editor = LessonEditor(LessonDocument.open(shipped_files("lessons")["occupied-circuit"]))
    editor.opened.select(("faults", 0))
    return editor


def words_in(editor):
    QApplication.processEvents()
    parts = [editor, *editor.findChildren(QWidget), *editor.findChildren(QAction)]
    # A tab bar's arrows are Qt's own, and are never shown.
    found = {part.property(name) for part in parts if not isinstance(part.parent(), QTabBar) for name in WORDED}
    found |= {bar.tabText(index) for bar in editor.findChildren(QTabBar) for index in range(bar.count())}
    for model in (view.model() for view in editor.findChildren(QAbstractItemView)):
        found |= {model.index(row, 0).data() for row in range(model.rowCount())}
    return found


@pytest.mark.parametrize("opened", [station_editor, lesson_editor])
def test_an_open_editor_comes_to_read_as_one_opened_in_the_new_language(themed, qtbot, opened):
    owner = QObject()
    preferences = Preferences(UserSettings(), "en", owner)
    qtbot.addWidget(before := opened())
    before.show()
    for code in ("it", "en"):
        preferences.choose_language(code)
        qtbot.addWidget(after := opened())
        after.show()
        assert words_in(before) == words_in(after) and not before.opened.document.modified
