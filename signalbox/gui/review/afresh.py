"""What today's rules make of a past attempt. It is shown apart from the mark that was given, and is never kept."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QWidget

from signalbox import __version__
from signalbox.files.errors import InputError
from signalbox.gui.desk.findings import FindingCard, ObjectiveList
from signalbox.gui.kit.background import wait_for
from signalbox.gui.kit.dialogs import show_input_error
from signalbox.gui.kit.widgets import STRETCH, Button, Label, column, row, scrolling, size_to_screen
from signalbox.gui.review.mishaps import mishap_labels
from signalbox.gui.review.recorded_attempt import PLAYING, RecordedAttempt
from signalbox.i18n import joined, text, tr
from signalbox.records.model import verdict_of
from signalbox.rules.findings import FULL_MARKS
from signalbox.training.result import Result
from signalbox.training.review.tracer import traced_result


def mark_afresh(parent: QWidget, recorded: RecordedAttempt) -> None:
    try:
        result = wait_for(parent, PLAYING, lambda: recorded.stored.transcript.replayed().result())
    except InputError as error:
        show_input_error(parent, error)
    else:
        AfreshDialog(parent, recorded, result).open()


class AfreshDialog(QDialog):
    def __init__(self, parent: QWidget, recorded: RecordedAttempt, result: Result) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Marked afresh"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        verdict = verdict_of(result.passed, result.unjudged)
        mark = joined((verdict, f"{result.score}/{FULL_MARKS}"), " · ")
        self.heading = Label(text("Marked afresh: {mark}", mark=mark), "heading")
        about = text(
            "This is what Signalbox {version} makes of the same actions, with no overruling. "
            "It is not recorded. The mark that was given stands: {mark}.",
            version=__version__,
            mark=recorded.outcome,
        )
        objectives = [ObjectiveList(result.objectives, final=True)] if result.objectives else []
        mishaps = mishap_labels(traced_result(result), recorded.clock)
        cards: list[QWidget] = [FindingCard(finding, recorded.clock) for finding in result.findings]
        listed = column(*objectives, *mishaps, *(cards or [Label(text("No findings"), "muted")]), STRETCH)
        close = Button(text("Close"), "primary")
        self.setLayout(column(self.heading, Label(about, "strong"), scrolling(listed), row(STRETCH, close), margin=16))
        size_to_screen(self, QSize(720, 540))
        close.clicked.connect(self.accept)
