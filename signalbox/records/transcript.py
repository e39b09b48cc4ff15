"""An attempt as text alone: its own copies of the files, and its actions as script lines."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from signalbox.files.errors import InputError, Mistake
from signalbox.files.fields import BadValue
from signalbox.i18n import text
from signalbox.layout.loading import Layout, parse_layout
from signalbox.railway.commands import Command
from signalbox.railway.script.parsing import Finish, Parser, ScriptWait, Show
from signalbox.railway.script.writing import as_line, script_of
from signalbox.railway.timings import TIMINGS
from signalbox.rules.settings import STANDARD, parse_rule_settings
from signalbox.training.attempt import Attempt
from signalbox.training.lesson import lesson_on
from signalbox.training.review.replay import Log, Played, play


@dataclass(frozen=True, slots=True)
class Setup:
    """All that is needed to start an attempt again."""

    layout_id: str
    layout: str
    lesson_id: str = ""
    lesson: str = ""
    """Empty for free practice."""
    rules: str = ""
    """Empty for the standard settings."""
    seed: int = 0
    with_timetable: bool = False

    @staticmethod
    def of(attempt: Attempt) -> "Setup":
        layout, lesson = attempt.layout, attempt.lesson
        written = (lesson.id, lesson.content) if lesson else ("", "")
        return Setup(layout.id, layout.content, *written, attempt.rules.content, attempt.seed, attempt.with_timetable)

    def begin(self, behaviour: int, instructed: bool = False) -> Attempt:
        """Raises InputError."""
        if behaviour not in TIMINGS:
            cause = text("was made under behaviour {found}, by a newer Signalbox; update this one", found=behaviour)
            raise InputError(self.lesson_id or self.layout_id, Mistake(cause))
        layout = self.station()
        # The id is the stem of the name. Nothing is read from that path.
        subject = lesson_on(layout, self.lesson, Path(f"{self.lesson_id}.toml")) if self.lesson else layout
        rules = parse_rule_settings(self.rules) if self.rules else STANDARD
        return Attempt(subject, self.seed, self.with_timetable, rules, behaviour, instructed)

    def station(self) -> Layout:
        """Raises InputError."""
        return _layout(self.layout, self.layout_id)


@lru_cache(maxsize=8)
def _layout(content: str, name: str) -> Layout:
    return parse_layout(content, f"{name}.toml")


class Action(NamedTuple):
    time_ms: int
    line: str


def as_actions(log: Iterable[tuple[int, Command]]) -> tuple[Action, ...]:
    return tuple(Action(time_ms, as_line(command)) for time_ms, command in log)


@dataclass(frozen=True, slots=True)
class Transcript:
    setup: Setup
    actions: tuple[Action, ...]
    reached_ms: int
    finished: bool
    behaviour: int
    """The version whose timings the actions were made at."""
    instructed: bool = field(default=False, compare=False)
    """Its scene lines are an instructor's. It is the same attempt when it comes as a file, which cannot prove that."""

    @staticmethod
    def of(attempt: Attempt) -> "Transcript":
        ran = attempt.now_ms, attempt.finished, attempt.behaviour, attempt.instructed
        return Transcript(Setup.of(attempt), as_actions(attempt.log), *ran)

    def replayed(self, source: str = "attempt") -> Attempt:
        """The attempt as it stood, marked afresh from its actions. Raises InputError."""
        attempt, played = self.opened(source)
        play(attempt, played.log, played.end_ms)
        if played.finished:
            attempt.finish()
        return attempt

    def opened(self, source: str = "attempt") -> tuple[Attempt, Played]:
        """The attempt at its start, and how it is to be played. Raises InputError."""
        attempt = self.setup.begin(self.behaviour, self.instructed)
        return attempt, Played(self._log(attempt, source), self.reached_ms, self.finished)

    def script(self) -> str:
        return script_of(self.actions, self.reached_ms) + ("finish\n" if self.finished else "")

    def _log(self, attempt: Attempt, source: str) -> Log:
        railway = attempt.railway
        parser = Parser(attempt.layout, railway.trains, railway.shunts, railway.cabins, railway.gangs)
        log: list[tuple[int, Command]] = []
        for number, (time_ms, line) in enumerate(self.actions, 1):
            try:
                command = parser.parse(line)
                if command is None or isinstance(command, ScriptWait | Show | Finish):
                    raise BadValue(text("is not an action"))
                if not (log[-1][0] if log else 0) <= time_ms <= self.reached_ms:
                    raise BadValue(text("is out of order in time"))
            except BadValue as error:
                raise InputError(source, Mistake(error.cause, key=f"actions[{number}]")) from None
            log.append((time_ms, command))
        return log
