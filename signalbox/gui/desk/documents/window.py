"""The station's documents, in a window of their own so that the desk can stay in view."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QSplitter, QWidget

from signalbox.gui.desk.documents.pages import MatrixPage, Page, StationPage
from signalbox.gui.desk.quadro.view import Quadro
from signalbox.gui.desk.quadro.zoom import zoom_buttons
from signalbox.gui.kit.dialogs import save_slowly
from signalbox.gui.kit.tables import Rows, RowTable
from signalbox.gui.kit.theme import Tone, icon
from signalbox.gui.kit.widgets import Button, ElidedLabel, Label, Tabs, column, framed, row, size_to_screen
from signalbox.i18n import text, tr
from signalbox.layout.documents import conflicts_of, control_table, key_schedule
from signalbox.layout.loading import Layout
from signalbox.layout.table.route import Route
from signalbox.railway.railway import Railway

_CHOOSE = text("Select a row to light its route on the plan, and to see its conflicts.")


class DocumentsWindow(QWidget):
    def __init__(self, station: Layout, parent: QWidget | None = None) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.station = station
        # A railway of its own, at rest: the plan must not show what is going on at the desk.
        self.plan = Quadro(Railway(station))
        self.pages = [
            StationPage(station),
            Page(station, control_table(station)),
            MatrixPage(station),
            Page(station, key_schedule(station)),
        ]
        self.tabs = Tabs()
        self.caption = Label(_CHOOSE, "strong")
        self.conflicts = RowTable(text("Conflicts"), Rows((text("Route"), text("Why it conflicts"))), wrap=True)
        self.save_pdf, self.save_csv = Button(text("Save as PDF…")), Button(text("Save as CSV…"))
        self._beside = framed(column(self.caption, self.conflicts, margin=8), "page")
        for page in self.pages:
            self.tabs.add(page, text("Description and timetable") if page is self.pages[0] else page.document.title)
            page.route_chosen.connect(self._light)
        self._arrange()
        self.tabs.currentChanged.connect(self._turn_to)
        self.save_pdf.clicked.connect(lambda: save_slowly(self, self._file_name(), "pdf", self.page.pdf))
        self.save_csv.clicked.connect(lambda: save_slowly(self, self._file_name(), "csv", self.page.csv))
        self._turn_to()
        self.retranslate()
        size_to_screen(self, QSize(1280, 860))

    @property
    def page(self) -> Page:
        return self.pages[self.tabs.currentIndex()]

    def retranslate(self) -> None:
        self.setWindowTitle(f"{tr('Station documents')} · {self.station.name}")

    def _arrange(self) -> None:
        close = Button(text("Close"), icon=icon("back", Tone.WHITE))
        close.clicked.connect(self.close)
        title = ElidedLabel(self.station.name, "heading")
        bar = row(close, title, *zoom_buttons(self.plan, Tone.WHITE), self.save_pdf, self.save_csv, margin=8)
        bar.insertSpacing(1, 8)
        bar.setStretchFactor(title, 1)
        below = QSplitter()
        below.addWidget(self.tabs)
        below.addWidget(self._beside)
        below.setSizes([940, 340])
        both = QSplitter(Qt.Orientation.Vertical)
        both.addWidget(self.plan)
        both.addWidget(below)
        both.setSizes([4500, 5500])
        whole = column(framed(bar, "bar"), both, spacing=0)
        whole.setStretch(1, 1)
        self.setLayout(whole)

    def _file_name(self) -> str:
        return f"{self.station.id} {self.page.document.title}".lower()

    def _turn_to(self) -> None:
        self._beside.setVisible(bool(self.page.document.routes))
        self.page.announce()

    def _light(self, route: Route | None, other: Route | None) -> None:
        self.plan.show_route(route)
        rows = conflicts_of(self.station, route) if route else []
        self.conflicts.present(rows)
        self.conflicts.clearSelection()
        names = [name for name, _ in rows]
        if route is None:
            self.caption.say(_CHOOSE)
        elif other and other.id in names:
            reason = rows[names.index(other.id)][1]
            self.caption.say(text("{route} and {other} conflict: {why}.", route=route.id, other=other.id, why=reason))
            self.conflicts.selectRow(names.index(other.id))
        elif other and other is not route:
            self.caption.say(text("{route} and {other} can be set together.", route=route.id, other=other.id))
        else:
            self.caption.say(text("Routes in conflict with {route}: {count}", route=route.id, count=len(rows)))
