"""The sheet that she draws on: the file's own grid, unlike the quadro, which stretches it."""

from dataclasses import replace

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import (
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip, QWidget

from signalbox.authoring.station.draft import TABLES, Ref
from signalbox.authoring.station.moving import move
from signalbox.authoring.station.sheet import on_grid
from signalbox.gui.editors.station import wording
from signalbox.gui.editors.station.open_station import OpenStation
from signalbox.gui.editors.station.overlay import Overlay
from signalbox.gui.editors.station.picture import REACH_PX, Picture
from signalbox.gui.editors.station.tools import Pointer, SelectTool, Tool
from signalbox.gui.editors.station.view import CanvasView
from signalbox.gui.kit.artwork import tooltip
from signalbox.i18n import tr
from signalbox.layout.model.track import Point
from signalbox.layout.table.route import Route

ZOOM_STEP = 1.25
LONG_STEP = 5
_ARROWS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}


class Canvas(QWidget):
    escaped = Signal()
    """Escape was pressed with nothing under way."""

    def __init__(self, opened: OpenStation) -> None:
        super().__init__()
        self._opened = opened
        self.tool: Tool = SelectTool(opened)
        self.view = CanvasView()
        self.route: Route | None = None
        self.caret: Point | None = None
        """Where the keyboard points. None while the mouse is in use."""
        self._last_place: Point = self.view.centre
        self._picture: Picture | None = None
        self._fitting = True
        self._panned_from: QPointF | None = None
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.setMinimumSize(300, 160)
        self.retranslate()
        opened.changed.connect(self._follow_edit)
        opened.reviewed.connect(self._repaint)
        opened.selected.connect(self.update)
        opened.replaced.connect(self.fit)

    @property
    def picture(self) -> Picture:
        if self._picture is None:
            self._picture = Picture(self._opened.sheet, self.view, self._opened.remarks, self.devicePixelRatioF())
        return self._picture

    def retranslate(self) -> None:
        self.setAccessibleName(tr("The drawing"))

    def sizeHint(self) -> QSize:
        return QSize(1000, 380)

    def take(self, tool: Tool) -> None:
        self.tool.cancel()
        self.tool = tool
        self.setCursor(Qt.CursorShape.ArrowCursor if isinstance(tool, SelectTool) else Qt.CursorShape.CrossCursor)
        if self.caret or self.underMouse():
            tool.move(self._pointer(self.view.pixel(self._last_place), False))
        self.update()

    def light(self, route: Route | None) -> None:
        self.route = route
        self.update()

    def fit(self) -> None:
        self._look(self.view.resized(self.size()).fitted(self._opened.sheet.bounds))
        self._fitting = True

    def zoom_by(self, factor: float, about: QPointF | None = None) -> None:
        self._look(self.view.zoomed(factor, QRectF(self.rect()).center() if about is None else about))

    def point_at(self, place: Point) -> QPoint:
        return self.view.pixel(place).toPoint()

    def place_of(self, ref: Ref) -> Point | None:
        """The middle of an item's symbol."""
        frame = self.picture.symbols.frame(ref)
        return self.view.place(QPointF(*frame.origin)) if frame else None

    def reveal(self, ref: Ref) -> None:
        if place := self.place_of(ref):
            self._bring_into_view(place)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            ref = self.picture.item_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), tooltip(*self.describe(ref)) if ref else "", self)
            return True
        return super().event(event)

    def describe(self, ref: Ref) -> list[str]:
        remarks = (wording.remark_words(remark) for remark in self._opened.remarks if remark.ref == ref)
        return [str(words) for words in (wording.title(self._opened.draft, ref), *remarks)]

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self.picture.pixmap)
            overlay = Overlay(painter, self.view, self._opened.draft, self.picture.symbols)
            overlay.route(self.route)
            overlay.selection()
            overlay.ghost(self.tool.ghost)
            if self.caret and self.hasFocus():
                overlay.caret(self.caret)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.fit() if self._fitting else self._look(self.view.resized(self.size()))

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._look(self.view.panned(QPointF(event.angleDelta().x() / 2, 0)))
        self.zoom_by(ZOOM_STEP ** (event.angleDelta().y() / 120), event.position())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.caret = None
        if event.button() == Qt.MouseButton.LeftButton:
            self.tool.press(self._mouse(event))
        else:
            self._panned_from = event.position()
        self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.caret = None
        if self._panned_from is not None:
            self._look(self.view.panned(event.position() - self._panned_from))
            self._panned_from = event.position()
        else:
            self.tool.move(self._mouse(event))
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.tool.release(self._mouse(event))
        else:
            self._panned_from = None
        self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, shift = event.key(), bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        way = next((way for arrow, way in _ARROWS.items() if key == arrow), None)
        if way and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self._opened.edit(lambda draft: move(draft, draft.selection, way))
        elif way:
            (x, y), step = on_grid(self._last_place), LONG_STEP if shift else 1
            self._put_caret(on_grid((x + way[0] * step, y + way[1] * step)))
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self._put_caret(self.caret or on_grid(self._last_place))
            pointer = self._pointer(self.view.pixel(self._last_place), shift)
            self.tool.press(pointer)
            self.tool.release(pointer)
        elif key in (Qt.Key.Key_PageDown, Qt.Key.Key_PageUp):
            self._step_to_item(1 if key == Qt.Key.Key_PageDown else -1)
        elif key == Qt.Key.Key_Escape:
            if not self.tool.cancel():
                self.escaped.emit()
        else:
            super().keyPressEvent(event)
        self.update()

    def _mouse(self, event: QMouseEvent) -> Pointer:
        return self._pointer(event.position(), bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))

    def _pointer(self, pixel: QPointF, shift: bool) -> Pointer:
        self._last_place = self.caret or self.view.place(pixel)
        reach = 0.45 if self.caret else min(REACH_PX / self.view.scale, 3)
        return Pointer(self._last_place, reach, self.picture.item_at(pixel), shift)

    def _put_caret(self, place: Point) -> None:
        self.caret = place
        self._bring_into_view(place)
        self.tool.move(self._pointer(self.view.pixel(place), False))

    def _step_to_item(self, step: int) -> None:
        draft = self._opened.draft
        refs = (Ref(table, name) for table in TABLES[1:] for name in draft.table(table))
        placed = sorted((place, ref) for ref in refs if (place := self.place_of(ref)))
        if placed:
            now = next((index for index, (_, ref) in enumerate(placed) if ref in draft.selection[:1]), None)
            place, ref = placed[(min(step, 0) if now is None else now + step) % len(placed)]
            self._opened.select([ref])
            self._put_caret(place)
            self.setAccessibleDescription(" ".join(self.describe(ref)))

    def _bring_into_view(self, place: Point) -> None:
        if not self.view.shows(place, -12):
            self._look(replace(self.view, centre=place))

    def _look(self, view: CanvasView) -> None:
        self.view, self._fitting = view, False
        self._repaint()

    def _follow_edit(self) -> None:
        """The view stays still from now on, so that the sheet does not move under her hand."""
        self.tool.cancel()
        self.route, self._fitting = None, False
        self._repaint()

    def _repaint(self) -> None:
        self._picture = None
        self.update()
