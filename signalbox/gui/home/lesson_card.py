"""A lesson on the start screen."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QMargins, QRect, QSize, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy

from signalbox.gui.kit.theme import Tone
from signalbox.gui.kit.widgets import Button, plain_tip
from signalbox.i18n import joined, text
from signalbox.training.lesson import Lesson

if TYPE_CHECKING:
    from signalbox.records.progress import Standing

MARGINS = QMargins(10, 8, 14, 8)
NUMBER_PX, GAP_PX = 30, 10
CENTRED = Qt.AlignmentFlag.AlignCenter


class LessonCard(Button):
    """It paints its own words: as labels, those of a whole course take a tenth of a second and 5 MB."""

    def __init__(self, number: object, lesson: Lesson) -> None:
        self._number, self.lesson = number, lesson
        minutes = round(lesson.entries.duration_min)
        self._where: object = text("{station} · {minutes} min", station=lesson.layout.name, minutes=minutes)
        if lesson.entries.core:
            self._where = joined((text("Core path"), self._where), " · ")
        self.standing: object = ""
        self._passed = False
        super().__init__(role="lesson")
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def sizeHint(self) -> QSize:
        return QSize(260, 2 * self.fontMetrics().height() + 2 + MARGINS.top() + MARGINS.bottom())

    def present(self, standing: "Standing") -> None:
        self._passed = standing.passed
        if standing.passed:
            self.standing = text("Passed · best {score}", score=standing.best_score)
        else:
            self.standing = text("Attempts: {count}", count=standing.attempts) if standing.attempts else ""
        self.retranslate()

    def retranslate(self) -> None:
        lesson = self.lesson
        self.setToolTip(plain_tip(lesson.summary))
        self.setAccessibleName(str(lesson.title))
        self.setAccessibleDescription(f"{lesson.summary} {self._where}. {self.standing}".strip())
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        plain, bold, large = self.font(), self.font(), self.font()
        bold.setBold(True)
        large.setBold(True)
        large.setPixelSize(17)
        inside, line = self.rect().marginsRemoved(MARGINS), self.fontMetrics().height()
        upper = QRect(inside.left() + NUMBER_PX + GAP_PX, inside.top(), inside.width() - NUMBER_PX - GAP_PX, line)
        earned = (bold, Tone.GOOD) if self._passed else (plain, Tone.MUTED)
        with QPainter(self) as painter:
            painter.setFont(large)
            disc = QRect(inside.left(), inside.center().y() + 1 - NUMBER_PX // 2, NUMBER_PX, NUMBER_PX)
            if self.lesson.entries.core:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(QColor(Tone.INK))
                painter.drawEllipse(disc)
                painter.setPen(QColor(Qt.GlobalColor.white))
            painter.drawText(disc, CENTRED, str(self._number))
            for rect, left, right in (
                (upper, (self.lesson.title, bold, Tone.INK), (self._where, plain, Tone.MUTED)),
                (upper.translated(0, line + 2), (self.lesson.summary, plain, Tone.MUTED), (self.standing, *earned)),
            ):
                taken = _write(painter, rect.adjusted(rect.width() // 2, 0, 0, 0), Qt.AlignmentFlag.AlignRight, *right)
                _write(painter, rect.adjusted(0, 0, -taken - GAP_PX, 0), Qt.AlignmentFlag.AlignLeft, *left)


def _write(painter: QPainter, rect: QRect, side: Qt.AlignmentFlag, words: object, font: QFont, tone: Tone) -> int:
    """On one line, cut short if need be. Returns the width that it took."""
    painter.setFont(font)
    painter.setPen(QColor(tone))
    shown = painter.fontMetrics().elidedText(" ".join(str(words).split()), Qt.TextElideMode.ElideRight, rect.width())
    painter.drawText(rect, side, shown)
    return painter.fontMetrics().horizontalAdvance(shown)
