"""The ring round the next control of a form or the telephone, with what to choose or write in it."""

from PySide6.QtCore import QPoint, QRect, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QScrollArea, QWidget

from signalbox.gui.kit.artwork import GUIDANCE, pen, rounded
from signalbox.gui.kit.gestures import Gesture
from signalbox.gui.kit.widgets import Label

REACH_PX = 4
WIDEST_TAG_PX = 400


class Spotlight(QWidget):
    def __init__(self, room: QWidget) -> None:
        super().__init__(room)
        self._room = room
        self.gesture: Gesture | None = None
        self.tag = Label(role="tag", wrap=False)
        self.tag.setParent(room)
        for part in (self, self.tag):
            part.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
            part.hide()

    def mark(self, gesture: Gesture | None) -> None:
        """Call it again and again: it follows the control as the page is laid out or scrolled."""
        if gesture and gesture != self.gesture:
            _scroll_to(gesture.widget)
        self.gesture = gesture
        seen = gesture.widget.visibleRegion().boundingRect() if gesture else QRect()
        self.setVisible(not seen.isEmpty())
        self.tag.setVisible(bool(gesture and gesture.words) and not seen.isEmpty())
        if gesture is None or seen.isEmpty():
            return
        place = (gesture.part or seen).translated(gesture.widget.mapTo(self._room, QPoint()))
        self.setGeometry(place.adjusted(-REACH_PX, -REACH_PX, REACH_PX, REACH_PX))
        self.tag.say(gesture.words)
        size = self.tag.sizeHint().boundedTo(QRect(0, 0, WIDEST_TAG_PX, self._room.height()).size())
        self.tag.setGeometry(QRect(QPoint(self.geometry().right() - size.width(), self.y() - size.height() + 2), size))
        self.raise_()
        self.tag.raise_()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.strokePath(rounded(QRectF(self.rect()).adjusted(1.5, 1.5, -1.5, -1.5), 6), pen(GUIDANCE, 3))


def _scroll_to(widget: QWidget) -> None:
    holder = widget.parentWidget()
    while holder and not isinstance(holder, QScrollArea):
        holder = holder.parentWidget()
    if isinstance(holder, QScrollArea):
        holder.ensureWidgetVisible(widget, 0, 60)
