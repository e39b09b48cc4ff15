import threading

import pytest
from PySide6.QtCore import QEvent, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox, QTreeView, QWidget
from shiboken6 import isValid

from signalbox.files.errors import InputError, Mistake
from signalbox.gui.kit import background, dialogs
from signalbox.i18n import text


@pytest.fixture
def window(themed, qtbot, monkeypatch):
    monkeypatch.setattr(background, "UNNOTICED_S", 0)
    window = QWidget()
    qtbot.addWidget(window)
    return window


def test_a_slow_job_hands_its_widgets_to_the_interface_thread_and_gets_their_errors(window):
    def job():
        with pytest.raises(ZeroDivisionError):
            background.on_interface_thread(lambda: 1 / 0)
        inner = background.wait_for(None, "Working", threading.current_thread)
        return inner is threading.current_thread(), background.on_interface_thread(threading.current_thread)

    assert background.wait_for(window, "Working", job) == (True, threading.main_thread())


def test_a_screen_that_is_taken_away_outlasts_its_own_wait(window):
    screen, turns = QWidget(window), []
    QTimer.singleShot(0, lambda: background.delete_when_idle(screen))
    background.wait_until(screen, "Working", lambda: turns.append(isValid(screen)) or len(turns) > 3)
    assert all(turns) and isValid(screen)
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not isValid(screen)


def test_a_file_whose_content_cannot_be_made_is_explained_and_not_written(window, tmp_path):
    def content():
        raise InputError("records", Mistake(text("is damaged")))

    dialogs.save_slowly(window, "report", "pdf", content)
    dialog = window.findChild(QFileDialog)
    assert dialog.findChild(QTreeView).isColumnHidden(dialogs.KIND_COLUMN)
    dialog.findChild(QLineEdit, "fileNameEdit").setText(str(tmp_path / "report.pdf"))
    dialog.accept()
    box = window.findChild(QMessageBox)
    assert (box.windowTitle(), box.text()) == ("Signalbox", "The file was not saved\n\nrecords: is damaged")
    assert not (tmp_path / "report.pdf").exists()


def test_slow_work_shows_a_box_while_the_window_goes_on(trainee, monkeypatch):
    monkeypatch.setattr(background, "BOX_AFTER_MS", 0)
    seen = threading.Event()
    looking = QTimer(trainee.window, interval=5)
    looking.timeout.connect(lambda: trainee.dialog(background.BusyBox) and seen.set())
    looking.start()
    assert background.wait_for(trainee.window, "Working", lambda: seen.wait(20))
    assert not trainee.dialog(background.BusyBox)
    with pytest.raises(ZeroDivisionError):
        background.wait_for(trainee.window, "Working", lambda: 1 / 0)
