"""A tour: the screen is dimmed, and one part of it at a time is left lit with a card beside it."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QEvent, QObject, QPoint, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPainterPath, QPaintEvent
from PySide6.QtWidgets import QFrame, QWidget

from signalbox.gui.kit.artwork import GUIDANCE, INK, faded, pen, rounded
from signalbox.gui.kit.widgets import STRETCH, Button, Label, column, framed, row, set_role
from signalbox.i18n import Text, text

CARD_WIDTH_PX = 400
GAP_PX = 12


class Stop(NamedTuple):
    part: QWidget
    title: object
    words: Text


class TourOffer(QFrame):
    """It can be ignored: the desk works all the same."""

    answered = Signal(bool)

    def __init__(self) -> None:
        super().__init__()
        self.accept, self.decline = Button(text("Take the tour"), "answer"), Button(text("No, thanks"), "flat")
        set_role(self, "guide")
        box = row(Label(text("First time here?"), wrap=False), self.accept, self.decline)
        box.setContentsMargins(8, 0, 4, 0)
        box.setStretch(0, 1)
        self.setLayout(box)
        self.accept.clicked.connect(lambda: self.answered.emit(True))
        self.decline.clicked.connect(lambda: self.answered.emit(False))
        self.answered.connect(self.hide)
        self.hide()


class Tour(QWidget):
    ended = Signal()

    def __init__(self, screen: QWidget, stops: Sequence[Stop]) -> None:
        """A part that is hidden, or in another window, is left out."""
        super().__init__(screen)
        self._screen = screen
        self._stops = [stop for stop in stops if stop.part.isVisible() and stop.part.window() is screen.window()]
        self._index = 0
        self.title, self.words, self._count = Label(role="heading"), Label(), Label(role="muted", wrap=False)
        self.leave, self.back, self.onward = Button(text("Close"), "flat"), Button(text("Back")), Button(role="primary")
        buttons = row(self._count, STRETCH, self.leave, self.back, self.onward)
        self.card = framed(column(self.title, self.words, buttons, margin=16, spacing=10), "card")
        self.card.setParent(self)
        self.leave.clicked.connect(self._end)
        self.back.clicked.connect(lambda: self._go(self._index - 1))
        self.onward.clicked.connect(lambda: self._go(self._index + 1))
        for watched in (screen, *(stop.part for stop in self._stops)):
            watched.installEventFilter(self)
        self.show()
        self._go(0)

    @property
    def lit(self) -> QRect:
        part = self._stops[self._index].part
        return QRect(part.mapTo(self._screen, QPoint()), part.size())

    def event(self, event: QEvent) -> bool:
        # The desk's own shortcuts wait until the tour is over.
        if event.type() == QEvent.Type.ShortcutOverride:
            event.accept()
            return True
        return super().event(event)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.Move) and self.isVisible():
            self._place()
        return False

    def focusNextPrevChild(self, onward: bool) -> bool:
        buttons = [button for button in (self.leave, self.back, self.onward) if button.isEnabled()]
        index = next((index for index, button in enumerate(buttons) if button.hasFocus()), 0)
        buttons[(index + (1 if onward else -1)) % len(buttons)].setFocus(Qt.FocusReason.TabFocusReason)
        return True

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._end()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            focused = self.focusWidget()
            (focused if isinstance(focused, Button) else self.onward).click()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.onward.setFocus()

    def paintEvent(self, event: QPaintEvent) -> None:
        shade, window = QPainterPath(), rounded(QRectF(self.lit).adjusted(1, 1, -1, -1), 4)
        shade.addRect(self.rect())
        shade.addPath(window)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillPath(shade, faded(INK, 150))
            painter.strokePath(window, pen(GUIDANCE, 3))

    def _go(self, index: int) -> None:
        if index >= len(self._stops):
            self._end()
            return
        self._index, stop, last = index, self._stops[index], index == len(self._stops) - 1
        self.title.say(stop.title)
        self.words.say(stop.words)
        self._count.say(f"{index + 1}/{len(self._stops)}")
        self.onward.say(text("To the desk") if last else text("Next"))
        self.onward.setAccessibleDescription(f"{stop.title}. {stop.words}")
        self.onward.setFocus()
        self.back.setEnabled(index > 0)
        self._place()

    def _place(self) -> None:
        """Under the part, over it or beside it: wherever it covers least of it."""
        self.setGeometry(self._screen.rect())
        lit, width, height = self.lit, CARD_WIDTH_PX, self.card.heightForWidth(CARD_WIDTH_PX)
        x, y = lit.center().x() - width // 2, lit.center().y() - height // 2
        wanted = (
            (x, lit.bottom() + GAP_PX),
            (x, lit.top() - GAP_PX - height),
            (lit.left() - GAP_PX - width, y),
            (lit.right() + GAP_PX, y),
        )
        most_x, most_y = self.width() - width - GAP_PX, self.height() - height - GAP_PX
        places = (QRect(max(min(x, most_x), GAP_PX), max(min(y, most_y), GAP_PX), width, height) for x, y in wanted)
        self.card.setGeometry(min(places, key=lambda place: (place & lit).width() * (place & lit).height()))
        self.update()

    def _end(self) -> None:
        self.hide()
        self.ended.emit()
        self.deleteLater()
