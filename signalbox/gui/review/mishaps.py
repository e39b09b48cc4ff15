"""An attempt's hazards and accidents, and the offer to report one that the program could not account for."""

from PySide6.QtWidgets import QWidget

from signalbox.gui.help.problem_report import ErrorReportDialog, files_of, keep_report, report_of
from signalbox.gui.kit.widgets import STRETCH, Button, Label, column, row
from signalbox.i18n import joined, text
from signalbox.railway.clock import Clock
from signalbox.records.transcript import Transcript
from signalbox.training.result import UNJUDGED
from signalbox.training.review.trace import TracedResult


def mishap_labels(result: TracedResult, clock: Clock) -> list[Label]:
    return [Label(joined((clock.time_of_day(time_ms), words), "  "), "refusal") for time_ms, words in result.mishaps()]


class UnjudgedOffer(QWidget):
    def __init__(self, transcript: Transcript, result: TracedResult) -> None:
        super().__init__()
        self._transcript, self._result = transcript, result
        self.report = Button(text("Make the report…"))
        self.setLayout(column(Label(UNJUDGED, "strong"), row(self.report, STRETCH), spacing=6))
        self.report.clicked.connect(self._make)

    def _make(self) -> None:
        unexplained = (f"{h.time_ms / 1000:g} s, {h.kind}: {h.message.en}" for h in self._result.hazards if not h.cause)
        files = files_of(self._transcript)
        report = report_of("\n".join(("A hazard has no cause.", *unexplained)), files["actions.txt"])
        ErrorReportDialog(self.window(), keep_report({"report.txt": report, **files}), report).open()
