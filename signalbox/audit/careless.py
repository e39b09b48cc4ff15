"""The careless trainee. Each run goes on from a moment that an earlier one reached with no grave finding."""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from functools import partial
from random import Random

from signalbox.audit.aim import Aim, Gambit
from signalbox.audit.missteps import Misstep, absent_minded, hurry, missteps_of
from signalbox.audit.model import ModelAnswer
from signalbox.audit.movers import movers
from signalbox.audit.playthrough import SECOND_MS, Habits, Playthrough, Timed
from signalbox.audit.scenery import SCENERY
from signalbox.audit.slips import IDLE, RASH, UNDOING
from signalbox.railway.events import Hazard
from signalbox.training.review.snapshot import AttemptSnapshot

# How much more often a situation is taken up while an authority stands, or one by hand is waited for.
BY_HAND, BY_SIGNAL = 3, 1.5
SORTS = (SCENERY, RASH, UNDOING, IDLE)
SHARES = {True: (3, 3, 6, 0.7), False: (3, 6, 0.7, 0.7)}
"""Of those sorts, while an authority stands and while none does."""
DEPTHS = {0: 3, 1: 3, math.inf: 4}
"""How often a run sets out from no deeper than this. There are many more deep openings, and most are cluttered."""
MOST_DRAWS = 12
COAST_MS = 420_000
MISSTEP_MS = 400_000
LAST_MS = 60_000
"""Too near the end of the lesson for anything to come of a slip."""


@dataclass(slots=True)
class Opening:
    """A moment at which some movement was in a situation that no run had reached before."""

    snapshot: AttemptSnapshot
    mover: str | None
    weight: float
    depth: int
    """How many careless runs lie behind it."""
    log: list[Timed]
    """Of the run that reached it, which goes on past it."""
    taken: int = 0
    tried: Counter[Gambit] = field(default_factory=Counter)


class CarelessTrainee:
    def __init__(self, chance: Random) -> None:
        self._chance = chance
        self.openings: dict[Hashable, Opening] = {}
        self.gambits: list[str] = []
        """Of the latest run."""
        self._depth = 0
        self.missteps: list[Misstep] = []
        """Those not yet tried."""

    def watch(self, run: Playthrough) -> None:
        attempt = run.attempt
        spoilt = run.charged or run.blunders.first or attempt.railway.journal.entries_of(Hazard)
        # The start is kept whatever it is like, so that there is always somewhere to set out from.
        if self.openings and (spoilt or attempt.finished or attempt.now_ms + LAST_MS > (attempt.end_ms or 0)):
            return
        snapshot = None
        for situation, name, weight in _situations(run):
            if situation not in self.openings or self._depth < self.openings[situation].depth - 1:
                snapshot = snapshot or AttemptSnapshot(attempt)
                self.openings[situation] = Opening(snapshot, name, weight, self._depth, attempt.log)

    def watch_a_model(self, run: Playthrough) -> None:
        self._depth = 0
        self.watch(run)

    def study(self, model: ModelAnswer) -> None:
        self.missteps += missteps_of(model)
        self._chance.shuffle(self.missteps)

    def misstep(self, begin: Callable[[Playthrough], object]) -> Playthrough:
        """One step of a model answer goes wrong, and she takes the others as if it had not."""
        model, index, way = self.missteps.pop()
        self._depth = 1
        self.gambits[:] = [way.__name__]
        run = model.after(index) if way is hurry else model.before(index)
        run.watch = self.watch
        begin(run)
        aim = Aim(run.railway, self._chance, None)
        plan = way(aim, model.steps[index:])
        for time_ms, step in plan:
            if time_ms > model.steps[index][0] + MISSTEP_MS or run.charged:
                break
            run.follow([(time_ms, step)], time_ms)
        self._wind_down(run, aim)
        return run

    def set_out(self) -> tuple[Playthrough, Opening]:
        (deepest,) = self._chance.choices(list(DEPTHS), list(DEPTHS.values()))
        openings = [opening for opening in self.openings.values() if opening.depth <= deepest]
        (opening,) = self._chance.choices(openings, [each.weight / (1 + each.taken) for each in openings])
        opening.taken += 1
        self._depth = opening.depth + 1
        self.gambits.clear()
        return Playthrough(opening.snapshot.copy(), self.watch), opening

    def play(self, run: Playthrough, opening: Opening) -> None:
        chance, aim = self._chance, Aim(run.railway, self._chance, opening.mover)
        plan = opening.log[len(run.attempt.log) :]
        self._pause(run, 0.5)
        for _ in range(chance.choice((1, 1, 2, 2, 3))):
            if not run.charged:
                stands = any(mover.by_hand or mover.signal_clear for mover in aim.mover())
                self.gambit(run, aim, chance.choices(SORTS, SHARES[stands])[0], opening.tried)
                self._pause(run, 0.3)
        self._go_on(run, aim, plan)
        self._wind_down(run, aim)

    def _wind_down(self, run: Playthrough, aim: Aim) -> None:
        # A grave finding fails the attempt anyway, and all that is left to learn is whether it explains what follows.
        if not run.charged or aim.odds(0.5):
            run.coast(run.now_ms + COAST_MS)

    def _pause(self, run: Playthrough, share: float) -> None:
        if self._chance.random() < share:
            run.wait_until(run.now_ms + self._chance.randint(1, self._chance.choice((10, 40))) * SECOND_MS)

    def gambit(self, run: Playthrough, aim: Aim, sort: dict[Gambit, float], tried: Counter[Gambit]) -> None:
        """Draw until one of them does something here, favouring those that have been tried least."""
        weights = [weight / (1 + tried[gambit]) for gambit, weight in sort.items()]
        for gambit in self._chance.choices(list(sort), weights, k=MOST_DRAWS):
            tried[gambit] += 1
            done = False
            for act in gambit(aim):
                if isinstance(act, int):
                    run.wait_until(run.now_ms + act * SECOND_MS)
                else:
                    done |= run.do(act)
            if done:
                self.gambits.append(gambit.__name__)
                return

    def _go_on(self, run: Playthrough, aim: Aim, plan: list[Timed]) -> None:
        if run.charged:
            return
        until_ms = run.now_ms + self._chance.choice((30, 90, 180)) * SECOND_MS
        way = self._chance.random()
        if way < 0.2:
            run.carry_on(until_ms, Habits())
        elif way < 0.3:
            run.carry_on(until_ms, Habits(alter=partial(absent_minded, aim)))
        elif way < 0.5:
            run.follow(plan, until_ms)


def _situations(run: Playthrough) -> Iterator[tuple[Hashable, str | None, float]]:
    if not run.attempt.now_ms:
        yield None, None, 1
    for mover in movers(run.railway):
        weight = (
            BY_HAND
            if mover.by_hand or mover.asks_for_leave
            else BY_SIGNAL
            if mover.locked_routes
            else 1
            if mover.signals
            else 0.3
        )
        yield from ((situation, mover.name, weight) for situation in mover.situations())
