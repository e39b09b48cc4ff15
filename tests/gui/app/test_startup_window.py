import subprocess
import sys

from PySide6.QtWidgets import QPlainTextEdit

from signalbox.gui.app.main_window import CLASSROOM_NEEDS, WORKSHOP_NEEDS
from signalbox.gui.app.startup_window import StartupWindow
from signalbox.shipped import shipped_files


def filled(qtbot, file=None):
    window = StartupWindow(file=file)
    qtbot.addWidget(window)
    window.show()
    qtbot.waitUntil(lambda: window.main is not None, timeout=60_000)
    return window


def test_the_first_window_needs_none_of_the_slow_libraries():
    code = "import sys, signalbox.gui.app.startup_window, signalbox.gui.app.error_report; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, encoding="utf-8", check=True
    ).stdout.split()
    assert not {"pydantic", "numpy", "shapely", "pyqtgraph", "sqlite_utils", "signalbox.railway"} & set(loaded)


def test_a_station_opens_straight_on_its_desk_and_leaving_leads_to_the_start_screen(themed, qtbot, course):
    window = filled(qtbot, shipped_files("layouts")["campolieto"]).main
    assert window.desk.isVisible() and window.desk.shift.attempt.with_timetable
    window.desk.home.click()
    assert window.start.isVisible() and len(window.start.cards) == len(course)


def test_a_file_with_a_mistake_opens_on_the_start_screen_which_names_it(themed, qtbot, tmp_path):
    (tmp_path / "bad.toml").write_text("format = 1\nname = Halt", encoding="utf-8")
    window = filled(qtbot, tmp_path / "bad.toml").main
    assert window.start.isVisible() and "line 2" in window.findChild(QPlainTextEdit).toPlainText()


def test_nothing_that_is_imported_in_the_background_imports_qt():
    names = ", ".join(("signalbox.records.recorder", *CLASSROOM_NEEDS, *WORKSHOP_NEEDS))
    code = f"import sys, {names}; print('PySide6' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], encoding="utf-8") == "False\n"
