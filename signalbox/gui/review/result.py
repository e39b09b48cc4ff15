"""The result of an attempt: the mark, and each finding explained."""

from collections.abc import Iterator

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QBoxLayout, QFrame, QWidget

from signalbox.gui.desk.attempt.prompts import awaiting_word
from signalbox.gui.desk.findings import FindingCard, ObjectiveList
from signalbox.gui.desk.saving import SAVE_LESSON, SAVE_SCRIPT, save_script, title_of
from signalbox.gui.help.rulebook_window import rulebook_button
from signalbox.gui.kit.theme import Tone, icon
from signalbox.gui.kit.widgets import STRETCH, Button, ElidedLabel, Label, Notice, column, framed, row, scrolling
from signalbox.gui.review.mishaps import UnjudgedOffer, mishap_labels
from signalbox.i18n import Text, joined, text
from signalbox.records.model import Circumstances, Entry, verdict_of
from signalbox.records.transcript import Transcript
from signalbox.rules.catalogue import Severity
from signalbox.rules.findings import FULL_MARKS
from signalbox.training.attempt import Attempt
from signalbox.training.lesson import Lesson
from signalbox.training.result import SCENE_CHANGED, Result
from signalbox.training.review.tracer import traced_result


def _verdict(passed: bool, unjudged: bool) -> tuple[Text, str]:
    return verdict_of(passed, unjudged), "heading" if unjudged else "passed" if passed else "failed"


def _grounds(result: Result) -> Iterator[Text]:
    if result.unjudged:
        return
    if result.passed:
        yield text("No critical finding, and at least the pass mark of {mark}.", mark=result.pass_mark)
    if any(finding.severity is Severity.CRITICAL for finding in result.findings):
        yield text("One critical finding is enough to fail.")
    elif result.score < result.pass_mark:
        yield text("The score is below the pass mark of {mark}.", mark=result.pass_mark)
    if any(map(result.on_the_subject, result.findings)):
        yield text("A serious finding on a rule that the lesson teaches fails it.")
    if any(map(result.led_to_a_hazard, result.findings)):
        yield text("A finding that led to a hazard fails the attempt.")
    if not all(objective.met or objective.excused for objective in result.objectives):
        yield text("Not every objective was met.")
        yield text("That cost {points} points.", points=result.objectives_cost)


class ResultScreen(QWidget):
    retry_wanted = Signal()
    lesson_chosen = Signal(object)
    debrief_wanted = Signal()
    left = Signal()

    def __init__(self, attempt: Attempt, following: Lesson | None, circumstances: Circumstances) -> None:
        super().__init__()
        self.attempt, self.assistance, self._own_work = attempt, circumstances.assistance, circumstances.own_work
        result = attempt.result()
        self.home = Button(text("Start screen"), icon=icon("back", Tone.WHITE))
        self.save, self.save_lesson = Button(SAVE_SCRIPT), Button(SAVE_LESSON)
        self.score = Label(f"{result.score}/{FULL_MARKS}", "score")
        self.verdict = Label(*_verdict(result.passed, result.unjudged))
        if result.passed and not attempt.lesson:
            self.verdict.say(text("Practice ended"))
        traced = traced_result(result)
        self.offer = UnjudgedOffer(Transcript.of(attempt), traced) if result.unjudged else None
        self._mishaps = mishap_labels(traced, attempt.railway.clock)
        self.grounds = Label(joined(_grounds(result), " "))
        self.caution = Notice()
        go_on = result.passed and following is not None
        tip = text("Replay it, and set your forms and steps beside the demonstrator's")
        self.debrief = Button(text("Open the debrief"), "" if go_on else "primary", tip=tip)
        self.retry = Button(text("Try again"))
        self.next_lesson = Button(
            text("Next lesson"), "primary" if go_on else "", tip=following.title if following else ""
        )
        self.cards = [FindingCard(finding, attempt.railway.clock) for finding in result.findings]

        title = ElidedLabel(title_of(attempt), "heading")
        bar = row(self.home, title, rulebook_button(), self.save_lesson, self.save, margin=8, spacing=14)
        bar.setStretch(1, 1)
        body = row(self._summary(result), self._findings(result), margin=24, spacing=24)
        body.setStretch(1, 1)
        self.setLayout(column(framed(bar, "bar"), body, spacing=0))
        self.next_lesson.setVisible(following is not None)
        self.save_lesson.hide()

        self.home.clicked.connect(self.left)
        self.save.clicked.connect(lambda: save_script(self, Transcript.of(attempt)))
        self.debrief.clicked.connect(self.debrief_wanted)
        self.retry.clicked.connect(self.retry_wanted)
        self.next_lesson.clicked.connect(lambda: self.lesson_chosen.emit(following))

    def show_ruling(self, entry: Entry) -> None:
        self.score.say(f"{entry.score}/{FULL_MARKS}")
        self.verdict.say(*_verdict(entry.passed, entry.unjudged))
        grounds = [text("This is the mark after the instructor's rulings.")]
        if entry.score < entry.pass_mark:
            grounds.append(text("The score is below the pass mark of {mark}.", mark=entry.pass_mark))
        if not entry.objectives_met:
            grounds.append(text("Not every objective was met."))
        self.grounds.say(joined(grounds, " "))

    def _summary(self, result: Result) -> QFrame:
        box = column(self.verdict, self.score, self.grounds, self.caution, spacing=8)
        if self.offer:
            box.addWidget(self.offer)
        if result.scene_changed:
            box.addWidget(Label(SCENE_CHANGED, "strong"))
        box.addWidget(Label(self.assistance.description, "muted" if self.assistance.unaided else "spoken"))
        if self.attempt.lesson and result.passed and not self._own_work:
            box.addWidget(Label(text("It is practice: to pass the lesson, work it yourself from the start."), "strong"))
        if self.attempt.lesson:
            box.addWidget(Label(text("Seed {seed}", seed=self.attempt.seed), "muted"))
        box.addWidget(Label(text("Marked by these rule settings: {name}.", name=result.rules.label), "muted"))
        if result.objectives:
            box.addSpacing(12)
            box.addWidget(Label(text("Objectives"), "caption"))
            box.addWidget(ObjectiveList(result.objectives, final=True))
        if self._mishaps:
            box.addSpacing(12)
            box.addWidget(Label(text("Hazards and accidents"), "caption"))
        for label in self._mishaps:
            box.addWidget(label)
        box.addStretch(1)
        buttons = column(self.debrief, row(self.retry, self.next_lesson))
        card = framed(column(scrolling(box), buttons, margin=20, spacing=12), "card")
        card.setFixedWidth(380)
        return card

    def _findings(self, result: Result) -> QBoxLayout:
        costs = text(
            "A serious finding costs {serious} points and a minor one {minor}. A critical one fails the attempt.",
            serious=result.rules.figures.serious_cost,
            minor=result.rules.figures.minor_cost,
        )
        listed: list[QWidget] = [*self.cards] or [Label(text("No findings: you broke no rule."), "done")]
        if station := awaiting_word(self.attempt.railway):
            undone = text(
                "Not marked, but left undone: {station} still waits for the giunto or the release of the block, and "
                "can send no train until then (practice).",
                station=station,
            )
            listed.append(Label(undone, "spoken"))
        heading = Label(text("Findings"), "heading")
        return column(heading, Label(costs, "muted"), scrolling(column(*listed, STRETCH, spacing=10)), spacing=8)
