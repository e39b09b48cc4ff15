"""The bells and noises of the signal box. Without audio they are still announced, so the window can show them."""

from enum import StrEnum
from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QUrl, Signal

from signalbox.shipped import shipped_folder

if TYPE_CHECKING:
    from PySide6.QtMultimedia import QSoundEffect


class Sound(StrEnum):
    """Each value names a file in assets/sounds."""

    TRAIN_ANNOUNCED = "train-announced"
    ALARM = "alarm"
    TELEPHONE = "telephone"
    CLICK = "click"
    POINTS_MOTOR = "points-motor"


class Sounds(QObject):
    rang = Signal(object)
    """Carries each Sound that is played, heard or not."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.muted = False

    @property
    def available(self) -> bool:
        return bool(self._effects)

    def play(self, sound: Sound) -> None:
        if not self.muted and self.available:
            self._effects[sound].play()
        self.rang.emit(sound)

    @cached_property
    def _effects(self) -> "dict[Sound, QSoundEffect]":
        try:
            # Slow to load, and on a bare Linux it fails for want of system libraries.
            from PySide6.QtMultimedia import QMediaDevices, QSoundEffect
        except ImportError:
            return {}
        if not QMediaDevices.audioOutputs():
            return {}
        effects = {sound: QSoundEffect(self) for sound in Sound}
        for sound, effect in effects.items():
            effect.setSource(QUrl.fromLocalFile(shipped_folder("assets") / "sounds" / f"{sound}.wav"))
        return effects
