"""The careless trainee. Each run goes on from a moment that an earlier one reached with no grave finding."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import partial
from random import Random

from signalbox.audit.aim import Aim, Gambit
from signalbox.audit.checkpoint import Checkpoint, Constants
from signalbox.audit.movers import movers
from signalbox.audit.scenery import SCENERY
from signalbox.audit.slips import IDLE, RASH, UNDOING, absent_minded
from signalbox.audit.trial import SECOND_MS, Habits, Timed, Trial
from signalbox.railway.events import Hazard
from signalbox.training.attempt import Attempt

# How much more often a situation is taken up while an authority stands.
BY_HAND, BY_SIGNAL = 5, 2
SORTS = (SCENERY, RASH, UNDOING, IDLE)
SHARES = {True: (3, 2, 6, 1), False: (4, 5, 1, 1)}
"""Of those sorts, while an authority stands and while none does."""
MOST_DRAWS = 12
COAST_MS = 420_000
LAST_MS = 60_000
"""Too near the end of the lesson for anything to come of a slip."""


@dataclass(slots=True)
class Opening:
    """A moment at which some movement was in a situation that no run had reached before."""

    checkpoint: Checkpoint[Attempt]
    mover: str | None
    authorised: bool
    weight: float
    log: list[Timed]
    """Of the run that reached it, which goes on past it."""
    taken: int = 0


class CarelessTrainee:
    def __init__(self, chance: Random, constants: Constants) -> None:
        self._chance = chance
        self._constants = constants
        self.openings: dict[Hashable, Opening] = {}
        self.gambits: list[str] = []
        """Of the latest run."""

    def watch(self, trial: Trial) -> None:
        attempt = trial.attempt
        if attempt.finished or trial.condemned or attempt.railway.journal.entries_of(Hazard):
            return
        checkpoint = None
        late = self.openings and attempt.now_ms + LAST_MS > (attempt.end_ms or 0)
        for situation, name, weight in () if late else _situations(trial):
            if situation not in self.openings:
                checkpoint = checkpoint or Checkpoint(attempt, self._constants)
                self.openings[situation] = Opening(checkpoint, name, weight > 1, weight, attempt.log)

    def set_out(self) -> tuple[Trial, Opening]:
        openings = list(self.openings.values())
        (opening,) = self._chance.choices(openings, [each.weight / (1 + each.taken) for each in openings])
        opening.taken += 1
        self.gambits = []
        return Trial(opening.checkpoint.copy(), self.watch), opening

    def play(self, trial: Trial, opening: Opening) -> None:
        chance, aim = self._chance, Aim(trial.railway, self._chance, opening.mover)
        plan = opening.log[len(trial.attempt.log) :]
        if plan and aim.odds(0.12):
            # She leaves out a step of what was done before, and does the rest as if she had not.
            self.gambits.append("omission")
            del plan[chance.randrange(min(len(plan), 6))]
            trial.follow(plan, trial.now_ms + 240 * SECOND_MS)
        else:
            self._pause(trial, 0.5)
            for _ in range(chance.choice((1, 1, 2, 2, 3))):
                if not trial.condemned:
                    self._gambit(trial, aim, chance.choices(SORTS, SHARES[opening.authorised])[0])
                    self._pause(trial, 0.3)
            self._go_on(trial, aim, plan)
        # A grave finding fails the attempt anyway, and all that is left to learn is whether it explains what follows.
        if not trial.condemned or aim.odds(0.4):
            trial.coast(trial.now_ms + COAST_MS)

    def _pause(self, trial: Trial, share: float) -> None:
        if self._chance.random() < share:
            trial.wait_until(trial.now_ms + self._chance.randint(1, self._chance.choice((10, 40))) * SECOND_MS)

    def _gambit(self, trial: Trial, aim: Aim, sort: dict[Gambit, float]) -> None:
        """Draw until one of them does something here."""
        for gambit in self._chance.choices(list(sort), list(sort.values()), k=MOST_DRAWS):
            done = False
            for act in gambit(aim):
                if isinstance(act, int):
                    trial.wait_until(trial.now_ms + act * SECOND_MS)
                else:
                    done |= trial.do(act)
            if done:
                self.gambits.append(gambit.__name__)
                return

    def _go_on(self, trial: Trial, aim: Aim, plan: list[Timed]) -> None:
        if trial.condemned:
            return
        until_ms = trial.now_ms + self._chance.choice((40, 120, 240)) * SECOND_MS
        way = self._chance.random()
        if way < 0.2:
            trial.carry_on(until_ms, Habits())
        elif way < 0.3:
            trial.carry_on(until_ms, Habits(alter=partial(absent_minded, aim)))
        elif way < 0.5:
            trial.follow(plan, until_ms)


def _situations(trial: Trial) -> Iterator[tuple[Hashable, str | None, float]]:
    if not trial.attempt.now_ms:
        yield None, None, 1
    for mover in movers(trial.railway):
        weight = BY_HAND if mover.by_hand else BY_SIGNAL if mover.locked_routes else 1 if mover.signals else 0.3
        yield mover.situation(), mover.name, weight
