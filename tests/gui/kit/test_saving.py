"""The window's own files, while a virus scanner holds them."""

import errno
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QWidget

from signalbox.files import writing
from signalbox.gui.kit import dialogs, settings
from signalbox.home import home_folder


def test_an_export_is_saved_once_the_scanner_lets_go(qtbot, tmp_path, monkeypatch):
    def held(*_):
        monkeypatch.setattr(Path, "replace", real)
        raise PermissionError(errno.EACCES, "Access is denied")

    real, parent = Path.replace, QWidget()
    qtbot.addWidget(parent)
    monkeypatch.setattr(Path, "replace", held)
    monkeypatch.setattr(dialogs, "choose_where", lambda _parent, name, job: job(tmp_path / name))
    dialogs.save_as(parent, "marks", "csv", lambda: b"one")
    qtbot.waitUntil((tmp_path / "marks.csv").exists)
    assert ((tmp_path / "marks.csv").read_bytes(), Path.replace) == (b"one", real)


def test_a_setting_is_saved_once_the_scanner_lets_go(qapp, monkeypatch):
    pauses = []

    class Scanned(QSettings):
        def status(self):
            return super().status() if len(pauses) == 2 else QSettings.Status.AccessError

    monkeypatch.setattr(writing, "sleep", pauses.append)
    monkeypatch.setattr(settings, "QSettings", Scanned)
    settings.UserSettings().language = "it"
    assert (len(pauses), "language=it" in (home_folder() / "settings.ini").read_text(encoding="utf-8")) == (2, True)
