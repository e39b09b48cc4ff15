"""The choices that every screen offers: the language and the sound."""

from functools import partial

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QObject, QTranslator, Signal
from PySide6.QtWidgets import QMenu

from signalbox.gui.settings import Settings
from signalbox.gui.sounds import Sounds
from signalbox.gui.widgets import add_entry
from signalbox.i18n import LANGUAGES, language, set_language, text


class Preferences(QObject):
    language_changed = Signal()

    def __init__(self, settings: Settings, language: str | None, parent: QObject) -> None:
        """A language given here holds for this run alone."""
        super().__init__(parent)
        self._settings = settings
        self._qt_words = QTranslator(self)
        self.sounds = Sounds(self)
        self.sounds.muted = settings.muted
        self._speak(language or settings.language)

    def choose_language(self, code: str | None) -> None:
        self._settings.language = code
        self._speak(code)
        self.language_changed.emit()

    def mute(self, muted: bool) -> None:
        self.sounds.muted = self._settings.muted = muted

    def add_languages(self, menu: QMenu) -> None:
        for code, name in (*LANGUAGES.items(), (None, text("The system's language"))):
            action = add_entry(menu, name, partial(self.choose_language, code))
            action.setCheckable(True)
            action.setChecked(code == self._language)

    def _speak(self, code: str | None) -> None:
        self._language = code
        set_language(code)
        QCoreApplication.removeTranslator(self._qt_words)
        if self._qt_words.load(f"qtbase_{language()}", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)):
            QCoreApplication.installTranslator(self._qt_words)
