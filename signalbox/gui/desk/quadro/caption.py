"""The strip that describes the item which the keyboard has reached."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QWidget

from signalbox.gui.desk.quadro.face import FRAME_PX
from signalbox.gui.kit.artwork import IVORY


class Caption(QLabel):
    def __init__(self, board: QWidget) -> None:
        super().__init__(board)
        self._board = board
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setStyleSheet(f"color: {IVORY.name()}; background: #222a27; padding: 4px 8px")
        self.hide()

    def present(self, words: str, clear_of_y: int) -> None:
        """Along the foot of the board, or along its top if the item is down there."""
        self.setText(words)
        self.ensurePolished()
        width = self._board.width() - 2 * FRAME_PX
        height = self.heightForWidth(width)
        top = self._board.height() - FRAME_PX - height
        self.setGeometry(FRAME_PX, top if clear_of_y < top - 16 else FRAME_PX, width, height)
        self.show()
