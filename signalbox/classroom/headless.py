"""A desk with no window, which says what happens to it in lines of JSON."""

import json
import time
from collections.abc import Callable
from pathlib import Path

from signalbox.classroom.demonstrator_operator import DemonstratorOperator
from signalbox.classroom.desk import Desk
from signalbox.classroom.desk_records import DeskRecords
from signalbox.classroom.exercise import Exercise
from signalbox.classroom.messages import RefusalReason
from signalbox.classroom.ticket import Ticket
from signalbox.classroom.transport import NetworkError, run_without_window
from signalbox.i18n import Text
from signalbox.railway.commands import SceneCommand
from signalbox.railway.script.writing import as_line


class Commentator(DemonstratorOperator):
    def __init__(self, plays: bool, say: Callable[[str], object]) -> None:
        super().__init__(plays)
        self._say = say
        self._seated = False
        self._announced: Exercise | None = None

    def begin(self, exercise: Exercise) -> None:
        super().begin(exercise)
        self._tell("begun", work=exercise.uid, actions=len(exercise.attempt.log))

    def execute(self, command: SceneCommand) -> None:
        super().execute(command)
        self._tell("order", line=as_line(command))

    def finish(self) -> None:
        super().finish()
        self._announce()

    def hear(self, note: str) -> None:
        self._tell("note", words=note)

    def look(self, desk: Desk) -> None:
        if desk.seated != self._seated:
            self._seated = desk.seated
            self._tell("seated" if desk.seated else "cut-off", seat=desk.ticket.seat)
        self._announce()

    def _announce(self) -> None:
        exercise = self.exercise
        if exercise and exercise.attempt.finished and exercise is not self._announced:
            self._announced, result = exercise, exercise.attempt.result()
            log = {"actions": len(exercise.attempt.log), "script": exercise.attempt.script()}
            self._tell("finished", work=exercise.uid, score=result.score, passed=result.passed, **log)

    def _tell(self, event: str, **details: object) -> None:
        self._say(json.dumps({"event": event, "unix_s": time.time(), **details}))


def attend(folder: Path, ticket: Ticket, plays: bool, longest_s: float, say: Callable[[str], object]) -> Text | None:
    """Until the class is over or the time is up. Returns why it was turned away, if it was."""
    operator = Commentator(plays, say)
    desk = Desk(DeskRecords(folder, ticket), operator)
    desk.resume()
    until_s = time.monotonic() + longest_s

    def elapse(wall_ms: int) -> bool:
        operator.elapse(wall_ms)
        desk.keep_up()
        operator.look(desk)
        return not desk.given_up and time.monotonic() < until_s

    try:
        run_without_window(desk, elapse)
    except NetworkError as error:
        return error.cause
    refused = desk.refused if desk.given_up else None
    return desk.complaint if refused and refused.reason is not RefusalReason.DISMISSED else None
