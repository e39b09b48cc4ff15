"""Getting one step of a model answer wrong. These are tried in turn, since a lesson is about its model answer."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from signalbox.audit.aim import Aim
from signalbox.audit.model import ModelAnswer
from signalbox.audit.playthrough import SECOND_MS, Timed
from signalbox.audit.slips import garbled
from signalbox.interlocking.commands import PressRoute, PullRoute, TurnCrossingLever, TurnLever
from signalbox.railway.commands import (
    CallMaintenance,
    Command,
    Dictate,
    Entry,
    Errand,
    Formula,
    GiveOrders,
    SceneCommand,
    SendDispatch,
    SendStaff,
    ShuntWord,
    TellDriver,
    TellShunter,
    Word,
)


class Misstep(NamedTuple):
    model: ModelAnswer
    step: int
    way: Callable[[Aim, list[Timed]], list[Timed]]
    """Given the steps from that one on, it returns what she does instead."""


def missteps_of(model: ModelAnswer) -> Iterator[Misstep]:
    for index, (time_ms, step) in enumerate(model.steps):
        if isinstance(step, SceneCommand | Entry | CallMaintenance):
            continue
        # To leave a lever turned, or to centre it too soon, is one slip however many levers there are.
        if not (isinstance(step, TurnLever) and step.position is None):
            yield Misstep(model, index, omit)
        if time_ms > (model.steps[index - 1][0] if index else 0):
            yield Misstep(model, index, hurry)
        if _opposite(step):
            yield Misstep(model, index, undo)
        if isinstance(step, GiveOrders | Dictate) or _wrong_answer(step):
            yield Misstep(model, index, mistake)


def omit(aim: Aim, steps: list[Timed]) -> list[Timed]:
    return steps[1:]


def hurry(aim: Aim, steps: list[Timed]) -> list[Timed]:
    """It does not wait for its moment, and neither does what goes with it."""
    due_ms, now_ms = steps[0][0], aim.railway.now_ms
    early_ms = now_ms + int((due_ms - now_ms) * aim.chance.random() ** 2) // SECOND_MS * SECOND_MS
    return [(early_ms if time_ms == due_ms else time_ms, step) for time_ms, step in steps]


def undo(aim: Aim, steps: list[Timed]) -> list[Timed]:
    """It is taken back at about the time of some later step."""
    undone_ms = aim.chance.choice(steps[:8])[0] + aim.chance.randint(1, 30) * SECOND_MS
    undoing = [(undone_ms, opposite) for opposite in [_opposite(steps[0][1])] if opposite]
    return sorted([*steps, *undoing], key=lambda step: step[0])


def mistake(aim: Aim, steps: list[Timed]) -> list[Timed]:
    time_ms, step = steps[0]
    return [(time_ms, mistaken(aim, step)), *steps[1:]]


def mistaken(aim: Aim, step: Command) -> Command:
    """The step itself, if there is no way to get it wrong."""
    if isinstance(step, GiveOrders):
        return garbled(aim, step)
    return Dictate(garbled(aim, step.form)) if isinstance(step, Dictate) else _wrong_answer(step) or step


def absent_minded(aim: Aim, step: Command) -> list[Command]:
    """What becomes of one of the demonstrator's steps."""
    return [] if aim.odds(0.15) else [mistaken(aim, step) if aim.odds(0.5) else step]


def _wrong_answer(step: Command) -> Command | None:
    match step:
        case TellDriver(train, Word.CORRECT):
            return TellDriver(train, Word.CONFIRM)
        case TellShunter(shunt, ShuntWord.REFUSE):
            return TellShunter(shunt, ShuntWord.AUTHORISE)
        case SendStaff(Errand.CLAMP, points, position) if position:
            return SendStaff(Errand.CLAMP, points, position.other)
        case TurnLever(lever, position) if position:
            return TurnLever(lever, position.other)
    return None


def _opposite(step: Command) -> Command | None:
    match step:
        case PressRoute(route):
            return PullRoute(route)
        case TurnLever(lever, position) if position:
            return TurnLever(lever, None)
        case TurnCrossingLever(crossing, True):
            return TurnCrossingLever(crossing, False)
        case SendStaff(Errand.GUARD, crossing):
            return SendStaff(Errand.UNGUARD, crossing)
        case SendStaff(Errand.CLAMP, points):
            return SendStaff(Errand.UNCLAMP, points)
        case TellShunter(shunt, ShuntWord.SUSPEND):
            return TellShunter(shunt, ShuntWord.RESUME)
        case TellDriver(train, Word.STOP):
            return TellDriver(train, Word.GO_ON)
        case SendDispatch(Formula.LINE_BLOCKED, line):
            return SendDispatch(Formula.LINE_FREE, line)
        case SendDispatch(Formula.HOLD_TRAINS, line):
            return SendDispatch(Formula.RELEASE_TRAINS, line)
        case SendDispatch(Formula.ASK_LINE | Formula.ASK_WRONG_LINE | Formula.GIVE_LINE, line, train):
            return SendDispatch(Formula.CANCEL_LINE, line, train)
    return None
