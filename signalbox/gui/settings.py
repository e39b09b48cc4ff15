"""What the window remembers from one day to the next. A damaged file just gives the defaults."""

from PySide6.QtCore import QByteArray, QSettings

from signalbox.home import home_folder
from signalbox.i18n import LANGUAGES


class Settings:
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

    @property
    def muted(self) -> bool:
        return str(self._file.value("muted")) == "yes"

    @muted.setter
    def muted(self, muted: bool) -> None:
        self._keep("muted", "yes" if muted else "no")

    @property
    def geometry(self) -> QByteArray:
        kept = self._file.value("geometry")
        return kept if isinstance(kept, QByteArray) else QByteArray()

    @geometry.setter
    def geometry(self, geometry: QByteArray) -> None:
        self._keep("geometry", geometry)

    def _keep(self, key: str, value: str | QByteArray) -> None:
        self._file.setValue(key, value)
        self._file.sync()
