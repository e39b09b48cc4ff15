"""A page for each of a lesson's lists: its rows on the left, and the selected one's form on the right."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QFrame

from signalbox.authoring.lesson.adding import duplicate
from signalbox.authoring.lesson.changing import move, remove
from signalbox.authoring.lesson.keys import Place, at, entries_under, has
from signalbox.files.fields import Table as Entry
from signalbox.gui.editors.lesson import wording
from signalbox.gui.editors.lesson.form import LessonForm
from signalbox.gui.editors.lesson.open_lesson import OpenLesson
from signalbox.gui.editors.lesson.summaries import HEADINGS, summary
from signalbox.gui.kit.tables import Rows, RowTable
from signalbox.gui.kit.widgets import STRETCH, Button, Label, column, row, scrolling, set_role
from signalbox.i18n import joined, text
from signalbox.training.schema import LessonFile

FORM_PX, NARROWEST_FORM_PX = 470, 380


class ListPage(QFrame):
    def __init__(self, opened: OpenLesson, name: str, advice: object) -> None:
        """The advice shows in place of a form while nothing is selected."""
        super().__init__()
        self._opened, self.name, self._advice = opened, name, advice
        self._places: list[Place] = []
        self._presenting = False
        self.table = RowTable(wording.LABELS[LessonFile][name], Rows(HEADINGS[name]))
        self.form: LessonForm | None = None
        self._forms: dict[type[Entry], LessonForm] = {}
        self.heading, self.remarks = Label(), Label(role="warning")
        self._side = column(self.heading, self.remarks, STRETCH, margin=8, spacing=3)
        self._adders: list[tuple[Button, int]] = []
        self.copy, self.remove = Button(text("Duplicate")), Button(text("Remove"))
        self.up, self.down = Button("↑", tip=text("Move up")), Button("↓", tip=text("Move down"))
        self._buttons = row(STRETCH, self.up, self.down, self.copy, self.remove, margin=6)
        side = scrolling(self._side)
        side.setMinimumWidth(NARROWEST_FORM_PX)
        side.setMaximumWidth(FORM_PX)
        set_role(self, "page")
        both = row(column(self._buttons, self.table, spacing=0), side, spacing=0)
        both.setStretch(0, 3)
        both.setStretch(1, 2)
        self.setLayout(both)

        self.table.selectionModel().currentRowChanged.connect(self._choose)
        self.table.clicked.connect(self._choose)
        self.copy.clicked.connect(lambda: opened.add(lambda lesson, _: duplicate(lesson, opened.place)))
        self.remove.clicked.connect(lambda: opened.edit(lambda lesson: remove(lesson, opened.place)))
        self.up.clicked.connect(partial(self._move, -1))
        self.down.clicked.connect(partial(self._move, 1))
        opened.changed.connect(self._list)
        opened.selected.connect(self._present)

    def offer(self, button: Button, job: Callable[[], object] | None = None, depth: int = 0) -> Button:
        """`depth` is how far into the list something must be selected for it to work."""
        self._buttons.insertWidget(len(self._adders), button)
        self._adders.append((button, depth))
        if job:
            button.clicked.connect(lambda: job())
        return button

    def finish(self) -> None:
        if self.form:
            self.form.finish()

    def _list(self) -> None:
        lesson = self._opened.entries
        self._places = list(entries_under(lesson, (self.name,)))
        self._presenting = True
        self.table.present([summary(lesson, self._opened.layout, place) for place in self._places])
        self.table.fit_columns()
        self._presenting = False

    def _present(self) -> None:
        opened = self._opened
        place = opened.place if opened.place[:1] == (self.name,) else ()
        self._presenting = True
        self.table.selectRow(self._places.index(place)) if place else self.table.selectionModel().clear()
        self._presenting = False
        kind = type(at(opened.entries, place))
        if place and kind not in self._forms:
            self._forms[kind] = LessonForm(opened, kind)
            self._side.insertWidget(2, self._forms[kind])
        self.form = self._forms.get(kind)
        for form in self._forms.values():
            form.setVisible(form is self.form)
        if self.form:
            self.form.present(place)
        self.heading.say(
            *((wording.whereabouts(opened.entries, place, ""), "strong") if place else (self._advice, "muted"))
        )
        found = [remark for remark in opened.review.remarks if place and remark.place == place][:2]
        lines = (joined(filter(None, (wording.label(opened.entries, place, r.key), r.message)), ": ") for r in found)
        self.remarks.say(joined(lines, "\n"))
        self.remarks.setVisible(bool(found))
        for button, depth in (*self._adders, (self.copy, 1), (self.remove, 1)):
            button.setEnabled(len(place) >= 2 * depth)
        self.up.setEnabled(bool(place and place[-1]))
        self.down.setEnabled(bool(place) and has(opened.entries, (*place[:-1], int(place[-1]) + 1)))

    def _choose(self, index: QModelIndex) -> None:
        if index.isValid() and not self._presenting and self._places[index.row()] != self._opened.place:
            place = self._places[index.row()]
            self.finish()
            self._opened.select(place)

    def _move(self, step: int) -> None:
        place = self._opened.place
        self._opened.edit(lambda lesson: move(lesson, place, step), then=(*place[:-1], int(place[-1]) + step))
