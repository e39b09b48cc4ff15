import subprocess
import sys
from pathlib import Path

PLANTED = """
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLabel, QMenu, QWidget

kept = []

def used_once(qtbot, kind, deleted):
    kept.append(window := QWidget())
    qtbot.addWidget(window)
    popup = kind(window)
    popup.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose, deleted)
    popup.show()
    popup.close()

def test_orphan(qtbot):
    kept.append(QLabel())

def test_dialog(qtbot):
    used_once(qtbot, QDialog, deleted=False)

def test_menu(qtbot):
    used_once(qtbot, QMenu, deleted=False)

def test_tidy(qtbot):
    used_once(qtbot, QDialog, deleted=True)
"""


def test_each_kind_of_leak_fails_its_own_test_and_no_other(tmp_path):
    (tmp_path / "test_planted.py").write_text(PLANTED, encoding="utf-8")
    command = [sys.executable, "-m", "pytest", "-p", "tests.gui.leaks", "-p", "no:cacheprovider", "-q", str(tmp_path)]
    said = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, encoding="utf-8").stdout
    blamed = sorted(
        line.split("::")[1].split()[0] for line in said.splitlines() if line.startswith(("FAILED", "ERROR"))
    )
    assert blamed == ["test_dialog", "test_menu", "test_orphan"]
    assert "Leaked widgets: QLabel" in said and "never deleted: QDialog" in said and "never deleted: QMenu" in said
