import subprocess
import sys

import pytest

from signalbox.gui.app import display
from signalbox.gui.app.launch import launch

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux is probed")


@pytest.fixture
def no_desktop(monkeypatch):
    for name in ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)


def lack(monkeypatch, *absent):
    """Stand in for the system's loader, on which Qt's own libraries then fail too."""

    def load(library):
        if library in absent or (absent and "PySide6" in library):
            raise OSError(f"{absent[0]}: cannot open shared object file")

    monkeypatch.setattr(display.ctypes, "CDLL", load)


@on_linux
def test_no_display_is_explained(no_desktop, capsys):
    assert launch(None) == 2
    assert "no display" in capsys.readouterr().err


@on_linux
def test_every_missing_package_is_named_at_once(no_desktop, monkeypatch, capsys):
    monkeypatch.setenv("DISPLAY", "unused")
    lack(monkeypatch, "libxcb-icccm.so.4", "libxcb-keysyms.so.1", "libEGL.so.1")
    assert launch(None) == 2
    assert capsys.readouterr().err.endswith("sudo apt install libegl1 libxcb-icccm4 libxcb-keysyms1\n")


@on_linux
def test_a_library_with_no_known_package_is_named_itself(no_desktop, monkeypatch):
    monkeypatch.setenv("DISPLAY", "unused")
    lack(monkeypatch, "libodd.so.9")
    assert "libodd.so.9" in str(display.obstacle())


@on_linux
def test_a_display_name_that_is_no_address_is_explained(no_desktop, monkeypatch):
    monkeypatch.setenv("DISPLAY", "nonsense")
    if "apt install" in (reason := str(display.obstacle())):
        pytest.skip("this system lacks the xcb libraries")
    assert reason == 'The display "nonsense" does not answer.'


def test_the_window_opens_in_the_given_language_without_the_heavy_libraries():
    script = """
import sys
from PySide6.QtWidgets import QApplication
from signalbox.gui.app.launch import launch

def look():
    (window,) = (widget for widget in QApplication.topLevelWidgets() if widget.isVisible())
    heavy = {"pydantic", "shapely", "pyqtgraph", "numpy"} & sys.modules.keys()
    print(window.loading.doing.text().removesuffix("…"), sorted(heavy))
    return 0

QApplication.exec = staticmethod(look)
sys.exit(launch("it"))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, encoding="utf-8", check=True)
    assert done.stdout.strip() == "Lettura delle stazioni e del tuo archivio []"


def test_open_gives_a_desk_that_loads_its_chart_only_when_it_is_shown():
    script = """
import sys
from signalbox.cli import main
from PySide6.QtWidgets import QApplication

def look():
    (window,) = (widget for widget in QApplication.topLevelWidgets() if widget.isVisible())
    while window.main is None:
        QApplication.processEvents()
    desk = window.main.desk
    desk.quadro.highlight(desk.quadro.face.board.areas)
    desk.grab()
    print(desk.shift.attempt.lesson.id, "pyqtgraph" in sys.modules)
    desk.side.setCurrentWidget(desk.side.graph)
    print(desk.side.graph.page.isVisible(), "pyqtgraph" in sys.modules)
    return 0

QApplication.exec = staticmethod(look)
main(["open", "occupied-circuit"])
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, encoding="utf-8", check=True)
    assert done.stdout.splitlines() == ["occupied-circuit False", "True True"]


def test_open_refuses_a_file_that_is_not_there():
    done = subprocess.run([sys.executable, "-m", "signalbox", "open", "nowhere"], capture_output=True, encoding="utf-8")
    assert done.returncode == 2 and "nowhere" in done.stderr
