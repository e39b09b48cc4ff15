"""The class's results, its heat map, and their exports."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QSize, Signal
from PySide6.QtWidgets import QWidget

from signalbox.classroom.classbook import Classbook
from signalbox.classroom.results import Marked, heat_of, results_of
from signalbox.gui.classroom.heat_map import KEY, NAME_PX, HeatMap
from signalbox.gui.classroom.wording import remark_words
from signalbox.gui.dialogs import save_as
from signalbox.gui.pdf import Pages, make_pdf
from signalbox.gui.tables import Rows, Table
from signalbox.gui.theme import icon
from signalbox.gui.widgets import STRETCH, Button, Choice, Label, Tabs, column, framed, row
from signalbox.i18n import joined, text, tr
from signalbox.records.exports import attempts_csv, attempts_xlsx
from signalbox.records.model import Remark
from signalbox.records.store import Store
from signalbox.rules.catalogue import RULES
from signalbox.rules.settings import STANDARD, parse_rule_settings

HEADINGS = (
    text("Desk"),
    text("Trainee"),
    text("Lesson"),
    text("Mode"),
    text("Score"),
    text("Outcome"),
    text("Rules missed"),
)
PRINTED_PX, PRINTED_ROW_PX = 1100, 16


def _row(marked: Marked) -> tuple[object, ...]:
    seat, entry = marked
    missed = joined((RULES[rule].title if rule in RULES else rule for rule in entry.missed), "; ")
    return seat, entry.trainee, entry.name, entry.circumstances.mode.label, entry.score, entry.verdict, missed


def class_pdf(title: str, results: Sequence[Marked], store: Store) -> bytes:
    def write(pages: Pages) -> None:
        pages.table(HEADINGS, [_row(marked) for marked in results])
        _name_the_settings(pages, results, store)
        if rulings := [ruling for marked in results for ruling in _rulings(marked, store)]:
            pages.heading(text("Overruled and reinstated findings"))
            pages.table((text("Desk"), text("Trainee"), text("Lesson"), text("Rule"), text("Reason")), rulings)
        if (heat := heat_of(results)).rules:
            chart = HeatMap()
            chart.present(heat)
            height_px = NAME_PX + 30 + PRINTED_ROW_PX * len(heat.rules)
            pages.figure(text("Heat map"), chart.picture(QSize(PRINTED_PX, height_px)), KEY)
            chart.deleteLater()

    return make_pdf(text("Class results"), title, write, landscape=True)


def _name_the_settings(pages: Pages, results: Sequence[Marked], store: Store) -> None:
    by_settings: dict[str, list[Marked]] = {}
    for marked in results:
        by_settings.setdefault(store.transcript(marked.entry.id).setup.rules, []).append(marked)
    for content, marked_so in by_settings.items():
        name = (parse_rule_settings(content) if content else STANDARD).label
        which = (
            dict.fromkeys(f"{entry.trainee} ({entry.name})" for _, entry in marked_so) if len(by_settings) > 1 else ()
        )
        pages.note(joined((text("Marked by these rule settings: {name}.", name=name), joined(which)), " "))


def _rulings(marked: Marked, store: Store) -> list[tuple[object, ...]]:
    seat, entry = marked
    rows: list[tuple[object, ...]] = []
    for remark in store.annotations(entry.id):
        if remark.finding and remark.kind in (Remark.OVERRULED, Remark.REINSTATED):
            rule = RULES[remark.finding.rule].title if remark.finding.rule in RULES else remark.finding.rule
            rows.append((seat, entry.trainee, entry.name, rule, remark_words(remark)))
    return rows


class ResultsPage(QWidget):
    replay_wanted = Signal(int)
    """Carries the attempt's row in the records."""
    rulings_wanted = Signal(int)

    def __init__(self, book: Classbook) -> None:
        super().__init__()
        self._book = book
        self._names_hidden = False
        self.results: list[Marked] = []
        self.session = Choice[str](text("Class"))
        self.table, self.heat_map, self.tabs = Table(text("Results"), Rows(HEADINGS)), HeatMap(), Tabs()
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
        self.table.doubleClicked.connect(self._replay)
        for suffix, button in self.exports.items():
            button.clicked.connect(partial(self._export, suffix))

    def refresh(self, names_hidden: bool) -> None:
        """Raises RecordsError."""
        self._names_hidden, own = names_hidden, self._book.roll.title
        self.session.offer((title, title) for title in dict.fromkeys((own, *self._book.store.sessions())))
        self.session.choose(self.session.value or own)
        self._reread()

    def content(self, suffix: str) -> bytes:
        entries = [entry for _, entry in self.results]
        if suffix == "pdf":
            return class_pdf(self.session.value or "", self.results, self._book.store)
        return attempts_csv(entries) if suffix == "csv" else attempts_xlsx(entries)

    def _reread(self) -> None:
        place = self.table.currentIndex()
        chosen = self.results[place.row()].entry.id if place.isValid() else None
        self.results = results_of(self._book, self.session.value or "", self._names_hidden)
        self.table.present([_row(marked) for marked in self.results])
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
        self._book.save_all()
        self._reread()
        save_as(self, f"{tr('Class')} {self.session.value}", suffix, partial(self.content, suffix))
