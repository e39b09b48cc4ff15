"""The quadro luminoso as a widget. It shows the plant and reports what is clicked; it changes nothing."""

from collections.abc import Iterable

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import (
    QFocusEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QToolTip, QWidget

from signalbox.gui.desk.quadro import roles, wording
from signalbox.gui.desk.quadro.cab_view import CabView
from signalbox.gui.desk.quadro.caption import Caption
from signalbox.gui.desk.quadro.face import FRAME_PX, Face, paint_frame, paint_power_cut
from signalbox.gui.desk.quadro.figures import rect_of
from signalbox.gui.desk.quadro.reading import Reading, Wired, read_plant
from signalbox.gui.desk.quadro.stepping import HEADINGS, STEPPING_KEYS, Stepping
from signalbox.gui.desk.quadro.viewpoint import Viewpoint
from signalbox.gui.kit.artwork import FLASH_MS, tooltip
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.track import SignalId
from signalbox.layout.table.route import Route

ZOOM_STEP = 1.25
PAN_STEP_PX = 60
NEAR_MISS_PX = 6


class Quadro(QWidget):
    item_clicked = Signal(object)
    """Carries an Item."""
    item_menu_requested = Signal(object, QPoint)
    """Carries an Item, which is the whole plant on the bare board, and a global position."""

    def __init__(self, railway: Wired, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._railway = railway
        self.face = Face(railway.interlocking.layout)
        self.reading = Reading()
        self.caption = Caption(self)
        self.cab_view = CabView(self)
        self._stepping = Stepping(self.face.board)
        self._viewpoint = Viewpoint(rect_of(self.face.board.extent))
        self._powered = self._beat = True
        self._route: Route | None = None
        self._ringed: list[Item] = []
        self._pointed_at: Item | None = None
        self._pressed_at: QPointF | None = None
        self._dragging = self._by_keyboard = False
        self._flasher = QTimer(self, interval=FLASH_MS)
        self._flasher.timeout.connect(self._flash)
        self._flasher.start()
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.setMinimumSize(160, 80)
        self.retranslate()

    def sizeHint(self) -> QSize:
        return QSize(1000, 380)

    def refresh(self) -> None:
        plant, face = self._railway.interlocking, self.face
        before = self.reading
        self.reading = (
            roles.read_route(self._route, face.lamps) if self._route else read_plant(plant, face.board, face.lamps)
        )
        if plant.wires.powered != self._powered:
            self._powered = plant.wires.powered
            self.update()
        if self.reading != before:
            self._repaint(lamp.rect for lamp in self.reading.changed_since(before))
        self._follow_signal()
        if self._by_keyboard:
            self._announce()

    def retranslate(self) -> None:
        self._announce()
        self.refresh()
        self.update()

    def fit(self) -> None:
        self._viewpoint.fit()
        self.update()

    def zoom_by(self, factor: float, about: QPointF | None = None) -> None:
        self._viewpoint.zoom(factor, QRectF(self.rect()).center() if about is None else about)
        self.update()

    def highlight(self, items: Iterable[Item]) -> None:
        ringed = [item for item in items if item in self.face.board.areas]
        if ringed != self._ringed:
            self._ringed = ringed
            if ringed:
                self._bring_into_view(ringed[0])
            self.update()

    def show_route(self, route: Route | None) -> None:
        """Light a row of the control table in place of the plant's own lamps, or with None go back to those."""
        self._route = route
        self._frame_the_board()
        self.refresh()
        self.update()

    def point_of(self, item: Item) -> QPoint:
        """Where to click for an item. If zooming has left it out of view, the view moves to it."""
        self._frame_the_board()
        self._bring_into_view(item)
        return self._window_point(item)

    def item_at(self, position: QPointF | QPoint) -> Item | None:
        place = self._viewpoint.to_board.map(QPointF(position))
        return self.face.board.item_at((place.x(), place.y()), NEAR_MISS_PX / self._viewpoint.scale)

    def describe(self, item: Item) -> list[str]:
        """The item's name and then its state, as plain text."""
        plant = self._railway.interlocking
        return [wording.heading(plant, item), *wording.state_of(plant, item)]

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            item = self.item_at(event.pos())
            QToolTip.showText(event.globalPos(), tooltip(*self.describe(item)) if item else "", self)
            return True
        if isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape and self.cab_view.isVisible():
            # Accepted, so that a shortcut of the window's does not take the key first.
            event.accept()
            if event.type() == QEvent.Type.KeyPress:
                self.cab_view.hide()
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        face, to_window = self.face, self._viewpoint.to_window
        with QPainter(self) as painter:
            picture = face.picture(self.reading, self._beat, to_window, self.size(), self.devicePixelRatioF())
            painter.drawPixmap(self.rect(), picture)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setTransform(to_window)
            if self._route:
                roles.ring_points(painter, face.board, self._route)
            face.paint_rings(painter, self._ringed, self._beat)
            if self._pointed_at:
                face.paint_pointed_at(painter, self._pointed_at, self._by_keyboard)
            painter.resetTransform()
            if self._route:
                height = roles.LEGEND_HEIGHT
                roles.paint_legend(painter, QRectF(0, self.height() - FRAME_PX - height, self.width(), height))
            if not self._powered:
                paint_power_cut(painter, self.rect())
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            paint_frame(painter, self.rect(), self._by_keyboard)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._frame_the_board()
        self.cab_view.hide()
        self._announce()

    def focusInEvent(self, event: QFocusEvent) -> None:
        reason = Qt.FocusReason
        if event.reason() in (reason.TabFocusReason, reason.BacktabFocusReason, reason.ShortcutFocusReason):
            self._use_keyboard(True)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self._use_keyboard(False)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._viewpoint.pan(QPointF(event.angleDelta().x() / 2, 0))
        self.zoom_by(ZOOM_STEP ** (event.angleDelta().y() / 120), event.position())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.cab_view.hide()
        if event.button() == Qt.MouseButton.RightButton:
            item = self.item_at(event.position()) or Item(ItemKind.PLANT, "")
            self.item_menu_requested.emit(item, event.globalPosition().toPoint())
        else:
            self._pressed_at, self._dragging = event.position(), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._use_keyboard(False)
        if self._pressed_at is None:
            self._point_at(self.item_at(event.position()))
            return
        moved = event.position() - self._pressed_at
        if self._dragging or moved.manhattanLength() >= QApplication.startDragDistance():
            self._pressed_at, self._dragging = event.position(), True
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
            self._viewpoint.pan(moved)
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        clicked = self._pressed_at is not None and not self._dragging and event.button() == Qt.MouseButton.LeftButton
        self._pressed_at = None
        self.unsetCursor()
        if clicked and (item := self.item_at(event.position())):
            self._click(item)

    def leaveEvent(self, event: QEvent) -> None:
        if not self._by_keyboard:
            self._point_at(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, item = Qt.Key(event.key()), self._pointed_at
        shifted = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        if key in HEADINGS and shifted:
            self._viewpoint.pan(QPointF(*HEADINGS[key]) * -PAN_STEP_PX)
            self.update()
        elif key in STEPPING_KEYS and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.cab_view.hide()
            self._point_at(reached := self._stepping.step(item, key, shifted))
            if reached:
                self._bring_into_view(reached)
        elif key in (Qt.Key.Key_Plus, Qt.Key.Key_Equal, Qt.Key.Key_Minus):
            about = QPointF(self.point_of(item)) if item else None
            self.zoom_by(1 / ZOOM_STEP if key == Qt.Key.Key_Minus else ZOOM_STEP, about)
        elif key in (Qt.Key.Key_0, Qt.Key.Key_Home):
            self.fit()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space) and item:
            self._click(item)
        elif key == Qt.Key.Key_Menu or (key == Qt.Key.Key_F10 and shifted):
            where = self.point_of(item) if item else self.rect().center()
            self.item_menu_requested.emit(item or Item(ItemKind.PLANT, ""), self.mapToGlobal(where))
        else:
            super().keyPressEvent(event)
            return
        self._use_keyboard(True)
        self._announce()

    def _frame_the_board(self) -> None:
        legend = roles.LEGEND_HEIGHT if self._route else 0
        self._viewpoint.resize(QRectF(self.rect()).adjusted(FRAME_PX, FRAME_PX, -FRAME_PX, -FRAME_PX - legend))

    def _window_point(self, item: Item) -> QPoint:
        return self._viewpoint.to_window.map(QPointF(*self.face.board.place_of(item))).toPoint()

    def _bring_into_view(self, item: Item) -> None:
        if not self.rect().adjusted(20, 20, -20, -20).contains(self._window_point(item)):
            self._viewpoint.look_at(QPointF(*self.face.board.place_of(item)))
            self.update()

    def _repaint(self, board_rects: Iterable[QRectF]) -> None:
        to_window = self._viewpoint.to_window
        for rect in board_rects:
            self.update(to_window.mapRect(rect).toAlignedRect().adjusted(-5, -5, 5, 5))

    def _flash(self) -> None:
        self._beat = not self._beat
        self._repaint(lamp.rect for lamp in self.reading.flashing())
        self._repaint_rings(self._ringed)
        self._follow_signal()

    def _repaint_rings(self, items: Iterable[Item | None]) -> None:
        self._repaint(self.face.ring(item).boundingRect().adjusted(-4, -4, 4, 4) for item in items if item)

    def _point_at(self, item: Item | None) -> None:
        if item != self._pointed_at:
            self._repaint_rings([self._pointed_at, item])
            self._pointed_at = item
            QToolTip.hideText()
            self._announce()

    def _use_keyboard(self, used: bool) -> None:
        if used != self._by_keyboard:
            self._by_keyboard = used
            self._announce()
            self.update()

    def _announce(self) -> None:
        """The item is in the name, since that is the change which a screen reader speaks unasked."""
        item = self._pointed_at
        heading, *state = self.describe(item) if item else ["", wording.keys()]
        self.setAccessibleName(f"Quadro luminoso: {heading}" if item else "Quadro luminoso")
        self.setAccessibleDescription(words := " ".join([f"{heading}.", *state] if item else state))
        if self._by_keyboard:
            self.caption.present(words, self._window_point(item).y() if item else 0)
        else:
            self.caption.hide()

    def _click(self, item: Item) -> None:
        repeater = self.face.lamps.repeaters.get(SignalId(item.id)) if item.kind is ItemKind.SIGNAL else None
        if repeater:
            card, near = self.cab_view, self._window_point(item)
            x = near.x() + 40 if near.x() < self.width() / 2 else near.x() - 40 - card.width()
            y = min(near.y() - card.height() // 2, self.height() - card.height() - FRAME_PX - 2)
            card.move(max(min(x, self.width() - card.width()), 0), max(y, FRAME_PX + 2))
            card.symbol = repeater.symbol
            card.show()
            self._follow_signal()
            card.update()
        self.item_clicked.emit(item)

    def _follow_signal(self) -> None:
        symbol = self.cab_view.symbol
        if symbol and not self.cab_view.isHidden():
            self.cab_view.present(symbol, self._railway.interlocking.signals.indication(symbol.signal.id), self._beat)
