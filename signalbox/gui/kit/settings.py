"""What the window remembers from one day to the next. A damaged file just gives the defaults."""

import errno
from contextlib import suppress
from enum import StrEnum

from PySide6.QtCore import QByteArray, QSettings

from signalbox.files.writing import patiently
from signalbox.home import home_folder
from signalbox.i18n import LANGUAGES


class Switch(StrEnum):
    CORE_ONLY = "core-only"
    MUTED = "muted"
    LAMP_SHAPES = "lamp-shapes"
    QUADRO_APART = "quadro-apart"
    TOUR_OFFERED = "tour-offered"


class UserSettings:
    def __init__(self) -> None:
        self._file = QSettings(str(home_folder() / "settings.ini"), QSettings.Format.IniFormat)

    @property
    def language(self) -> str | None:
        """None follows the system."""
        code = str(self._file.value("language"))
        return code if code in LANGUAGES else None

    @language.setter
    def language(self, code: str | None) -> None:
        self._keep("language", code or "")

    def is_on(self, switch: Switch) -> bool:
        return str(self._file.value(switch)) == "yes"

    def turn(self, switch: Switch, on: bool) -> None:
        self._keep(switch, "yes" if on else "no")

    def arrangement(self, name: str) -> QByteArray:
        """Where a window or a divider was left, as Qt saved it."""
        kept = self._file.value(name)
        return kept if isinstance(kept, QByteArray) else QByteArray()

    def keep_arrangement(self, name: str, state: QByteArray) -> None:
        self._keep(name, state)

    def _keep(self, key: str, value: str | QByteArray) -> None:
        self._file.setValue(key, value)
        with suppress(OSError):
            patiently(self._sync)

    def _sync(self) -> None:
        """Qt replaces the file, and keeps what it could not write for the next try."""
        # An object's status is that of its first failure for ever, so each try has its own.
        file = QSettings(self._file.fileName(), QSettings.Format.IniFormat)
        file.sync()
        if file.status() is QSettings.Status.AccessError and file.isWritable():
            raise PermissionError(errno.EACCES, file.fileName())
