"""A refusal, shown beside the control or the item that was just clicked."""

from PySide6.QtCore import QRect, Qt, QTimer
from PySide6.QtWidgets import QWidget

from signalbox.gui.kit.widgets import Label

SHOWN_MS = 8000
WIDTH_PX = 320
GAP_PX = 6


class Callout(Label):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(role="refusal")
        self.setParent(parent)
        self._room = parent
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._fading = QTimer(self, interval=SHOWN_MS, singleShot=True)
        self._fading.timeout.connect(self.hide)
        self.hide()

    def point_at(self, place: QRect, words: object) -> None:
        """The place is in its parent's coordinates, and is left uncovered."""
        self.say(words)
        self.ensurePolished()
        width = min(self.fontMetrics().horizontalAdvance(self.text()) + 28, WIDTH_PX)
        height = self.heightForWidth(width)
        x = max(min(place.center().x() - width // 2, self._room.width() - width - GAP_PX), GAP_PX)
        # Above the banco is the guide, whose next step must stay readable.
        below = place.bottom() + GAP_PX
        self.setGeometry(
            x, below if below + height <= self._room.height() else place.top() - height - GAP_PX, width, height
        )
        self.show()
        self.raise_()
        self._fading.start()
