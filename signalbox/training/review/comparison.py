"""The trainee's forms and steps beside the demonstrator's.

A difference is not a mistake: the rules often allow more than one way, and only the assessor finds fault.
"""

from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import NamedTuple

from signalbox.layout.model.timetable import TrainId
from signalbox.railway.commands import Command, Dictate, GiveOrders, SceneCommand
from signalbox.railway.events import PostPassed
from signalbox.railway.orders import AUTHORISING, HEADING, Order
from signalbox.training.attempt import Attempt
from signalbox.training.demonstrator import Advice, demonstrate
from signalbox.training.review.replay import Replay
from signalbox.training.review.timeline import FormGiven

LOOK_AHEAD_MS = 1_200_000
LOOK_EVERY_MS = 30_000

Step = tuple[int, Command]


class StepPair(NamedTuple):
    hers: Step | None
    model: tuple[int, Advice] | None

    @property
    def same(self) -> bool:
        return bool(self.hers and self.model and _gist(self.hers[1]) == _gist(self.model[1].command))


@dataclass(frozen=True, slots=True)
class FormPair:
    time_ms: int
    train: str
    hers: GiveOrders | None
    model: GiveOrders | None
    """None if the demonstrator, in her place, needed no form."""

    def lines(self) -> list[tuple[Order | None, Order | None]]:
        """Each order in her column, the demonstrator's, or both."""
        hers, model = (
            [order for order in form.orders if order.kind not in HEADING] if form else []
            for form in (self.hers, self.model)
        )
        return [(o if o in hers else None, o if o in model else None) for o in dict.fromkeys((*model, *hers))]


class Comparison:
    def __init__(self, replay: Replay) -> None:
        self._replay = replay
        self._model = model = replay.whole.afresh()
        self._steps: list[tuple[int, Advice]] = []
        # It meets the same trains and faults as she did, whoever added them. Hours of an empty station are passed over.
        for time_ms, command in replay.log:
            if isinstance(command, SceneCommand):
                self._work_until(time_ms)
                model.execute(command)
        self._work_until(replay.end_ms if model.end_ms is None else model.end_ms)

    def _work_until(self, time_ms: int) -> None:
        model = self._model
        while not model.finished and model.now_ms < time_ms:
            idle = model.railway.next_event_ms() is None
            taken = demonstrate(model, min(time_ms, model.now_ms + LOOK_AHEAD_MS))
            self._steps += taken
            if idle and not taken:
                model.advance_to(time_ms)

    def steps(self) -> list[StepPair]:
        """The same step stands in one row, where the order allows."""
        hers = [step for step in self._replay.log if not isinstance(step[1], SceneCommand)]
        model = self._steps
        matcher = SequenceMatcher(None, [_gist(c) for _, c in hers], [_gist(a.command) for _, a in model], False)
        return [
            StepPair(*pair)
            for _, her_from, her_to, its_from, its_to in matcher.get_opcodes()
            for pair in zip_longest(hers[her_from:her_to], model[its_from:its_to])
        ]

    def forms(self) -> list[FormPair]:
        """Each of hers, and each of the demonstrator's that she has nothing like."""
        pairs = [FormPair(g.time_ms, g.form.train, g.form, self._in_her_place(g)) for g in self._replay.timeline.forms]
        forms = [form for pair in pairs for form in (pair.hers, pair.model) if form]
        for time_ms, form in self._model.railway.forms:
            if time_ms <= self._replay.end_ms and not any(_alike(form, other) for other in forms):
                pairs.append(FormPair(time_ms, form.train, None, form))
        return sorted(pairs, key=lambda pair: pair.time_ms)

    def _in_her_place(self, given: FormGiven) -> GiveOrders | None:
        """It takes over just before her form, so that its own suits the station as she had left it."""
        attempt, number = self._replay.before_action(given.action), given.form.train
        railway = attempt.railway
        forms_before, events_before = len(railway.forms), len(railway.journal.entries)
        limit_ms = attempt.now_ms + LOOK_AHEAD_MS
        written: list[tuple[int, GiveOrders]] = []
        while _in_reach(attempt, number) and attempt.now_ms < limit_ms:
            demonstrate(attempt, attempt.now_ms + LOOK_EVERY_MS)
            written = [(time_ms, form) for time_ms, form in railway.forms[forms_before:] if form.train == number]
            if alike := next((form for _, form in written if _alike(form, given.form)), None):
                return alike
        # She named another signal, so the form to compare is the one for the signal that the train came to next.
        later = railway.journal.entries[events_before:]
        passed_ms = [time_ms for time_ms, event in later if isinstance(event, PostPassed) and event.train == number]
        return next((form for time_ms, form in written if not passed_ms or time_ms <= passed_ms[0]), None)


def _in_reach(attempt: Attempt, number: TrainId) -> bool:
    return not attempt.finished and attempt.railway.trains[number].present


def _alike(one: GiveOrders, other: GiveOrders) -> bool:
    signals, others = set(one.values(*AUTHORISING)), set(other.values(*AUTHORISING))
    return one.train == other.train and (signals == others or not signals.isdisjoint(others))


def _gist(command: Command | None) -> object:
    """Two forms for one train are the same step, whatever is written on them."""
    form = command.form if isinstance(command, Dictate) else command
    return ("form", form.train) if isinstance(form, GiveOrders) else command
