"""One desk's findings, which the instructor may comment on or overrule, and its log."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QWidget

from signalbox.classroom.console import Console
from signalbox.classroom.pupil import Pupil
from signalbox.classroom.work import Work
from signalbox.gui.classroom.asking import Question
from signalbox.gui.marks import ObjectiveList
from signalbox.gui.tables import Rows, Table
from signalbox.gui.widgets import STRETCH, Button, Label, column, row, scrolling, set_role
from signalbox.i18n import Text, joined, text
from signalbox.railway.commands import Later, SceneCommand
from signalbox.railway.events import Call
from signalbox.railway.narration import narrate
from signalbox.records.model import Annotation, FindingKey, Remark, overruled_keys
from signalbox.rules.findings import Finding

MOST_LOGGED = 200


def remark_words(remark: Annotation) -> Text:
    return {
        Remark.COMMENT: text("Comment: {words}", words=remark.words),
        Remark.BOOKMARK: text("Bookmark: {words}", words=remark.words) if remark.words else text("Bookmark"),
        Remark.OVERRULED: text("Overruled: {words}", words=remark.words),
        Remark.REINSTATED: text("Reinstated: {words}", words=remark.words),
    }[remark.kind]


def order_words(work: Work, command: SceneCommand) -> object:
    if not isinstance(command, Later):
        return narrate(command)
    if command.at_ms is None:
        moment = text("When train {train} passes signal {signal}", train=command.train, signal=command.signal)
    else:
        moment = text("At {time}", time=work.attempt.railway.clock.time_of_day(command.at_ms))
    return joined((moment, narrate(command.command)), ": ")


class Ruling(QFrame):
    def __init__(self, console: Console, pupil: Pupil, work: Work, key: FindingKey, finding: Finding) -> None:
        super().__init__()
        self._annotate, self._work = partial(console.annotate, pupil, work), work
        self.key, self.finding = key, finding
        self.severity, self.notes = Label(wrap=False), Label(role="spoken")
        self.comment, self.overrule = Button(text("Comment…")), Button()
        time = Label(work.attempt.railway.clock.time_of_day(finding.time_ms), "muted", wrap=False)
        buttons = row(self.severity, time, STRETCH, self.comment, self.overrule)
        buttons.setAlignment(self.severity, Qt.AlignmentFlag.AlignVCenter)
        words = Label(finding.rule.title, "strong"), Label(finding.message), Label(finding.rule.source, "muted")
        set_role(self, "card")
        self.setLayout(column(*words, self.notes, buttons, margin=8, spacing=4))
        self.comment.clicked.connect(self._comment)
        self.overrule.clicked.connect(self._rule)

    @property
    def overruled(self) -> bool:
        return self.key in overruled_keys(self._work.annotations)

    def refresh(self) -> None:
        notes = [remark_words(remark) for remark in self._work.annotations if remark.finding == self.key]
        self.notes.say(joined(notes, "\n"))
        self.notes.setVisible(bool(notes))
        severity = self.finding.severity
        self.severity.say(*((text("overruled"), "minor") if self.overruled else (severity.label, severity.value)))
        self.overrule.say(text("Reinstate…") if self.overruled else text("Overrule…"))

    def _comment(self) -> None:
        self._ask(Remark.COMMENT, text("Comment on the finding"), self.finding.message)

    def _rule(self) -> None:
        about = text("Give your reason. The record keeps both the finding and the reason.")
        if self.overruled:
            self._ask(Remark.REINSTATED, text("Reinstate the finding"), about)
        else:
            self._ask(Remark.OVERRULED, text("Overrule the finding"), about)

    def _ask(self, kind: Remark, heading: Text, about: Text) -> None:
        blank, annotate = Annotation(kind, self.key.time_ms, finding=self.key), self._annotate
        Question(self.window(), heading, about, lambda words: annotate(replace(blank, words=words))).open()


class Findings(QWidget):
    def __init__(self, console: Console, pupil: Pupil, work: Work) -> None:
        super().__init__()
        self._card, self._work = partial(Ruling, console, pupil, work), work
        self.cards: list[Ruling] = []
        self.objectives = ObjectiveList(work.attempt.objectives())
        self._none = Label(text("No findings"), "muted")
        self._listed = column(self.objectives, self._none, STRETCH, margin=8, spacing=8)
        self.setLayout(column(scrolling(self._listed)))

    def refresh(self) -> None:
        work = self._work
        for key, finding in work.findings[len(self.cards) :]:
            self.cards.append(self._card(key, finding))
            self._listed.insertWidget(1, self.cards[-1])
            self._none.hide()
        for card in self.cards:
            card.refresh()
        aims = list(work.attempt.result().objectives) if work.closed else work.attempt.objectives()
        if aims != self.objectives.objectives:
            self.objectives.present(aims)


class Log(Table):
    """The latest first."""

    def __init__(self, work: Work) -> None:
        super().__init__(text("Actions and calls"), Rows((text("Time"), text("What"))), wrap=True)
        self._work = work
        self._extent: object = None

    def refresh(self) -> None:
        work, railway = self._work, self._work.attempt.railway
        extent = len(work.attempt.log), len(railway.journal.entries), len(work.annotations)
        if extent == self._extent or not self.isVisible():
            return
        self._extent = extent
        lines: list[tuple[int, object]] = []
        for number, (time_ms, command) in list(enumerate(work.attempt.log))[-MOST_LOGGED:]:
            words = order_words(work, command) if isinstance(command, SceneCommand) else narrate(command)
            if isinstance(command, SceneCommand):
                words = joined((text("Instructor"), words), ": ")
            if refusal := work.mirror.refusals.get(number):
                words = text("{action} Refused: {why}", action=words, why=refusal.reason)
            lines.append((time_ms, words))
        calls = railway.journal.entries_of(Call)
        lines += ((time_ms, joined((call.party, call.words), ": ")) for time_ms, call in calls if call.incoming)
        lines += ((remark.time_ms, remark_words(remark)) for remark in work.annotations if remark.finding is None)
        latest = sorted(lines, key=lambda line: line[0])[: -MOST_LOGGED - 1 : -1]
        self.present([(railway.clock.time_of_day(time_ms), words) for time_ms, words in latest])
