"""Below the drawing: its errors and warnings, its control table and its timetable."""

from PySide6.QtCore import QModelIndex, Signal

from signalbox.authoring.station.changing import add_train
from signalbox.authoring.station.draft import Ref
from signalbox.authoring.station.keys import keys_of
from signalbox.authoring.station.removing import remove
from signalbox.authoring.station.review import StationRemark
from signalbox.gui.editors.station import wording
from signalbox.gui.editors.station.open_station import OpenStation
from signalbox.gui.kit.tables import Rows, RowTable
from signalbox.gui.kit.widgets import STRETCH, Button, ElidedLabel, Tabs, column, framed, row
from signalbox.i18n import joined, text
from signalbox.layout.model.ordering import in_natural_order
from signalbox.layout.model.timetable import Service
from signalbox.layout.table.conflicts import conflict_between

_TRAIN_COLUMNS = {
    "number": text("Train"),
    "from": text("From"),
    "at": text("Announced"),
    "track": text("Track"),
    "depart": text("Leaves"),
    "to": text("To"),
    "length_m": text("Length (m)"),
}


class Lists(Tabs):
    route_chosen = Signal(object)
    """Carries a Route, or None."""
    item_chosen = Signal(object)
    """Carries a Ref."""

    def __init__(self, opened: OpenStation) -> None:
        super().__init__()
        self._opened = opened
        self._remarks: list[StationRemark] = []
        self.problems = RowTable(text("Problems"), Rows(("", text("Where"), text("Article"), text("What is wrong"))))
        self.routes = RowTable(text("Control table"), Rows(()))
        self.trains = RowTable(text("Timetable"), Rows(tuple(_TRAIN_COLUMNS.values())))
        self.caption = ElidedLabel(role="muted")
        self.add_train, self.remove_train = Button(text("Add a train")), Button(text("Remove the train"))
        self._route_page = framed(column(self.routes, self.caption, margin=4, spacing=2), "page")
        self.add(self._route_page, text("Control table"))
        self.add(self.problems, text("Problems"))
        buttons = column(self.add_train, self.remove_train, STRETCH)
        self.add(framed(row(self.trains, buttons, margin=4), "page"), text("Timetable"))
        self.add_train.clicked.connect(lambda: opened.edit(add_train))
        self.remove_train.clicked.connect(lambda: opened.edit(lambda draft: remove(draft, self._selected_trains())))
        self.routes.selectionModel().selectionChanged.connect(self._light_route)
        self.currentChanged.connect(self._light_route)
        for table, choose in ((self.problems, self._choose_problem), (self.trains, self._choose_train)):
            table.clicked.connect(choose)
            table.selectionModel().currentRowChanged.connect(choose)
        opened.changed.connect(self._list_trains)
        opened.selected.connect(self._follow_selection)
        opened.reviewed.connect(self._present)

    def show_problems(self) -> None:
        self.setCurrentWidget(self.problems)

    def _present(self) -> None:
        opened = self._opened
        self._remarks = opened.remarks
        self.problems.present(
            [
                (wording.SEVERITIES[each.severity], wording.title(opened.draft, each.ref), each.source, each.message)
                for each in self._remarks
            ]
        )
        self.show_unread(self.problems, len(self._remarks))
        table = opened.verdict.table if opened.verdict else None
        if table and not self.routes.rows.headings:
            self.routes.rows.beginResetModel()
            self.routes.rows.headings = table.headings
            self.routes.rows.endResetModel()
            self.routes.fit_columns()
        self.routes.present(table.rows if table else [])
        self.show_unread(self._route_page, len(table.rows) if table else 0)
        self._light_route()

    def _light_route(self) -> None:
        verdict, rows = self._opened.verdict, self.routes.selectionModel().selectedRows()
        layout, table = (verdict.review.layout, verdict.table) if verdict else (None, None)
        route = None
        if not self._opened.up_to_date:
            self.caption.say(text("Working out the control table…"))
        elif not (layout and table and table.routes):
            self.caption.say(text("Routes appear here once the plan has signals and no errors."))
        elif not (rows and self.currentWidget() is self._route_page):
            self.caption.say(text("Select a row to light its route on the plan, and to see its conflicts."))
        else:
            route, claims = table.routes[rows[0].row()], layout.table.claims
            others = (n for n in claims if n != route.id and conflict_between(layout.plan, claims[route.id], claims[n]))
            names = joined(in_natural_order(others)[:200] or ["–"])
            self.caption.say(text("{route} conflicts with: {others}", route=route.id, others=names))
        self.route_chosen.emit(route)

    def _list_trains(self) -> None:
        keys = [keys_of(Service)[name] for name in _TRAIN_COLUMNS]
        self.trains.present([tuple(key.written(train) or "" for key in keys) for train in self._opened.draft.timetable])

    def _selected_trains(self) -> list[Ref]:
        return [ref for ref in self._opened.draft.selection if ref.table == "timetable"]

    def _follow_selection(self) -> None:
        trains = self._selected_trains()
        self.remove_train.setEnabled(bool(trains))
        self.trains.selectRow(int(trains[0].name)) if trains else self.trains.clearSelection()

    def _choose_problem(self, index: QModelIndex) -> None:
        if index.isValid() and self.problems.hasFocus():
            ref = self._remarks[index.row()].ref
            self._opened.select([ref])
            self.item_chosen.emit(ref)

    def _choose_train(self, index: QModelIndex) -> None:
        ref = Ref("timetable", str(index.row()))
        if index.isValid() and self.trains.hasFocus() and self._opened.draft.selection != [ref]:
            self._opened.select([ref])
