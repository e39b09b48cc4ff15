"""The parts that the start screen shares with the porch, which stands in for it at first."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QMargins, QRect, QSize, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QLabel, QSizePolicy

from signalbox.gui.help.about import TAGLINE
from signalbox.gui.home.syllabus import Listing
from signalbox.gui.kit.artwork import application_icon
from signalbox.gui.kit.theme import Tone
from signalbox.gui.kit.widgets import Button, ElidedLabel, Label, column, framed, plain_tip, row
from signalbox.i18n import text

if TYPE_CHECKING:
    from signalbox.records.progress import Standing

ADVICE = text("New to the desk? Begin with the first. Each opens on its briefing.")
MARGINS = QMargins(10, 8, 14, 8)
NUMBER_PX, GAP_PX = 30, 10
CENTRED = Qt.AlignmentFlag.AlignCenter


def title_bar(*buttons: Button) -> QFrame:
    emblem = QLabel()
    emblem.setPixmap(application_icon().pixmap(48, 48))
    name = column(Label("Signalbox", "title"), ElidedLabel(TAGLINE, "muted"), spacing=0)
    parts = row(emblem, name, *buttons, spacing=6)
    parts.setStretch(1, 1)
    parts.setContentsMargins(20, 14, 20, 14)
    return framed(parts, "bar")


class ListingCard(Button):
    """It paints its own words: as labels, those of a whole course take a tenth of a second and 5 MB."""

    def __init__(self, number: object, listing: Listing) -> None:
        self._number, self._listing = number, listing
        self._where = text("{station} · {minutes} min", station=listing.station, minutes=listing.minutes)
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
        listing = self._listing
        self.setToolTip(plain_tip(listing.summary))
        self.setAccessibleName(str(listing.title))
        self.setAccessibleDescription(f"{listing.summary} {self._where}. {self.standing}".strip())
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
            painter.drawText(QRect(inside.topLeft(), QSize(NUMBER_PX, inside.height())), CENTRED, str(self._number))
            for rect, left, right in (
                (upper, (self._listing.title, bold, Tone.INK), (self._where, plain, Tone.MUTED)),
                (upper.translated(0, line + 2), (self._listing.summary, plain, Tone.MUTED), (self.standing, *earned)),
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
