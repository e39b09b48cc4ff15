"""The longest time for which the window does not answer, while something is opened, printed or saved.

Usage: python -m tests.benchmarks stalls [ACTION...]

Each action is done for the first time in a real `signalbox` process, so its imports count. A timer asks to run every
millisecond, and the stall is the longest gap between two of its runs.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from tests.benchmarks.window import LARGEST_SHIPPED, display

RUNS = 5
AFTERWARDS_MS = 400
LESSON = "occupied-circuit"

Step = Callable[[], object]


def _shipped(folder: str, name: str) -> Path:
    from signalbox.shipped import shipped_files

    return shipped_files(folder)[name]


def _shown(kind: type) -> Any:
    from PySide6.QtWidgets import QApplication

    return next(each for each in QApplication.topLevelWidgets() if isinstance(each, kind) and each.isVisible())


def _choose(button: Any, words: str) -> None:
    button.menu().aboutToShow.emit()
    next(action for action in button.menu().actions() if words in action.text()).trigger()


def _name_the_file() -> Step:
    from PySide6.QtWidgets import QFileDialog, QLineEdit

    dialog = _shown(QFileDialog)
    dialog.findChild(QLineEdit, "fileNameEdit").setText(str(Path(os.environ["SIGNALBOX_HOME"]) / "saved.pdf"))
    return dialog.accept


def _at_a_desk(window: Any) -> Any:
    window.begin(next(lesson for lesson in window.course if lesson.id == LESSON), seed=0)
    return window.desk


def _a_blank_form(window: Any) -> Any:
    from signalbox.gui.desk.forms.m40_items import Edition

    pad = _at_a_desk(window).side.pad
    pad.leaf.choose(Edition.AUTOMATIC)
    return pad


def desk(window: Any) -> Step:
    return lambda: _at_a_desk(window)


def debrief(window: Any) -> Step:
    from signalbox.training.demonstrator.working import demonstrate

    shift = _at_a_desk(window).shift
    demonstrate(shift.attempt)
    shift.finish()
    return window.result.debrief_wanted.emit


def console(window: Any) -> Step:
    return lambda: window.start.console_wanted.emit(True)


def workshop(window: Any) -> Step:
    return window.open_workshop


def station_editor(window: Any) -> Step:
    window.open_workshop()
    return lambda: window.editors.edit_station(_shipped("layouts", LARGEST_SHIPPED))


def lesson_editor(window: Any) -> Step:
    window.open_workshop()
    return lambda: window.editors.edit_lesson(_shipped("lessons", LESSON))


def print_form(window: Any) -> Step:
    from PySide6.QtPrintSupport import QPrintDialog

    _choose(_a_blank_form(window).print, "Print")
    dialog = _shown(QPrintDialog)
    dialog.printer().setOutputFileName(str(Path(os.environ["SIGNALBOX_HOME"]) / "saved.pdf"))
    return lambda: dialog.done(QPrintDialog.DialogCode.Accepted)


def form_pdf(window: Any) -> Step:
    _choose(_a_blank_form(window).print, "PDF")
    return _name_the_file()


def report_pdf(window: Any) -> Step:
    debrief(window)()
    _choose(window.debrief.save, "PDF")
    return _name_the_file()


def control_table_pdf(window: Any) -> Step:
    from signalbox.layout.loading import load_layout

    window.open_documents(load_layout(LARGEST_SHIPPED))
    window.documents.tabs.setCurrentIndex(1)
    window.documents.save_pdf.click()
    return _name_the_file()


OPENING = (desk, debrief, console, workshop, station_editor, lesson_editor)
WRITING = (print_form, form_pdf, report_pdf, control_table_pdf)
ACTIONS = {action.__name__: action for action in (*OPENING, *WRITING)}


def _measure(action: Callable[[Any], Step]) -> dict[str, float]:
    from PySide6.QtCore import Qt, QTimer

    from signalbox.gui.app.startup_window import StartupWindow
    from tests.benchmarks._probe import idle

    startup = _shown(StartupWindow)
    while startup.main is None:
        idle(50)
    idle(AFTERWARDS_MS)
    step = action(startup.main)
    idle(AFTERWARDS_MS)
    beats, timer = [time.perf_counter()], QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: beats.append(time.perf_counter()))
    timer.start()
    step()
    took_s = time.perf_counter() - beats[0]
    idle(AFTERWARDS_MS)
    if action in WRITING:
        assert (Path(os.environ["SIGNALBOX_HOME"]) / "saved.pdf").read_bytes().startswith(b"%PDF")
    return {"stall_ms": 1000 * max(map(float.__sub__, beats[1:], beats)), "whole_ms": 1000 * took_s}


def _probe(name: str) -> None:
    from PySide6.QtWidgets import QApplication

    from signalbox.cli import main

    def in_place_of_the_loop(*_: object) -> None:
        sys.excepthook = sys.__excepthook__
        print(json.dumps(_measure(ACTIONS[name])), flush=True)
        os._exit(0)

    QApplication.exec = in_place_of_the_loop  # type: ignore[method-assign,assignment]
    main(["--language", "en"])


def _run(environment: dict[str, str], name: str) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as home:
        command = [sys.executable, "-m", "tests.benchmarks.stalls", "--probe", name]
        done = subprocess.run(
            command, env=environment | {"SIGNALBOX_HOME": home}, capture_output=True, encoding="utf-8"
        )
    if done.returncode:
        raise SystemExit(done.stderr)
    figures: dict[str, float] = json.loads(done.stdout.splitlines()[-1])
    return figures


def report(names: list[str]) -> None:
    with display() as screen, tempfile.TemporaryDirectory() as bytecode:
        environment = {"PYTHONPYCACHEPREFIX": bytecode, **os.environ, **screen, "PYTHONDONTWRITEBYTECODE": ""}
        # The first round, which compiles the bytecode, is thrown away.
        _, *rounds = ({name: _run(environment, name) for name in names} for _ in range(RUNS + 1))
    for name in names:
        stalls_ms, whole_ms = ([each[name][key] for each in rounds] for key in ("stall_ms", "whole_ms"))
        spread = f"{min(stalls_ms):.0f} to {max(stalls_ms):.0f}"
        stall, whole = statistics.median(stalls_ms), statistics.median(whole_ms)
        print(f"{name}: longest stall {stall:.0f} ms ({spread}), of {whole:.0f} ms")


if __name__ == "__main__":
    if sys.argv[1:2] == ["--probe"]:
        _probe(sys.argv[2])
    else:
        report(sys.argv[1:] or list(ACTIONS))
