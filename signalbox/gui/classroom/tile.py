"""One desk on the wall."""

from typing import NamedTuple

from PySide6.QtCore import QPoint, QRect, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QFont,
    QFontMetrics,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
)
from PySide6.QtWidgets import QWidget

from signalbox.classroom.pupil import Attention, Pupil
from signalbox.classroom.results import desk_name
from signalbox.gui.classroom.miniature import miniature_of
from signalbox.gui.classroom.wording import CALL_COLOURS, CALLS, state_of, title_of
from signalbox.gui.kit.theme import Tone, icon
from signalbox.gui.kit.widgets import plain_tip
from signalbox.i18n import tr

HEAD_PX, LINE_PX, MARGIN_PX, NUMBER_PX = 22, 16, 5, 16
TICK = QRect(MARGIN_PX, 4, 14, 14)
AWAY = "#7d8781"


class Summary(NamedTuple):
    name: str
    title: str
    score: str
    state: str
    finding: str
    attention: tuple[Attention, ...]
    connected: bool
    passed: bool


class Tile(QWidget):
    opened = Signal(object)
    """Carries the Pupil."""
    menu_wanted = Signal(object, QPoint)
    toggled = Signal()

    def __init__(self, pupil: Pupil, parent: QWidget) -> None:
        super().__init__(parent)
        self.pupil, self.ticked = pupil, False
        self.summary = Summary("", "", "", "", "", (), False, False)
        self._drawn: object = None
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    def refresh(self, names_hidden: bool) -> bool:
        """True if it needs painting again."""
        pupil, work = self.pupil, self.pupil.work
        standing = work.standing if work else []
        summary = Summary(
            name=desk_name(pupil.seat.number) if names_hidden else pupil.seat.name,
            title=str(title_of(work)),
            score=str(work.score) if work and work.begun else "",
            state=str(state_of(pupil) or ""),
            finding=f"{standing[-1].severity.label}: {standing[-1].rule.title}" if standing else "",
            attention=tuple(pupil.attention),
            connected=pupil.connected,
            passed=bool(work and work.passed),
        )
        if summary != self.summary:
            self.summary = summary
            calls = (str(CALLS[reason]) for reason in summary.attention)
            told = " · ".join(filter(None, (*summary[:4], pupil.seat.group, *calls, summary.finding)))
            self.setAccessibleName(told)
            self.setToolTip(plain_tip(told))
        before, self._drawn = self._drawn, (summary, work and (work.task.uid, work.mirror.revision))
        return before != self._drawn

    def tick(self, ticked: bool) -> None:
        if ticked != self.ticked:
            self.ticked = ticked
            self.update()
            self.toggled.emit()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        if event.button() != Qt.MouseButton.LeftButton or not self.rect().contains(point):
            return
        if TICK.adjusted(-5, -4, 5, 5).contains(point) or event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.tick(not self.ticked)
        else:
            self.opened.emit(self.pupil)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu_wanted.emit(self.pupil, event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self.tick(not self.ticked)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.opened.emit(self.pupil)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        summary, whole = self.summary, self.rect()
        ground, ink = CALL_COLOURS[summary.attention[0]] if summary.attention else (Tone.WHITE, Tone.INK)
        panel = whole.adjusted(0, HEAD_PX + LINE_PX - 2, 0, -LINE_PX - 2)
        with QPainter(self) as painter:
            painter.fillRect(whole, QColor(ground))
            self._paint_head(painter, ink)
            self._write(painter, self._line(HEAD_PX - 3), summary.title, ink if summary.attention else Tone.MUTED)
            alarming = Tone.BAD if summary.finding else Tone.MUTED
            finding = summary.finding or (tr("No findings") if summary.score else "")
            self._write(painter, self._line(panel.bottom() + 1), finding, ink if summary.attention else alarming)
            self._paint_panel(painter, panel)
            chosen = self.ticked or self.hasFocus()
            painter.setPen(
                QPen(QColor(Tone.INK if chosen else ground if summary.attention else "#aab4ad"), 1 + 3 * chosen)
            )
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(whole.adjusted(0, 0, chosen - 1, chosen - 1))

    def _paint_head(self, painter: QPainter, ink: str) -> None:
        painter.setPen(QColor(Tone.MUTED))
        painter.setBrush(QColor(Tone.WHITE))
        painter.drawRect(TICK.adjusted(0, 0, -1, -1))
        if self.ticked:
            icon("tick").paint(painter, TICK)
        head = QRect(TICK.right() + 5, 1, self.width() - TICK.right() - 5 - MARGIN_PX, HEAD_PX - 2)
        score_px = QFontMetrics(self._font(13, True)).horizontalAdvance(self.summary.score)
        self._write(painter, head.adjusted(head.width() - score_px - 1, 0, 2, 0), self.summary.score, ink, 13, True)
        self._write(painter, head.adjusted(0, 0, -score_px - 4, 0), self.summary.name, ink, 12, True)

    def _paint_panel(self, painter: QPainter, panel: QRect) -> None:
        summary, work = self.summary, self.pupil.work
        painter.fillRect(panel, QColor(Tone.SLATE if summary.connected else AWAY))
        if work:
            painter.save()
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            room = QRectF(panel).adjusted(MARGIN_PX, 7, -MARGIN_PX, -LINE_PX - 3)
            miniature_of(work.attempt.layout).paint(painter, room, work.attempt.railway)
            painter.restore()
        words = " · ".join(filter(None, (*(str(CALLS[reason]) for reason in summary.attention), summary.state)))
        ink = "#7fe3a8" if summary.passed else Tone.WHITE
        foot = self._line(panel.bottom() - LINE_PX)
        self._write(painter, foot.adjusted(0, 0, -NUMBER_PX, 0), words, ink, bold=True)
        self._write(painter, foot.adjusted(foot.width() - NUMBER_PX, 0, 4, 0), str(self.pupil.seat.number), Tone.RULE)

    def _line(self, top: int) -> QRect:
        return QRect(MARGIN_PX, top, self.width() - 2 * MARGIN_PX, LINE_PX)

    def _font(self, size_px: int, bold: bool) -> QFont:
        font = QFont(self.font())
        font.setPixelSize(size_px)
        font.setBold(bold)
        return font

    def _write(
        self, painter: QPainter, rect: QRect, words: str, ink: str, size_px: int = 11, bold: bool = False
    ) -> None:
        painter.setFont(self._font(size_px, bold))
        painter.setPen(QColor(ink))
        shown = painter.fontMetrics().elidedText(words, Qt.TextElideMode.ElideRight, rect.width())
        painter.drawText(rect, Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine, shown)
