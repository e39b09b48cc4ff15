"""Editing a school's rule settings: each rule's severity or its switching off, and the figures."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QDialog, QGridLayout, QLineEdit, QWidget

from signalbox.authoring.lesson.changing import built
from signalbox.authoring.lesson.keys import keys_of
from signalbox.authoring.refusal import Refused
from signalbox.authoring.rule_settings import save_rule_settings
from signalbox.gui.kit.dialogs import confirm
from signalbox.gui.kit.widgets import (
    STRETCH,
    Button,
    Choice,
    ElidedLabel,
    Label,
    Notice,
    column,
    framed,
    plain_tip,
    row,
    scrolling,
    size_to_screen,
)
from signalbox.i18n import joined, text, tr
from signalbox.rules.catalogue import RULES, Severity
from signalbox.rules.settings import STANDARD, Figures, RuleSettings

FIRST_SIZE = QSize(1120, 660)
USUAL, OFF = "usual", "off"
FIGURES = {
    "serious_cost": text("Points lost for a serious finding"),
    "minor_cost": text("Points lost for a minor finding"),
    "pass_mark": text("Pass mark, where a lesson sets none"),
    "shunt_stop_m": text("A manovra stops short of the convergence by (m)"),
    "shunt_signal_m": text("Least distance of a signal that protects it (m)"),
    "shunt_lead_s": text("It is suspended before a train by (s)"),
    "steep_permille": text("Fall past which shunting rules are stricter (‰)"),
    "reduced_kmh": text("Speed over points that lack a safeguard (km/h)"),
    "restore_signal_s": text("Time to put a signal back to danger (s)"),
    "idle_signal_s": text("A signal may stay clear for no train (s)"),
    "held_train_s": text("A train may be held without cause (s)"),
    "register_s": text("Time to write up the register (s)"),
}


class RulesDialog(QDialog):
    saved = Signal(object)
    """Carries the Path."""

    def __init__(self, settings: RuleSettings, path: Path | None, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("Rule settings"))
        self._path = path
        self.name = QLineEdit(settings.name, placeholderText=tr("As results and reports are to name them"))
        self.name.setAccessibleName(tr("Name"))
        self.rules: dict[str, Choice[str]] = {}
        self.figures: dict[str, QLineEdit] = {}
        self.caution, self.notice = Label(role="warning"), Notice()
        self.save, cancel = Button(text("Save"), "primary"), Button(text("Cancel"))
        both = row(self._rule_list(settings), self._figure_list(settings), spacing=16)
        both.setStretch(0, 3)
        both.setStretch(1, 2)
        foot = row(Label(text("Lessons and rule texts always give the standard figures."), "muted", False), STRETCH)
        foot.addLayout(row(cancel, self.save))
        whole = column(row(Label(text("Name")), self.name), both, self.caution, self.notice, foot, margin=14, spacing=8)
        whole.setStretchFactor(both, 1)
        self.setLayout(whole)
        size_to_screen(self, FIRST_SIZE)
        self.save.clicked.connect(self._save)
        cancel.clicked.connect(self.reject)
        self._opened_with = self._entered()
        self._warn()

    def reject(self) -> None:
        if self._entered() == self._opened_with:
            super().reject()
        else:
            words = text("“{name}” has changes that are not saved.", name=self.name.text() or text("Rule settings"))
            confirm(self, text("Rule settings"), words, text("Do not save"), super().reject)

    def _entered(self) -> list[object]:
        lines = (self.name, *self.figures.values())
        return [*(line.text() for line in lines), *(choice.value for choice in self.rules.values())]

    def _rule_list(self, settings: RuleSettings) -> QWidget:
        grid = QGridLayout()
        grid.setColumnStretch(0, 1)
        for line, rule in enumerate(RULES.values()):
            usual = text("as standard: {severity}", severity=rule.severity.label)
            options = [(USUAL, usual), *((each.value, each.label) for each in Severity), (OFF, text("not marked"))]
            self.rules[rule.id] = choice = Choice[str](rule.title, options)
            choice.setFixedWidth(190)
            choice.choose(OFF if rule.id in settings.off else settings.severities.get(rule.id, USUAL))
            choice.currentIndexChanged.connect(self._warn)
            title = ElidedLabel(rule.title)
            title.setToolTip(plain_tip(f"{rule.duty} ({rule.source})"))
            grid.addWidget(title, line, 0)
            grid.addWidget(choice, line, 1)
        return framed(column(scrolling(grid), margin=2), "card")

    def _figure_list(self, settings: RuleSettings) -> QWidget:
        grid = QGridLayout()
        grid.setColumnStretch(0, 1)
        for line, (name, key) in enumerate(keys_of(Figures).items()):
            value, usual = key.written(settings.figures), key.written(STANDARD.figures)
            self.figures[name] = typed = QLineEdit("" if value == usual else str(value), placeholderText=str(usual))
            typed.setFixedWidth(70)
            typed.setAccessibleName(str(FIGURES[name]))
            grid.addWidget(Label(FIGURES[name]), line, 0)
            grid.addWidget(typed, line, 1)
        return framed(column(scrolling(column(grid, STRETCH, margin=9)), margin=2), "card")

    def _warn(self) -> None:
        critical = (rule for rule in RULES.values() if rule.severity is Severity.CRITICAL)
        eased = [rule.title for rule in critical if self.rules[rule.id].value not in (USUAL, Severity.CRITICAL)]
        self.caution.say(text("An unsafe act would no longer fail an attempt: {rules}.", rules=joined(eased[:4], "; ")))
        self.caution.setVisible(bool(eased))

    def _save(self) -> None:
        typed = {name: line.text().strip() or None for name, line in self.figures.items()}
        mistakes: list[object] = [] if self.name.text().strip() else [text("Give the settings a name.")]
        for name, value in typed.items():
            try:
                built(Figures, {name: value})
            except Refused as refusal:
                mistakes.append(joined((FIGURES[name], refusal.reason), ": "))
        if mistakes:
            self.notice.refuse(joined(mistakes, "\n"))
            return
        chosen = {rule: choice.value or USUAL for rule, choice in self.rules.items()}
        severities = {rule: Severity(value) for rule, value in chosen.items() if value not in (USUAL, OFF)}
        off = frozenset(rule for rule, value in chosen.items() if value == OFF)
        try:
            path = save_rule_settings(
                RuleSettings(built(Figures, typed), severities, off, self.name.text()), self._path
            )
        except Refused as refusal:
            self.notice.refuse(refusal.reason)
        else:
            self.saved.emit(path)
            self.accept()
