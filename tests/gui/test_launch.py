import subprocess
import sys

import pytest

from signalbox.gui import display
from signalbox.gui.launch import launch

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
from signalbox.gui.launch import launch

def look():
    (window,) = (widget for widget in QApplication.topLevelWidgets() if widget.isVisible())
    heavy = {"pydantic", "shapely", "pyqtgraph", "numpy"} & sys.modules.keys()
    print(window.porch.cards["first-arrival"].accessibleName(), sorted(heavy))
    return 0

QApplication.exec = staticmethod(look)
sys.exit(launch("it"))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert done.stdout.strip() == "Il banco e il primo arrivo []"
