"""The start screen's first moments: the lessons that would be in view, which can already be chosen."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QBoxLayout, QProgressBar, QWidget

from signalbox.gui.help.about import LIMITS
from signalbox.gui.home.cards import ADVICE, ListingCard, title_bar
from signalbox.gui.home.syllabus import read_syllabus
from signalbox.gui.kit.background import opening
from signalbox.gui.kit.widgets import STRETCH, Label, column, framed, row, scrolling, set_role
from signalbox.i18n import text

LESSONS_IN_VIEW = 14
READING = text("Reading the stations and your records…")


class LoadingScreen(QWidget):
    """It is laid out as the start screen is, so that little moves when that takes its place."""

    def __init__(self, file: Path | None = None) -> None:
        """While a file is being opened, it lists no lessons."""
        super().__init__()
        self.chosen: str | None = None
        listings = [] if file else read_syllabus()[:LESSONS_IN_VIEW]
        self.cards = {listing.id: ListingCard(number, listing) for number, listing in enumerate(listings, 1)}
        for listing in listings:
            self.cards[listing.id].clicked.connect(partial(self._choose, listing.id, listing.title))
        self._doing = Label(opening(file.name) if file else READING, "muted")
        meter = QProgressBar(maximum=0, textVisible=False)
        meter.setFixedHeight(8)
        meter.setAccessibleName(self._doing.text())
        set_role(meter, "meter")
        standing = framed(column(STRETCH, self._doing, meter, margin=10, spacing=4), "card")
        standing.setFixedHeight(86)
        page = column(standing, STRETCH if file else self._lessons(), Label(LIMITS, "muted"), spacing=12)
        page.setContentsMargins(28, 14, 28, 10)
        page.setStretch(1, 1)
        self.setLayout(column(title_bar(), page, spacing=0))

    def _lessons(self) -> QBoxLayout:
        listed = column(Label(role="caption"), *self.cards.values(), STRETCH)
        listed.insertSpacing(0, 6)
        heading = column(Label(text("Lessons"), "heading"), Label(ADVICE, "muted"), spacing=4)
        body = row(column(heading, scrolling(listed), spacing=8), QWidget(), spacing=28)
        body.setStretch(0, 3)
        body.setStretch(1, 2)
        return body

    def _choose(self, name: str, title: object) -> None:
        self.chosen = name
        self._doing.say(opening(title))
