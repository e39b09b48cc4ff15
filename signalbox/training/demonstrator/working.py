"""Choosing the next step among all that is going on, and working a whole attempt."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Protocol

from signalbox.i18n import text
from signalbox.interlocking.commands import Refusal
from signalbox.railway.commands import Command, Dictate, GiveOrders
from signalbox.railway.knowledge import Knowledge
from signalbox.rules.settings import RuleSettings
from signalbox.training.demonstrator import upkeep, works
from signalbox.training.demonstrator.advice import Advice, Procedure
from signalbox.training.demonstrator.lines import answer_the_neighbour
from signalbox.training.demonstrator.shunts import lines_taken, work_shunt
from signalbox.training.demonstrator.trains import work_train
from signalbox.training.demonstrator.view import View
from signalbox.training.lesson import Lesson

# Some steps fall due by the clock alone, so it looks up at least this often.
GLANCE_MS = 10_000
FREE_PRACTICE_MS = 3_600_000


class Workable(Protocol):
    """What the demonstrator needs of an attempt, which in turn calls on the demonstrator."""

    knowledge: Knowledge
    lesson: Lesson | None
    rules: RuleSettings
    finished: bool
    end_ms: int | None

    @property
    def now_ms(self) -> int: ...

    def next_event_ms(self) -> int | None: ...

    def execute(self, command: Command) -> Refusal | None: ...

    def advance_to(self, time_ms: int) -> None: ...


def advise(attempt: Workable, but_not: frozenset[Command] = frozenset()) -> Advice:
    """The next thing to do; or, with no command, what is being waited for."""
    advice = _next_step(attempt, but_not)
    # Where a lesson lets a driver mishear, a hint takes the way that has a read-back to check.
    misreads = attempt.lesson.entries.misreads if attempt.lesson else ()
    if isinstance(advice.command, GiveOrders) and advice.command.train in misreads:
        return replace(advice, command=Dictate(advice.command))
    return advice


def _next_step(attempt: Workable, but_not: frozenset[Command]) -> Advice:
    waiting = None
    for procedure in _procedures(
        View(attempt.knowledge, attempt.lesson.entries.objectives if attempt.lesson else (), attempt.rules.figures)
    ):
        advice = next(procedure, None)
        if advice and isinstance(form := advice.command, GiveOrders) and attempt.knowledge.trains[form.train].moving:
            advice = replace(advice, command=Dictate(form))
        if advice and advice.command and advice.command not in but_not:
            return advice
        waiting = waiting or (advice and Advice(advice.situation, advice.rule_id))
    return waiting or Advice(text("There is nothing to do for now."))


def demonstrate(attempt: Workable, until_ms: int | None = None, pace_ms: int = 0) -> list[tuple[int, Advice]]:
    """Work the attempt from where it stands to its end, taking `pace_ms` over each step. Returns the steps."""
    end_ms = (attempt.end_ms or attempt.now_ms + FREE_PRACTICE_MS) if until_ms is None else until_ms
    steps = []
    tried: frozenset[Command] = frozenset()
    while not attempt.finished and attempt.now_ms < end_ms:
        advice = _next_step(attempt, tried)
        if advice.command:
            steps.append((attempt.now_ms, advice))
            # A command that did no good is not tried again until something has changed.
            tried |= {advice.command}
            attempt.execute(advice.command)
            attempt.advance_to(min(attempt.now_ms + pace_ms, end_ms))
        else:
            tried = frozenset()
            due_ms = attempt.next_event_ms() or end_ms
            # It acts on whole seconds, as a person's script would.
            attempt.advance_to(min(-(-min(due_ms, attempt.now_ms + GLANCE_MS) // 1000) * 1000, end_ms))
    return steps


def _procedures(view: View) -> Iterator[Procedure]:
    """In order of urgency. The tidying comes after the work, which says what it still needs."""
    desk = view.desk
    yield from works.procedures(view)
    yield upkeep.restore_signals(view)
    yield upkeep.silence_alarms(view)
    # A train that is already among the points is in everyone's way, so it goes first.
    for train in sorted(view.trains, key=lambda train: train.last_post is None or bool(train.called_at)):
        yield work_train(view, train)
    for shunt in desk.shunts.values():
        yield work_shunt(view, shunt)
    for line in view.table.lines.values():
        yield upkeep.keep_line_points(view, line)
    kept_back = lines_taken(view)
    for neighbour in desk.neighbours.values():
        yield answer_the_neighbour(view, neighbour, neighbour.line.id in kept_back)
    for state in list(view.plant.routes.values()):
        yield upkeep.tidy_route(view, state)
    yield upkeep.tidy_the_desk(view)
    yield upkeep.paperwork(view)
