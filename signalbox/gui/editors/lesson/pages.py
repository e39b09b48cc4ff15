"""The pages for the lesson as a whole: its settings, its briefing and the rules that it teaches."""

from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem, QPlainTextEdit

from signalbox.authoring.lesson.changing import set_keys
from signalbox.authoring.lesson.times import fitted_to_the_trains
from signalbox.authoring.library.contents import every_station
from signalbox.gui.editors.lesson.form import LABEL_PX, LessonForm
from signalbox.gui.editors.lesson.open_lesson import OpenLesson
from signalbox.gui.kit.prose import ProseView
from signalbox.gui.kit.widgets import STRETCH, Button, Choice, Label, column, plain_tip, row, scrolling, set_role
from signalbox.i18n import LANGUAGES, language, text, tr
from signalbox.rules.catalogue import RULES, rule_named
from signalbox.training.schema import LessonFile

PAUSE_IN_TYPING_MS = 1200
_RULE = Qt.ItemDataRole.UserRole


class SettingsPage(QFrame):
    def __init__(self, opened: OpenLesson) -> None:
        super().__init__()
        self._opened = opened
        self.station = Choice[Path](text("Station"))
        self.forms = (
            LessonForm(opened, LessonFile, ("title", "summary", "chapter", "order", "core", "pass_mark")),
            LessonForm(opened, LessonFile, ("start", "duration_min", "jitter_s", "repair_min", "misreads")),
        )
        self.inputs = {name: widget for form in self.forms for name, widget in form.inputs.items()}
        self.fit = Button(text("Fit the start and the duration to the timetable"))
        label = Label(text("Station"))
        label.setFixedWidth(LABEL_PX)
        left = column(row(label, self.station), self.forms[0], STRETCH, spacing=3)
        both = row(left, column(self.forms[1], row(self.fit, STRETCH), STRETCH), margin=14, spacing=36)
        both.setStretch(0, 3)
        both.setStretch(1, 2)
        set_role(self, "page")
        self.setLayout(column(scrolling(both)))
        self.station.activated.connect(self._choose_station)
        self.fit.clicked.connect(lambda: opened.edit(fitted_to_the_trains))
        opened.changed.connect(self._present)
        self.list_stations()

    def list_stations(self) -> None:
        self._stations = {path.resolve(): words for path, words in every_station()}
        self._present()

    def finish(self) -> None:
        for form in self.forms:
            form.finish()

    def _present(self) -> None:
        path = self._opened.document.station_path
        current = {path.resolve(): self._stations.get(path.resolve(), str(path))} if path else {}
        self.station.offer((self._stations | current).items())
        self.station.choose(path and path.resolve())
        self.fit.setEnabled(bool(self._opened.entries.trains))
        for form in self.forms:
            form.present(())

    def _choose_station(self) -> None:
        if station := self.station.value:
            self._opened.edit(lambda _: self._opened.document.on_station(station))


class BriefingPage(QFrame):
    def __init__(self, opened: OpenLesson) -> None:
        super().__init__()
        self._opened = opened
        self.boxes = {code: QPlainTextEdit(tabChangesFocus=True) for code in LANGUAGES}
        self.preview = ProseView(text("As the trainee will see it"))
        self._previewed = language()
        self._shown: dict[str, str] = {}
        # A pause makes what was typed one step of undo, and puts it within reach of the recovery copy.
        self._pause = QTimer(self, singleShot=True, interval=PAUSE_IN_TYPING_MS)
        self._pause.timeout.connect(self.finish)
        columns = [column(Label(LANGUAGES[code], "caption"), box) for code, box in self.boxes.items()]
        columns.append(column(Label(text("As the trainee will see it"), "caption"), self.preview))
        across = row(*columns, spacing=14)
        for index in range(len(columns)):
            across.setStretch(index, 1)
        help_ = text("Leave an empty line between paragraphs. **Two stars** make bold; 1. or - begins a list.")
        set_role(self, "page")
        self.setLayout(column(across, Label(help_, "muted"), margin=10))
        for code, box in self.boxes.items():
            box.textChanged.connect(self._pause.start)
            box.textChanged.connect(lambda code=code: self._show(code))
            box.cursorPositionChanged.connect(lambda code=code: self._show(code) if code != self._previewed else None)
        opened.changed.connect(self._present)
        self.retranslate()

    def retranslate(self) -> None:
        for code, box in self.boxes.items():
            box.setAccessibleName(f"{tr('Briefing')}, {LANGUAGES[code]}")

    def finish(self) -> None:
        self._pause.stop()
        if (typed := self._typed()) != self._shown:
            # A language that was not touched keeps its text to the letter, which a text box would not.
            briefing = self._opened.entries.briefing
            kept = {code: getattr(briefing, code) for code in typed if typed[code] == self._shown[code]}
            self._shown = typed
            self._opened.edit(lambda lesson: set_keys(lesson, (), briefing=typed | kept))

    def _present(self) -> None:
        if self._pause.isActive():
            return
        for code, box in self.boxes.items():
            if (words := getattr(self._opened.entries.briefing, code)) != box.toPlainText():
                box.blockSignals(True)
                box.setPlainText(words)
                box.blockSignals(False)
        self._shown = self._typed()
        self._show(self._previewed)

    def _show(self, code: str) -> None:
        self._previewed, bar = code, self.preview.verticalScrollBar()
        position = bar.value()
        self.preview.present(self.boxes[code].toPlainText())
        bar.setValue(position)

    def _typed(self) -> dict[str, str]:
        return {code: box.toPlainText() for code, box in self.boxes.items()}


class RulesPage(QFrame):
    def __init__(self, opened: OpenLesson) -> None:
        super().__init__()
        self._opened = opened
        self.rules = QListWidget()
        self.rules.setFrameShape(QFrame.Shape.NoFrame)
        self.rules.setWrapping(True)
        self.rules.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.rules.setSpacing(2)
        self.duty = Label(role="muted")
        self.duty.say(text("Every rule is marked in every lesson. Those ticked here count toward a trainee's mastery."))
        set_role(self, "page")
        self.setLayout(column(self.duty, self.rules, margin=10))
        self.rules.itemChanged.connect(self._tick)
        opened.changed.connect(self._present)

    def item(self, rule: str) -> QListWidgetItem | None:
        items = (self.rules.item(index) for index in range(self.rules.count()))
        return next((item for item in items if item.data(_RULE) == rule), None)

    def _present(self) -> None:
        taught = self._opened.entries.rules
        self.rules.setAccessibleName(tr("Rules taught"))
        self.rules.blockSignals(True)
        # An id that is no rule's is listed too, so that it can be unticked.
        for name in dict.fromkeys((*RULES, *taught)):
            item, rule = self.item(name), rule_named(name)
            if item is None:
                item = QListWidgetItem(self.rules)
                item.setData(_RULE, name)
            item.setText(str(rule.title) if rule else name)
            item.setToolTip(plain_tip(f"{rule.duty} ({rule.source})" if rule else ""))
            item.setCheckState(Qt.CheckState.Checked if name in taught else Qt.CheckState.Unchecked)
        self.rules.blockSignals(False)

    def _tick(self, item: QListWidgetItem) -> None:
        others = [name for name in self._opened.entries.rules if name != item.data(_RULE)]
        ticked = [item.data(_RULE)] * (item.checkState() is Qt.CheckState.Checked)
        self._opened.edit(lambda lesson: set_keys(lesson, (), rules=others + ticked))
