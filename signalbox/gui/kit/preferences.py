"""The choices that every screen offers: the language, the sound and the look of the lamps."""

from functools import partial

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QObject, QTranslator, Signal
from PySide6.QtWidgets import QMenu, QWidget

from signalbox.gui.kit.full_screen import toggle_full_screen
from signalbox.gui.kit.lamp_shapes import shapes_shown, show_shapes
from signalbox.gui.kit.settings import Switch, UserSettings
from signalbox.gui.kit.sounds import Sounds
from signalbox.gui.kit.widgets import add_switch
from signalbox.i18n import LANGUAGES, language, set_language, system_language, text


class Preferences(QObject):
    language_changed = Signal()

    def __init__(self, settings: UserSettings, language: str | None, parent: QObject) -> None:
        """A language given here holds for this run alone."""
        super().__init__(parent)
        self.settings = settings
        self._qt_words = QTranslator(self)
        self.sounds = Sounds(self)
        self.sounds.muted = settings.is_on(Switch.MUTED)
        show_shapes(settings.is_on(Switch.LAMP_SHAPES))
        self._speak(language or settings.language)

    def choose_language(self, code: str | None) -> None:
        self.settings.language = code
        self._speak(code)
        self.language_changed.emit()

    def mute(self, muted: bool) -> None:
        self.sounds.muted = muted
        self.settings.turn(Switch.MUTED, muted)

    def shape_lamps(self, shaped: bool) -> None:
        show_shapes(shaped)
        self.settings.turn(Switch.LAMP_SHAPES, shaped)

    def add_looks(self, menu: QMenu, asker: QWidget) -> None:
        shaped, window = shapes_shown(), asker.window()
        add_switch(menu, text("Shapes on the lamps (colour-blind)"), shaped, partial(self.shape_lamps, not shaped))
        add_switch(menu, text("Full screen (F11)"), window.isFullScreen(), partial(toggle_full_screen, window))

    def add_languages(self, menu: QMenu) -> None:
        for code, name in (*LANGUAGES.items(), (None, text("The system's language"))):
            add_switch(menu, name, code == self._language, partial(self.choose_language, code))

    def _speak(self, code: str | None) -> None:
        self._language = code
        # Asking the system again for each message would take a tenth of the time that a screen takes to build.
        set_language(code or system_language())
        QCoreApplication.removeTranslator(self._qt_words)
        if self._qt_words.load(f"qtbase_{language()}", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)):
            QCoreApplication.installTranslator(self._qt_words)
