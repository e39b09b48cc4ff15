"""One desk's objectives and findings as they come, and its log."""

from functools import partial

from PySide6.QtWidgets import QWidget

from signalbox.classroom.console import Console
from signalbox.classroom.pupil import Pupil
from signalbox.classroom.work import Work
from signalbox.gui.classroom.rulings import Ruling
from signalbox.gui.classroom.wording import remark_words
from signalbox.gui.desk.findings import ObjectiveList
from signalbox.gui.kit.tables import Rows, RowTable
from signalbox.gui.kit.widgets import STRETCH, Label, Notice, column, scrolling
from signalbox.i18n import joined, text
from signalbox.railway.commands import Later, SceneCommand
from signalbox.railway.events import Call, Hazard
from signalbox.railway.narration import narrate
from signalbox.training.review.tracer import traced_result

MOST_LOGGED = 200


def order_words(work: Work, command: SceneCommand) -> object:
    if not isinstance(command, Later):
        return narrate(command)
    if command.at_ms is None:
        moment = text("When train {train} passes signal {signal}", train=command.train, signal=command.signal)
    else:
        moment = text("At {time}", time=work.attempt.railway.clock.time_of_day(command.at_ms))
    return joined((moment, narrate(command.command)), ": ")


class Findings(QWidget):
    def __init__(self, console: Console, pupil: Pupil, work: Work) -> None:
        super().__init__()
        self._annotate, self._work = partial(console.annotate, pupil, work), work
        self.cards: list[Ruling] = []
        self.objectives = ObjectiveList(work.attempt.objectives())
        self._none = Label(text("No findings"), "muted")
        self.mishaps = Notice()
        self._listed = column(self.objectives, self.mishaps, self._none, STRETCH, margin=8, spacing=8)
        self.setLayout(column(scrolling(self._listed)))

    def refresh(self) -> None:
        work = self._work
        shown = {card.key for card in self.cards}
        for key, finding in (found for found in work.findings if found[0] not in shown):
            self.cards.append(Ruling(key, finding, work.attempt.railway.clock.time_of_day(key.time_ms), self._annotate))
            self._listed.insertWidget(2, self.cards[-1])
            self._none.hide()
        for card in self.cards:
            card.refresh(work.annotations)
        if mishaps := traced_result(work.attempt.result()).mishaps() if self._may_have_mishaps() else ():
            clock = work.attempt.railway.clock
            self.mishaps.refuse(joined((joined((clock.time_of_day(ms), words), "  ") for ms, words in mishaps), "\n"))
        aims = list(work.attempt.result().objectives) if work.closed else work.attempt.objectives()
        if (aims, work.closed) != (self.objectives.objectives, self.objectives.final):
            self.objectives.present(aims, final=work.closed)

    def _may_have_mishaps(self) -> bool:
        """The result of work that has just been handed in is still being worked out elsewhere."""
        work = self._work
        return bool(work.attempt.railway.journal.entries_of(Hazard)) and (work.closed or not work.attempt.finished)


class Log(RowTable):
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
