"""What more than one of the class's screens says."""

from signalbox.classroom.pupil import Attention, Pupil
from signalbox.classroom.results import desk_name
from signalbox.classroom.work import Work
from signalbox.gui.kit.theme import Tone
from signalbox.i18n import Text, text
from signalbox.railway.timings import BEHAVIOUR
from signalbox.records.model import Annotation, Remark, verdict_of
from signalbox.training.modes import Mode

CALLS = {
    Attention.HAND: text("Hand raised"),
    Attention.CRITICAL: text("Critical mistake"),
    Attention.DISAGREES: text("Scores differ"),
    Attention.STUCK: text("Stuck"),
}
CALL_COLOURS: dict[Attention, tuple[str, str]] = {
    Attention.HAND: (Tone.AMBER, Tone.INK),
    Attention.CRITICAL: (Tone.BAD, Tone.WHITE),
    Attention.DISAGREES: ("#7a3b8f", Tone.WHITE),
    Attention.STUCK: (Tone.ACCENT, Tone.WHITE),
}
"""The ground, and the lettering on it."""


def name_of(pupil: Pupil, hidden: bool) -> str:
    """The number tells two of the same name apart."""
    return desk_name(pupil.seat.number) if hidden else f"{pupil.seat.number}  {pupil.seat.name}"


def title_of(work: Work | None) -> object:
    if work is None:
        return text("Nothing assigned")
    lesson, station = work.attempt.lesson, work.attempt.layout.name
    title = lesson.title if lesson else text("Free practice at {station}", station=station)
    title = text("Exam: {title}", title=title) if work.task.terms.mode is Mode.EXAM else title
    return text("Older version: {title}", title=title) if work.attempt.behaviour != BEHAVIOUR else title


def state_of(pupil: Pupil) -> Text | None:
    """None while her clock is running, or she has no work."""
    work = pupil.work
    if work and work.closed:
        if not work.begun:
            return text("Called off")
        return verdict_of(work.passed, work.unjudged)
    if not pupil.connected:
        return text("Not connected")
    if work is None:
        return None
    if work.over:
        return text("Being marked")
    if not work.task.pace.running:
        return text("Paused") if work.begun else text("Ready to start")
    report = work.mirror.last_report
    return text("Own clock stopped") if report and not report.running else None


def remark_words(remark: Annotation) -> Text:
    return {
        Remark.COMMENT: text("Comment: {words}", words=remark.words),
        Remark.BOOKMARK: text("Bookmark: {words}", words=remark.words) if remark.words else text("Bookmark"),
        Remark.OVERRULED: text("Overruled: {words}", words=remark.words),
        Remark.REINSTATED: text("Reinstated: {words}", words=remark.words),
    }[remark.kind]
