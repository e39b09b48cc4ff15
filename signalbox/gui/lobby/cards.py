"""The parts that the start screen shares with the porch, which stands in for it at first."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QFrame, QLabel, QSizePolicy

from signalbox.gui.about import TAGLINE
from signalbox.gui.artwork import application_icon
from signalbox.gui.lobby.syllabus import Listing
from signalbox.gui.widgets import Button, Label, Line, column, framed, row
from signalbox.i18n import text

if TYPE_CHECKING:
    from signalbox.records.progress import Standing

ADVICE = text("New to the desk? Begin with the first. Each opens on its briefing.")


def title_bar(*buttons: Button) -> QFrame:
    emblem = QLabel()
    emblem.setPixmap(application_icon().pixmap(48, 48))
    name = column(Label("Signalbox", "title"), Line(TAGLINE, "muted"), spacing=0)
    parts = row(emblem, name, *buttons, spacing=6)
    parts.setStretch(1, 1)
    parts.setContentsMargins(20, 14, 20, 14)
    return framed(parts, "bar")


class ListingCard(Button):
    def __init__(self, number: object, listing: Listing) -> None:
        self._listing = listing
        super().__init__(role="lesson")
        count = Label(number, "heading", wrap=False)
        count.setFixedWidth(30)
        count.setAlignment(Qt.AlignmentFlag.AlignCenter)
        where = text("{station} · {minutes} min", station=listing.station, minutes=listing.minutes)
        facts, self.standing = Label(where, "muted", wrap=False), Label(wrap=False)
        for label in (facts, self.standing):
            label.setAlignment(Qt.AlignmentFlag.AlignRight)
        words = column(Line(listing.title, "strong"), Line(listing.summary, "muted"), spacing=2)
        self._box = row(count, words, column(facts, self.standing, spacing=2), margin=10, spacing=10)
        self._box.setStretch(1, 1)
        self._box.setContentsMargins(10, 8, 14, 8)
        self.setLayout(self._box)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def sizeHint(self) -> QSize:
        return self._box.sizeHint()

    def present(self, standing: "Standing") -> None:
        if standing.passed:
            self.standing.say(text("Passed · best {score}", score=standing.best_score), "earned")
        else:
            self.standing.say(text("Attempts: {count}", count=standing.attempts) if standing.attempts else "", "muted")

    def retranslate(self) -> None:
        self.setAccessibleName(str(self._listing.title))
        self.setAccessibleDescription(str(self._listing.summary))
