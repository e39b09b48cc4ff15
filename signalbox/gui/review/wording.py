"""What the progress screen, the start screen and the printed report all say alike."""

from collections.abc import Sequence
from datetime import datetime

from signalbox.i18n import Text, text
from signalbox.records.model import Entry, State
from signalbox.records.progress import Progress
from signalbox.training.lesson import Lesson

SCORES_KEY = text(
    "Green: passed. Red: not passed. Grey: shown how, branched, or not counted. The line is the recent average."
)
REACTIONS_KEY = text("Seconds from a fault or a call to your next action. They are not marked.")
MASTERY_KEY = text(
    "Keeping a rule without being led takes its bar half way to full, and missing it halves the bar. "
    "Red: to revise. Green: mastered."
)
ATTEMPT_HEADINGS = text("Started"), text("Lesson"), text("Mode"), text("Score"), text("Outcome")


def lessons_passed(progress: Progress, course: Sequence[Lesson]) -> Text:
    return text("{passed} of {all} lessons passed", passed=len(progress.passed(course)), all=len(course))


def attempt_row(entry: Entry) -> tuple[object, ...]:
    when = f"{datetime.fromtimestamp(entry.started_s):%d/%m/%Y %H:%M}"
    score = entry.score if entry.state is State.FINISHED else ""
    return when, entry.name, entry.circumstances.mode.label, score, entry.verdict
