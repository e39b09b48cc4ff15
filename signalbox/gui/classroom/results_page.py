"""The class's results, its heat map, and their exports."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from signalbox.classroom.class_records import ClassRecords
from signalbox.classroom.results import Marked, heat_of, results_of
from signalbox.gui.classroom.class_report import HEADINGS, class_pdf, result_row
from signalbox.gui.classroom.heat_map import KEY, HeatMap
from signalbox.gui.classroom.host import finish_marking
from signalbox.gui.kit.dialogs import save_slowly
from signalbox.gui.kit.tables import Rows, RowTable
from signalbox.gui.kit.theme import icon
from signalbox.gui.kit.widgets import STRETCH, Button, Choice, Label, Tabs, column, framed, row
from signalbox.i18n import text, tr
from signalbox.records.exports import attempts_csv, attempts_xlsx


class ResultsPage(QWidget):
    replay_wanted = Signal(int)
    """Carries the attempt's row in the records."""
    rulings_wanted = Signal(int)

    def __init__(self, book: ClassRecords) -> None:
        super().__init__()
        self._book = book
        self._names_hidden = False
        self._listed = ""
        self.results: list[Marked] = []
        self.session = Choice[str](text("Class"))
        self.table, self.heat_map, self.tabs = RowTable(text("Results"), Rows(HEADINGS)), HeatMap(), Tabs()
        self.replay = Button(text("Replay"), icon=icon("play"))
        self.rulings = Button(text("Findings…"))
        self.exports = {
            suffix: Button(text("Save as {kind}…", kind=suffix.upper())) for suffix in ("pdf", "csv", "xlsx")
        }
        self.tabs.add(self.table, text("Attempts"))
        self.tabs.add(framed(column(self.heat_map, Label(KEY, "muted"), margin=6), "page"), text("Heat map"))
        self.session.setFixedWidth(180)
        foot = row(
            Label(text("Class"), wrap=False),
            self.session,
            self.replay,
            self.rulings,
            STRETCH,
            *self.exports.values(),
            margin=6,
        )
        self.setLayout(column(self.tabs, foot, spacing=0))
        self.session.activated.connect(self._reread)
        self.replay.clicked.connect(self._replay)
        self.rulings.clicked.connect(self._rule)
        self.table.activated.connect(self._replay)
        for suffix, button in self.exports.items():
            button.clicked.connect(partial(self._export, suffix))

    def refresh(self, names_hidden: bool) -> None:
        """Raises RecordsError."""
        self._names_hidden, own = names_hidden, self._book.roll.title
        self.session.offer((title, title) for title in dict.fromkeys((own, *self._book.store.sessions())))
        self.session.choose(self.session.value or own)
        self._reread()

    def content(self, suffix: str) -> bytes:
        """From any thread. Raises RecordsError."""
        title, results = self._listed, self.results
        if suffix == "pdf":
            return class_pdf(title, results, self._book.store)
        entries = [entry for _, entry in results]
        return attempts_csv(entries) if suffix == "csv" else attempts_xlsx(entries)

    def _reread(self) -> None:
        place = self.table.currentIndex()
        chosen = self.results[place.row()].entry.id if place.isValid() else None
        self._listed = self.session.value or ""
        self.results = results_of(self._book, self._listed, self._names_hidden)
        self.table.present([result_row(marked) for marked in self.results])
        wanted = next((index for index, (_, entry) in enumerate(self.results) if entry.id == chosen), 0)
        if wanted != self.table.currentIndex().row():
            self.table.selectRow(wanted)
        self.heat_map.present(heat_of(self.results))
        for button in (self.replay, self.rulings, *self.exports.values()):
            button.setEnabled(bool(self.results))

    def _replay(self) -> None:
        if self.table.currentIndex().isValid():
            self.replay_wanted.emit(self.results[self.table.currentIndex().row()].entry.id)

    def _rule(self) -> None:
        if self.table.currentIndex().isValid():
            self.rulings_wanted.emit(self.results[self.table.currentIndex().row()].entry.id)

    def _export(self, suffix: str) -> None:
        finish_marking(self, self._book)
        self._reread()
        save_slowly(self, f"{tr('Class')} {self.session.value}", suffix, partial(self.content, suffix))
