"""The side panel: the selected item, the station as a whole, and on an empty sheet what to start from."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from signalbox.authoring.station.document import station_name, templates
from signalbox.authoring.station.draft import SETTINGS
from signalbox.gui.editors.station import wording
from signalbox.gui.editors.station.form import StationForm
from signalbox.gui.editors.station.open_station import OpenStation
from signalbox.gui.kit.widgets import STRETCH, Button, Label, Tabs, add_entry, column, framed, menu_button, scrolling
from signalbox.i18n import joined, text
from signalbox.shipped import shipped_files

WIDTH_PX = 350
_NOTHING = text("Click something on the drawing to see and change its details.")


class SidePanel(Tabs):
    start_chosen = Signal(object)
    """Carries the Path of a template or a shipped station."""

    def __init__(self, opened: OpenStation) -> None:
        super().__init__()
        self._opened = opened
        self.station = StationForm(opened, SETTINGS)
        self.form: StationForm | None = None
        """That of the selected item."""
        self._forms: dict[str, StationForm] = {}
        self.heading, self.remarks = Label(role="heading"), Label(role="warning")
        self._item = column(self.heading, self.remarks, STRETCH, margin=10)
        self.templates = {path.stem: self._offer(path) for path in templates()}
        self._starts = self._offer_starts()
        self._pages = scrolling(column(self._starts, self.station, STRETCH, margin=10)), scrolling(self._item)
        self.add(self._pages[0], text("The station"))
        self.add(self._pages[1], text("Selection"))
        self.setMinimumWidth(WIDTH_PX)
        opened.selected.connect(self._present)
        opened.reviewed.connect(self._tell_remarks)

    def finish(self) -> None:
        """Enter whatever is half typed, before the station is saved or tried."""
        for form in (self.station, self.form):
            if form:
                form.finish()

    def take_focus(self) -> None:
        form = self.form if self.form and self.currentIndex() else self.station
        next(entry for entry in form.inputs.values() if not entry.isHidden()).setFocus()

    def _offer(self, path: Path) -> Button:
        button = Button(station_name(path))
        button.clicked.connect(lambda: self.start_chosen.emit(path))
        return button

    def _offer_starts(self) -> QWidget:
        def fill(menu: QMenu) -> None:
            for path in shipped_files("layouts").values():
                add_entry(menu, station_name(path), partial(self.start_chosen.emit, path))

        shipped = menu_button(Button(text("A copy of a shipped station…")), fill)
        invitation = Label(text("Draw on the empty sheet, or start from:"), "strong")
        return framed(column(invitation, *self.templates.values(), shipped, margin=10, spacing=4), "guide")

    def _present(self) -> None:
        draft = self._opened.draft
        self._starts.setVisible(not draft.tracks)
        self.station.present([SETTINGS])
        refs = [ref for ref in draft.selection if ref != SETTINGS and ref.table == draft.selection[0].table]
        table = refs[0].table if refs else ""
        if refs and table not in self._forms:
            self._forms[table] = StationForm(self._opened, refs[0])
            self._item.insertWidget(2, self._forms[table])
        self.form = self._forms.get(table)
        for form in self._forms.values():
            form.setVisible(form is self.form)
        if self.form:
            self.form.present(refs)
            first = wording.title(draft, refs[0])
            more = text("{first} and {count} more", first=first, count=len(refs) - 1)
            self.heading.say(more if refs[1:] else first, "heading")
        else:
            self.heading.say(_NOTHING, "muted")
        # Not while she is typing on the other page.
        if not self.currentWidget().isAncestorOf(QApplication.focusWidget() or self):
            self.setCurrentIndex(bool(refs))
        self._tell_remarks()

    def _tell_remarks(self) -> None:
        selection = set(self._opened.draft.selection)
        found = [wording.remark_words(remark) for remark in self._opened.remarks if remark.ref in selection]
        self.remarks.say(joined(found[:3], "\n"))
        self.remarks.setVisible(bool(found))
