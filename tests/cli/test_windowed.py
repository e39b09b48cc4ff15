"""The launcher, in a process with no standard streams, as Windows starts one that has no console."""

import json
import subprocess
import sys
from pathlib import Path

from signalbox.classroom.keeping import FolderLock, classroom_folder

ROOT = Path(__file__).parents[2]
# It starts whatever pyproject.toml declares, notes the first window that shows, and closes it.
LAUNCH = """
import json, pkgutil, sys, tomllib
from pathlib import Path
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

seen, report, run = [], Path(sys.argv.pop(1)), QApplication.exec

def look():
    for window in filter(lambda window: window.isVisible(), QApplication.topLevelWidgets()):
        seen.append(window.text() if isinstance(window, QMessageBox) else window.windowTitle())
        window.close()
    QApplication.quit()

QApplication.exec = lambda *_: QTimer.singleShot(0, look) or run()
project = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["project"]
sys.stdin = sys.stdout = sys.stderr = sys.__stdin__ = sys.__stdout__ = sys.__stderr__ = None
try:
    pkgutil.resolve_name(project["gui-scripts"]["signalbox-gui"])()
finally:
    report.write_text(json.dumps(seen), encoding="utf-8")
"""


def launch(folder, *arguments):
    command = [sys.executable, "-c", LAUNCH, folder / "seen.json", *arguments]
    status = subprocess.run(command, cwd=ROOT, timeout=120, check=False).returncode
    return status, json.loads((folder / "seen.json").read_text(encoding="utf-8"))


def test_it_opens_the_window_and_ends_with_no_box(tmp_path):
    assert launch(tmp_path) == (0, ["Signalbox"])


def test_why_it_could_not_start_is_shown_in_a_box(tmp_path):
    claim = FolderLock(classroom_folder() / "console")
    status, (words,) = launch(tmp_path, "--language", "it", "classroom", "--port", "0")
    claim.release()
    assert (status, "è in uso" in words) == (2, True)


def test_a_command_that_asks_about_its_streams_runs_and_its_answer_is_shown(tmp_path):
    status, (words,) = launch(tmp_path, "verify", "campolieto", "--route", "1-I", "--most-states", "1", "--jobs", "1")
    assert (status, "states" in words) == (0, True)
