"""The pad of M.40 D.L. forms: a fresh sheet on top, and the copies of those that were handed over."""

from PySide6.QtWidgets import QWidget

from signalbox.gui.office.m40_items import edition_for
from signalbox.gui.office.m40_sheet import Sheet
from signalbox.gui.office.shift import Shift
from signalbox.gui.office.whereabouts import trains_to_choose
from signalbox.gui.widgets import STRETCH, Button, Choice, Notice, column, row, scrolling
from signalbox.i18n import text

FRESH = -1


class Pad(QWidget):
    def __init__(self, shift: Shift) -> None:
        super().__init__()
        self._shift, self._railway = shift, shift.railway
        self._edition = edition_for(shift.railway.layout)
        self.leaf = Choice[int](text("Forms given"))
        self.notice = Notice()
        self.hand_over = Button(text("Hand to the driver"), "primary")
        self.discard = Button(text("Start afresh"))
        self.copy: Sheet | None = None
        self._pile = column(STRETCH, spacing=0)
        self._area = scrolling(self._pile)
        self.sheet = self._fresh_sheet()
        buttons = row(self.hand_over, self.discard)
        buttons.setStretch(0, 1)
        self.setLayout(column(self.leaf, self._area, self.notice, buttons, margin=8))
        self.leaf.currentIndexChanged.connect(self._turn)
        self.hand_over.clicked.connect(self._hand_over)
        self.discard.clicked.connect(self._tear_off)
        shift.changed.connect(self._refresh)
        shift.ticked.connect(self._stamp)
        self._refresh()
        self.leaf.choose(FRESH)

    def _fresh_sheet(self) -> Sheet:
        sheet = Sheet(self._railway.layout, self._edition, len(self._railway.forms) + 1)
        sheet.edited.connect(self.notice.hide)
        self._pile.insertWidget(0, sheet)
        return sheet

    def _tear_off(self) -> None:
        self.sheet.hide()
        self.sheet.deleteLater()
        self.sheet = self._fresh_sheet()
        self.notice.hide()
        self._area.verticalScrollBar().setValue(0)
        self._refresh()

    def _hand_over(self) -> None:
        if gap := self.sheet.gap():
            words, blank = gap
            self.notice.refuse(words)
            blank.setFocus()
            self._area.ensureWidgetVisible(blank)
        elif refusal := self._shift.execute(form := self.sheet.form()):
            self.notice.refuse(refusal.reason)
        else:
            self._tear_off()
            self.notice.confirm(
                text("The driver of {train} has the form. Its copy is in the list above.", train=form.train)
            )

    def _turn(self) -> None:
        if self.copy:
            self.copy.hide()
            self.copy.deleteLater()
            self.copy = None
        index = self.leaf.value
        if index is not None and index != FRESH:
            time_ms, form = self._railway.forms[index]
            self.copy = Sheet(self._railway.layout, self._edition, index + 1)
            self.copy.show_given(form, self._railway.clock.time_of_day(time_ms, seconds=False))
            self._pile.insertWidget(0, self.copy)
        self.notice.hide()
        for part in (self.sheet, self.hand_over, self.discard):
            part.setVisible(self.copy is None)

    def _refresh(self) -> None:
        clock = self._railway.clock
        given = [
            (
                index,
                text(
                    "Copy of no. {serial}: train {train}, {time}",
                    serial=index + 1,
                    train=form.train,
                    time=clock.time_of_day(time_ms, seconds=False),
                ),
            )
            for index, (time_ms, form) in enumerate(self._railway.forms)
        ]
        self.leaf.offer([(FRESH, text("New form")), *given])
        self.leaf.setVisible(bool(given))
        self.sheet.train.offer(trains_to_choose(self._railway))
        self._stamp()

    def _stamp(self) -> None:
        self.sheet.time.say(self._railway.clock.time_of_day(seconds=False))
