import sys
import threading

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from signalbox.gui.app.error_report import ErrorReporter
from signalbox.home import home_folder
from signalbox.log import log_path, start_log, stop_log


def test_an_unexpected_error_saves_the_attempt_and_is_reported_once(trainee, monkeypatch, request):
    def fail():
        raise RuntimeError("<b>broken</b> in class 7KQ-2MX")

    start_log("window")
    request.addfinalizer(stop_log)
    trainee.open_lesson("first-arrival")
    trainee.work("press 1-I")
    for module in (sys, threading):
        monkeypatch.setattr(module, "excepthook", module.excepthook)
    # Even the records fail.
    reporter = ErrorReporter(trainee.window, lambda: trainee.attempt, fail)
    reporter.install()
    for _ in range(3):
        QTimer.singleShot(0, fail)
    # A real event loop, as in the program: older PySide raises out of processEvents, past the hook.
    trainee.qtbot.waitUntil(lambda: reporter.dialog is not None)
    trainee.settle()
    (folder,) = (home_folder() / "reports").iterdir()
    assert (
        "press 1-I" in (folder / "actions.txt").read_text(encoding="utf-8")
        and str(folder) in reporter.dialog.outcome.text()
    )
    trainee.click(reporter.dialog.copy)
    report, logged = QApplication.clipboard().text(), log_path().read_text(encoding="utf-8")
    assert "A desk for first-arrival, seed 0" in report.partition("The end of the log:")[2]
    assert all("RuntimeError: <b>broken</b> in class [hidden]" in each for each in (report, logged))
    assert logged.count("Unexpected error") == 1
